package cmd

import (
	"crypto/sha256"
	"fmt"

	"github.com/spf13/cobra"

	"permctl/internal/backend"
	"permctl/internal/english"
	"permctl/internal/fault"
	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/review"
	"permctl/internal/sheet"
	"permctl/internal/ui"
	"permctl/internal/view"
)

const reviewDays = 90

func (a *app) reviewCommand() *cobra.Command {
	var since backend.Moment
	var workspaces []rbac.Name
	cmd := command("review", `List each member's access, for a manager to confirm

		-o html is one page that can be mailed, and that saves the manager's decisions as
		a CSV file for "review apply". -o csv is that file, to fill in by hand.`, `
		permctl review -o html > review.html
		permctl review --since 30d -w shop -o csv`, unknownCommand)
	single(cmd.Flags(), &since, "since", "", "flag what is new since `WHEN`: a revision, a time, or an age (default 90d)", a.moment)
	a.workspacesFlag(cmd, &workspaces, "only the workspace `NAME`, and those who can enter it")
	cmd.AddCommand(a.reviewApply())
	return a.reads(cmd, func([]string) error {
		r, err := a.review(since, workspaces)
		switch {
		case err != nil:
			return err
		case a.Format != ui.HTML:
			return view.Review(a.Printer, r)
		}
		page, err := a.reviewPage(r)
		if err != nil {
			return err
		}
		return a.Raw(page)
	})
}

func (a *app) review(since backend.Moment, names []rbac.Name) (*review.Review, error) {
	now, err := a.load(rbac.Everything())
	if err != nil {
		return nil, err
	}
	workspaces, err := lists.Resolve(names, now.Workspace)
	if err != nil {
		return nil, err
	}
	if since.IsNow() && a.accessFile() != "" { // which has no history
		return review.New(now, nil, workspaces)
	}
	if since.IsNow() {
		since.Time = new(now.Time.AddDate(0, 0, -reviewDays))
	}
	then, err := a.loadAt(rbac.Everything(), since)
	if err != nil {
		return nil, err
	}
	if err := since.CheckPast(now.Time); err != nil {
		return nil, err
	}
	if then.Revision > now.Revision {
		return nil, fault.Invalidf("--since %s is after the revision that is reviewed, %d", since, now.Revision).WithHint("Give an earlier one.")
	}
	a.Progress("Reviewing")
	return review.New(now, then, workspaces)
}

func (a *app) reviewPage(r *review.Review) ([]byte, error) {
	if len(r.People) > view.MaxPageMembers {
		return nil, fault.New(fault.TooLarge, "a page holds at most %s members, and this one would have %s", english.Number(view.MaxPageMembers), english.Number(len(r.People))).
			WithHint("Review some workspaces at a time with -w, or use -o csv.")
	}
	page := view.ReviewPage{Review: r}
	subjects := lists.Map(r.People, func(p *review.Person) rbac.ID { return p.ID })
	var err error
	if len(subjects) > 0 {
		if page.History, err = a.backend.History(a.ctx, backend.Query{To: r.State.Revision, Subjects: subjects, Changes: true}); err != nil {
			return nil, err
		}
	}
	if page.Mark, err = backend.LastMark(a.ctx, a.backend); err != nil {
		return nil, err
	}
	if page.Mark != nil {
		list, err := a.stepsSince(page.Mark.Moment(), r.State)
		if err != nil {
			return nil, err
		}
		if page.OpenSteps = list.Open(); list.LeftByTemporary {
			page.OpenSteps += len(list.Checks)
		}
	}
	return page.HTML()
}

func (a *app) reviewApply() *cobra.Command {
	cmd := command("apply FILE", `Act on a reviewer's decisions

		The file has the columns member and decision: keep, change or remove. Each remove
		becomes Suspended, in one revision whose reason holds the file's SHA-256. What is
		left to do by hand is listed.`, `
		permctl review apply decisions.csv --dry-run`, exactly(1))
	readTable := a.tableFlags(cmd)
	cmd.ValidArgsFunction = nil
	return a.writes(cmd, func(args []string) (write, error) {
		table, err := readTable(args[0])
		if err != nil {
			return write{}, err
		}
		team, err := a.load(rbac.Everything())
		if err != nil {
			return write{}, err
		}
		verdicts, warnings, err := sheet.Decisions(table, team)
		if err != nil {
			return write{}, err
		}
		e, followUp, err := review.Act(team, verdicts, func(revision rbac.Revision) (*rbac.State, error) {
			return a.loadAt(rbac.Everything(), backend.Moment{Revision: &revision})
		})
		if len(followUp.Unchecked) > 0 {
			warnings = append(warnings, fmt.Sprintf(
				"the file has no revision for %s, so it is not known whether they have gained access since the review",
				english.Some(followUp.Unchecked, 5)))
		}
		proof := fmt.Sprintf("access review, SHA-256 %x", sha256.Sum256(table.Data))
		return write{edit: e, care: removal, warnings: warnings, proof: proof, annex: view.FollowUp(followUp)}, err
	})
}
