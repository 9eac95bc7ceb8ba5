package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/config"
	"permctl/internal/fault"
	"permctl/internal/ui"
)

// NewRoot returns the tree of commands, to make documents from. It cannot be run.
func NewRoot() *cobra.Command { return (&app{Printer: &ui.Printer{}}).rootCommand() }

func (a *app) rootCommand() *cobra.Command {
	a.scripts = map[*cobra.Command]script{}
	root := group("permctl", "Manage and explain role-based access for a Xano instance", `
		permctl member invite you@example.com --role Admin
		permctl explain contractor record.edit -w shop
		permctl matrix -m contractor`)
	root.Long = "permctl manages roles, members and overrides for a Xano instance, and explains\n" +
		"why someone has or lacks each grant. It is not made by Xano, and a change made\nwith it does not reach Xano."
	root.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	root.SilenceErrors, root.SilenceUsage, root.DisableAutoGenTag = true, true, true
	root.CompletionOptions.DisableDefaultCmd = true
	root.Version = a.versionNumber()
	root.SetVersionTemplate("permctl {{.Version}}\n")
	root.SetOut(a.Out)
	root.SetErr(a.Err)
	root.SetFlagErrorFunc(flagError)
	root.PersistentPreRunE = a.prepare
	a.globalFlags(root)

	addSection(root, "Set up the team",
		a.roleCommand(), a.memberCommand(), a.workspaceCommand(), a.tenantCommand(), a.instanceCommand())
	addSection(root, "Change access", a.assignCommand(), a.permsCommand())
	addSection(root, "Ask",
		a.explainCommand(), a.canCommand(), a.whoCanCommand(), a.matrixCommand(), a.diffCommand(), a.catalogCommand())
	addSection(root, "Access as code", a.exportCommand(), a.planCommand(), a.applyCommand(), a.testCommand(), a.lintCommand())
	addSection(root, "History", a.logCommand(), a.undoCommand(), a.backupCommand(), a.restoreCommand())
	addSection(root, "Share a store", a.profileCommand(), a.tokenCommand(), a.serveCommand(), a.whoamiCommand())
	addSection(root, "Read from Xano", a.xanoCommand())
	root.AddCommand(a.completionCommand(), a.versionCommand())
	a.addHelp(root)
	return root
}

func (a *app) globalFlags(root *cobra.Command) {
	flags := root.PersistentFlags()
	single(flags, &a.storeFlag, "store", "", "the store: a SQLite `PATH`, an access file, or a postgres:// or https:// URL", config.ParseLocation)
	single(flags, &a.profileFlag, "profile", "", "use the store of the profile `NAME`", name)
	single(flags, &a.configFlag, "config", "", "read profiles from `FILE`", name)
	single(flags, &a.Format, "output", "o", "`FORMAT`: table, json, csv or markdown", ui.ParseFormat)
	flags.BoolVar(&a.allowHTTP, "allow-http", false, "allow plain HTTP beyond loopback")
	completeFlag(root, "output", words(ui.Table, ui.JSON, ui.CSV, ui.Markdown))
	completeFlag(root, "profile", a.profiles)
}

// prepare runs once the flags are parsed, before any command.
func (a *app) prepare(cmd *cobra.Command, _ []string) error {
	if a.configFlag != "" {
		a.StoreFlags = append(a.StoreFlags, "--config", a.configFlag)
	}
	if a.storeFlag.Kind != "" {
		a.StoreFlags = append(a.StoreFlags, "--store", a.storeFlag.String())
	} else if a.profileFlag != "" {
		a.StoreFlags = append(a.StoreFlags, "--profile", string(a.profileFlag))
	}
	if a.allowHTTP {
		a.StoreFlags = append(a.StoreFlags, "--allow-http")
	}
	if a.Format == ui.JUnit && cmd.Name() != "test" {
		return fault.Invalidf("only the test command writes JUnit").WithHint("Choose from table, json, csv or markdown.")
	}
	return nil
}

func addSection(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
	for _, cmd := range commands {
		cmd.GroupID = title
	}
	root.AddCommand(commands...)
}
