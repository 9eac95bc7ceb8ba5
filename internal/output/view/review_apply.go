package view

import (
	"cmp"

	"permctl/internal/audit/review"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// FollowUp is the extra section in the report of a review's decisions.
type FollowUp review.FollowUp

// Report implements ExtraSection. The list of what is left to do comes first.
func (f FollowUp) Report(p *ui.Printer, o edit.Outcome, last func(*ui.Page)) error {
	if p.ForScripts() {
		return printOutcome(p, record.ReviewOutcome{Outcome: record.OutcomeOf(o), FollowUp: review.FollowUp(f)}, o)
	}
	return p.Draw(func(page *ui.Page) {
		f.Draw(page)
		newReport(o).draw(page)
		page.Gap()
		last(page)
	})
}

// Draw lists what a review leaves for someone to do.
func (f FollowUp) Draw(page *ui.Page) {
	drawNotes := func(heading string, requests []review.Request) {
		if len(requests) > 0 {
			page.Heading(heading)
			page.List(ui.List{Stack: true, Rows: lists.Map(requests, func(c review.Request) []ui.Cell {
				return ui.Row(string(c.Member), cmp.Or(c.Note, "(no note)"))
			})})
		}
	}
	drawEmails := func(heading string, emails []rbac.Email) {
		if len(emails) > 0 {
			page.Heading(heading)
			rows := lists.Map(emails, func(email rbac.Email) []ui.Cell { return ui.Row(string(email)) })
			page.List(ui.List{Rows: rows})
		}
	}
	drawNotes("To change by hand", f.Change)
	drawEmails("No decision", f.Undecided)
	drawNotes("Notes on those with no decision", f.Notes)
	drawEmails("Missing from the file", f.Missing)
	drawEmails("Kept, but they have gained access since the review", f.Gained)
	if len(f.Gained) > 0 {
		page.Gap()
		page.Say(ui.Dim, "To see what they gained: permctl diff MEMBER --since REVISION")
	}
	drawEmails("Not reviewed: they joined, or were let in, since", f.Joined)
	drawEmails("Gone: removed from the team since. xano steps says whether Xano still has them", f.Gone)
	page.Gap()
}
