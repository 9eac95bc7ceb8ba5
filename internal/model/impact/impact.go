// Package impact compares a team before and after a change, and says who gains and who loses which effective access,
// where, and for how long. The reports of writes, plans and reviews are all made from it. It is pure.
package impact

import (
	"slices"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Impact is the effective access that a change gives and takes.
type Impact struct {
	Gained []Shift
	Lost   []Shift
	Roles  []RoleShift
	Dates  []DateShift
}

// Shift is the same levels gained, or lost, by each of some members at each of some places,
// for one span of time. A member, workspace or tenant that comes or goes is one Shift with
// no permission, which names only that thing.
type Shift struct {
	Members    []rbac.Email
	Places     Places
	Permission *rbac.Permission
	Levels     rbac.Levels
	Via        rbac.Via
	rbac.Span  // for a member who comes or goes, the span in which they are not Suspended

	// Entrants is how many members can enter a place that comes or goes.
	// To enter a tenant is to see it in the Tenant Center.
	Entrants *int

	// Sensitive lists the permissions of which a member who comes or goes is granted a sensitive level somewhere.
	Sensitive []rbac.Permission
}

// IsSensitive reports whether the shift includes a sensitive level.
func (s Shift) IsSensitive() bool {
	return len(s.Sensitive) > 0 || s.Permission != nil && s.Levels&s.Permission.Sensitive() != rbac.None
}

// Between works out what is gained and lost from one team in force to a later team in force.
func Between(before, after *rbac.State) Impact { return Of(before.AsLasting(), after.AsLasting()) }

// Of works out what a write gives and takes, at every time from its own on.
func Of(before, after *rbac.Stored) Impact {
	before = before.AsOf(after.Time)
	c := newComparison(before, after)
	all := Impact{Gained: newcomers(before, after), Lost: newcomers(after, before), Roles: roleShifts(before, after)}
	all.Dates = dateShifts(before, after)
	for _, m := range after.Loaded() {
		if old := before.MemberByID(m.ID); old != nil && c.affects(old, m) {
			c.add(m.Email, c.movesOf(c.whileDifferent(old, m)))
		}
	}
	slices.SortStableFunc(c.rows, (*shiftRow).compare)
	names := lists.Map(c.places.All, rbac.Place.Name)
	for _, r := range c.rows {
		shift := Shift{
			Members: r.members, Places: Places{names, r.places},
			Permission: &r.permission, Levels: r.levels, Via: r.via, Span: r.span,
		}
		if r.gained {
			all.Gained = append(all.Gained, shift)
		} else {
			all.Lost = append(all.Lost, shift)
		}
	}
	return all
}

// OfMember compares one member's effective access in an earlier state, on the left, with their access in a later
// state. Where the member or a place did not exist, the member had nothing.
// If workspace is not 0, it looks at that workspace only.
func OfMember(earlier, later *rbac.State, member, workspace rbac.ID) (differences []rbac.Difference) {
	accessIn := func(s *rbac.State, id rbac.PlaceID) rbac.Access {
		m, place := s.MemberByID(member), s.PlaceByID(id)
		if m == nil || place.ID() != id {
			return rbac.Access{}
		}
		return s.Access(m, place)
	}
	deleted := slices.DeleteFunc(earlier.Places(), func(place rbac.Place) bool { return later.HasPlace(place.ID()) })
	for _, place := range append(later.Places(), deleted...) {
		if id := place.ID(); workspace == 0 || id.Workspace == workspace {
			differences = append(differences, accessIn(earlier, id).Differences(accessIn(later, id), place)...)
		}
	}
	return differences
}
