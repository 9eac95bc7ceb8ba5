package steps

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"permctl/internal/base/lists"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
)

// cell is one member at one place, with the overrides there that change.
type cell struct {
	layerPair
	settings      []rbac.Setting
	isFrozenAgain bool // see frozenAgain
}

// block is the same settings for some members at some places: one operation in Xano.
type block struct {
	members  []*rbac.Member
	places   []rbac.PlaceID
	settings []rbac.Setting
	cells    []cell // the cells that the block changes
}

// changedCells lists the cells that a step must set.
func (p *planner) changedCells() (cells []cell) {
	frozenAgain := p.frozenAgain()
	add := func(pair layerPair) {
		at := memberPlace{pair.member.ID, pair.now.Place}
		forced := frozenAgain[at]
		if pair.old.Overrides == pair.now.Overrides && len(forced) == 0 {
			return
		}
		delete(frozenAgain, at)
		c := cell{layerPair: pair, isFrozenAgain: len(forced) > 0}
		for permission := range rbac.Permissions() {
			s := pair.now.Overrides.Setting(permission)
			if s != pair.old.Overrides.Setting(permission) || slices.Contains(forced, permission) {
				c.settings = append(c.settings, s)
			}
		}
		cells = append(cells, c)
	}
	for pair := range p.layerPairs {
		add(pair)
	}
	withoutLayers := slices.SortedFunc(maps.Keys(frozenAgain), func(a, b memberPlace) int {
		return cmp.Or(cmp.Compare(a.member, b.member), rbac.Cell{Place: a.place}.Compare(rbac.Cell{Place: b.place}))
	})
	for _, at := range withoutLayers {
		add(layerPair{member: p.now.MemberByID(at.member), now: rbac.Layer{Place: at.place}})
	}
	return cells
}

func (p *planner) overrides() {
	cells := p.changedCells()
	// Workspaces can be edited together, and each tenant has a screen of its own.
	for _, together := range lists.GroupBy(cells, func(c cell) rbac.ID { return c.now.Place.Tenant }) {
		blocks := fewestBlocks(together)
		if together[0].now.Place.Tenant == 0 {
			blocks = p.addCopySteps(together, blocks)
		}
		for _, b := range blocks {
			p.overrideStep(b)
		}
	}
}

// fewestBlocks tries two ways: cells with all the same settings together, and one setting at a time.
func fewestBlocks(cells []cell) []block {
	whole := blocksBySettings(cells)
	var singles []cell
	for _, c := range cells {
		for i := range c.settings {
			singles = append(singles, cell{c.layerPair, c.settings[i : i+1], c.isFrozenAgain})
		}
	}
	if len(singles) == len(cells) {
		return merge(whole)
	}
	return shorter(merge(blocksBySettings(singles)), merge(whole))
}

// shorter returns the shorter of two lists, or the first if they are equally long.
func shorter[T any](first, second []T) []T {
	if len(second) < len(first) {
		return second
	}
	return first
}

// blocksBySettings makes blocks of the cells that have the same settings.
func blocksBySettings(cells []cell) (blocks []block) {
	bySettings := func(c cell) string {
		var key []byte
		for _, s := range c.settings {
			key = append(key, byte(s.Permission), byte(s.Op), byte(s.Levels))
		}
		return string(key)
	}
	for _, alike := range lists.GroupBy(cells, bySettings) {
		if all := newBlock(alike); all.changesNothingElse() {
			blocks = append(blocks, all)
			continue
		}
		member := func(c cell) rbac.ID { return c.member.ID }
		workspace := func(c cell) rbac.ID { return c.now.Place.Workspace }
		byMember, byPlace := regroup(alike, member, workspace), regroup(alike, workspace, member)
		blocks = append(blocks, lists.Map(shorter(byMember, byPlace), newBlock)...)
	}
	return blocks
}

// regroup gathers cells into rows, and then the rows that have the same columns.
func regroup(cells []cell, row, column func(cell) rbac.ID) [][]cell {
	columns := func(cells []cell) string { return keyOf(lists.Map(cells, column)) }
	alike := lists.GroupBy(lists.GroupBy(cells, row), columns)
	return lists.Map(alike, func(rows [][]cell) []cell { return slices.Concat(rows...) })
}

// keyOf is the same for the same ids in any order.
func keyOf(ids []rbac.ID) string {
	var key []byte
	slices.Sort(ids)
	for _, id := range ids {
		key = binary.AppendVarint(key, int64(id))
	}
	return string(key)
}

func newBlock(cells []cell) block {
	return block{
		members:  lists.Distinct(lists.Map(cells, func(c cell) *rbac.Member { return c.member })),
		places:   lists.Distinct(lists.Map(cells, func(c cell) rbac.PlaceID { return c.now.Place })),
		settings: cells[0].settings,
		cells:    cells,
	}
}

// changesNothingElse reports whether every member is to have the settings at every place.
// Some may have had them all along.
func (b block) changesNothingElse() bool {
	for _, m := range b.members {
		for _, place := range b.places {
			layer := m.Layer(place)
			differs := func(s rbac.Setting) bool { return layer.Overrides.Setting(s.Permission) != s }
			if slices.ContainsFunc(b.settings, differs) {
				return false
			}
		}
	}
	return true
}

// merge joins the blocks that have the same members and places.
func merge(blocks []block) []block {
	groups := lists.GroupBy(blocks, func(b block) [2]string {
		workspaces := lists.Map(b.places, func(place rbac.PlaceID) rbac.ID { return place.Workspace })
		return [2]string{keyOf(rbac.IDs(b.members)), keyOf(workspaces)}
	})
	return lists.Map(groups, func(alike []block) block {
		b := alike[0]
		for _, other := range alike[1:] {
			b.settings, b.cells = slices.Concat(b.settings, other.settings), slices.Concat(b.cells, other.cells)
		}
		byPermission := func(a, b rbac.Setting) int { return cmp.Compare(a.Permission, b.Permission) }
		b.settings = slices.Compact(slices.SortedFunc(slices.Values(b.settings), byPermission))
		return b
	})
}

func (p *planner) overrideStep(b block) {
	emails, first := rbac.Emails(b.members), p.now.PlaceByID(b.places[0])
	workspaces := lists.Map(b.places, func(id rbac.PlaceID) rbac.Name { return p.now.PlaceByID(id).Workspace.Name })
	slices.Sort(emails)
	slices.Sort(workspaces)
	who := p.describeMembers(b.members)
	settings := lists.Map(b.settings, rbac.Setting.String)
	bulk := slices.Concat([]string{"perms", "bulk-edit"}, settings, cmdline.Flagged("-m", emails))
	var s *Step
	switch {
	case first.Tenant != nil:
		s = p.add(give, tenantRBACScreen, append(bulk, cmdline.PlaceFlags(first.Name())...),
			"In the tenant %s of %s, for %s, set:", first.Tenant.Name, first.Workspace.Name, who)
		s.Caution = rbacCaution(first.Tenant)
	case len(emails)*len(workspaces) == 1:
		s = p.add(give, overridesScreen, cmdline.Override(emails[0], first.Name(), b.settings...),
			"For %s, in %s, set:", who, workspaces[0])
	default:
		s = p.add(give, bulkScreen, append(bulk, cmdline.Flagged("-w", workspaces)...),
			"For %s, in %s, set this and leave the rest Unmodified:", who, p.describeWorkspaces(workspaces))
	}
	s.Values = lists.Map(b.settings, permissionValue)
	for _, c := range b.cells {
		for _, setting := range c.settings {
			if p.recordsOldValues {
				s.oldValues = append(s.oldValues, permissionValue(c.old.Overrides.Setting(setting.Permission)))
			}
		}
	}
	p.scheduleBlock(s, b)
}

// scheduleBlock works out what a step gives and takes by changing a block's cells, and so when it is done.
func (p *planner) scheduleBlock(s *Step, b block) {
	for _, c := range b.cells {
		for _, setting := range c.settings {
			permission := setting.Permission
			s.addChange(permission, p.given(c, &c.old.Overrides, permission), p.given(c, &c.now.Overrides, permission))
		}
	}
	p.schedule(s, b.members, b.places, 0)
	if slices.ContainsFunc(b.cells, func(c cell) bool { return c.isFrozenAgain }) {
		s.phase = give // after the step whose command brings the freeze
	}
}

// given returns the bounds of the levels that a cell gives while it has the overrides.
func (p *planner) given(c cell, overrides *rbac.Overrides, permission rbac.Permission) bounds {
	if levels, ok := overrides.Get(permission); ok {
		return boundsOf(levels)
	}
	return p.inherited(c.member, c.now.Place, permission, c.now.Source())
}
