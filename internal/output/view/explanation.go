package view

import (
	"slices"
	"strings"

	"permctl/internal/explain"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// Explanations are answers about one member, with their reasons.
type Explanations struct {
	*explain.Explainer

	Depth explain.Depth
	Rows  [][]rbac.Question // each row holds the questions for one place

	// NamesWorkspace says that the user named a workspace. Without one, a command that grants access is too easily
	// run in the wrong place, and so is not shown.
	NamesWorkspace bool

	// IsGuess says that the question was read from a ticket.
	IsGuess bool

	// AccessFile is the path of the store if the store is an access file. A fix is then lines to add to the file.
	AccessFile string
}

// Ask fills in the questions about a member: the topics, at the place that is named or else at every place.
func (v *Explanations) Ask(m *rbac.Member, ask rbac.Ask, topics []rbac.Topic, depth explain.Depth) (err error) {
	if v.Rows, err = explain.Rows(v.State, m, ask, topics); err != nil {
		return err
	}
	ask.Topic = topics[0]
	ask, err = v.State.Locate(ask) // the path of a route can name the workspace too
	v.Depth, v.NamesWorkspace = depth, ask.PlaceName != rbac.PlaceName{}
	return err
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
		switch first := v.Rows[0][0]; {
		case v.Depth == explain.OneQuestion:
			drawVerboseHint(page, v.drawQuestion(page, v.Groups(v.Rows)))
		case v.Depth == explain.OnePermission && page.Verbose():
			v.drawPermissionInFull(page, v.Groups(v.Rows))
		case v.Depth == explain.OnePermission:
			v.drawPermission(page, v.Groups(v.Rows))
		case page.Verbose():
			v.drawEverything(page, v.Groups(v.Rows))
		case first.Member.Role == rbac.Suspended:
			v.drawSuspended(page, first)
		case v.NamesWorkspace:
			v.drawPlace(page, first)
		default:
			v.drawMember(page, first)
		}
	})
}

// PrintReply prints the answer to one question as a reply for the member. Scripts get what Print gives them.
func (v Explanations) PrintReply(p *ui.Printer) error {
	if p.ForScripts() {
		return v.Print(p)
	}
	return p.Draw(v.drawReply)
}

func (v Explanations) drawReply(page *ui.Page) {
	for _, group := range v.Groups(v.Rows) {
		reply := v.Reply(group.Explanations[0])
		if v.IsGuess {
			reply = "If this is what you mean, y" + strings.TrimPrefix(reply, "Y")
		}
		page.Say(ui.Plain, reply)
	}
}

func drawVerboseHint(page *ui.Page, isShortened bool) {
	if isShortened {
		page.Say(ui.Dim, "For every check in full, add --verbose.")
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
	for _, note := range otherNotes(e, except) {
		page.Say(ui.Plain, note)
	}
}

// otherNotes returns the notes that are not drawn with the headline, except for one more.
func otherNotes(e explain.Explanation, except string) []string {
	return slices.DeleteFunc(slices.Clone(e.Notes), func(note string) bool {
		return note == except || note == e.XanoNote || note == e.LiveNote
	})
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
