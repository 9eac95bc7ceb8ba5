package view

import (
	"fmt"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// Log lists revisions. If there are none, it prints the text empty.
func Log(p *ui.Printer, entries []rbac.Entry, empty string) error {
	return ui.Many(p, lists.Map(entries, record.RevisionOf), func(page *ui.Page) {
		list := ui.List{Header: []string{"Rev", "When and who", "What"}, Empty: empty}
		for _, e := range entries {
			what := ui.Cell{Text: e.Summary}
			if e.Reason != "" {
				what.Below = []string{`"` + e.Reason + `"`}
			}
			stamp := ui.Cell{Text: when.UTC(e.Time), Below: []string{string(e.Actor)}, Whole: true}
			list.Rows = append(list.Rows, []ui.Cell{{Text: e.Revision.String(), Tone: ui.Bold}, stamp, what})
		}
		page.List(list)
	})
}

// ShowRevision prints one revision. Scripts get a list of one, as log always gives a list.
func ShowRevision(p *ui.Printer, e rbac.Entry, effect impact.Impact) error {
	outcome := edit.Outcome{Time: e.Time, Changes: e.Changes, Impact: effect}
	return ui.Many(p, []record.RevisionDetail{record.RevisionDetailOf(e, outcome)}, func(page *ui.Page) {
		made, isKnown := edit.Kinds()[e.Edit]
		r := newReport(outcome)
		r.isWhole = isKnown && !IsFromFile(made) // a short report sends its reader here for the rest
		byline := fmt.Sprintf("Revision %d, by %s on %s", e.Revision, e.Actor, when.UTC(e.Time))
		r.notes = append(ui.Row(byline), r.notes...)
		if e.Reason != "" {
			r.notes = append(r.notes, ui.Cell{Text: "Reason: " + e.Reason})
		}
		if len(e.Changes) == 0 { // a freeze that reaches nobody yet
			r.notes = append(r.notes, ui.Cell{Text: english.Sentence(e.Summary)})
		}
		r.draw(page)
	})
}

// ShowBackup prints what backup or restore did.
func ShowBackup(p *ui.Printer, copied record.Backup, sentence string) error {
	return ui.One(p, copied, func(page *ui.Page) { page.Say(ui.Plain, sentence) })
}
