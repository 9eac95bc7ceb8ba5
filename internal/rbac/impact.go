package rbac

import (
	"cmp"
	"maps"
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

// move is some levels of a permission that are gained or lost by some way in.
type move struct {
	gained     bool
	permission Permission
	levels     Levels
	via        Via
}

// moves says where each move happens to one member.
type moves map[move]placeSet

type shiftRow struct {
	move
	places  placeSet
	members []Email
}

func (r *shiftRow) compare(other *shiftRow) int {
	return cmp.Or(
		cmp.Compare(r.permission, other.permission),
		cmp.Compare(KeyOf(r.members[0]), KeyOf(other.members[0])),
		cmp.Compare(other.levels, r.levels),
		cmp.Compare(r.via, other.via),
	)
}

type rowKey struct {
	move
	places string
}

// comparison keeps the work proportional to what is stored, not to members ×
// places: it compares each pair of roles once, and a member only in the
// workspaces where they have layers.
type comparison struct {
	before, after *State
	places        [][2]Place   // those in both states, as they were and as they are
	names         []PlaceName  // of those
	inWorkspace   map[ID][]int // indexes into places
	gatesMoved    bool
	byRoles       map[[2]ID]moves
	rows          []*shiftRow
	rowIndex      map[rowKey]*shiftRow
}

func newComparison(before, after *State) *comparison {
	c := &comparison{
		before: before, after: after, gatesMoved: before.Instance != after.Instance,
		inWorkspace: map[ID][]int{}, byRoles: map[[2]ID]moves{}, rowIndex: map[rowKey]*shiftRow{},
	}
	for _, place := range after.Places() {
		id := place.ID()
		if old := before.PlaceByID(id); old.ID() == id {
			c.inWorkspace[id.Workspace] = append(c.inWorkspace[id.Workspace], len(c.places))
			c.places, c.names = append(c.places, [2]Place{old, place}), append(c.names, place.Name())
			c.gatesMoved = c.gatesMoved || old.Tenant != nil && old.Tenant.TenantSettings != place.Tenant.TenantSettings
		}
	}
	return c
}

// affects is a cheap test that rules out the members whose access cannot have changed.
func (c *comparison) affects(old, m *Member) bool {
	roleMoved := func(id ID) bool { return id != 0 && c.before.roles.get(id).Values != c.after.roles.get(id).Values }
	return c.gatesMoved || old.Role != m.Role || !slices.Equal(old.Layers, m.Layers) || roleMoved(m.Role) ||
		slices.ContainsFunc(m.Layers, func(l Layer) bool { return roleMoved(l.Role) })
}

func (c *comparison) movesOf(old, m *Member) moves {
	found := maps.Clone(c.movesOfRoles(old.Role, m.Role))
	for mv, places := range found {
		found[mv] = slices.Clone(places)
	}
	done := map[ID]bool{}
	for _, layer := range slices.Concat(old.Layers, m.Layers) {
		if done[layer.Place.Workspace] {
			continue
		}
		done[layer.Place.Workspace] = true
		for _, i := range c.inWorkspace[layer.Place.Workspace] {
			for _, places := range found {
				places.remove(i)
			}
			c.compareAt(i, old, m, found)
		}
	}
	return found
}

// movesOfRoles returns the moves of a member who has no layers.
func (c *comparison) movesOfRoles(old, role ID) moves {
	found, ok := c.byRoles[[2]ID{old, role}]
	if !ok {
		found = moves{}
		for i := range c.places {
			c.compareAt(i, &Member{Role: old}, &Member{Role: role}, found)
		}
		c.byRoles[[2]ID{old, role}] = found
	}
	return found
}

func (c *comparison) compareAt(i int, old, m *Member, found moves) {
	was, is := c.before.reach(old, c.places[i][0]), c.after.reach(m, c.places[i][1])
	if was == is {
		return
	}
	note := func(gained bool, p Permission, ui, api Levels) {
		for _, mv := range [...]move{{gained, p, ui & api, Both}, {gained, p, ui &^ api, UI}, {gained, p, api &^ ui, API}} {
			if mv.levels == None {
				continue
			}
			if found[mv] == nil {
				found[mv] = make(placeSet, len(c.places)/8+1)
			}
			found[mv].add(i)
		}
	}
	for p := range numPermissions {
		note(true, p, is.ui[p]&^was.ui[p], is.api[p]&^was.api[p])
		note(false, p, was.ui[p]&^is.ui[p], was.api[p]&^is.api[p])
	}
}

// add puts a member in the row of everyone with the same move at the same places.
func (c *comparison) add(email Email, found moves) {
	for mv, places := range found {
		if slices.Max(places) == 0 {
			continue
		}
		key := rowKey{mv, string(places)}
		if c.rowIndex[key] == nil {
			c.rowIndex[key] = &shiftRow{move: mv, places: places}
			c.rows = append(c.rows, c.rowIndex[key])
		}
		c.rowIndex[key].members = append(c.rowIndex[key].members, email)
	}
}
