package view

import (
	"fmt"

	"permctl/internal/audit/review"
	"permctl/internal/base/lists"
	"permctl/internal/explain"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// DiffSince prints what one member has lost and gained, and the revisions that did it.
func DiffSince(p *ui.Printer, since explain.AccessChanges) error {
	return ui.Many(p, lists.Map(since.Differences, record.DifferenceOf), func(page *ui.Page) {
		drawSince(page, since)
		drawCameAndWent(page, since.CameAndWent)
	})
}

func drawCameAndWent(page *ui.Page, had []review.Had) {
	if len(had) > 0 {
		page.Heading("Sensitive access that came and went")
		page.List(ui.List{Rows: lists.Map(review.HadWords(had), func(text string) []ui.Cell { return ui.Row(text) })})
	}
}

func drawSince(page *ui.Page, since explain.AccessChanges) {
	if len(since.Differences) == 0 {
		page.Say(ui.Plain, fmt.Sprintf("%s has the same access as at %s.", since.Member.Email, since.From))
		return
	}
	page.Say(ui.Bold, fmt.Sprintf("%s, since %s:", since.Member.Email, since.From))
	lost := movesOf(since.Differences, func(d rbac.Difference) rbac.Levels { return d.Left &^ d.Right })
	gained := movesOf(since.Differences, func(d rbac.Difference) rbac.Levels { return d.Right &^ d.Left })
	drawMoves(page, "Lost", ui.Bad, moveRows(lost, workspacesEnteredOrLeft(lost), cannotEnter, false))
	drawMoves(page, "Gained", ui.Good, moveRows(gained, workspacesEnteredOrLeft(gained), canEnter, true))
	page.Heading("Because of")
	page.List(ui.List{Rows: lists.Map(since.TimedChanges, func(text string) []ui.Cell { return ui.Row(text) })})
	page.List(ui.List{Stack: true, Rows: lists.Map(since.Revisions, func(e rbac.Entry) []ui.Cell {
		return []ui.Cell{
			{Text: "revision " + e.Revision.String(), Whole: true},
			{Text: e.Summary, Below: []string{explain.Byline(e)}},
		}
	})})
}

func drawMoves(page *ui.Page, title string, tone ui.Tone, rows []moveRow) {
	if len(rows) == 0 {
		return
	}
	page.Heading(title)
	page.List(ui.List{Stack: true, Rows: lists.Map(rows, func(row moveRow) []ui.Cell {
		return []ui.Cell{{Text: row.where}, {Text: row.what, Tone: tone}}
	})})
}
