package view

import (
	"slices"

	"permctl/internal/base/lists"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// addDates keeps the changes to members' dates, which the report words in place of the values that store them.
func (r *report) addDates(shifts []impact.DateShift) {
	r.datesOf = impact.WithDates(shifts)
	for _, s := range shifts {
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
	drawTruncated(page, nil, lists.GroupBy(r.dates, words), func(alike []impact.DateShift) []ui.Cell {
		names := lists.Map(alike, func(s impact.DateShift) string { return string(s.Email) })
		lines := words(alike[0])
		dates := ui.Cell{Text: lines[0], Below: []string{"(" + lines[1] + ")"}}
		return []ui.Cell{{Text: r.truncateNames(names, sensitiveNames)}, dates}
	})
}
