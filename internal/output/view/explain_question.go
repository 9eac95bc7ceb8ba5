package view

import (
	"strings"

	"permctl/internal/explain"
	"permctl/internal/output/ui"
)

// drawQuestion draws the answer to one question at each group of places. It reports whether it left anything out.
func (v Explanations) drawQuestion(page *ui.Page, groups []explain.Group) (isShortened bool) {
	hidesFix := false
	for i, group := range groups {
		e := group.Explanations[0]
		if !v.NamesWorkspace && (len(e.Fixes) > 0 || e.Admission != nil) {
			e.Fixes, e.Admission, hidesFix = nil, nil, true
		}
		if v.IsGuess && e.Allowed {
			e.Headline = "Yes, if this is what they mean" + strings.TrimPrefix(e.Headline, "Yes")
		}
		if page.Verbose() {
			drawAnswer(page, e, e.TimeNote)
			drawFix(page, v.State, e, v.AccessFile)
		} else {
			isShortened = v.drawShortAnswer(page, e) || isShortened
		}
		if v.Present == nil || i == len(groups)-1 { // an answer about the past names its revision only once
			drawNote(page, e.TimeNote)
		}
	}
	if hidesFix {
		page.Gap()
		page.Say(ui.Plain, "To see how to allow it, name the workspace with -w.")
	}
	return isShortened || !page.Verbose() && len(v.Rows) > explain.MaxNamedPlaces
}

// drawShortAnswer draws an answer, the checks that decide it, and the fix. The other checks share a line.
func (v Explanations) drawShortAnswer(page *ui.Page, e explain.Explanation) (isShortened bool) {
	page.Lead(answerTone(e.Allowed), e.Headline)
	drawXanoNote(page, e.XanoNote)
	var others []string
	isFirst := true
	for _, line := range e.Lines {
		if line.IsDecisive {
			page.Point("  ", outcomeCell(line.Result, ""), line.Sentences(isFirst))
			isFirst = false
		} else {
			others = append(others, line.Label)
		}
	}
	if len(others) > 0 {
		page.Point("  ", outcomeCell(explain.Passed, ""), strings.Join(others, "; "))
	}
	page.Gap()
	notes := otherNotes(e, e.TimeNote)
	if len(e.Fixes) > 0 {
		drawShortFix(page, v.State, e, notes, v.AccessFile)
	} else if len(notes) > 0 {
		page.Say(ui.Plain, strings.Join(notes, " "))
	}
	if e.Admission != nil {
		drawAdmission(page, *e.Admission, v.AccessFile)
	}
	return len(others)+len(e.Fixes) > 0
}
