package view

import (
	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/output/ui"
)

// truncateNames lists the first few names, and notes in the report if any names are left out.
func (r *report) truncateNames(names []string, limit int) string {
	if r.isWhole || len(names) == limit+1 { // "and 1 more" would take as much room
		limit = len(names)
	}
	r.isTruncated = r.isTruncated || len(names) > limit
	return english.Some(names, limit)
}

// drawReportRows draws the first rows of a table that may be long, and counts the rest.
func drawReportRows[T any](r *report, page *ui.Page, header []string, items []T, row func(T) []ui.Cell) {
	shown := items[:r.rowsToShow(len(items))]
	page.List(ui.List{Header: header, Rows: lists.Map(shown, row), Stack: true})
	r.drawRowsLeftOut(page, len(items)-len(shown))
}

func (r *report) rowsToShow(total int) int {
	if r.isWhole {
		return total
	}
	return min(total, maxRows)
}

func (r *report) drawRowsLeftOut(page *ui.Page, count int) {
	if count > 0 {
		r.isTruncated = true
		page.Say(ui.Dim, "… and "+english.Count(count, "more row")+".")
	}
}

// drawWayToRest says how to see what was cut.
func (r *report) drawWayToRest(page *ui.Page) {
	if r.savedAs == 0 {
		page.Say(ui.Dim, `Where it says "more", --verbose lists them all.`)
		return
	}
	command := fault.Command{"log", r.savedAs.String(), "--verbose"}
	page.Remind(ui.Dim, ui.Reminder{Text: `Where it says "more", this lists them all`, Command: command})
}
