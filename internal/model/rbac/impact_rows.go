package rbac

import (
	"cmp"
	"maps"
	"slices"

	"permctl/internal/base/lists"
)

// move is some levels of a permission that are gained or lost by some way in, for a span.
type move struct {
	gained     bool
	permission Permission
	levels     Levels
	via        Via
	span       Span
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
		r.span.From.Compare(other.span.From),
		cmp.Compare(other.levels, r.levels),
		cmp.Compare(r.via, other.via),
		r.span.Until.Compare(other.span.Until),
	)
}

type rowKey struct {
	move
	places string
}

// comparison keeps the work proportional to what is stored, not to members ×
// places: it compares each pair of roles once, and a member only in the
// workspaces where they have layers. It looks at a later time only where one of
// their own temporary values starts or ends.
type comparison struct {
	before, after *State       // with the members as stored: each is brought to a time when that is needed
	places        [][2]Place   // those in both states, as they were and as they are
	names         []PlaceName  // of those
	inWorkspace   map[ID][]int // indexes into places
	alike         [][]int      // the same, grouped by their shapes before and after
	gatesMoved    bool
	byRoles       map[[2]ID]moves
	rows          []*shiftRow
	rowIndex      map[rowKey]*shiftRow
}

func newComparison(before, after *Stored) *comparison {
	c := &comparison{
		before: &State{before.Team, before}, after: &State{after.Team, after},
		gatesMoved:  before.Instance != after.Instance,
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
	c.alike = lists.GroupBy(indexes, func(i int) [2]shape {
		return [2]shape{shapeOf(c.places[i][0]), shapeOf(c.places[i][1])}
	})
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
	return c.gatesMoved || old.Role != m.Role || roleMoved(m.Role) ||
		!slices.Equal(old.Layers, m.Layers) || !slices.Equal(old.Temporary, m.Temporary) ||
		slices.ContainsFunc(m.Layers, func(l Layer) bool { return roleMoved(l.Role) }) ||
		slices.ContainsFunc(m.Temporary, func(t Temporary) bool { return roleMoved(t.Role) })
}

// period is a member in force before and after a write, for a span in which neither changes by itself.
type period struct {
	Span
	before, after *Member
}

// periodsIn returns a member's periods as far as one workspace goes or, for 0, those of their role alone.
func (c *comparison) periodsIn(workspace ID, old, m *Member) []period {
	now := c.after.Time
	if workspace != 0 && len(old.Temporary)+len(m.Temporary) == 0 {
		return []period{{before: old, after: m}}
	}
	old, m = old.In(workspace), m.In(workspace)
	return lists.Map(Periods(now, old, m), func(span Span) period {
		at := span.Start(now)
		return period{span, c.before.stored.MemberAt(old, at), c.after.stored.MemberAt(m, at)}
	})
}

func (c *comparison) movesOf(old, m *Member) moves {
	found := maps.Clone(c.movesOfRoles(c.periodsIn(0, old, m)))
	for mv, places := range found {
		found[mv] = slices.Clone(places)
	}
	for _, workspace := range WorkspacesOf(old, m) {
		periods := c.periodsIn(workspace, old, m)
		for _, i := range c.inWorkspace[workspace] {
			for _, places := range found {
				places.remove(i)
			}
			c.compareAt(i, periods, found)
		}
	}
	return found
}

// movesOfRoles returns the moves of a member who has no layers.
func (c *comparison) movesOfRoles(periods []period) moves {
	pair, lasts := [2]ID{periods[0].before.Role, periods[0].after.Role}, len(periods) == 1
	if found, known := c.byRoles[pair]; known && lasts {
		return found
	}
	found := moves{}
	for _, alike := range c.alike {
		c.compareAt(alike[0], periods, found)
		for _, places := range found {
			if places.has(alike[0]) {
				places.add(alike...)
			}
		}
	}
	if lasts {
		c.byRoles[pair] = found
	}
	return found
}

// compareAt adds the moves at one place.
func (c *comparison) compareAt(i int, periods []period, found moves) {
	gained, lost := make([]reach, 0, 4), make([]reach, 0, 4)
	for _, p := range periods {
		was, is := c.before.reach(p.before, c.places[i][0]), c.after.reach(p.after, c.places[i][1])
		gained, lost = append(gained, is.without(was)), append(lost, was.without(is))
	}
	eachStretch(periods, gained, func(span Span, moved *reach) { c.note(found, i, true, span, moved) })
	eachStretch(periods, lost, func(span Span, moved *reach) { c.note(found, i, false, span, moved) })
}

// eachStretch takes what has moved in each period, and passes each level on once for every unbroken run of periods.
func eachStretch(periods []period, moved []reach, each func(Span, *reach)) {
	for first, open := range moved {
		if first > 0 {
			open = open.without(moved[first-1])
		}
		for last := first; open != (reach{}); last++ {
			ending := open
			if last+1 < len(moved) {
				ending = open.without(moved[last+1])
			}
			each(Span{periods[first].From, periods[last].Until}, &ending)
			open = open.without(ending)
		}
	}
}

func (c *comparison) note(found moves, place int, gained bool, span Span, moved *reach) {
	add := func(p Permission, levels Levels, via Via) {
		if levels == None {
			return
		}
		mv := move{gained, p, levels, via, span}
		if found[mv] == nil {
			found[mv] = make(placeSet, len(c.places)/8+1)
		}
		found[mv].add(place)
	}
	for p := range numPermissions {
		ui, api := moved.ui[p], moved.api[p]
		add(p, ui&api, Both)
		add(p, ui&^api, UI)
		add(p, api&^ui, API)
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
