package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/audit/review"
	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
	"permctl/internal/output/reviewpage"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
	"permctl/internal/storage/backend"
)

func (a *app) reviewCommand() *cobra.Command {
	var since backend.Moment
	var workspaces []rbac.Name
	cmd := command("review", `List each member's access, for a manager to confirm

		-o html is one page that can be mailed, and that saves the manager's decisions as
		a CSV file for "review apply". -o csv is that file, to fill in by hand.`, `
		permctl review -o html > review.html
		permctl review --since 30d -w shop -o csv`, unknownCommand)
	singleFlag(cmd.Flags(), &since, "since", "",
		"flag what is new since `WHEN`: a revision, a time, or an age (default 90d)", a.parseMoment)
	a.workspacesFlag(cmd, &workspaces, "only the workspace `NAME`, those who can enter it, and Admins")
	a.bomFlag(cmd.Flags()) // every command has it, but a review is what goes to Excel most
	cmd.AddCommand(a.reviewApply())
	return a.reads(cmd, func([]string) error {
		source, err := a.reviewSource()
		if err != nil {
			return err
		}
		a.Progress("Reviewing")
		r, err := source.Review(a.ctx, since, workspaces)
		switch {
		case err != nil:
			return err
		case a.Format != ui.HTML:
			return view.Review(a.Printer, r)
		}
		page, err := a.reviewPage(source, r)
		if err != nil {
			return err
		}
		return a.Raw(page)
	})
}

func (a *app) reviewSource() (review.Source, error) {
	team, err := a.load(rbac.Everything())
	return review.Source{Backend: a.backend, Team: team, IsPast: !a.at.IsNow(), IsFile: a.accessFile() != ""}, err
}

func (a *app) reviewPage(source review.Source, r *review.Review) (_ []byte, err error) {
	if len(r.People) > reviewpage.MaxMembers {
		return nil, fault.New(fault.TooLarge, "a page holds at most %s members, and this one would have %s",
			english.Number(reviewpage.MaxMembers), english.Number(len(r.People))).
			WithHint("Review some workspaces at a time with -w, or use -o csv.")
	}
	page := reviewpage.Page{Review: r}
	if page.Background, err = source.Background(a.ctx, r); err != nil {
		return nil, err
	}
	if r.Mark != nil {
		list, err := a.stepsSince(r.Mark.Moment(), r.State)
		if err != nil {
			return nil, err
		}
		page.OpenSteps = list.Open()
		if list.LeftByTemporary {
			page.OpenSteps += len(list.Checks)
		}
	}
	return page.HTML()
}
