package cmd

import (
	"slices"

	"github.com/spf13/cobra"

	"permctl/internal/audit/review"
	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
	"permctl/internal/storage/backend"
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
	if !since.IsNow() && a.accessFile() != "" {
		return nil, nil, fault.Invalidf("an access file has no history for --since").
			WithHint("Review the store that it is applied to.")
	}
	if a.accessFile() == "" {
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
		in.Then, err = a.usualStart(in.State)
	} else {
		in.Then, err = a.loadAt(rbac.Everything(), since)
	}
	if err != nil {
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

// usualStart returns the team of 90 days ago. A younger store has none to compare with, and there it is the team that
// the first recorded review looked at, if there was one.
func (a *app) usualStart(now *rbac.State) (*rbac.State, error) {
	then, err := a.loadAt(rbac.Everything(), backend.Moment{Time: new(now.Time.AddDate(0, 0, -reviewDays))})
	if err != nil || then.Revision > 0 {
		return then, err
	}
	reviews, err := a.reviewsUpTo(now)
	if err != nil || len(reviews) == 0 {
		return then, err
	}
	return a.teamReviewedBy(reviews[len(reviews)-1])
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
	reviews, err := a.reviewsUpTo(page.State)
	if err != nil {
		return err
	}
	page.Earlier = slices.DeleteFunc(reviews, func(applied review.Applied) bool { return !page.Overlaps(applied) })
	page.Requests, err = page.Review.Requests(page.Earlier, a.teamReviewedBy)
	return err
}
