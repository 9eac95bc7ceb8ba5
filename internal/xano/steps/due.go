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

// turn is a cell that gets another value by itself.
type turn struct {
	at     time.Time
	member rbac.Email
	cell   rbac.Cell
	value  rbac.Value
}

// Upcoming lists the times from now on at which steps fall due, if nothing more is written.
func Upcoming(now *rbac.State) []Due {
	stored := now.Stored()
	var turns []turn
	for _, m := range stored.WithTemporary() {
		before := now.MemberByID(m.ID)
		for period, after := range stored.Stages(m, now.Time) {
			for _, cell := range rbac.CellsThatDiffer(before, after) {
				turns = append(turns, turn{period.From, m.Email, cell, after.Value(cell)})
			}
			before = after
		}
	}
	slices.SortStableFunc(turns, func(a, b turn) int { return a.at.Compare(b.at) })
	return lists.Map(lists.GroupBy(turns, func(t turn) time.Time { return t.at }), func(together []turn) Due {
		return Due{together[0].at, summarize(now, together)}
	})
}

// summarize words in a line all that happens at one time.
func summarize(s *rbac.State, turns []turn) string {
	newRole := func(t turn) rbac.ID {
		if t.cell == rbac.OwnRole() {
			return t.value.Role
		}
		return 0
	}
	parts := lists.Map(lists.GroupBy(turns, newRole), func(alike []turn) string {
		who := few(alike, "members", func(t turn) string { return string(t.member) })
		if role := s.RoleByID(newRole(alike[0])); role != nil {
			return fmt.Sprintf("%s for %s", role.Name, who)
		}
		what := few(alike, "values", func(t turn) string {
			if t.cell.IsRole {
				return "tenant role"
			}
			return t.cell.Permission.Title()
		})
		where := few(alike, "places", func(t turn) string { return s.PlaceByID(t.cell.Place).Name().String() })
		return fmt.Sprintf("%s for %s in %s", what, who, where)
	})
	return english.Some(parts, 2)
}

// few names the one thing that some turns are about, or counts them.
func few(turns []turn, plural string, name func(turn) string) string {
	names := lists.Distinct(lists.Map(turns, name))
	if len(names) == 1 {
		return names[0]
	}
	return english.Number(len(names)) + " " + plural
}
