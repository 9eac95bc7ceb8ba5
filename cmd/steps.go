package cmd

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"permctl/internal/backend"
	"permctl/internal/fault"
	"permctl/internal/rbac"
	"permctl/internal/steps"
	"permctl/internal/ui"
	"permctl/internal/view"
)

func (a *app) xanoSteps() *cobra.Command {
	var since backend.Moment
	var exitCode bool
	cmd := command("steps", `List what to do in Xano to make it match the store

		It is the net difference since the last mark, in Xano's own screens, and needs no
		credentials. It ends with the command that marks the steps as done.`, `
		permctl xano steps --since 0
		permctl xano steps --since 7d -o markdown`, exactly(0))
	single(cmd.Flags(), &since, "since", "", "start from `WHEN` and not the last mark: a revision, a time, or an age", a.moment)
	cmd.Flags().BoolVar(&exitCode, "exit-code", false, "exit 1 while a step is open")
	cmd.RunE = func(*cobra.Command, []string) error {
		list, err := a.checklist(since)
		if err != nil {
			return err
		}
		return answer(!exitCode || steps.Open(list.Steps) == 0, list.Print(a.Printer))
	}
	return cmd
}

func (a *app) checklist(since backend.Moment) (list view.Checklist, err error) {
	marks, err := storeAs[backend.Marks](a, failIfMissing, "xano steps", "It has no history. Use plan, or the store that it is applied to.")
	if err != nil {
		return list, err
	}
	if list.Since = since.String(); since.IsNow() {
		mark, err := marks.LastMark(a.ctx)
		if err != nil {
			return list, err
		}
		if mark == nil {
			return list, fault.Invalidf("the store has no mark yet, so it is not known what Xano has").
				WithHint(`If the two match, say so with "xano done now". To list everything, run "xano steps --since 0".`)
		}
		since, list.Since = mark.Moment(), fmt.Sprintf("%s, when %s last marked Xano as done", mark.Marked.Format(time.DateOnly), mark.Actor)
	}
	then, err := a.loadAt(rbac.Everything(), since)
	if err != nil {
		return list, err
	}
	now, err := a.load(rbac.Everything())
	if err != nil {
		return list, err
	}
	if err := since.CheckPast(now.Time); err != nil {
		return list, err
	}
	pulls, err := a.pullsBetween(then.Revision, now.Revision)
	list.Mark = backend.Mark{Revision: now.Revision, Time: now.Time}
	list.Due, list.DueSteps = steps.Next(now)
	list.Steps = steps.Checklist(then, now, pulls)
	return list, err
}

// pullsBetween reads the pulls after one revision and up to another, with their changes.
func (a *app) pullsBetween(after, upTo rbac.Revision) (pulls []rbac.Entry, _ error) {
	if after >= upTo {
		return nil, nil
	}
	history, err := a.backend.History(a.ctx, backend.Query{From: after + 1, To: upTo})
	if err != nil {
		return nil, err
	}
	for _, pull := range steps.Pulls(history) {
		whole, err := backend.Past(a.ctx, a.backend)(pull.Revision, pull.Revision)
		if err != nil {
			return nil, err
		}
		pulls = append(pulls, whole...)
	}
	return pulls, nil
}

func (a *app) xanoDone() *cobra.Command {
	cmd := command("done MARK|now", `Record that the steps were carried over to Xano

		MARK is on the last line of xano steps, so a change made in between stays on the
		list. "now" says that the store and Xano match already.`, `
		permctl xano done now`, exactly(1))
	completeArgs(cmd, words("now"), nothing)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		at, err := backend.ParseMark(args[0])
		if err != nil {
			return err
		}
		marks, err := storeAs[backend.Marks](a, failIfMissing, "xano done", "Mark the store that it is applied to.")
		if err != nil {
			return err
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
		return view.Marked(a.Printer, mark, int(s.Revision-mark.Revision))
	}
	return cmd
}

// pointToSteps ends a write that Xano does not have, once the store is kept in step with it.
func (a *app) pointToSteps() {
	if mark, _ := backend.LastMark(a.ctx, a.backend); mark != nil { // the write is made, so a failure here must not fail it
		a.Aside(func(page *ui.Page) {
			page.Say(ui.Plain, "Xano does not have this change yet. To carry it over:")
			page.Commands(fault.Command{"xano", "steps"})
		})
	}
}
