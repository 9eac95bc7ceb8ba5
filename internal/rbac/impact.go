package rbac

import (
	"slices"
)

// Impact is the effective access that a change gives and takes.
type Impact struct {
	Gained []Shift `json:"gained"`
	Lost   []Shift `json:"lost"`
}

// Shift is the same levels gained, or lost, by each of some members at each of
// some places. A member, workspace or tenant that comes or goes is one Shift with
// no permission, which names only that thing.
type Shift struct {
	Members    []Email     `json:"members"`
	Places     Places      `json:"places"`
	Permission *Permission `json:"permission"`
	Levels     Levels      `json:"levels"`
	Via        Via         `json:"via"`
}

// Compare works out what is gained and lost from one state to one drafted from it.
func Compare(before, after *State) Impact {
	c := newComparison(before, after)
	for _, m := range after.members.sorted() {
		if old := before.members.get(m.ID); old != nil && c.affects(old, m) {
			c.add(m.Email, c.movesOf(old, m))
		}
	}
	impact := Impact{Gained: newcomers(before, after), Lost: newcomers(after, before)}
	slices.SortStableFunc(c.rows, func(a, b *shiftRow) int { return a.compare(b) })
	for _, r := range c.rows {
		shift := Shift{r.members, Places{c.names, r.places}, &r.permission, r.levels, r.via}
		if r.gained {
			impact.Gained = append(impact.Gained, shift)
		} else {
			impact.Lost = append(impact.Lost, shift)
		}
	}
	return impact
}

// newcomers lists the members and places that only the second state has.
func newcomers(first, second *State) []Shift {
	shifts := []Shift{}
	for _, id := range touched(first.members, second.members) {
		if first.members.get(id) == nil {
			shifts = append(shifts, Shift{Members: []Email{second.members.get(id).Email}, Via: Both})
		}
	}
	for _, place := range second.Places() {
		if id := place.ID(); first.PlaceByID(id).ID() != id {
			shifts = append(shifts, Shift{Members: []Email{}, Places: Places{among: []PlaceName{place.Name()}}, Via: Both})
		}
	}
	return shifts
}
