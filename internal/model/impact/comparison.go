package impact

import (
	"cmp"
	"maps"
	"slices"

	"permctl/internal/base/bitset"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// move is some levels of a permission that are gained or lost by some way in, for a span.
type move struct {
	gained     bool
	permission rbac.Permission
	levels     rbac.Levels
	via        rbac.Via
	span       rbac.Span
}

// moves says where each move happens to one member.
type moves map[move]bitset.Set

type shiftRow struct {
	move
	places  bitset.Set
	members []rbac.Email
}

func (r *shiftRow) compare(other *shiftRow) int {
	return cmp.Or(
		cmp.Compare(r.permission, other.permission),
		cmp.Compare(rbac.KeyOf(r.members[0]), rbac.KeyOf(other.members[0])),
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
	before, after *rbac.State  // without their members: each member is brought to a time when that is needed
	places        PlaceList    // the places that both states have, as they are afterwards
	oldPlaces     []rbac.Place // the same places, as they were before
	alike         [][]int      // the numbers of the places, grouped by their settings before and after
	gatesChanged  bool
	byRoles       map[[2]rbac.ID]moves
	rows          []*shiftRow
	rowIndex      map[rowKey]*shiftRow
}

func newComparison(before, after *rbac.Stored) *comparison {
	isNew := func(place rbac.Place) bool { return !before.HasPlace(place.ID()) }
	c := &comparison{
		before: before.WithoutMembers(), after: after.WithoutMembers(),
		places:       NewPlaceList(slices.DeleteFunc(after.Places(), isNew)),
		gatesChanged: before.Instance != after.Instance,
		byRoles:      map[[2]rbac.ID]moves{}, rowIndex: map[rowKey]*shiftRow{},
	}
	var numbers []int
	for i, place := range c.places.All {
		old := before.PlaceByID(place.ID())
		numbers, c.oldPlaces = append(numbers, i), append(c.oldPlaces, old)
		c.gatesChanged = c.gatesChanged || settingsOf(old) != settingsOf(place)
	}
	c.alike = lists.GroupBy(numbers, func(i int) [2]placeSettings {
		return [2]placeSettings{settingsOf(c.oldPlaces[i]), settingsOf(c.places.All[i])}
	})
	return c
}

// placeSettings is the settings of a place that an effective value can depend on.
type placeSettings struct {
	inWorkspace bool
	tenant      rbac.TenantSettings
}

func settingsOf(place rbac.Place) placeSettings {
	if place.Tenant == nil {
		return placeSettings{inWorkspace: place.Workspace != nil}
	}
	return placeSettings{true, place.Tenant.TenantSettings}
}

// affects is a cheap test that rules out the members whose access cannot have changed.
func (c *comparison) affects(old, m *rbac.Member) bool {
	return c.changesLasting(old, m) || !slices.Equal(old.Temporary, m.Temporary)
}

// changesLasting reports whether anything but a member's temporary values may have changed their access.
func (c *comparison) changesLasting(old, m *rbac.Member) bool {
	roleChanged := func(id rbac.ID) bool {
		was, is := c.before.RoleByID(id), c.after.RoleByID(id)
		return was != nil && is != nil && was.Values != is.Values
	}
	return c.gatesChanged || old.Role != m.Role || roleChanged(m.Role) || !slices.Equal(old.Layers, m.Layers) ||
		slices.ContainsFunc(m.Layers, func(l rbac.Layer) bool { return roleChanged(l.Role) }) ||
		slices.ContainsFunc(m.Temporary, func(t rbac.Temporary) bool { return t.Role != 0 && roleChanged(t.Role) })
}

// whileDifferent leaves out the temporary values that cannot bear on a write. If a write changes only some temporary
// values, nothing differs outside their spans. So planning a freeze does not look at all the other freezes.
func (c *comparison) whileDifferent(old, m *rbac.Member) (_, _ *rbac.Member) {
	if c.changesLasting(old, m) {
		return old, m
	}
	var window rbac.Span
	for _, pair := range [][2]*rbac.Member{{old, m}, {m, old}} {
		for _, t := range pair[0].Temporary {
			if pair[1].Has(t) {
				continue
			}
			if window.Until.IsZero() || t.From.Before(window.From) {
				window.From = t.From
			}
			if t.Until.After(window.Until) {
				window.Until = t.Until
			}
		}
	}
	return old.During(window), m.During(window)
}

// period is a member in force before and after a write, for a span in which neither changes by itself.
type period struct {
	rbac.Span
	before, after *rbac.Member
}

// periodsIn returns a member's periods as far as one workspace goes or, for 0, those of their role alone.
func (c *comparison) periodsIn(workspace rbac.ID, old, m *rbac.Member) []period {
	now := c.after.Time
	if workspace != 0 && len(old.Temporary)+len(m.Temporary) == 0 {
		return []period{{before: old, after: m}}
	}
	old, m = old.In(workspace), m.In(workspace)
	return lists.Map(rbac.Periods(now, old, m), func(span rbac.Span) period {
		at := span.Start(now)
		return period{span, c.before.MemberAt(old, at), c.after.MemberAt(m, at)}
	})
}

func (c *comparison) movesOf(old, m *rbac.Member) moves {
	found := maps.Clone(c.movesOfRoles(c.periodsIn(0, old, m)))
	for mv, places := range found {
		found[mv] = slices.Clone(places)
	}
	for _, workspace := range rbac.WorkspacesOf(old, m) {
		periods := c.periodsIn(workspace, old, m)
		for _, i := range c.places.InWorkspace[workspace] {
			for _, places := range found {
				places.Remove(i)
			}
			c.compareAt(i, periods, found)
		}
	}
	return found
}

// movesOfRoles returns the moves of a member who has no layers.
func (c *comparison) movesOfRoles(periods []period) moves {
	pair, lasts := [2]rbac.ID{periods[0].before.Role, periods[0].after.Role}, len(periods) == 1
	if found, known := c.byRoles[pair]; known && lasts {
		return found
	}
	found := moves{}
	for _, alike := range c.alike {
		c.compareAt(alike[0], periods, found)
		for _, places := range found {
			if places.Has(alike[0]) {
				for _, i := range alike {
					places.Add(i)
				}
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
	gained, lost := make([]rbac.Access, 0, 4), make([]rbac.Access, 0, 4)
	for _, p := range periods {
		was, is := c.before.Access(p.before, c.oldPlaces[i]), c.after.Access(p.after, c.places.All[i])
		gained, lost = append(gained, is.Without(was)), append(lost, was.Without(is))
	}
	eachUnbrokenRun(periods, gained, func(span rbac.Span, moved *rbac.Access) { c.note(found, i, true, span, moved) })
	eachUnbrokenRun(periods, lost, func(span rbac.Span, moved *rbac.Access) { c.note(found, i, false, span, moved) })
}

// eachUnbrokenRun takes what has moved in each period, and passes each level on once for every unbroken run of periods.
func eachUnbrokenRun(periods []period, moved []rbac.Access, each func(rbac.Span, *rbac.Access)) {
	for first, open := range moved {
		if first > 0 {
			open = open.Without(moved[first-1])
		}
		for last := first; open != (rbac.Access{}); last++ {
			ending := open
			if last+1 < len(moved) {
				ending = open.Without(moved[last+1])
			}
			each(rbac.Span{From: periods[first].From, Until: periods[last].Until}, &ending)
			open = open.Without(ending)
		}
	}
}

func (c *comparison) note(found moves, place int, gained bool, span rbac.Span, moved *rbac.Access) {
	add := func(p rbac.Permission, levels rbac.Levels, via rbac.Via) {
		if levels == rbac.None {
			return
		}
		mv := move{gained, p, levels, via, span}
		if found[mv] == nil {
			found[mv] = c.places.NewSet()
		}
		found[mv].Add(place)
	}
	for p := range rbac.Permissions() {
		ui, api := moved.UI[p], moved.API[p]
		add(p, ui&api, rbac.Both)
		add(p, ui&^api, rbac.UI)
		add(p, api&^ui, rbac.API)
	}
}

// add puts a member in the row of everyone with the same move at the same places.
func (c *comparison) add(email rbac.Email, found moves) {
	for mv, places := range found {
		if places.IsEmpty() {
			continue
		}
		key := rowKey{mv, places.Key()}
		if c.rowIndex[key] == nil {
			c.rowIndex[key] = &shiftRow{move: mv, places: places}
			c.rows = append(c.rows, c.rowIndex[key])
		}
		c.rowIndex[key].members = append(c.rowIndex[key].members, email)
	}
}
