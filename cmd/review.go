package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/backend"
	"permctl/internal/english"
	"permctl/internal/fault"
	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/review"
	"permctl/internal/ui"
	"permctl/internal/view"
)

const reviewDays = 90

func (a *app) reviewCommand() *cobra.Command {
	var since backend.Moment
	var workspaces []rbac.Name
	var bom bool
	cmd := command("review", `List each member's access, for a manager to confirm

		-o html is one page that can be mailed, and that saves the manager's decisions as
		a CSV file for "review apply". -o csv is that file, to fill in by hand.`, `
		permctl review -o html > review.html
		permctl review --since 30d -w shop -o csv`, unknownCommand)
	single(cmd.Flags(), &since, "since", "",
		"flag what is new since `WHEN`: a revision, a time, or an age (default 90d)", a.moment)
	a.workspacesFlag(cmd, &workspaces, "only the workspace `NAME`, and those who can enter it")
	cmd.Flags().BoolVar(&bom, "bom", false, "start the CSV with the mark by which Excel knows UTF-8")
	cmd.AddCommand(a.reviewApply())
	return a.reads(cmd, func([]string) error {
		if bom && a.Format != ui.CSV {
			return usageError(cmd, "--bom goes with -o csv")
		}
		r, mark, err := a.review(since, workspaces)
		if err == nil && bom {
			err = a.Raw([]byte("\ufeff"))
		}
		switch {
		case err != nil:
			return err
		case a.Format != ui.HTML:
			return view.Review(a.Printer, r)
		}
		page, err := a.reviewPage(r, mark)
		if err != nil {
			return err
		}
		return a.Raw(page)
	})
}

func (a *app) review(since backend.Moment, names []rbac.Name) (_ *review.Review, mark *backend.Mark, err error) {
	var in review.Input
	if in.State, err = a.load(rbac.Everything()); err != nil {
		return nil, nil, err
	}
	if in.Only, err = lists.Resolve(names, in.State.Workspace); err != nil {
		return nil, nil, err
	}
	if !since.IsNow() || a.accessFile() == "" { // an access file has no history for the default period
		if err := a.readPeriod(&in, since); err != nil {
			return nil, nil, err
		}
	}
	if mark, err = a.markAt(in.State); err != nil {
		return nil, nil, err
	}
	if mark != nil {
		if in.InXano, err = a.loadAt(rbac.EveryoneIn(""), mark.Moment()); err != nil {
			return nil, nil, err
		}
	}
	a.Progress("Reviewing")
	r, err := review.New(in)
	return r, mark, err
}

// readPeriod adds to a review's input the team at the start of its period, and what has happened since.
func (a *app) readPeriod(in *review.Input, since backend.Moment) (err error) {
	if since.IsNow() {
		since.Time = new(in.State.Time.AddDate(0, 0, -reviewDays))
	}
	if in.Then, err = a.loadAt(rbac.Everything(), since); err != nil {
		return err
	}
	if err := since.CheckPast(in.State.Time); err != nil {
		return err
	}
	if in.Then.Revision > in.State.Revision {
		return fault.Invalidf("--since %s is after the revision that is reviewed, %d", since, in.State.Revision).
			WithHint("Give an earlier one.")
	}
	// The first revision only adds members, and may add a great many.
	if in.MemberHistory, err = a.changesOf(rbac.KindMember, max(in.Then.Revision, 1), in.State); err != nil {
		return err
	}
	in.TemporaryHistory, err = a.changesOf(rbac.KindTemporary, 0, in.State)
	return err
}

// changesOf reads the changes of one kind after a revision, up to a state's own.
func (a *app) changesOf(kind rbac.Kind, after rbac.Revision, s *rbac.State) ([]rbac.Entry, error) {
	if after >= s.Revision || a.accessFile() != "" {
		return nil, nil
	}
	return a.backend.History(a.ctx, backend.Query{From: after + 1, To: s.Revision, Kind: kind, Changes: true})
}

// eventsUpTo reads the latest events of one kind up to a state's time. A store that keeps no events has none.
func (a *app) eventsUpTo(s *rbac.State, kind backend.EventKind, limit int) ([]backend.Event, error) {
	events, ok := a.backend.(backend.Events)
	if !ok || !a.keepsEvents() {
		return nil, nil
	}
	q := backend.EventQuery{Kind: kind, Limit: limit}
	if !a.at.IsNow() {
		q.Until = s.Time
	}
	return events.Events(a.ctx, q)
}

// markAt returns the last mark that had been made at a state's time, or nil.
func (a *app) markAt(s *rbac.State) (*backend.Mark, error) {
	mark, err := backend.LastMark(a.ctx, a.backend)
	if mark == nil || mark.Revision <= s.Revision && (a.at.IsNow() || !mark.Marked.After(s.Time)) {
		return mark, err
	}
	events, err := a.eventsUpTo(s, backend.MarkEvent, 1)
	if len(events) == 0 || events[0].Revision > s.Revision {
		return nil, err
	}
	e := events[0]
	return &backend.Mark{Revision: e.Revision, Time: e.AsOf, Actor: e.Actor, Marked: e.Time}, nil
}

func (a *app) reviewPage(r *review.Review, mark *backend.Mark) (_ []byte, err error) {
	if len(r.People) > view.MaxPageMembers {
		return nil, fault.New(fault.TooLarge, "a page holds at most %s members, and this one would have %s",
			english.Number(view.MaxPageMembers), english.Number(len(r.People))).
			WithHint("Review some workspaces at a time with -w, or use -o csv.")
	}
	page := view.ReviewPage{Review: r, Mark: mark, HasRecords: a.keepsEvents()}
	if subjects := lists.Map(r.People, func(p *review.Person) rbac.ID { return p.ID }); len(subjects) > 0 {
		q := backend.Query{To: r.State.Revision, Subjects: subjects, Changes: true}
		if page.History, err = a.backend.History(a.ctx, q); err != nil {
			return nil, err
		}
	}
	if mark != nil {
		list, err := a.stepsSince(mark.Moment(), r.State)
		if err != nil {
			return nil, err
		}
		page.OpenSteps = list.Open()
		if list.LeftByTemporary {
			page.OpenSteps += len(list.Checks)
		}
	}
	if err := a.readEarlierReviews(&page); err != nil {
		return nil, err
	}
	return page.HTML()
}

func (a *app) readEarlierReviews(page *view.ReviewPage) error {
	const mostReviews = 100
	events, err := a.eventsUpTo(page.State, backend.ReviewEvent, mostReviews)
	if err != nil {
		return err
	}
	page.Earlier = lists.Map(events, func(e backend.Event) review.Applied {
		return review.Applied{Time: e.Time, Record: e.Review}
	})
	page.Requests, err = page.Review.Requests(page.Earlier, func(applied review.Applied) (*rbac.State, error) {
		return a.loadAt(rbac.Everything(), backend.Moment{Revision: applied.Revision, Time: &applied.Time})
	})
	return err
}
