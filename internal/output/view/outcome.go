package view

import (
	"fmt"
	"slices"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/expect"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// Outcome is what a write did, or would do.
type Outcome struct {
	Revision rbac.Revision `json:"revision"`
	Changes  []Change      `json:"changes"`
	Gained   []Shift       `json:"gained"`
	Lost     []Shift       `json:"lost"`
}

// Change is one stored value before and after. Null is a value that does not exist.
type Change struct {
	Kind rbac.Kind `json:"kind"`
	Name rbac.Name `json:"name"`
	rbac.PlaceName
	Field  rbac.Field `json:"field"`
	Before *string    `json:"before"`
	After  *string    `json:"after"`
}

func changeRecord(c rbac.Change) Change {
	text := func(recorded rbac.Recorded) *string {
		if !recorded.Set {
			return nil
		}
		return new(recorded.String())
	}
	return Change{c.Kind, c.Name, c.Where, c.Field, text(c.Before), text(c.After)}
}

// Shift is a gain or a loss. With no permission, it is a member or a place that came or went.
type Shift struct {
	Members    []rbac.Email     `json:"members"`
	Places     impact.Places    `json:"places"`
	Permission *rbac.Permission `json:"permission"`
	Levels     *Value           `json:"levels"`
	Via        rbac.Via         `json:"via"`
	Until      *time.Time       `json:"until"`
	From       *time.Time       `json:"from"`
}

func shiftRecord(s impact.Shift) Shift {
	record := Shift{Members: s.Members, Places: s.Places, Permission: s.Permission, Via: s.Via}
	record.From, record.Until = timeOrNull(s.From), timeOrNull(s.Until)
	if s.Permission != nil {
		record.Levels = new(valueOf(*s.Permission, s.Levels))
	}
	return record
}

func outcomeRecord(o edit.Outcome) Outcome {
	return Outcome{
		o.Revision, lists.Map(o.Changes, changeRecord),
		lists.Map(o.Gained, shiftRecord), lists.Map(o.Lost, shiftRecord),
	}
}

// Report prints what a write did or would do. For people, last draws what follows it.
func Report(p *ui.Printer, o edit.Outcome, last func(*ui.Page)) error {
	if p.ForScripts() {
		return printOutcome(p, outcomeRecord(o), o)
	}
	return p.Draw(func(page *ui.Page) {
		newReport(o).draw(page)
		page.Gap()
		last(page)
	})
}

// Annex is what one command adds to the report of its write.
type Annex interface {
	// Report prints the outcome with the annex, in place of the function of that name.
	Report(p *ui.Printer, o edit.Outcome, last func(*ui.Page)) error

	// Draw draws the annex alone, for a preview.
	Draw(page *ui.Page)
}

// PlanOutcome is what applying a file would do, and how its expectations would fare.
type PlanOutcome struct {
	Outcome
	Expectations []Expectation `json:"expectations"`
}

// Plan is Report for a plan. In Markdown it has the warnings too, since that page is read without the log.
func Plan(p *ui.Printer, o edit.Outcome, expectations Expectations, last func(*ui.Page)) error {
	if p.ForScripts() {
		record := PlanOutcome{outcomeRecord(o), slices.AppendSeq([]Expectation{}, expectations.records)}
		return printOutcome(p, record, o)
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

// DrawPreview draws what a person is about to confirm.
// It ends with a summary, which is all that may still be on the screen.
func DrawPreview(page *ui.Page, o edit.Outcome) {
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
