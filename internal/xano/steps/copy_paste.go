package steps

import (
	"cmp"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// copyTarget is a member who is to get exactly the access that another member, the source, has already.
type copyTarget struct {
	source *rbac.Member
	cells  []cell // the target's cells in workspaces that change
}

// addCopySteps adds a Copy/Paste for each member whose access can be copied, if that makes the list shorter. It takes
// the cells that change in workspaces and their blocks, and returns the blocks that are still needed.
func (p *planner) addCopySteps(cells []cell, blocks []block) []block {
	if p.isUnchanged == nil || len(blocks) < 2 || len(p.freezesOfMark()) > 0 {
		return blocks
	}
	sourceOf := p.copySourceFinder()
	var targets []copyTarget
	var rest []cell
	for _, own := range lists.GroupBy(cells, func(c cell) rbac.ID { return c.member.ID }) {
		if source := sourceOf(own[0].member); source != nil && len(fewestBlocks(own)) > 1 {
			targets = append(targets, copyTarget{source, own})
		} else {
			rest = append(rest, own...)
		}
	}
	if len(targets) == 0 {
		return blocks
	}
	fewer := fewestBlocks(rest)
	if len(targets)+len(fewer) >= len(blocks) {
		return blocks
	}
	for _, t := range targets {
		p.copyStep(t)
	}
	return fewer
}

// copySourceFinder returns a function that finds a member with the same role and layers as a given member. The source
// must be unchanged since the mark. Otherwise Xano may still hold old values for the source, and would paste those.
func (p *planner) copySourceFinder() func(*rbac.Member) *rbac.Member {
	type roleAndLayer struct {
		role  rbac.ID
		first rbac.Layer
	}
	alike := map[roleAndLayer][]*rbac.Member{}
	for _, m := range p.team {
		if len(m.Layers) > 0 && p.isUnchanged(m) && p.canCopyFrom(m) {
			key := roleAndLayer{m.Role, m.Layers[0]}
			alike[key] = append(alike[key], m)
		}
	}
	return func(m *rbac.Member) *rbac.Member {
		if len(m.Layers) == 0 || !p.canCopyTo(m) {
			return nil
		}
		for _, source := range alike[roleAndLayer{m.Role, m.Layers[0]}] {
			if slices.Equal(source.Layers, m.Layers) {
				return source
			}
		}
		return nil
	}
}

// copyStep adds a step that replaces only the target's overrides in workspaces. Xano does not say that Copy/Paste
// covers the role or the tenants, so the role and the tenants keep their own steps.
func (p *planner) copyStep(t copyTarget) {
	m := t.cells[0].member
	command := fault.Command{"perms", "copy", string(t.source.Email), string(m.Email)}
	s := p.add(give, copyScreen, command, "Copy the permissions of %s, and paste them to %s.",
		gridName(t.source), gridName(m))
	p.scheduleBlock(s, newBlock(t.cells))

	old := cmp.Or(p.oldMember(m), &rbac.Member{})
	if old.ID != 0 && p.newID[old.Role] != m.Role {
		s.phase = give // after the step that gives the role, which the command would otherwise give too soon
	}
	isInTenant := func(l rbac.Layer) bool { return l.Place.Tenant != 0 }
	if slices.ContainsFunc(slices.Concat(old.Layers, m.Layers), isInTenant) {
		s.places = nil // the command does reach the tenants
		s.addEverything(true, true)
	}
}
