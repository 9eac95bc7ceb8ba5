package rbac

import (
	"cmp"
	"maps"
	"slices"

	"permctl/internal/lists"
)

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
	alike         [][]int      // the same, grouped by their shapes before and after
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
	var indexes []int
	for _, place := range after.Places() {
		id := place.ID()
		if old := before.PlaceByID(id); old.ID() == id {
			indexes = append(indexes, len(c.places))
			c.inWorkspace[id.Workspace] = append(c.inWorkspace[id.Workspace], len(c.places))
			c.places, c.names = append(c.places, [2]Place{old, place}), append(c.names, place.Name())
			c.gatesMoved = c.gatesMoved || old.Tenant != nil && old.Tenant.TenantSettings != place.Tenant.TenantSettings
		}
	}
	c.alike = lists.GroupBy(indexes, func(i int) [2]shape { return [2]shape{shapeOf(c.places[i][0]), shapeOf(c.places[i][1])} })
	return c
}

// shape is the settings of a place that an effective value can depend on.
type shape struct {
	inWorkspace bool
	tenant      TenantSettings
}

func shapeOf(place Place) shape {
	if place.Tenant == nil {
		return shape{inWorkspace: place.Workspace != nil}
	}
	return shape{true, place.Tenant.TenantSettings}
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
		for _, alike := range c.alike {
			c.compareAt(alike[0], &Member{Role: old}, &Member{Role: role}, found)
			for _, places := range found {
				if places.has(alike[0]) {
					places.add(alike...)
				}
			}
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
