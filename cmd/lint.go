package cmd

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"permctl/internal/audit/lint"
	"permctl/internal/base/input"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
	"permctl/internal/remote/config"
)

func (a *app) lintCommand() *cobra.Command {
	threshold := lint.Warning
	var path string
	var skips []lint.Skip
	help := "Find access that is probably not meant\n\n" +
		"With -f it lints an access file by itself, and does not read the store.\nThe rules, from the gravest:\n"
	for line := range slices.Chunk(lists.Strings(lint.Rules()), 4) {
		help += "\n  " + strings.Join(line, "  ")
	}
	cmd := command("lint [-f FILE]", help, `
		permctl lint
		permctl lint -f access.yaml
		permctl lint --fail-on info --skip inert-override:on-leave`, exactly(0))
	fileFlag(cmd, &path)
	singleFlag(cmd.Flags(), &threshold, "fail-on", "",
		"exit 1 from `SEVERITY` up: info, warning (the default), error or never", lint.ParseSeverity)
	repeatedFlag(cmd.Flags(), &skips, "skip", "",
		"leave out a `RULE`, or with RULE:SUBJECT one member or role", lint.ParseSkip)
	completeFlag(cmd, "fail-on", completeWords(lint.Severities()...))
	completeFlag(cmd, "skip", completeWords(lint.Rules()...))
	return a.reads(cmd, func([]string) error {
		file, err := a.openToLint(path)
		if err != nil {
			return err
		}
		s, err := a.load(rbac.Everything())
		if err != nil {
			return err
		}
		a.Progress("Linting")
		findings, err := lint.Run(s.Stored(), skips)
		if err != nil {
			return err
		}
		failed := slices.ContainsFunc(findings, func(f lint.Finding) bool { return f.Fails(threshold) })
		return exitWithAnswer(!failed, view.Findings(a.Printer, s.Stored().Regular(), findings, file))
	})
}

// openToLint opens the access file at path in place of the store, or the store if there is no path. It returns what to
// call the file in which findings are mended, or "" for a store that is mended by commands.
func (a *app) openToLint(path string) (file string, err error) {
	if path == "" {
		err = a.open(failIfMissing)
		return a.accessFile(), err
	}
	// The commands that lint prints must ask about the file too. --store knows an access file only by its extension.
	a.StoreFlags = []string{"--store", "FILE.yaml"}
	if location, err := config.ParseLocation(path); err == nil && location.Kind == config.AccessFile {
		a.StoreFlags[1] = path
	}
	a.backend, err = a.openAccessFile(path)
	if path == input.Stdin {
		return "the file", err
	}
	return path, err
}
