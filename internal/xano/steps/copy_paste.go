package steps

import (
	"cmp"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// twin is a member who is to have just what another has already.
type twin struct {
	source *rbac.Member
	cells  []cell // that change, in workspaces
}

// copyTwins adds a Copy/Paste for each twin, if that makes the list shorter. It takes the cells
// that change in workspaces and their blocks, and returns the blocks that are still needed.
func (p *planner) copyTwins(cells []cell, blocks []block) []block {
	if p.isSteady == nil || len(blocks) < 2 {
		return blocks
	}
	sourceOf := p.sources()
	var twins []twin
	var rest []cell
	for _, own := range lists.GroupBy(cells, func(c cell) rbac.ID { return c.member.ID }) {
		if source := sourceOf(own[0].member); source != nil && len(fewestBlocks(own)) > 1 {
			twins = append(twins, twin{source, own})
		} else {
			rest = append(rest, own...)
		}
	}
	if len(twins) == 0 {
		return blocks
	}
	fewer := fewestBlocks(rest)
	if len(twins)+len(fewer) >= len(blocks) {
		return blocks
	}
	for _, t := range twins {
		p.copyStep(t)
	}
	return fewer
}

// sources returns a way to find a member with the same role and layers as another. Only a steady
// member will do: from any other, Xano could paste values that it should no longer have.
func (p *planner) sources() func(*rbac.Member) *rbac.Member {
	type likeness struct {
		role  rbac.ID
		first rbac.Layer
	}
	alike := map[likeness][]*rbac.Member{}
	for _, m := range p.team {
		if len(m.Layers) > 0 && p.isSteady(m) {
			key := likeness{m.Role, m.Layers[0]}
			alike[key] = append(alike[key], m)
		}
	}
	return func(m *rbac.Member) *rbac.Member {
		if len(m.Layers) == 0 {
			return nil
		}
		for _, source := range alike[likeness{m.Role, m.Layers[0]}] {
			if slices.Equal(source.Layers, m.Layers) {
				return source
			}
		}
		return nil
	}
}

// copyStep stands for the twin's overrides in workspaces alone. Xano does not say
// that Copy/Paste reaches the role or the tenants, so those keep their own steps.
func (p *planner) copyStep(t twin) {
	m := t.cells[0].member
	command := fault.Command{"perms", "copy", string(t.source.Email), string(m.Email)}
	s := p.add(give, copyScreen, command, "Copy the permissions of %s, and paste them to %s.",
		gridName(t.source), gridName(m))
	p.scheduleBlock(s, newBlock(t.cells))

	old := cmp.Or(p.oldMember(m), &rbac.Member{})
	if old.ID != 0 && p.is[old.Role] != m.Role {
		s.phase = give // after the step that gives the role, which the command would otherwise give too soon
	}
	isInTenant := func(l rbac.Layer) bool { return l.Place.Tenant != 0 }
	if slices.ContainsFunc(slices.Concat(old.Layers, m.Layers), isInTenant) {
		s.places = nil // the command does reach the tenants
		s.all(true, true)
	}
}
