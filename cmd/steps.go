package cmd

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
	"permctl/internal/storage/backend"
	"permctl/internal/xano/steps"
)

func (a *app) xanoSteps() *cobra.Command {
	var since backend.Moment
	var exitCode bool
	cmd := command("steps", `List what to do in Xano to make it match the store

		The steps are the difference between the last mark and now, grouped by Xano's own
		screens. Whatever changed and then changed back is listed to check, in case someone
		carried it over. The last line is the command that marks the steps as done.
		This needs no Xano credentials.`, `
		permctl xano steps --since 0
		permctl xano steps --since 7d -o markdown`, exactly(0))
	singleFlag(cmd.Flags(), &since, "since", "",
		"start from `WHEN` and not the last mark: a revision, a time, or an age", a.parseMoment)
	cmd.Flags().BoolVar(&exitCode, "exit-code", false,
		"exit 1 while a step is open, or a temporary value has left something to check")
	cmd.RunE = func(*cobra.Command, []string) error {
		a.usePager()
		list, err := a.checklist(since)
		if err != nil {
			return err
		}
		return exitWithAnswer(!exitCode || !list.NeedsWork(), list.Print(a.Printer))
	}
	return cmd
}

func (a *app) checklist(since backend.Moment) (list view.Checklist, err error) {
	marks, err := storeAs[backend.Marks](a, failIfMissing, "xano steps",
		"It has no history. Use plan, or the store that it is applied to.")
	if err != nil {
		return list, err
	}
	mark, err := marks.LastMark(a.ctx)
	if err != nil {
		return list, err
	}
	if mark != nil && mark.IsBefore(since) {
		a.Warn("this list starts after the last mark, and marking it as done also closes what came before; " +
			"xano steps without --since lists that too")
	}
	list.Since = since.String()
	if since.IsNow() {
		if mark == nil {
			return list, fault.Invalidf("the store has no mark yet, so it is not known what Xano has").
				WithHint(`If the two match, say so with "xano done now". ` +
					`To list everything, run "xano steps --since 0".`)
		}
		since = mark.Moment()
		list.Since = fmt.Sprintf("%s, when %s last marked Xano as done", mark.Marked.Format(time.DateOnly), mark.Actor)
	}
	if list.State, err = a.load(rbac.Everything()); err != nil {
		return list, err
	}
	if err := since.CheckPast(list.State.Time); err != nil {
		return list, err
	}
	list.List, err = a.stepsSince(since, list.State)
	return list, err
}

// stepsSince lists the steps that bring Xano from the moment since to the state now, which must hold the whole team.
func (a *app) stepsSince(since backend.Moment, now *rbac.State) (steps.List, error) {
	then, err := a.loadAt(rbac.Everything(), since)
	if err != nil {
		return steps.List{}, err
	}
	var history []rbac.Entry
	if then.Revision < now.Revision {
		if history, err = backend.Past(a.ctx, a.backend)(then.Revision+1, now.Revision); err != nil {
			return steps.List{}, err
		}
	}
	return steps.Since(then, now, history)
}

func (a *app) xanoDone() *cobra.Command {
	cmd := command("done MARK|now", `Record that the steps were carried over to Xano

		Take MARK from the last line of xano steps. A change that was made after that list
		was printed then stays on the next list. "now" says that the store and Xano match
		at this moment, and shows which open steps that closes.`, `
		permctl xano done now`, exactly(1))
	completeArgs(cmd, completeWords("now"), completeNothing)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		at, err := backend.ParseMark(args[0])
		if err != nil {
			return err
		}
		marks, err := storeAs[backend.Marks](a, failIfMissing, "xano done", "Mark the store that it is applied to.")
		if err != nil {
			return err
		}
		var closed view.Checklist
		if at.IsNow() {
			if closed, err = a.checklistSinceLastMark(marks); err != nil {
				return err
			}
		}
		if closed.State != nil { // close only the listed steps, even if someone writes meanwhile
			at = closed.Mark().Moment()
		}
		s, err := a.load(rbac.Only())
		if err != nil {
			return err
		}
		a.holdInterrupts()
		mark, err := marks.AddMark(a.ctx, at, a.config.Actor())
		if err != nil {
			return err
		}
		return view.Marked(a.Printer, mark, int(s.Revision-mark.Revision), closed.List)
	}
	return cmd
}

// checklistSinceLastMark returns the checklist since the last mark, or an empty one if there is no mark yet.
func (a *app) checklistSinceLastMark(marks backend.Marks) (view.Checklist, error) {
	last, err := marks.LastMark(a.ctx)
	if last == nil {
		return view.Checklist{}, err
	}
	return a.checklist(backend.Moment{})
}
