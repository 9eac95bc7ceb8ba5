package view

import (
	"fmt"
	"strings"

	"permctl/internal/explain"
	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/ui"
)

// DiffSince prints what one member has lost and gained, and the revisions that did it.
func DiffSince(p *ui.Printer, since explain.Since) error {
	return ui.Many(p, lists.Map(since.Differences, differenceRecord), func(page *ui.Page) { drawSince(page, since) })
}

func drawSince(page *ui.Page, since explain.Since) {
	if len(since.Differences) == 0 {
		page.Say(ui.Plain, fmt.Sprintf("%s has the same access as at %s.", since.Member.Email, since.From))
		return
	}
	page.Say(ui.Bold, fmt.Sprintf("%s, since %s:", since.Member.Email, since.From))
	drawMoved(page, "Lost", ui.Bad, since.Differences, func(d rbac.Difference) rbac.Levels { return d.Left &^ d.Right })
	drawMoved(page, "Gained", ui.Good, since.Differences, func(d rbac.Difference) rbac.Levels { return d.Right &^ d.Left })
	page.Heading("Because of")
	page.List(ui.List{Rows: lists.Map(since.ByThemselves, func(text string) []ui.Cell { return ui.Row(text) })})
	page.List(ui.List{Stack: true, Rows: lists.Map(since.Revisions, func(e rbac.Entry) []ui.Cell {
		return []ui.Cell{{Text: "revision " + e.Revision.String(), Whole: true}, {Text: e.Summary, Below: []string{explain.Byline(e)}}}
	})})
}

func drawMoved(page *ui.Page, title string, tone ui.Tone, differences []rbac.Difference, moved func(rbac.Difference) rbac.Levels) {
	var moves []rbac.Difference
	for _, d := range differences {
		if d.Left, d.Right = rbac.None, moved(d); d.Right != rbac.None {
			moves = append(moves, d)
		}
	}
	if len(moves) == 0 {
		return
	}
	page.Heading(title)
	page.List(ui.List{Stack: true, Rows: lists.Map(lists.GroupBy(spreads(moves), func(d spread) string { return d.where }), func(row []spread) []ui.Cell {
		values := lists.Map(row, func(d spread) string { return d.Permission.String() + "=" + d.Right.Letters() })
		return []ui.Cell{{Text: "in " + somePlaces(row[0].places) + viaSuffix(row[0].Via)}, {Text: strings.Join(values, ", "), Tone: tone}}
	})})
}
