package view

import (
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// shortReport fits a write on a screen. It has the limits that are lifted, a sentence on what happened, each new Admin
// and sensitive gain, and a count of the rest.
type shortReport struct {
	*report
	Write

	members   []rbac.Email       // all whom the write changes, or who gain or lose by it
	saidSpans map[rbac.Span]bool // the headline has these, so the rows do not repeat them
}

func newShortReport(w Write) *shortReport {
	r := &shortReport{report: newReport(w.Outcome), Write: w, saidSpans: map[rbac.Span]bool{{}: true}}
	r.members = membersChangedBy(w.Changes)
	for _, s := range slices.Concat(w.Gained, w.Lost) {
		r.members = append(r.members, s.Members...)
	}
	r.members = lists.Distinct(r.members)
	return r
}

func membersChangedBy(changes []rbac.Change) (members []rbac.Email) {
	for _, c := range changes {
		if c.InLayer() || c.Kind == rbac.KindMember {
			members = append(members, rbac.Email(c.Name))
		}
	}
	return lists.Distinct(members)
}

func (r *shortReport) draw(page *ui.Page) {
	r.drawRemarks(page, "This lifts a limit", ui.Bad, r.lifted)
	page.Gap()
	if r.IsEmpty() {
		r.drawRemarks(page, "", ui.Bad, r.checks)
		r.drawRemarks(page, "", ui.Warn, r.remarks)
		return
	}
	headline, saysAll := r.headline()
	page.Say(ui.Bold, headline)
	page.Gap()
	page.List(ui.List{Stack: true, Rows: slices.Concat(
		r.alertFacts(saysAll), r.newRoleFacts(), r.sensitiveFacts(), r.accessFacts(), r.overrideFacts(),
	)})
	page.Gap()
	r.drawRemarks(page, "", ui.Bad, r.checks)
	r.drawOtherRemarks(page)
}

// drawOtherRemarks draws every remark but those about the temporary values that end or return. A write can have one
// of those for each value, so the last of them are counted.
func (r *shortReport) drawOtherRemarks(page *ui.Page) {
	const mostValues = 2
	values := 0
	shown := slices.DeleteFunc(slices.Clone(r.remarks), func(remark edit.Remark) bool {
		if remark.Kind != edit.Ends && remark.Kind != edit.Returns {
			return false
		}
		values++
		return values > mostValues && !remark.MakesAccessLast()
	})
	r.drawRemarks(page, "", ui.Warn, shown)
	if rest := len(r.remarks) - len(shown); rest > 0 {
		page.Say(ui.Warn, "That leaves out "+english.Count(rest, "more temporary value")+", ended or returning.")
	}
}

// fact is a row under the headline: a label, and one or more lines.
func fact(label string, tone ui.Tone, lines ...string) []ui.Cell {
	return []ui.Cell{{Text: label, Tone: tone, Whole: true}, {Text: lines[0], Below: lines[1:]}}
}

// alertFacts names every new Admin. It gives the other alerts too, unless the headline has said all that happened.
func (r *shortReport) alertFacts(headlineSaysAll bool) (rows [][]ui.Cell) {
	type likeness struct {
		kind alertKind
		span rbac.Span
	}
	for _, alike := range lists.GroupBy(r.alerts, func(a alert) likeness { return likeness{a.kind, a.span} }) {
		a, names := alike[0], lists.Distinct(lists.Map(alike, func(a alert) string { return a.name }))
		switch {
		case a.kind == newAdmin:
			rows = append(rows, fact(a.kind.cell().Text, ui.Bad, english.And(names)+r.spanSuffix(a.span)))
		case a.kind == adminAgain:
			lines := lists.Map(alike, func(a alert) string { return a.name + ": " + a.detail })
			rows = append(rows, fact(a.kind.cell().Text, ui.Bad, lines...))
		case !headlineSaysAll:
			rows = append(rows, fact(a.kind.cell().Text, ui.Bad, namesWithin(names, twoLines)+r.spanSuffix(a.span)))
		}
	}
	return rows
}

// spanSuffix gives ", until 2027-01-07 00:00 UTC", or nothing for a span that the headline has given.
func (r *shortReport) spanSuffix(span rbac.Span) string {
	if r.saidSpans[span] {
		return ""
	}
	return ", " + span.Words()
}

// newRoleFacts says what a role that is created would give to a holder.
func (r *shortReport) newRoleFacts() (rows [][]ui.Cell) {
	if _, creates := r.Edit.(edit.CreateRole); !creates {
		return nil
	}
	var sensitive []string
	others := 0
	for _, c := range r.Changes {
		p, isPermission := rbac.FindPermission(string(c.Field))
		if !isPermission {
			continue
		}
		switch levels, _ := p.ParseValue(c.After.Text); { // the text is the permission's own spelling
		case levels&p.Sensitive() != rbac.None:
			sensitive = append(sensitive, p.String())
		case levels != rbac.None:
			others++
		}
	}
	if len(sensitive) > 0 {
		rows = append(rows, fact("Sensitive", ui.Warn, english.And(sensitive)))
	}
	switch {
	case others > 0 && len(sensitive) > 0:
		rows = append(rows, fact("Also has", ui.Good, "some or all of "+english.Count(others, "other permission")))
	case others > 0:
		text := "some or all of " + english.Count(others, "permission") + ", with no sensitive level"
		rows = append(rows, fact("Has", ui.Good, text))
	}
	return rows
}

// overrideFacts sums up the changes to overrides, where those are not what the headline is about.
func (r *shortReport) overrideFacts() [][]ui.Cell {
	if _, isInHeadline := r.Edit.(edit.SetOverrides); isInHeadline {
		return nil
	}
	_, isUndo := r.Edit.(edit.Undo)
	var changes []rbac.Change
	for _, c := range r.Changes {
		isFinished := c.Kind == rbac.KindTemporary && c.Fate(r.time) == rbac.Untouched
		isOfFreeze := c.Fate(r.time) == rbac.Began && !isUndo // a remark says that the freeze reaches them
		if c.InLayer() && !isFinished && !isOfFreeze && (c.Field != rbac.FieldRole || r.countsAsOverride(c)) {
			changes = append(changes, c)
		}
	}
	if len(changes) == 0 {
		return nil
	}
	verb := func(c rbac.Change) string {
		if !c.After.Set || c.Kind == rbac.KindTemporary && !c.Fate(r.time).Gives() {
			return "removed"
		}
		return "set"
	}
	parts := lists.Map(lists.GroupBy(changes, verb), func(alike []rbac.Change) string {
		places := lists.Distinct(lists.Map(alike, func(c rbac.Change) rbac.PlaceName { return c.Where }))
		return english.Number(len(alike)) + " " + verb(alike[0]) + " in " + placesInBrief(places)
	})
	return [][]ui.Cell{fact("Overrides", ui.Plain, strings.Join(parts, "; "))}
}

// countsAsOverride reports whether a change to a role is counted with the overrides, and left out of the headline.
// That is so for a tenant role that is not what the write is about.
func (r *shortReport) countsAsOverride(c rbac.Change) bool {
	switch r.Edit.(type) {
	case edit.AssignInTenant, edit.DeleteRole:
		return false
	case edit.Undo:
		return c.Where.Tenant != "" && r.isDroppedWithRemoval(c)
	}
	return c.Where.Tenant != ""
}
