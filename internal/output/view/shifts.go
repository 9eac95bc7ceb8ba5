package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"permctl/internal/base/lists"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// shiftRow is what some members gain or lose at the same places.
type shiftRow struct {
	members []rbac.Email
	shifts  []impact.Shift
}

// shiftTable is how to draw some gains or losses.
type shiftTable struct {
	title string
	tone  ui.Tone
	entry string // the words for entering or leaving a workspace, or "" to spell its levels
	names int    // how many members a row names
}

// drawShifts draws a table for each span or, if there are many, one table with the span in each row.
func (r *report) drawShifts(page *ui.Page, t shiftTable, shifts []impact.Shift) {
	const mostTables = 4
	spans := lists.GroupBy(shifts, func(s impact.Shift) rbac.Span { return s.Span })
	if len(spans) > mostTables {
		page.Heading(t.title)
		r.drawShiftTable(page, t, shifts, true)
		return
	}
	slices.SortStableFunc(spans, func(a, b []impact.Shift) int { return a[0].From.Compare(b[0].From) })
	for _, together := range spans {
		page.Heading(together[0].AppendTo(t.title))
		r.drawShiftTable(page, t, together, false)
	}
}

func (r *report) drawShiftTable(page *ui.Page, t shiftTable, shifts []impact.Shift, withSpans bool) {
	drawReportRows(r, page, []string{"Who", "What", "Where"}, r.foldShifts(shifts), func(row shiftRow) []ui.Cell {
		s, who := row.shifts[0], ui.Cell{Text: r.truncateNames(lists.Strings(row.members), t.names)}
		if s.Permission == nil {
			what := strings.Join(lists.Map(s.Sensitive, rbac.Permission.String), ", ")
			return []ui.Cell{who, {Text: what, Tone: t.tone}, {Text: "new, as " + r.joinerRoles[s.Members[0]]}}
		}
		where := r.truncateNames(workspacesFirst(s.Places.Names()), t.names+1) + viaSuffix(s.Via)
		what := lists.Map(row.shifts, func(s impact.Shift) string {
			if t.entry != "" && s.IsEntry() {
				return t.entry
			}
			return s.Permission.String() + "=" + s.Levels.Letters()
		})
		levels := ui.Cell{Text: strings.Join(what, ", "), Tone: t.tone}
		if withSpans && s.Span != (rbac.Span{}) {
			levels.Below = []string{s.Span.Words()}
		}
		return []ui.Cell{who, levels, {Text: where}}
	})
}

// foldShifts groups gains or losses into rows, and keeps the rows of the same members together. Rows with few members
// come first. New Admins come last, because the top of the report already names them.
func (r *report) foldShifts(shifts []impact.Shift) []shiftRow {
	rows := lists.Map(lists.GroupBy(shifts, func(s impact.Shift) string {
		if s.Permission == nil {
			return fmt.Sprintf("%s %v", r.joinerRoles[s.Members[0]], s.Sensitive)
		}
		return fmt.Sprint(s.Members, s.Via, s.Places.Key(), s.Span)
	}), func(alike []impact.Shift) shiftRow {
		if alike[0].Permission != nil {
			return shiftRow{alike[0].Members, alike}
		}
		return shiftRow{lists.Map(alike, func(s impact.Shift) rbac.Email { return s.Members[0] }), alike}
	})
	groups := lists.GroupBy(rows, func(row shiftRow) string { return fmt.Sprint(row.members) })
	rank := func(group []shiftRow) int {
		if !slices.ContainsFunc(group[0].members, func(m rbac.Email) bool { return !r.newAdmins[m] }) {
			return math.MaxInt
		}
		return len(group[0].members)
	}
	slices.SortStableFunc(groups, func(a, b []shiftRow) int {
		return cmp.Or(
			cmp.Compare(rank(a), rank(b)),
			cmp.Compare(rbac.KeyOf(a[0].members[0]), rbac.KeyOf(b[0].members[0])),
		)
	})
	return shareRows(groups)
}

// shareRows gives each group an equal share of the rows that a table shows, so that a
// few members with many rows cannot push others out of sight. The rest come after them.
func shareRows[T any](groups [][]T) []T {
	shares := make([]int, len(groups))
	for room, gave := maxRows, true; gave; {
		gave = false
		for i := range groups {
			if room > 0 && shares[i] < len(groups[i]) {
				shares[i], room, gave = shares[i]+1, room-1, true
			}
		}
	}
	var shown, rest []T
	for i, group := range groups {
		shown, rest = append(shown, group[:shares[i]]...), append(rest, group[shares[i]:]...)
	}
	return append(shown, rest...)
}
