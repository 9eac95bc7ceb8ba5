package view

import (
	"fmt"
	"slices"

	"permctl/internal/model/edit"
	"permctl/internal/model/expect"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// Report prints what a write did or would do. In a report for people, the function last draws the closing lines.
func Report(p *ui.Printer, o edit.Outcome, last func(*ui.Page)) error {
	if p.ForScripts() {
		return printOutcome(p, record.OutcomeOf(o), o)
	}
	return p.Draw(func(page *ui.Page) {
		newReport(o).draw(page)
		page.Gap()
		last(page)
	})
}

// ExtraSection is what a command adds to the report of its write.
type ExtraSection interface {
	// Report prints the outcome with the extra section. It is called instead of the function Report.
	Report(p *ui.Printer, o edit.Outcome, last func(*ui.Page)) error

	// Draw draws only the extra section, for a preview.
	Draw(page *ui.Page)
}

// Plan prints what applying a file would do. Markdown includes the warnings, because its readers do not see standard
// error.
func Plan(p *ui.Printer, o edit.Outcome, expectations Expectations, last func(*ui.Page)) error {
	if p.ForScripts() {
		results := slices.AppendSeq([]record.Expectation{}, expectations.records)
		return printOutcome(p, record.PlanOutcome{Outcome: record.OutcomeOf(o), Expectations: results}, o)
	}
	return p.Draw(func(page *ui.Page) {
		r := newReport(o)
		if broken := expect.Broken(expectations.Results); len(broken) > 0 {
			text := fmt.Sprintf("Breaks the expectation at %s: %s", broken[0].At, broken[0])
			if len(broken) > 1 {
				text += fmt.Sprintf(", and %d more below", len(broken)-1)
			}
			r.notes = append(r.notes, ui.Cell{Text: text + ".", Tone: ui.Bad})
		}
		if p.Format == ui.Markdown {
			r.warnings = o.Warnings
		}
		r.draw(page)
		expectations.DrawFailures(page)
		last(page)
	})
}

// drawCompletePreview draws what a person is about to confirm.
// It ends with a summary, which is all that may still be on the screen.
func drawCompletePreview(page *ui.Page, o edit.Outcome) {
	const screenful = 20
	r := newReport(o)
	r.draw(page)
	page.Gap()
	page.Warnings(o.Warnings)
	page.Gap()
	if page.Lines() > screenful {
		r.drawSummary(page)
	} else {
		page.Line(ui.Bold, r.totals())
	}
}
