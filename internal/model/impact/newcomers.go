package impact

import (
	"slices"

	"permctl/internal/model/rbac"
)

// newcomers lists the members and places that only the second team has.
func newcomers(first, second *rbac.Stored) []Shift {
	shifts := []Shift{}
	for _, id := range rbac.TouchedMembers(first, second) {
		if first.MemberByID(id) == nil {
			shifts = append(shifts, newcomer(second, second.MemberByID(id)))
		}
	}
	places := slices.DeleteFunc(second.Places(), func(place rbac.Place) bool { return first.HasPlace(place.ID()) })
	if len(places) == 0 {
		return shifts
	}
	for i, entrants := range countEntrants(second.InForce(), places) {
		where := Places{among: []rbac.PlaceName{places[i].Name()}}
		shifts = append(shifts, Shift{Members: []rbac.Email{}, Places: where, Via: rbac.Both, Entrants: &entrants})
	}
	return shifts
}

// newcomer sums up all that a member has, now and later.
func newcomer(s *rbac.Stored, m *rbac.Member) Shift {
	shift := Shift{Members: []rbac.Email{m.Email}, Via: rbac.Both}
	var active []rbac.Span
	for period, then := range s.Stages(m, s.Time) {
		if then.Role != rbac.Suspended {
			active = append(active, period)
			shift.Sensitive = append(shift.Sensitive, sensitiveGrants(s, then)...)
		}
	}
	if len(active) > 0 {
		shift.Span = rbac.Span{From: active[0].From, Until: active[len(active)-1].Until}
	}
	slices.Sort(shift.Sensitive)
	shift.Sensitive = slices.Compact(shift.Sensitive)
	return shift
}

// sensitiveGrants lists the permissions of which a member's role or any layer grants a sensitive level,
// whatever the gates.
func sensitiveGrants(s *rbac.Stored, m *rbac.Member) (permissions []rbac.Permission) {
	for p := range rbac.Permissions() {
		if p.Sensitive() == rbac.None {
			continue
		}
		granted := s.RoleByID(m.Role).Values[p]
		for i := range m.Layers {
			levels, _ := m.Layers[i].Overrides.Get(p)
			if role := s.RoleByID(m.Layers[i].Role); role != nil && p.Scope() == rbac.EnvironmentScope {
				levels |= role.Values[p]
			}
			granted |= levels
		}
		if granted&p.Sensitive() != rbac.None {
			permissions = append(permissions, p)
		}
	}
	return permissions
}

// countEntrants counts who can enter each place. It asks once for each role, and
// then only about the members who have layers in the place's workspace.
func countEntrants(s *rbac.State, places []rbac.Place) []int {
	enters := func(m *rbac.Member, place rbac.Place) int {
		gate := rbac.Grant{Permission: rbac.PermWorkspace, Level: rbac.Read}
		if place.Tenant != nil {
			gate.Permission = rbac.PermTenantCenter
		}
		if s.Allows(rbac.Question{Member: m, Topic: rbac.Topic{Grant: gate}, Place: place}) {
			return 1
		}
		return 0
	}
	counts, inWorkspace, holders := make([]int, len(places)), map[rbac.ID][]int{}, map[rbac.ID]int{}
	for i, place := range places {
		inWorkspace[place.Workspace.ID] = append(inWorkspace[place.Workspace.ID], i)
	}
	for _, m := range s.Members() {
		holders[m.Role]++
		for _, workspace := range rbac.WorkspacesOf(m) {
			for _, i := range inWorkspace[workspace] {
				counts[i] += enters(m, places[i]) - enters(&rbac.Member{Role: m.Role}, places[i])
			}
		}
	}
	for role, n := range holders {
		holder := &rbac.Member{Role: role}
		for i, place := range places {
			counts[i] += n * enters(holder, place)
		}
	}
	return counts
}
