package view

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/when"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// How many members a row names before it counts the rest.
const (
	fewNames       = 3
	sensitiveNames = 10
	manyNames      = 30
)

// report is an outcome sorted by how much each part matters, so that a reader who stops early has seen the worst.
type report struct {
	time                    time.Time // of the write
	added, changed, removed int

	notes    []ui.Cell // go right under the totals
	warnings []string  // these are drawn on the page as well as on standard error

	alerts                  []alert                         // these are never cut
	lifted, checks, remarks []edit.Remark                   // lifted limits, what to check first, and the rest
	dates                   []impact.DateShift              // those that have a start or an end
	shiftOf                 map[rbac.Email]impact.DateShift // with or without dates
	datesOf                 impact.DateShifts
	sensitive               []impact.Shift
	otherChanges            []changeRun
	gained                  []impact.Shift
	lost                    []impact.Shift

	gainers, losers, sensitiveGainers int

	joinerRoles   map[rbac.Email]string // the first role of each new member, unless they stay Suspended
	rolesInAlerts map[givenRole]bool    // the roles that an alert reports
	newAdmins     map[rbac.Email]bool   // the members who become Admins
	removedIDs    map[rbac.ID]bool
	entrantCounts map[rbac.PlaceName]int
	droppedRoles  map[rbac.ID]rbac.Recorded // the lowest temporary role that each member no longer has

	isWhole     bool          // no list is cut
	isTruncated bool          // a list was cut
	savedAs     rbac.Revision // 0 unless the write is known to be saved
}

// changeRun is the changes to one entity, or to one member's overrides or tenant role at one place.
type changeRun []rbac.Change

func newReport(o edit.Outcome) *report {
	r := &report{
		time:        o.Time,
		joinerRoles: map[rbac.Email]string{}, rolesInAlerts: map[givenRole]bool{}, newAdmins: map[rbac.Email]bool{},
		removedIDs: map[rbac.ID]bool{}, entrantCounts: map[rbac.PlaceName]int{},
	}
	for _, s := range slices.Concat(o.Gained, o.Lost) {
		if s.Entrants != nil {
			r.entrantCounts[s.Places.Names()[0]] = *s.Entrants
		}
	}
	r.addDates(o.Dates)
	r.addRoleAlerts(o.Roles)
	r.addDroppedRoles(o.Changes)
	o.Lost = r.withoutPassedEnds(o.Lost)
	r.addRemarks(o.Remarks)
	r.classifyChanges(o.Changes)
	r.addSpanNotes(o)
	var sensitive []impact.Shift
	for _, s := range o.Gained {
		switch {
		case s.IsSensitive():
			sensitive = append(sensitive, s)
		case s.Permission != nil:
			r.gained = append(r.gained, s)
		}
	}
	joinsSuspended := func(s impact.Shift) bool {
		return s.Permission == nil && len(s.Members) == 1 && r.joinerRoles[s.Members[0]] == ""
	}
	r.gainers = countMembers(slices.DeleteFunc(slices.Clone(o.Gained), joinsSuspended))
	r.losers, r.sensitiveGainers = countMembers(o.Lost), countMembers(sensitive)
	joinsAsAdmin := func(s impact.Shift) bool { return s.Permission == nil && r.newAdmins[s.Members[0]] }
	r.sensitive = slices.DeleteFunc(sensitive, joinsAsAdmin)
	r.lost = slices.DeleteFunc(slices.Clone(o.Lost), func(s impact.Shift) bool { return s.Permission == nil })
	entered, left := impact.EntriesIn(o.Gained), impact.EntriesIn(o.Lost)
	r.gained = append(entered.Shifts(), entered.Outside(r.gained)...)
	r.lost = append(left.Shifts(), left.Outside(r.lost)...)
	return r
}

func (r *report) classifyChanges(changes []rbac.Change) {
	made := map[rbac.ID]bool{}
	for run := range rbac.Records(changes) {
		c := run[0]
		switch {
		case r.isDroppedWithRemoval(c):
			if run = slices.DeleteFunc(slices.Clone(run), r.goesWithoutSaying); len(run) > 0 {
				r.otherChanges = append(r.otherChanges, run)
			}
			continue
		case c.InLayer() && made[c.Subject] && c.Where == rbac.PlaceName{}: // counted as added
		case !c.Creates() && len(r.withoutDates(run)) == 0: // counted with the dates
		case c.InLayer():
			r.changed += len(r.withoutDates(run))
		case c.Creates():
			r.added++
			made[c.Subject] = true
		case c.Removes():
			r.removed, r.removedIDs[c.Subject] = r.removed+1, true
		default:
			r.changed++
		}
		if run = r.withoutDates(run); len(run) == 0 {
			continue
		}
		if rest := r.extractAlerts(run); len(rest) > 0 {
			r.otherChanges = append(r.otherChanges, rest)
		}
	}
	slices.SortStableFunc(r.alerts, func(a, b alert) int { return cmp.Compare(a.kind, b.kind) })
}

// addSpanNotes says when the temporary values start and end, in UTC and by the reader's own clock.
func (r *report) addSpanNotes(o edit.Outcome) {
	var spans []rbac.Span
	addsSome := len(o.Dates) > 0 || r.added > 0
	for _, c := range o.Changes {
		t, fate := c.After.Temporary, c.Fate(r.time)
		isNewSpan := fate == rbac.Began || fate.Gives() && c.Before.Temporary.Span != t.Span
		isOfFreeze := addsSome && c.Field != rbac.FieldRole // a remark says how long the freeze lasts
		isSaidElsewhere := isOfFreeze || r.datesOf.Stores(c)
		if isNewSpan && !isSaidElsewhere && len(spans) < fewNames && !slices.Contains(spans, t.Span) {
			spans = append(spans, c.After.Temporary.Span)
		}
	}
	for _, span := range spans {
		r.notes = append(r.notes, ui.Cell{Text: "Temporary, " + span.Spell(when.WithLocal) + ".", Tone: ui.Warn})
	}
}

// isDroppedWithRemoval reports whether a change drops an override or a tenant role because its member or place is
// removed.
func (r *report) isDroppedWithRemoval(c rbac.Change) bool {
	return c.InLayer() && (r.removedIDs[c.Subject] || r.removedIDs[c.Place.Workspace] || r.removedIDs[c.Place.Tenant])
}

// goesWithoutSaying reports whether a value that is dropped with a removal had finished, or was the member's own role.
func (r *report) goesWithoutSaying(c rbac.Change) bool {
	return c.Kind == rbac.KindTemporary && (c.IsToOwnRole() || c.Fate(r.time) == rbac.Untouched)
}

func countMembers(shifts []impact.Shift) int {
	members := map[rbac.Email]bool{}
	for _, s := range shifts {
		for _, m := range s.Members {
			members[m] = true
		}
	}
	return len(members)
}

// totals gives "50 added, 1 changed; 1 new Admin; 51 gain access (1 sensitive), 2 lose."
func (r *report) totals() string {
	counts := func(parts ...string) string {
		isZero := func(part string) bool { return strings.HasPrefix(part, "0 ") }
		return strings.Join(slices.DeleteFunc(parts, isZero), ", ")
	}
	n := english.Number
	admins := map[string]bool{}
	for _, a := range r.alerts {
		if a.kind == newAdmin {
			admins[a.name] = true
		}
	}
	gain := n(r.gainers) + english.Plural(r.gainers, " gains access", " gain access")
	if r.sensitiveGainers > 0 {
		gain += " (" + n(r.sensitiveGainers) + " sensitive)"
	}
	lose := n(r.losers) + english.Plural(r.losers, " loses", " lose")
	if r.gainers == 0 {
		lose += " access"
	}
	access := counts(gain, lose)
	if access == "" && len(r.entrantCounts) == 0 {
		access = "nobody gains or loses a grant"
	}
	changes := counts(n(r.added)+" added", n(r.changed)+" changed", n(r.removed)+" removed")
	parts := []string{changes, counts(english.Count(len(admins), "new Admin")), access}
	return "Total: " + strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "; ") + "."
}

func (r *report) draw(page *ui.Page) {
	r.isWhole = r.isWhole || page.Verbose()
	r.drawRemarks(page, "This lifts a limit", ui.Bad, r.lifted)
	page.Gap()
	if r.added+r.changed+r.removed > 0 {
		page.Line(ui.Bold, r.totals())
	}
	for _, note := range r.notes {
		page.Say(note.Tone, note.Text)
	}
	if len(r.alerts)+len(r.checks) > 0 {
		page.Heading("Check these first")
	}
	if len(r.alerts) > 0 {
		page.List(ui.List{Header: []string{"What", "Who or which", "Detail"}, Rows: alertRows(r.alerts), Stack: true})
		page.Gap()
	}
	r.drawRemarks(page, "", ui.Bad, r.checks)
	page.Warnings(r.warnings)
	r.drawDates(page)
	r.drawRemarks(page, "Also", ui.Warn, r.remarks)
	r.drawShifts(page, shiftTable{"Sensitive access gained", ui.Warn, "", sensitiveNames}, r.sensitive)
	if len(r.otherChanges) > 0 {
		page.Heading("Changes")
		drawReportRows(r, page, []string{"", "What", "Values"}, r.foldChanges(), r.changeRow)
	}
	if len(r.sensitive) > 0 {
		r.drawShifts(page, shiftTable{"Other access gained", ui.Good, canEnter, fewNames}, r.gained)
	} else {
		r.drawShifts(page, shiftTable{"Access gained", ui.Good, canEnter, fewNames}, r.gained)
	}
	r.drawShifts(page, shiftTable{"Access lost", ui.Bad, cannotEnter, fewNames}, r.lost)
	if r.isTruncated {
		page.Gap()
		r.drawWayToRest(page)
	}
}
