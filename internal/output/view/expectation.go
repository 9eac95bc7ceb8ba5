package view

import (
	"cmp"
	"fmt"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/explain"
	"permctl/internal/model/expect"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// MaxExplained is how many of an expectation's wrong answers the text explains in full.
const MaxExplained = 3

// Expectations are the results of an access file's assertions.
type Expectations struct {
	Results    []expect.Result
	State      *rbac.State
	Explainers map[*rbac.Member]*explain.Explainer // only for the members whose history was read

	// FileWith returns the access file that describes a member, for a fix to go in, or "" if commands change them.
	FileWith func(rbac.Email) string
}

// explain explains some wrong answers to an expectation.
func (v Expectations) explain(r expect.Result, wrong []rbac.Question) []explain.Reach {
	return lists.Map(wrong, func(q rbac.Question) explain.Reach {
		x := cmp.Or(v.Explainers[q.Member], &explain.Explainer{State: v.State})
		if r.Indirect {
			return x.Reach(q)
		}
		return explain.Reach{Explanation: x.Explain(q)}
	})
}

// Print prints every result, and explains the failures.
func (v Expectations) Print(p *ui.Printer) error {
	if p.Format == ui.JUnit {
		return v.printJUnit(p)
	}
	return ui.Stream(p, v.records, func(page *ui.Page) {
		var list ui.List
		for _, r := range v.Results {
			outcome := outcomeCell(outcomeOf(r.Held()), fmt.Sprintf("line %d", r.At.Line))
			list.Rows = append(list.Rows, []ui.Cell{outcome, {Text: r.String()}})
		}
		page.List(list)
		v.DrawFailures(page)
	})
}

func (v Expectations) records(yield func(record.Expectation) bool) {
	for _, r := range v.Results {
		if !yield(record.ExpectationOf(v.State, r, v.explain(r, r.Wrong))) {
			return
		}
	}
}

// DrawFailures explains the broken expectations, and counts them all.
func (v Expectations) DrawFailures(page *ui.Page) {
	broken := expect.Broken(v.Results)
	for _, r := range broken {
		page.Heading(fmt.Sprintf("Broken at %s: %s", r.At, r))
		v.drawFailure(page, r)
	}
	page.Gap()
	if len(v.Results) > 0 {
		held := len(v.Results) - len(broken)
		page.Say(answerTone(len(broken) == 0), fmt.Sprintf("Expectations: %d held, %d broken.", held, len(broken)))
	}
}

func (v Expectations) drawFailure(page *ui.Page, r expect.Result) {
	if r.Vacuous != "" {
		page.Say(ui.Bad, english.Sentence(r.Vacuous))
	}
	explained := r.Wrong[:min(len(r.Wrong), MaxExplained)]
	if ways := record.OpenWays(v.State, r); ways != "" {
		page.Say(ui.Bad, "Open ways: "+ways+".")
	}
	for _, e := range v.explain(r, explained) {
		drawAnswer(page, e.Explanation, "")
		drawFix(page, v.State, e.Explanation, v.FileWith(e.Member))
		drawHowToClose(page, v.State, e, v.FileWith(e.Member))
	}
	if rest := r.Wrong[len(explained):]; len(rest) > 0 {
		page.Gap()
		page.Say(ui.Plain, "These went the other way too:")
		drawTruncated(page, nil, rest, func(q rbac.Question) []ui.Cell {
			return ui.Row(string(q.Member.Email), "in "+q.Place.Name().String())
		})
	}
}

func (v Expectations) printJUnit(p *ui.Printer) error {
	details := func(r expect.Result) string { return p.Text(func(page *ui.Page) { v.drawFailure(page, r) }) }
	report, err := record.JUnit(v.State, v.Results, ui.Clean, details)
	if err != nil {
		return err
	}
	return p.Raw(report)
}
