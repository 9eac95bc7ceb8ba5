package view

import (
	"slices"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// addDates keeps the changes to members' dates, which the report words in place of the values that store them.
func (r *report) addDates(shifts []impact.DateShift) {
	r.datesOf, r.shiftOf = impact.WithDates(shifts), map[rbac.Email]impact.DateShift{}
	for _, s := range shifts {
		r.shiftOf[s.Email] = s
		if !s.HasDates() {
			continue
		}
		r.dates = append(r.dates, s)
		if s.Before.Role != 0 {
			r.changed++
		} else if s.After.Role != rbac.Suspended {
			r.joinerRoles[s.Email] = describeTenure(s.After.RoleName, s.After.Dates)
		}
	}
}

// withoutDates returns the changes of a run that do not only store a member's dates.
func (r *report) withoutDates(run changeRun) changeRun {
	if _, hasDates := r.datesOf[run[0].Subject]; !hasDates {
		return run
	}
	return slices.DeleteFunc(slices.Clone(run), r.datesOf.Stores)
}

// isOnlyADate reports whether a suspension begins or ends only because the member's start or end has moved.
func (r *report) isOnlyADate(s impact.RoleShift) bool {
	shift, hasDates := r.datesOf[s.Member]
	return hasDates && s.Place == rbac.PlaceName{} && shift.Before.Role != rbac.Suspended &&
		s.Before.Role == rbac.Suspended && shift.Before.Span() != shift.After.Span()
}

// withoutPassedEnd drops the end of a loss that the member will not get back: they are now Suspended for good, or the
// span stops only because they were to leave then, and they leave no later now.
func withoutPassedEnd(s impact.DateShift, span rbac.Span) rbac.Span {
	stopsAtOldEnd := !s.After.End.IsZero() && !s.After.End.After(s.Before.End) && span.Until.Equal(s.Before.End)
	if stopsAtOldEnd || s.After.Role == rbac.Suspended {
		span.Until = time.Time{}
	}
	return span
}

// withoutPassedEnds applies withoutPassedEnd to some losses.
func (r *report) withoutPassedEnds(lost []impact.Shift) (shifts []impact.Shift) {
	if len(r.shiftOf) == 0 {
		return lost
	}
	for _, s := range lost {
		if len(s.Members) == 0 {
			shifts = append(shifts, s)
		}
		spanOf := func(m rbac.Email) rbac.Span { return withoutPassedEnd(r.shiftOf[m], s.Span) }
		for _, members := range lists.GroupBy(s.Members, spanOf) {
			part := s
			part.Members, part.Span = members, spanOf(members[0])
			shifts = append(shifts, part)
		}
	}
	return shifts
}

// addDroppedRoles notes the temporary role that was the regular role of each member, if they had an end.
func (r *report) addDroppedRoles(changes []rbac.Change) {
	r.droppedRoles = map[rbac.ID]rbac.Recorded{}
	for _, c := range changes {
		_, hasLower := r.droppedRoles[c.Subject]
		if !hasLower && c.IsToOwnRole() && c.Fate(r.time).Stops() && c.Before.Role != rbac.Suspended {
			r.droppedRoles[c.Subject] = c.Before
		}
	}
}

// formerRole gives the regular role of a member who is removed, with their end if they had one.
func (r *report) formerRole(removal changeRun) string {
	lasting := removal[len(removal)-1]
	if regular, hasEnd := r.droppedRoles[lasting.Subject]; hasEnd && lasting.Before.Role == rbac.Suspended {
		return describeTenure(rbac.Name(regular.Text), rbac.Dates{Role: regular.Role, End: regular.Temporary.Until})
	}
	return lasting.Before.Text
}

func (r *report) drawDates(page *ui.Page) {
	if len(r.dates) == 0 {
		return
	}
	page.Heading("Role and dates")
	words := func(s impact.DateShift) [2]string {
		was := "new member"
		if s.Before.Role != 0 {
			was = "was " + describeTenure(s.Before.RoleName, s.Before.Dates)
		}
		return [2]string{describeTenure(s.After.RoleName, s.After.Dates), was}
	}
	drawReportRows(r, page, nil, lists.GroupBy(r.dates, words), func(alike []impact.DateShift) []ui.Cell {
		names := lists.Map(alike, func(s impact.DateShift) string { return string(s.Email) })
		lines := words(alike[0])
		dates := ui.Cell{Text: lines[0], Below: []string{"(" + lines[1] + ")"}}
		return []ui.Cell{{Text: r.truncateNames(names, sensitiveNames)}, dates}
	})
}
