package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/audit/review"
	"permctl/internal/base/fault"
	"permctl/internal/output/view"
	"permctl/internal/sheet"
)

func (a *app) reviewApply() *cobra.Command {
	var reviewer string
	var exitCode bool
	cmd := command("apply FILE", `Act on a reviewer's decisions, and record them

		The file has the columns member and decision: keep, change, remove or
		remove-here. Each remove becomes Suspended, and each remove-here is shut out of
		the workspaces in the row's scope, in one revision whose reason holds the file's
		SHA-256. What is left to do by hand is listed first. "log --all" shows the record.`, `
		permctl review apply decisions.csv --reviewer "Head of IT" --dry-run`, exactly(1))
	readTable := a.columnFlags(cmd)
	singleFlag(cmd.Flags(), &reviewer, "reviewer", "",
		"the `NAME` of who decided, where the file does not say", nonEmpty)
	cmd.Flags().BoolVar(&exitCode, "exit-code", false, "exit 1 if anyone is undecided or missing")
	cmd.ValidArgsFunction = nil
	return a.writes(cmd, func(args []string) (write, error) {
		table, err := readTable(args[0])
		if err != nil {
			return write{}, err
		}
		action, err := a.readDecisions(table, reviewer)
		if err != nil {
			return write{}, err
		}
		return write{
			edit: action.Edit, confirm: alwaysConfirm, warnings: action.Warnings, extra: view.FollowUp(action.FollowUp),
			reasonPrefix: "access review, SHA-256 " + action.Record.SHA256, review: &action.Record,
			exitsWithNo: exitCode && !action.IsComplete(),
		}, nil
	})
}

func (a *app) readDecisions(table sheet.Table, reviewer string) (review.Action, error) {
	source, err := a.reviewSource()
	if err != nil {
		return review.Action{}, err
	}
	roster, err := source.Roster(a.ctx)
	if err != nil {
		return review.Action{}, err
	}
	verdicts, warnings, err := sheet.Decisions(table, roster)
	if err != nil {
		return review.Action{}, err
	}
	if len(verdicts) == 0 {
		return review.Action{}, fault.Invalidf("%s has no row under its header", table.Name).
			WithHint("Give the file that the review's page saved, or what review -o csv prints.")
	}
	action, err := source.Act(a.ctx, table.Data, verdicts, reviewer)
	action.Warnings = append(warnings, action.Warnings...)
	return action, err
}
