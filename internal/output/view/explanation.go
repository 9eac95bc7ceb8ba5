package view

import (
	"permctl/internal/explain"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// Explanations are answers about one member, with their reasons.
type Explanations struct {
	*explain.Explainer

	Depth explain.Depth
	Rows  [][]rbac.Question // each row holds the questions for one place

	// AccessFile is the path of the store if the store is an access file. A fix is then lines to add to the file.
	AccessFile string
}

// Print prints the explanations: each by itself for scripts, and grouped by workspace for people.
func (v Explanations) Print(p *ui.Printer) error {
	each := func(yield func(explain.Explanation) bool) {
		for _, row := range v.Rows {
			for _, q := range row {
				if !yield(v.Explain(q)) {
					return
				}
			}
		}
	}
	return ui.Stream(p, each, func(page *ui.Page) {
		switch groups := v.Groups(v.Rows); v.Depth {
		case explain.OneQuestion:
			v.drawQuestion(page, groups)
		case explain.OnePermission:
			v.drawPermission(page, groups)
		case explain.Everything:
			v.drawEverything(page, groups)
		}
	})
}

// drawQuestion draws the answer to one question, with every check and the fix.
func (v Explanations) drawQuestion(page *ui.Page, groups []explain.Group) {
	for i, group := range groups {
		e := group.Explanations[0]
		drawAnswer(page, e, e.TimeNote)
		drawFix(page, v.State, e, v.AccessFile)
		if v.Present == nil || i == len(groups)-1 { // an answer about the past names its revision only once
			drawNote(page, e.TimeNote)
		}
	}
}

// drawAnswer draws an answer with its checks and notes. It skips the note except, which the caller draws later.
func drawAnswer(page *ui.Page, e explain.Explanation, except string) {
	page.Lead(answerTone(e.Allowed), e.Headline)
	drawXanoNote(page, e.XanoNote)
	var list ui.List
	for _, line := range e.Lines {
		list.Rows = append(list.Rows, lineRow(line))
	}
	page.List(list)
	page.Gap()
	for _, note := range e.Notes {
		if note != except && note != e.XanoNote {
			page.Say(ui.Plain, note)
		}
	}
}

func drawXanoNote(page *ui.Page, note string) {
	if note != "" {
		page.Lead(ui.Warn, note)
	}
}

func lineRow(line explain.Line) []ui.Cell {
	return []ui.Cell{outcomeCell(line.Result, line.Label), linesCell(line.Details())}
}

func linesCell(lines []string) ui.Cell { return ui.Cell{Text: lines[0], Below: lines[1:]} }

func drawNote(page *ui.Page, note string) {
	if note != "" {
		page.Gap()
		page.Say(ui.Warn, note)
	}
}

func outcomeOf(held bool) explain.CheckResult {
	if held {
		return explain.Passed
	}
	return explain.Failed
}

func outcomeCell(outcome explain.CheckResult, label string) ui.Cell {
	marks := [...]ui.Cell{
		explain.Failed:  {Text: "✗", Tone: ui.Bad},
		explain.Unknown: {Text: "?", Tone: ui.Warn},
		explain.Passed:  {Text: "✓", Tone: ui.Good},
	}
	return ui.Cell{Text: marks[outcome].Text + " " + label, Tone: marks[outcome].Tone, Whole: true}
}
