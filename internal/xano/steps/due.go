package steps

import (
	"fmt"
	"slices"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Due is a time at which temporary values start or end, and so make steps due.
type Due struct {
	Time    time.Time
	Summary string
}

// scheduledChange is a change to a cell that happens when a temporary value starts or ends.
type scheduledChange struct {
	at     time.Time
	member rbac.Email
	cell   rbac.Cell
	value  rbac.Value
	date   rbac.RoleLimitKind // set if the change is the member's start or end
}

// dateAmong says whether the change is one of a member's dates, and returns "" if it is not.
func (c scheduledChange) dateAmong(dates rbac.Dates) rbac.RoleLimitKind {
	switch {
	case c.cell != rbac.OwnRole():
	case c.at.Equal(dates.Start) && c.value.Role != rbac.Suspended:
		return rbac.StartLimit
	case c.at.Equal(dates.End) && c.value.Role == rbac.Suspended:
		return rbac.EndLimit
	}
	return ""
}

// Upcoming lists the times from now on at which steps fall due, if nothing more is written.
func Upcoming(now *rbac.State) []Due {
	stored := now.Stored()
	var scheduled []scheduledChange
	for _, m := range stored.WithTemporary() {
		before, dates := now.MemberByID(m.ID), m.Dates(now.Time)
		for period, after := range stored.Stages(m, now.Time) {
			for _, cell := range rbac.CellsThatDiffer(before, after) {
				c := scheduledChange{at: period.From, member: m.Email, cell: cell, value: after.Value(cell)}
				c.date = c.dateAmong(dates)
				scheduled = append(scheduled, c)
			}
			before = after
		}
	}
	slices.SortStableFunc(scheduled, func(a, b scheduledChange) int { return a.at.Compare(b.at) })
	byTime := lists.GroupBy(scheduled, func(c scheduledChange) time.Time { return c.at })
	return lists.Map(byTime, func(together []scheduledChange) Due {
		return Due{together[0].at, summarize(now, together)}
	})
}

// summarize describes, in one line, all the changes that happen at the same time.
func summarize(s *rbac.State, scheduled []scheduledChange) string {
	type roleChange struct {
		role rbac.ID
		date rbac.RoleLimitKind
	}
	newRole := func(c scheduledChange) roleChange {
		if c.cell == rbac.OwnRole() {
			return roleChange{c.value.Role, c.date}
		}
		return roleChange{}
	}
	dateWords := map[rbac.RoleLimitKind]string{rbac.StartLimit: " (their start)", rbac.EndLimit: " (their end)"}
	parts := lists.Map(lists.GroupBy(scheduled, newRole), func(alike []scheduledChange) string {
		who := nameOrCount(alike, "members", func(c scheduledChange) string { return string(c.member) })
		if role := s.RoleByID(newRole(alike[0]).role); role != nil {
			return fmt.Sprintf("%s for %s%s", role.Name, who, dateWords[alike[0].date])
		}
		what := nameOrCount(alike, "values", func(c scheduledChange) string {
			if c.cell.IsRole {
				return "tenant role"
			}
			return c.cell.Permission.Title()
		})
		where := nameOrCount(alike, "places", func(c scheduledChange) string {
			return s.PlaceByID(c.cell.Place).Name().String()
		})
		return fmt.Sprintf("%s for %s in %s", what, who, where)
	})
	return english.Some(parts, 2)
}

// nameOrCount returns the name that all the changes share, such as "payroll", or else a count, such as "3 places".
func nameOrCount(scheduled []scheduledChange, plural string, name func(scheduledChange) string) string {
	names := lists.Distinct(lists.Map(scheduled, name))
	if len(names) == 1 {
		return names[0]
	}
	return english.Number(len(names)) + " " + plural
}
