package view

import (
	"fmt"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/when"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
	"permctl/internal/storage/backend"
	"permctl/internal/xano/steps"
)

// Marked prints a new mark. The argument behind counts the revisions after the mark, and closed holds the steps that
// the mark counts as done without the user having seen them.
func Marked(p *ui.Printer, mark backend.Mark, behind int, closed steps.List) error {
	taking, others := record.ClosedSteps(closed)
	return ui.One(p, record.MarkOf(mark, closed), func(page *ui.Page) {
		page.Say(ui.Bold, fmt.Sprintf("Xano is marked as matching revision %d, as of %s.",
			mark.Revision, when.WithLocal(mark.Time)))
		drawClosedSteps(page, "Closed as done. Check these in Xano, since they take access away", ui.Warn, taking)
		drawClosedSteps(page, "Closed as done", ui.Plain, others)
		if behind > 0 {
			page.Gap()
			page.Say(ui.Plain, fmt.Sprintf("The store has %s since then:", english.Count(behind, "revision")))
			page.Commands(fault.Command{"xano", "steps"})
		}
	})
}

func drawClosedSteps(page *ui.Page, heading string, tone ui.Tone, list []steps.Step) {
	if len(list) > 0 {
		page.Heading(heading)
		drawTruncated(page, nil, list, func(s steps.Step) []ui.Cell {
			return []ui.Cell{{Text: "-"}, {Text: record.StepText(s), Tone: tone}}
		})
	}
}
