package cmd

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"permctl/internal/model/edit"
	"permctl/internal/model/expect"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
	"permctl/internal/storage/backend"
)

func (a *app) planCommand() *cobra.Command {
	var exitCode, failOnGain, failOnComeback bool
	var req backend.Request
	cmd := command("plan -f FILE", `Show what applying an access file would do

		It shows the stored values that would change and the access gained and lost, and
		exits 1 if one of the file's expectations would be broken. It writes nothing.`, `
		permctl plan -f access.yaml
		permctl plan -f access.yaml --prune --fail-on-gain -o markdown`, exactly(0))
	read := a.applyFlags(cmd)
	cmd.Flags().BoolVar(&exitCode, "exit-code", false, "exit 1 if anything would change")
	cmd.Flags().BoolVar(&failOnGain, "fail-on-gain", false, "exit 1 if anyone would gain access")
	failOnComebackFlag(cmd, &failOnComeback)
	ifRevisionFlag(cmd, &req.IfRevision)
	return a.reads(cmd, func([]string) error {
		e, warnings, err := read()
		if err != nil {
			return err
		}
		if err := a.open(emptyIfMissing); err != nil {
			return err
		}
		s, err := a.load(e.Scope())
		if err != nil {
			return err
		}
		if err := req.Check(s.Revision); err != nil {
			return err
		}
		a.Progress("Working out the plan")
		result, err := edit.Plan(s.Stored(), e, nil)
		if err != nil {
			return err
		}
		if result.Outcome, err = a.withComebacks(e, result.Outcome, failOnComeback); err != nil {
			return err
		}
		if result.Outcome, err = a.withAllWarnings(result.Outcome, warnings); err != nil {
			return err
		}
		broken := len(expect.Broken(result.Expectations)) > 0
		failed := broken || exitCode && !result.IsEmpty() || failOnGain && len(result.Gained) > 0 ||
			failOnComeback && hasComeback(result.Outcome)
		return exitWithAnswer(!failed, a.printPlan(cmd, e, result))
	})
}

func (a *app) printPlan(cmd *cobra.Command, e edit.Apply, result edit.Result) error {
	expectations := view.Expectations{Results: result.Expectations, State: result.Judged}
	expectations.FileWith = func(email rbac.Email) string {
		isMember := func(m edit.MemberSpec) bool { return rbac.KeyOf(m.Email) == rbac.KeyOf(email) }
		// Adding a member to the file for a fix's sake would drop all their other overrides.
		if slices.ContainsFunc(e.Members, isMember) {
			return e.File
		}
		return a.accessFile()
	}
	broken := len(expect.Broken(result.Expectations)) > 0
	defer a.Warn(result.Warnings...)
	if a.ForScripts() && broken {
		defer a.Aside(expectations.DrawFailures)
	}
	return view.Plan(a.Printer, result.Outcome, expectations, func(page *ui.Page) {
		switch {
		case result.IsEmpty():
			page.Say(ui.Bold, "Nothing to change.")
		case broken || a.accessFile() != "" || !a.at.IsNow():
			page.Say(ui.Bold, "This is a plan: nothing was written.")
		default:
			apply := slices.Concat([]string{"apply", "-f"}, flagValues(cmd, "file"))
			if e.Prune {
				apply = append(apply, "--prune")
			}
			page.Say(ui.Bold, fmt.Sprintf("This is a plan against revision %d. To carry it out:", result.Revision))
			page.Commands(append(apply, "--if-revision", result.Revision.String()))
		}
	})
}
