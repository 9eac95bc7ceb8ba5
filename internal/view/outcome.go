package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/edit"
	"permctl/internal/english"
	"permctl/internal/rbac"
	"permctl/internal/ui"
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
	text := func(cell rbac.Cell) *string {
		if !cell.Set {
			return nil
		}
		return new(cell.Text)
	}
	return Change{c.Kind, c.Name, c.Where, c.Field, text(c.Before), text(c.After)}
}

// Shift is a gain or a loss. With no permission, it is a member or a place that came or went.
type Shift struct {
	Members    []rbac.Email     `json:"members"`
	Places     rbac.Places      `json:"places"`
	Permission *rbac.Permission `json:"permission"`
	Levels     *Value           `json:"levels"`
	Via        rbac.Via         `json:"via"`
}

func shiftRecord(s rbac.Shift) Shift {
	record := Shift{Members: s.Members, Places: s.Places, Permission: s.Permission, Via: s.Via}
	if s.Permission != nil {
		record.Levels = new(valueOf(*s.Permission, s.Levels))
	}
	return record
}

// Report prints an outcome. For people, more draws what follows it.
func Report(p *ui.Printer, o edit.Outcome, more func(*ui.Page)) error {
	if !p.ForScripts() {
		return p.Draw(func(page *ui.Page) {
			DrawOutcome(page, o)
			page.Gap()
			more(page)
		})
	}
	return ui.One(p, outcomeRecord(o), nil)
}

func outcomeRecord(o edit.Outcome) Outcome {
	return Outcome{o.Revision, rbac.Collect(o.Changes, changeRecord), rbac.Collect(o.Gained, shiftRecord), rbac.Collect(o.Lost, shiftRecord)}
}

// DrawOutcome draws the stored values that change, and the effective access gained and lost.
func DrawOutcome(page *ui.Page, o edit.Outcome) {
	if len(o.Changes) == 0 {
		return
	}
	page.Heading("Changes")
	drawChanges(page, o.Changes)
	drawShifts(page, "Access gained", ui.Good, "new", o.Gained)
	drawShifts(page, "Access lost", ui.Bad, "removed", o.Lost)
	if len(o.Gained)+len(o.Lost) == 0 {
		page.Gap()
		page.Say(ui.Plain, "Nobody gains or loses a grant.")
	}
}

func drawChanges(page *ui.Page, changes []rbac.Change) {
	capped(page, []string{"", "What", "Values"}, slices.Collect(rbac.Records(changes)), func(run []rbac.Change) []ui.Cell {
		sign, values := ui.Cell{Text: "~", Tone: ui.Warn}, rbac.Collect(run, transition)
		switch {
		case run[0].Creates():
			sign, values = ui.Cell{Text: "+", Tone: ui.Good}, []string{initialValues(run)}
		case run[0].Removes():
			sign, values = ui.Cell{Text: "-", Tone: ui.Bad}, []string{"removed"}
		}
		return []ui.Cell{sign, {Text: run[0].Thing()}, linesCell(values)}
	})
}

func transition(c rbac.Change) string {
	text := func(cell rbac.Cell) string {
		if !cell.Set {
			return rbac.InheritWord
		}
		return cmp.Or(cell.Text, `""`)
	}
	return fmt.Sprintf("%s: %s → %s", c.Field, text(c.Before), text(c.After))
}

// initialValues leaves out the name, which is the first field, and all that is empty.
func initialValues(run []rbac.Change) string {
	var values []string
	for _, c := range run[1:] {
		_, isPermission := rbac.FindPermission(string(c.Field))
		if c.After.Text != "" && (!isPermission || c.After.Text != "none" && c.After.Text != "off") {
			values = append(values, string(c.Field)+"="+c.After.Text)
		}
	}
	return strings.Join(values, ", ")
}

func drawShifts(page *ui.Page, title string, tone ui.Tone, whole string, shifts []rbac.Shift) {
	if len(shifts) == 0 {
		return
	}
	const anyone = "all with access"
	page.Heading(title)
	rows := rbac.GroupBy(shifts, func(s rbac.Shift) string { return fmt.Sprint(s.Members, s.Levels, s.Via, s.Places.Key()) })
	// Whole members and places stay first. The rest go by member, so that each reads in one piece.
	order := func(row []rbac.Shift) rbac.Key {
		if row[0].Permission == nil {
			return ""
		}
		return rbac.KeyOf(row[0].Members[0])
	}
	slices.SortStableFunc(rows, func(a, b []rbac.Shift) int { return cmp.Compare(order(a), order(b)) })
	capped(page, []string{"Who", "Levels", "Permissions", "Where"}, rows, func(row []rbac.Shift) []ui.Cell {
		s, places := row[0], row[0].Places.Names()
		who, where := english.Some(s.Members, 3), somePlaces(places)+viaSuffix(s.Via)
		switch {
		case s.Permission != nil:
			names := strings.Join(rbac.Collect(row, func(s rbac.Shift) string { return s.Permission.String() }), ", ")
			return []ui.Cell{{Text: who}, {Text: s.Levels.Letters(), Tone: tone}, {Text: names}, {Text: where}}
		case len(s.Members) > 0:
			return ui.Row(who, "", "("+whole+" member)", "")
		case places[0].Tenant != "":
			return ui.Row(anyone, "", "("+whole+" tenant)", where)
		}
		return ui.Row(anyone, "", "("+whole+" workspace)", where)
	})
}
