package rbac

import "slices"

// Difference is a permission whose effective value differs between two members at a place.
type Difference struct {
	Place       Place
	Permission  Permission
	Via         Via
	Left, Right Levels
}

// Differences compares two members' effective access at the places, by both ways in.
func (s *State) Differences(left, right *Member, places []Place) (differences []Difference) {
	for _, place := range places {
		differences = appendDifferences(differences, place, s.reach(left, place), s.reach(right, place))
	}
	return differences
}

// DifferencesSince compares one member's effective access in an earlier state, on the left, with that in
// this state. Where the member or a place did not exist, the member had nothing.
// If workspace is not 0, it looks at that workspace only.
func (s *State) DifferencesSince(earlier *State, member, workspace ID) (differences []Difference) {
	reachIn := func(state *State, id PlaceID) reach {
		m, place := state.MemberByID(member), state.PlaceByID(id)
		if m == nil || place.ID() != id {
			return reach{}
		}
		return state.reach(m, place)
	}
	gone := slices.DeleteFunc(earlier.Places(), func(place Place) bool { return s.HasPlace(place.ID()) })
	for _, place := range append(s.Places(), gone...) {
		if id := place.ID(); workspace == 0 || id.Workspace == workspace {
			differences = appendDifferences(differences, place, reachIn(earlier, id), reachIn(s, id))
		}
	}
	return differences
}

func appendDifferences(differences []Difference, place Place, l, r reach) []Difference {
	if l == r {
		return differences
	}
	for p := range Permissions() {
		add := func(via Via, left, right Levels) {
			if left != right {
				differences = append(differences, Difference{place, p, via, left, right})
			}
		}
		if l.ui[p] == l.api[p] && r.ui[p] == r.api[p] {
			add(Both, l.ui[p], r.ui[p])
		} else {
			add(UI, l.ui[p], r.ui[p])
			add(API, l.api[p], r.api[p])
		}
	}
	return differences
}

// reach is a member's effective access at one place, by each way in. It leaves
// out the permissions that ignore the place, so that nothing is counted twice.
type reach struct{ ui, api Values }

func (r reach) without(other reach) reach {
	for p := range numPermissions {
		r.ui[p] &^= other.ui[p]
		r.api[p] &^= other.api[p]
	}
	return r
}

func (s *State) reach(m *Member, place Place) reach {
	standing := s.Standing(m, place)
	r := reach{ui: standing.Effective(UI)}
	r.api = r.ui
	if place.Tenant != nil {
		r.api = standing.Effective(API)
	}
	if place.Workspace != nil {
		id := place.ID()
		for p := range numPermissions {
			if !p.SettableAt(id) {
				r.ui[p], r.api[p] = None, None
			}
		}
	}
	return r
}

// Reach returns a member's effective access at a place by either way in.
// It leaves out the permissions that ignore the place.
func (s *State) Reach(m *Member, place Place) Values {
	r := s.reach(m, place)
	for p := range numPermissions {
		r.ui[p] |= r.api[p]
	}
	return r.ui
}

// RoleDifferences compares two roles' values. The differences have no place.
func RoleDifferences(left, right *Role) []Difference {
	var differences []Difference
	for p := range Permissions() {
		if left.Values[p] != right.Values[p] {
			d := Difference{Permission: p, Via: Both, Left: left.Values[p], Right: right.Values[p]}
			differences = append(differences, d)
		}
	}
	return differences
}
