package review

import (
	"slices"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// peers knows what is usual among the holders of one role, in the whole team. A team may widen or narrow a role with
// overrides for nearly everyone, and then the role's definition does not say who stands out. Two things are usual:
//
//   - a value that most holders have in the same place, such as being shut out of payroll;
//   - a custom, which is an override that most holders have in some workspaces of their own, such as for their clients.
type peers struct {
	role    *rbac.Role
	count   int
	typical *rbac.Member   // has the values that most holders have
	sharers map[placed]int // how many holders depart from the typical member in each way
	customs map[override]custom
}

// placed is a value in one of a member's cells.
type placed struct {
	rbac.Cell
	rbac.Value
}

// override is a permission's value in a workspace, without the workspace.
type override struct {
	rbac.Permission
	rbac.Value
}

func (v placed) override() override { return override{v.Permission, v.Value} }

// custom says how the holders of a role have one override.
type custom struct {
	widths []int // for each holder who has the override, in how many workspaces; sorted
	loners int   // the holders who have it in a workspace where no other holder has it
}

// peersByRole groups the team by regular role.
func peersByRole(s *rbac.State) map[rbac.ID]*peers {
	regularRole := func(m *rbac.Member) rbac.ID { return m.Dates(s.Time).Role }
	byRole := map[rbac.ID]*peers{}
	for _, holders := range lists.GroupBy(s.Stored().Members(), regularRole) {
		role := s.RoleByID(regularRole(holders[0]))
		byRole[role.ID] = newPeers(role, holders)
	}
	return byRole
}

func newPeers(role *rbac.Role, holders []*rbac.Member) *peers {
	p := &peers{role, len(holders), &rbac.Member{Role: role.ID}, map[placed]int{}, map[override]custom{}}
	counts := map[placed]int{}
	for _, m := range holders {
		for _, v := range p.valuesOf(m) {
			if counts[v]++; p.isMost(counts[v]) {
				p.typical.SetValue(v.Cell, v.Value)
			}
		}
	}
	departures := lists.Map(holders, p.departures)
	for _, v := range slices.Concat(departures...) {
		p.sharers[v]++
	}
	for _, ofOneHolder := range departures {
		for _, alike := range lists.GroupBy(ofOneHolder, placed.override) {
			c := p.customs[alike[0].override()]
			c.widths = append(c.widths, len(alike))
			if slices.ContainsFunc(alike, p.isAlone) {
				c.loners++
			}
			p.customs[alike[0].override()] = c
		}
	}
	for _, c := range p.customs {
		slices.Sort(c.widths)
	}
	return p
}

func (p *peers) isMost(holders int) bool { return holders > 1 && 2*holders > p.count }
func (p *peers) isAlone(v placed) bool   { return p.sharers[v] <= 1 }

// valuesOf lists a member's lasting overrides and tenant roles, without those that only repeat the role in a workspace.
func (p *peers) valuesOf(m *rbac.Member) (values []placed) {
	for _, layer := range m.Layers {
		if layer.Role != 0 {
			values = append(values, placed{rbac.Cell{Place: layer.Place, IsRole: true}, rbac.Value{Role: layer.Role}})
		}
		for permission, levels := range layer.Overrides.All() {
			if layer.Place.Tenant != 0 || levels != p.role.Values[permission] {
				cell := rbac.Cell{Place: layer.Place, Permission: permission}
				values = append(values, placed{cell, rbac.Value{Overridden: true, Levels: levels}})
			}
		}
	}
	return values
}

// departures lists the values in workspaces in which a member differs from the typical member. The zero Value means
// that they have what the role gives.
func (p *peers) departures(m *rbac.Member) (departures []placed) {
	isSet := map[rbac.Cell]bool{}
	for _, v := range p.valuesOf(m) {
		if isSet[v.Cell] = true; p.typical.Value(v.Cell) != v.Value {
			departures = append(departures, v)
		}
	}
	for _, v := range p.valuesOf(p.typical) {
		if !isSet[v.Cell] {
			departures = append(departures, placed{Cell: v.Cell})
		}
	}
	return slices.DeleteFunc(departures, func(v placed) bool { return v.Place.Tenant != 0 })
}

// usualFor returns the member with whom a holder is compared: the typical member, with the holder's own share of the
// role's customs. An override is no such share if the holder has it in over twice as many workspaces as is usual, or
// in a workspace where no other holder has it, unless a quarter of the holders are alone somewhere too.
func (p *peers) usualFor(m *rbac.Member) *rbac.Member {
	usual := p.typical.Clone()
	for _, alike := range lists.GroupBy(p.departures(m), placed.override) {
		c := p.customs[alike[0].override()]
		if !p.isMost(len(c.widths)) || len(alike) > 2*c.widths[(len(c.widths)-1)/2] {
			continue
		}
		isUsualToBeAlone := c.loners > 1 && 4*c.loners >= p.count
		for _, v := range alike {
			if isUsualToBeAlone || !p.isAlone(v) {
				usual.SetValue(v.Cell, v.Value)
			}
		}
	}
	return usual
}
