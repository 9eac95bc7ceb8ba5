package rbac

// Access is a member's effective access at one place, by each way in. It leaves
// out the permissions that ignore the place, so that nothing is counted twice.
type Access struct{ UI, API Values }

// Access returns a member's effective access at a place.
func (s *State) Access(m *Member, place Place) Access {
	standing := s.Standing(m, place)
	a := Access{UI: standing.Effective(UI)}
	a.API = a.UI
	if place.Tenant != nil {
		a.API = standing.Effective(API)
	}
	if place.Workspace != nil {
		id := place.ID()
		for p := range numPermissions {
			if !p.SettableAt(id) {
				a.UI[p], a.API[p] = None, None
			}
		}
	}
	return a
}

// Without returns the levels that the other access lacks.
func (a Access) Without(other Access) Access {
	for p := range numPermissions {
		a.UI[p] &^= other.UI[p]
		a.API[p] &^= other.API[p]
	}
	return a
}

// EitherWay returns the levels that are held by either way in.
func (a Access) EitherWay() Values {
	for p := range numPermissions {
		a.UI[p] |= a.API[p]
	}
	return a.UI
}

// Differences compares this access, on the left, with another at the same place.
func (a Access) Differences(right Access, place Place) (differences []Difference) {
	if a == right {
		return nil
	}
	for p := range Permissions() {
		add := func(via Via, left, right Levels) {
			if left != right {
				differences = append(differences, Difference{place, p, via, left, right})
			}
		}
		if a.UI[p] == a.API[p] && right.UI[p] == right.API[p] {
			add(Both, a.UI[p], right.UI[p])
		} else {
			add(UI, a.UI[p], right.UI[p])
			add(API, a.API[p], right.API[p])
		}
	}
	return differences
}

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
		differences = append(differences, s.Access(left, place).Differences(s.Access(right, place), place)...)
	}
	return differences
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
