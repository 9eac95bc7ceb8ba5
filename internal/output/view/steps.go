package view

import (
	"fmt"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
	"permctl/internal/storage/backend"
	"permctl/internal/xano/steps"
)

// Checklist is what to do in Xano.
type Checklist struct {
	steps.List
	State *rbac.State // the team that Xano matches once the steps are done
	Since string      // completes "3 steps since …"
}

// Mark returns the mark to give to xano done afterwards.
func (c Checklist) Mark() backend.Mark {
	return backend.Mark{Revision: c.State.Revision, Time: c.State.Time.Truncate(time.Second)}
}

// Print prints the checklist. In CSV each step is a row, and then each check.
func (c Checklist) Print(p *ui.Printer) error {
	if !p.ForScripts() {
		return p.Draw(func(page *ui.Page) { c.draw(page, p.Format) })
	}
	if p.Format == ui.CSV {
		p.Notef("Then: permctl xano done %s", c.Mark().String())
		return ui.Many(p, record.StepRows(c.List), nil)
	}
	return ui.One(p, record.ChecklistOf(c.List, c.State, c.Mark()), nil)
}

func (c Checklist) title() string {
	open, checks := english.Count(c.Open(), "step"), english.Count(len(c.Checks), "thing")+" to check"
	var title string
	switch {
	case c.Open() == 0 && len(c.Checks) == 0:
		title = "Nothing to do in Xano"
	case c.Open() == 0:
		title = "No steps, but " + checks + ","
	case len(c.Checks) == 0:
		title = open
	default:
		title = open + " and " + checks
	}
	title += " since " + c.Since + "."
	if done := len(c.Steps) - c.Open(); done > 0 {
		title += fmt.Sprintf(" The %s ticked came from xano pull.", english.Number(done))
	}
	return title
}

func (c Checklist) draw(page *ui.Page, format ui.Format) {
	page.Say(ui.Bold, c.title())
	drawSteps(page, c.Steps, 0, "")
	if len(c.Checks) > 0 {
		page.Heading("Check")
		page.Say(ui.Plain, "These changed in between. They matter only if someone carried out part of an earlier list.")
		drawSteps(page, c.Checks, len(c.Steps), "Check in ")
	}
	drawUpcoming(page, steps.Upcoming(c.State), format)
	if len(c.Steps)+len(c.Checks) > 0 {
		page.Gap()
		page.Then(fault.Command{"xano", "done", c.Mark().String()})
	}
}

func drawSteps(page *ui.Page, list []steps.Step, earlier int, beforeScreen string) {
	var screen steps.Screen
	for i, s := range list {
		if s.Screen != screen {
			screen = s.Screen
			page.Heading(beforeScreen + string(screen))
		}
		number := earlier + i + 1
		values := lists.Map(s.Values, func(v steps.Value) [2]string { return [2]string{v.Title, v.Value} })
		notes := record.StepCautions(s, number)
		page.Task(ui.Task{Number: number, Done: s.Done, Text: s.Text, Values: values, Notes: notes})
	}
}

func drawUpcoming(page *ui.Page, due []steps.Due, format ui.Format) {
	const mostTimes = 20
	if len(due) == 0 {
		return
	}
	page.Heading("Not due yet")
	var list ui.List
	for _, d := range due[:min(len(due), mostTimes)] {
		if format == ui.Markdown {
			list.Add(when.WithLocal(d.Time), d.Summary)
		} else { // a list would wrap these lines on a terminal
			page.Line(ui.Plain, when.WithLocal(d.Time)+": "+d.Summary)
		}
	}
	page.List(list)
	if rest := len(due) - mostTimes; rest > 0 {
		more := english.Count(rest, "later time")
		page.Say(ui.Dim, fmt.Sprintf("… and %s; perms list --temporary has them all.", more))
	}
}
