package view

import (
	"fmt"
	"strings"
	"time"

	"permctl/internal/backend"
	"permctl/internal/english"
	"permctl/internal/fault"
	"permctl/internal/lists"
	"permctl/internal/steps"
	"permctl/internal/ui"
)

// Checklist is what to do in Xano.
type Checklist struct {
	Steps []steps.Step
	Mark  backend.Mark // to give to xano done afterwards

	Since string // completes "3 steps since …"

	// What falls due next, as temporary values end.
	Due      *time.Time
	DueSteps []steps.Step
}

// ChecklistRecord is a checklist as scripts get it.
type ChecklistRecord struct {
	Mark  string    `json:"mark"`
	Steps []Step    `json:"steps"`
	Next  *DueSteps `json:"next"`
}

// DueSteps are steps that are not to be done before a time.
type DueSteps struct {
	Time  time.Time `json:"time"`
	Steps []Step    `json:"steps"`
}

// Step is one operation in Xano, with the arguments of the permctl command that does the same.
type Step struct {
	Screen  steps.Screen  `json:"screen"`
	Text    string        `json:"text"`
	Done    bool          `json:"done"`
	Command fault.Command `json:"command"`
}

// cautions lists what to know about the step with an index.
func (c Checklist) cautions(i int) (sentences []string) {
	if by := c.Steps[i].ClosedBy; by > 0 {
		sentences = append(sentences, fmt.Sprintf("Until step %d is done, this may open more than is meant.", i+by+1))
	}
	if caution := c.Steps[i].Caution; caution != "" {
		sentences = append(sentences, caution)
	}
	return sentences
}

func (c Checklist) records() []Step {
	records := make([]Step, len(c.Steps))
	for i, s := range c.Steps {
		text := []string{s.Text}
		if len(s.Values) > 0 {
			text = append(text, strings.Join(lists.Map(s.Values, func(v steps.Value) string { return v.Title + " to " + v.Value }), "; ")+".")
		}
		records[i] = Step{s.Screen, strings.Join(append(text, c.cautions(i)...), " "), s.Done, s.Command}
	}
	return records
}

// Print prints the checklist. In CSV each step is a row.
func (c Checklist) Print(p *ui.Printer) error {
	switch p.Format {
	case ui.JSON:
		record := ChecklistRecord{Mark: c.Mark.String(), Steps: c.records()}
		if c.Due != nil {
			record.Next = &DueSteps{*c.Due, Checklist{Steps: c.DueSteps}.records()}
		}
		return ui.One(p, record, nil)
	case ui.CSV:
		p.Notef("Then: permctl xano done %s", c.Mark)
		return ui.Many(p, c.records(), nil)
	default:
		return p.Draw(c.draw)
	}
}

func (c Checklist) draw(page *ui.Page) {
	open := steps.Open(c.Steps)
	title := english.Count(open, "step") + " since " + c.Since + "."
	if open == 0 {
		title = "Nothing to do in Xano since " + c.Since + "."
	}
	if done := len(c.Steps) - open; done > 0 {
		title += fmt.Sprintf(" The %s ticked came from xano pull.", english.Number(done))
	}
	page.Say(ui.Bold, title)
	var screen steps.Screen
	for i, s := range c.Steps {
		if s.Screen != screen {
			screen = s.Screen
			page.Heading(string(screen))
		}
		values := lists.Map(s.Values, func(v steps.Value) [2]string { return [2]string{v.Title, v.Value} })
		page.Task(ui.Task{Number: i + 1, Done: s.Done, Text: s.Text, Values: values, Notes: c.cautions(i)})
	}
	if c.Due != nil {
		page.Heading("Not yet: this falls due on " + english.Time(*c.Due))
		page.List(ui.List{Stack: true, Rows: lists.Map(Checklist{Steps: c.DueSteps}.records(), func(s Step) []ui.Cell { return ui.Row(string(s.Screen), s.Text) })})
	}
	if len(c.Steps) > 0 {
		page.Gap()
		page.Then(fault.Command{"xano", "done", c.Mark.String()})
	}
}

// MarkRecord is a mark that was made.
type MarkRecord struct {
	Text string `json:"mark"`
	backend.Mark
}

// Marked prints a new mark. Behind is how many revisions the store has after it.
func Marked(p *ui.Printer, mark backend.Mark, behind int) error {
	return ui.One(p, MarkRecord{mark.String(), mark}, func(page *ui.Page) {
		page.Say(ui.Bold, fmt.Sprintf("Xano is marked as matching revision %d, as of %s.", mark.Revision, english.Time(mark.Time)))
		if behind > 0 {
			page.Say(ui.Plain, fmt.Sprintf("The store has %s since then:", english.Count(behind, "revision")))
			page.Commands(fault.Command{"xano", "steps"})
		}
	})
}
