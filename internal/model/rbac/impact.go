package rbac

import (
	"slices"
)

// Impact is the effective access that a change gives and takes.
type Impact struct {
	Gained []Shift
	Lost   []Shift
	Roles  []RoleShift
}

// Shift is the same levels gained, or lost, by each of some members at each of some places,
// for one span of time. A member, workspace or tenant that comes or goes is one Shift with
// no permission, which names only that thing.
type Shift struct {
	Members    []Email
	Places     Places
	Permission *Permission
	Levels     Levels
	Via        Via
	Span       // for a member who comes or goes, the span in which they are not Suspended

	// Entrants is how many members can enter a place that comes or goes.
	// To enter a tenant is to see it in the Tenant Center.
	Entrants *int

	// Sensitive lists the permissions of which a member who comes or goes is granted a sensitive level somewhere.
	Sensitive []Permission
}

// IsSensitive reports whether the shift includes a sensitive level.
func (s Shift) IsSensitive() bool {
	return len(s.Sensitive) > 0 || s.Permission != nil && s.Levels&s.Permission.Sensitive() != None
}

// Compare works out what is gained and lost from one team in force to a later one.
func Compare(before, after *State) Impact { return Effect(before.Frozen(), after.Frozen()) }

// Effect works out what a write gives and takes, at every time from its own on.
func Effect(before, after *Stored) Impact {
	before = before.AsOf(after.Time)
	c := newComparison(before, after)
	impact := Impact{Gained: newcomers(before, after), Lost: newcomers(after, before), Roles: roleShifts(before, after)}
	for _, m := range after.members.sorted() {
		if old := before.members.get(m.ID); old != nil && c.affects(old, m) {
			c.add(m.Email, c.movesOf(old, m))
		}
	}
	slices.SortStableFunc(c.rows, (*shiftRow).compare)
	for _, r := range c.rows {
		shift := Shift{
			Members: r.members, Places: Places{c.names, r.places},
			Permission: &r.permission, Levels: r.levels, Via: r.via, Span: r.span,
		}
		if r.gained {
			impact.Gained = append(impact.Gained, shift)
		} else {
			impact.Lost = append(impact.Lost, shift)
		}
	}
	return impact
}

// newcomers lists the members and places that only the second team has.
func newcomers(first, second *Stored) []Shift {
	shifts := []Shift{}
	for _, id := range touched(first.members, second.members) {
		if first.members.get(id) == nil {
			shifts = append(shifts, second.newcomer(second.members.get(id)))
		}
	}
	places := slices.DeleteFunc(second.Places(), func(place Place) bool { return first.HasPlace(place.ID()) })
	if len(places) == 0 {
		return shifts
	}
	for i, entrants := range second.InForce().countEntrants(places) {
		where := Places{among: []PlaceName{places[i].Name()}}
		shifts = append(shifts, Shift{Members: []Email{}, Places: where, Via: Both, Entrants: &entrants})
	}
	return shifts
}

// newcomer sums up all that a member has, now and later.
func (s *Stored) newcomer(m *Member) Shift {
	shift := Shift{Members: []Email{m.Email}, Via: Both}
	var active []Span
	for period, then := range s.Stages(m, s.Time) {
		if then.Role != Suspended {
			active = append(active, period)
			shift.Sensitive = append(shift.Sensitive, s.sensitiveGrants(then)...)
		}
	}
	if len(active) > 0 {
		shift.Span = Span{active[0].From, active[len(active)-1].Until}
	}
	slices.Sort(shift.Sensitive)
	shift.Sensitive = slices.Compact(shift.Sensitive)
	return shift
}

// sensitiveGrants lists the permissions of which a member's role or any layer grants a sensitive level,
// whatever the gates.
func (s *Team) sensitiveGrants(m *Member) (permissions []Permission) {
	for p := range numPermissions {
		if p.Sensitive() == None {
			continue
		}
		granted := s.roles.get(m.Role).Values[p]
		for i := range m.Layers {
			levels, _ := m.Layers[i].Overrides.Get(p)
			if role := s.roles.get(m.Layers[i].Role); role != nil && p.Scope() == EnvironmentScope {
				levels |= role.Values[p]
			}
			granted |= levels
		}
		if granted&p.Sensitive() != None {
			permissions = append(permissions, p)
		}
	}
	return permissions
}

// countEntrants counts who can enter each place. It asks once for each role, and
// then only about the members who have layers in the place's workspace.
func (s *State) countEntrants(places []Place) []int {
	enters := func(m *Member, place Place) int {
		gate := Grant{PermWorkspace, Read}
		if place.Tenant != nil {
			gate = Grant{PermTenantCenter, Read}
		}
		if s.Allows(Question{Member: m, Topic: Topic{Grant: gate}, Place: place}) {
			return 1
		}
		return 0
	}
	counts, inWorkspace, holders := make([]int, len(places)), map[ID][]int{}, map[ID]int{}
	for i, place := range places {
		inWorkspace[place.Workspace.ID] = append(inWorkspace[place.Workspace.ID], i)
	}
	for _, m := range s.Members() {
		holders[m.Role]++
		for _, workspace := range WorkspacesOf(m) {
			for _, i := range inWorkspace[workspace] {
				counts[i] += enters(m, places[i]) - enters(&Member{Role: m.Role}, places[i])
			}
		}
	}
	for role, n := range holders {
		holder := &Member{Role: role}
		for i, place := range places {
			counts[i] += n * enters(holder, place)
		}
	}
	return counts
}
