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
}

// Upcoming lists the times from now on at which steps fall due, if nothing more is written.
func Upcoming(now *rbac.State) []Due {
	stored := now.Stored()
	var scheduled []scheduledChange
	for _, m := range stored.WithTemporary() {
		before := now.MemberByID(m.ID)
		for period, after := range stored.Stages(m, now.Time) {
			for _, cell := range rbac.CellsThatDiffer(before, after) {
				scheduled = append(scheduled, scheduledChange{period.From, m.Email, cell, after.Value(cell)})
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
	newRole := func(c scheduledChange) rbac.ID {
		if c.cell == rbac.OwnRole() {
			return c.value.Role
		}
		return 0
	}
	parts := lists.Map(lists.GroupBy(scheduled, newRole), func(alike []scheduledChange) string {
		who := nameOrCount(alike, "members", func(c scheduledChange) string { return string(c.member) })
		if role := s.RoleByID(newRole(alike[0])); role != nil {
			return fmt.Sprintf("%s for %s", role.Name, who)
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
