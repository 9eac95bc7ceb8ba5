package view

import (
	"fmt"
	"strings"

	"permctl/internal/accessfile"
	"permctl/internal/english"
	"permctl/internal/explain"
	"permctl/internal/fault"
	"permctl/internal/rbac"
	"permctl/internal/ui"
)

// maxFixes is for how many workspaces the text spells a fix out.
const maxFixes = 6

// Depth is how much an explain command was asked about.
type Depth int

// The depths.
const (
	OneQuestion Depth = iota
	OnePermission
	Everything
)

// Explanations are answers about one member, with their reasons.
type Explanations struct {
	*explain.Explainer

	Depth Depth
	Rows  [][]rbac.Question // each asks the topics at one place

	// AccessFile is set if the store is that file, and so a fix is lines to put in it.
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
		case OneQuestion:
			v.drawQuestion(page, groups)
		case OnePermission:
			v.drawPermission(page, groups)
		case Everything:
			v.drawEverything(page, groups)
		}
	})
}

// drawQuestion draws the whole story of one question.
func (v Explanations) drawQuestion(page *ui.Page, groups []explain.Group) {
	timeNote := ""
	for _, group := range groups {
		e := group.Explanations[0]
		timeNote = v.TimeNote(e.Decision.Member)
		drawAnswer(page, e, timeNote)
		v.drawFix(page, e)
	}
	drawNote(page, timeNote)
}

// drawAnswer leaves out one note, which the caller says once for all its answers.
func drawAnswer(page *ui.Page, e explain.Explanation, except string) {
	page.Lead(answerTone(e.Allowed), e.Headline)
	var list ui.List
	for _, line := range e.Lines {
		list.Rows = append(list.Rows, lineRow(line))
	}
	page.List(list)
	page.Gap()
	for _, note := range e.Notes {
		if note != except {
			page.Say(ui.Plain, note)
		}
	}
}

func lineRow(line explain.Line) []ui.Cell {
	return []ui.Cell{outcomeCell(line.Outcome, line.Label), linesCell(line.Details())}
}

func linesCell(lines []string) ui.Cell { return ui.Cell{Text: lines[0], Below: lines[1:]} }

func drawNote(page *ui.Page, note string) {
	if note != "" {
		page.Gap()
		page.Say(ui.Warn, note)
	}
}

func outcomeCell(outcome explain.Outcome, label string) ui.Cell {
	marks := [...]ui.Cell{
		explain.Failed:  {Text: "✗", Tone: ui.Bad},
		explain.Unknown: {Text: "?", Tone: ui.Warn},
		explain.Held:    {Text: "✓", Tone: ui.Good},
	}
	return ui.Cell{Text: marks[outcome].Text + " " + label, Tone: marks[outcome].Tone, Whole: true}
}

func (v Explanations) drawFix(page *ui.Page, e explain.Explanation) {
	if len(e.Fixes) == 0 {
		return
	}
	shown := e.Fixes[:min(len(e.Fixes), maxFixes)]
	if v.AccessFile != "" {
		page.Say(ui.Plain, "To allow it, merge these lines into "+v.AccessFile+":")
		lines := accessfile.ExportFix(v.State, e.Member, shown).YAML()
		page.Code("yaml", strings.Split(strings.TrimSuffix(string(lines), "\n"), "\n"))
	} else {
		var commands []fault.Command
		for _, fix := range shown {
			commands = append(commands, fix.Commands()...)
		}
		page.Say(ui.Plain, "To allow it:")
		page.Commands(commands...)
	}
	if rest := len(e.Fixes) - len(shown); rest > 0 {
		page.Say(ui.Plain, fmt.Sprintf("The same goes for %s; -o json lists them all.", english.Count(rest, "more workspace")))
	}
	drawOpened(page, e, shown)
}

// drawOpened says what the fixes give beyond what was asked for.
func drawOpened(page *ui.Page, e explain.Explanation, fixes []*rbac.Fix) {
	var extra []rbac.Difference
	for _, fix := range fixes {
		for _, d := range fix.Opens() {
			d.Left, d.Right = rbac.None, d.Right&^d.Left
			if d.Place == fix.Steps[len(fix.Steps)-1].Place || d.Place.Tenant == nil && fix.Steps[0].Place.Tenant == nil {
				d.Right &^= needed(e.Decision, d.Permission)
			}
			if d.Right != rbac.None {
				extra = append(extra, d)
			}
		}
	}
	if len(extra) == 0 {
		return
	}
	page.Say(ui.Plain, "That would also open:")
	capped(page, nil, rbac.GroupBy(spreads(extra), func(d spread) string { return d.where }), func(row []spread) []ui.Cell {
		values := rbac.Collect(row, func(d spread) string { return d.Permission.String() + "=" + d.Right.Letters() })
		return ui.Row("in "+somePlaces(row[0].places)+viaSuffix(row[0].Via), strings.Join(values, ", "))
	})
}

// needed returns the levels of a permission that a decision found missing.
func needed(d rbac.Decision, p rbac.Permission) (levels rbac.Levels) {
	for _, c := range d.Checks {
		if !c.OK && c.OnGrant() && c.Grant.Permission == p {
			levels |= c.Grant.Level
		}
	}
	return levels
}
