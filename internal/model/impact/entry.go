package impact

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// IsEntry reports whether the shift includes entering its workspaces, on which all else in them rests.
func (s Shift) IsEntry() bool {
	return s.Permission != nil && *s.Permission == rbac.PermWorkspace && s.Levels.Has(rbac.Read)
}

// Entries says which workspaces members enter or leave, among the gains or the losses of one Impact.
type Entries struct {
	alike []*entrants
	of    map[rbac.Email]*entrants
}

// entrants are the members who enter or leave the same workspaces at the same times.
type entrants struct {
	members []rbac.Email
	shifts  []Shift
}

// EntriesIn finds the entries among some shifts.
func EntriesIn(shifts []Shift) Entries {
	var members []rbac.Email
	indexes := map[rbac.Email][]int{}
	for i, s := range shifts {
		if !s.IsEntry() {
			continue
		}
		for _, m := range s.Members {
			indexes[m] = append(indexes[m], i)
			if len(indexes[m]) == 1 {
				members = append(members, m)
			}
		}
	}
	e := Entries{of: map[rbac.Email]*entrants{}}
	for _, alike := range lists.GroupBy(members, func(m rbac.Email) string { return fmt.Sprint(indexes[m]) }) {
		group := &entrants{alike, lists.Map(indexes[alike[0]], func(i int) Shift { return shifts[i] })}
		e.alike = append(e.alike, group)
		for _, m := range alike {
			e.of[m] = group
		}
	}
	return e
}

// Shifts returns the entries alone, as Read on the workspace, with one shift for each member and span.
func (e Entries) Shifts() []Shift {
	var shifts []Shift
	for _, group := range e.alike {
		for _, together := range lists.GroupBy(group.shifts, func(s Shift) rbac.Span { return s.Span }) {
			var places []rbac.PlaceName
			for _, s := range together {
				places = append(places, s.Places.Names()...)
			}
			slices.SortFunc(places, func(a, b rbac.PlaceName) int {
				return cmp.Compare(rbac.KeyOf(a.Workspace), rbac.KeyOf(b.Workspace))
			})
			shifts = append(shifts, Shift{
				Members: group.members, Places: Places{among: places},
				Permission: new(rbac.PermWorkspace), Levels: rbac.Read, Via: rbac.Both, Span: together[0].Span,
			})
		}
	}
	return mergeMembers(shifts)
}

// Outside returns what is left of some shifts without what the entries account for: all that
// happens to a member in a workspace, or its tenants, wholly within the span of their entry.
func (e Entries) Outside(shifts []Shift) (rest []Shift) {
	type question struct {
		group  *entrants
		span   rbac.Span
		places string
	}
	answers := map[question]*Places{}
	for _, s := range shifts {
		var parts []Shift
		key := s.Places.Key()
		for _, members := range lists.GroupBy(s.Members, func(m rbac.Email) *entrants { return e.of[m] }) {
			part, q := s, question{e.of[members[0]], s.Span, key}
			part.Members = members
			if q.group != nil {
				if _, known := answers[q]; !known {
					answers[q] = s.Places.outside(q.group.workspacesThroughout(s.Span))
				}
				if answers[q] == nil {
					continue
				}
				part.Places = *answers[q]
			}
			parts = append(parts, part)
		}
		rest = append(rest, mergeMembers(parts)...)
	}
	return rest
}

func (g *entrants) workspacesThroughout(span rbac.Span) map[rbac.Name]bool {
	workspaces := map[rbac.Name]bool{}
	for _, s := range g.shifts {
		if s.Contains(span.From) && (s.Until.IsZero() || !span.Until.IsZero() && !span.Until.After(s.Until)) {
			for _, place := range s.Places.Names() {
				workspaces[place.Workspace] = true
			}
		}
	}
	return workspaces
}

// mergeMembers joins shifts of the same levels that are at the same places for the same span.
func mergeMembers(shifts []Shift) []Shift {
	if len(shifts) < 2 {
		return shifts
	}
	key := func(s Shift) string { return fmt.Sprint(s.Places.Key(), s.Span) }
	return lists.Map(lists.GroupBy(shifts, key), func(alike []Shift) Shift {
		merged := alike[0]
		merged.Members = slices.Concat(lists.Map(alike, func(s Shift) []rbac.Email { return s.Members })...)
		slices.SortFunc(merged.Members, func(a, b rbac.Email) int { return cmp.Compare(rbac.KeyOf(a), rbac.KeyOf(b)) })
		return merged
	})
}
