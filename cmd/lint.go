package cmd

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"permctl/internal/audit/lint"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
)

func (a *app) lintCommand() *cobra.Command {
	threshold := lint.Warning
	var skips []lint.Skip
	help := "Find access that is probably not meant\n\nThe rules, from the gravest:\n"
	for line := range slices.Chunk(lists.Strings(lint.Rules()), 4) {
		help += "\n  " + strings.Join(line, "  ")
	}
	cmd := command("lint", help, `
		permctl lint
		permctl lint --fail-on info --skip inert-override:on-leave`, exactly(0))
	singleFlag(cmd.Flags(), &threshold, "fail-on", "",
		"exit 1 from `SEVERITY` up: info, warning (the default), error or never", lint.ParseSeverity)
	repeatedFlag(cmd.Flags(), &skips, "skip", "",
		"leave out a `RULE`, or with RULE:SUBJECT one member or role", lint.ParseSkip)
	completeFlag(cmd, "fail-on", completeWords(lint.Severities()...))
	completeFlag(cmd, "skip", completeWords(lint.Rules()...))
	return a.reads(cmd, func([]string) error {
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
		return exitWithAnswer(!failed, view.Findings(a.Printer, s.Stored().Regular(), findings, a.accessFile()))
	})
}
