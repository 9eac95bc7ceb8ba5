package cmd

import (
	"fmt"

	"github.com/spf13/cobra"

	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/output/record"
	"permctl/internal/output/view"
	"permctl/internal/remote/config"
	"permctl/internal/storage/store"
)

func (a *app) backupCommand() *cobra.Command {
	cmd := command("backup FILE", `Copy the store, with its history and tokens, to a new SQLite file

		It is safe while others write, and never replaces a file. The copy is a store
		itself, which --store can open.`, "permctl backup team-backup.db", exactly(1))
	return a.backupFileCommand(cmd, failIfMissing, func(s *store.Store, file string) error {
		revision, err := s.Backup(a.ctx, file)
		if err != nil {
			return err
		}
		sentence := fmt.Sprintf("Backed up revision %d to %s.", revision, file)
		return view.ShowBackup(a.Printer, record.Backup{File: file, Revision: revision}, sentence)
	})
}

func (a *app) restoreCommand() *cobra.Command {
	var dryRun bool
	cmd := command("restore FILE", `Load a backup into an empty store

		It brings the history and tokens too, and is also how a team moves between SQLite
		and PostgreSQL.`, "permctl --store restored.db restore team-backup.db", exactly(1))
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "check the backup and the store, and write nothing")
	cmd.Flags().BoolP("yes", "y", false, "accepted as on other writes; restore never asks")
	return a.backupFileCommand(cmd, emptyIfMissing, func(s *store.Store, file string) error {
		backup, err := store.OpenFile(file, store.Options{})
		if err != nil {
			return err
		}
		defer backup.Close()
		revision, err := s.Restore(a.ctx, backup, dryRun)
		if err != nil {
			return err
		}
		sentence := fmt.Sprintf("Restored revision %d from %s.", revision, file)
		if dryRun {
			sentence = fmt.Sprintf("Dry run: revision %d could be restored from %s.", revision, file)
		}
		return view.ShowBackup(a.Printer, record.Backup{File: file, Revision: revision}, sentence)
	})
}

// backupFileCommand sets up a command that works on a database and on the SQLite file in its argument.
func (a *app) backupFileCommand(
	cmd *cobra.Command, missing ifMissing, run func(s *store.Store, file string) error,
) *cobra.Command {
	cmd.ValidArgsFunction = nil
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		location, err := config.ParseLocation(args[0])
		if err != nil || location.Kind != config.SQLite || args[0] == input.Stdin {
			return fault.Invalidf("a backup is a SQLite file").
				WithHint("Give a path such as backup.db. For access files, use export and apply.")
		}
		s, err := storeAs[*store.Store](a, missing, cmd.Name(),
			"Run it directly on a SQLite file or a PostgreSQL database.")
		if err != nil {
			return err
		}
		a.holdInterrupts()
		a.Progress("Copying")
		return run(s, args[0])
	}
	return cmd
}
