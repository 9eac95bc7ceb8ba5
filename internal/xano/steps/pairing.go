package steps

import (
	"cmp"
	"slices"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// pairing matches each workspace, tenant, role and member of the earlier team with its counterpart in the later team.
//
// A workspace, tenant or role is paired by id, or else with a deleted entity of the same name: creating the entity
// again would give the same access, and deleting a workspace in Xano destroys its data. A member is paired by email
// first, since Xano identifies an account by its email.
type pairing struct {
	then, now      *rbac.State
	team           []*rbac.Member      // now, by email
	workspaceNames []rbac.Name         // now
	oldID, newID   map[rbac.ID]rbac.ID // oldID maps today's ids to the earlier ids, and newID maps them back
}

func pair(then, now *rbac.State) *pairing {
	p := &pairing{
		then: then, now: now, team: now.Members(), workspaceNames: now.WorkspaceNames(),
		oldID: map[rbac.ID]rbac.ID{}, newID: map[rbac.ID]rbac.ID{},
	}
	for _, m := range p.team {
		if old := then.FindMember(m.Email); old != nil {
			p.link(old.ID, m.ID)
		}
	}
	for _, m := range p.team {
		if then.MemberByID(m.ID) != nil {
			p.link(m.ID, m.ID)
		}
	}
	for _, r := range now.Roles() {
		if then.RoleByID(r.ID) != nil {
			p.link(r.ID, r.ID)
		}
	}
	for _, place := range now.Places()[1:] {
		if id := place.ID(); then.HasPlace(id) {
			p.link(cmp.Or(id.Tenant, id.Workspace), cmp.Or(id.Tenant, id.Workspace))
		}
	}
	p.linkByName()
	return p
}

func (p *pairing) linkByName() {
	for _, r := range p.now.Roles() {
		if old := p.then.FindRole(r.Name); old != nil {
			p.link(old.ID, r.ID)
		}
	}
	for _, w := range p.now.Workspaces() {
		if old := p.then.FindWorkspace(w.Name); old != nil {
			p.link(old.ID, w.ID)
		}
		for _, t := range p.now.Tenants(w) {
			if old := p.then.FindTenant(p.oldID[w.ID], t.Name); old != nil {
				p.link(old.ID, t.ID)
			}
		}
	}
}

// link pairs two entities, unless either has a partner already.
func (p *pairing) link(old, id rbac.ID) {
	if p.newID[old] == 0 && p.oldID[id] == 0 {
		p.newID[old], p.oldID[id] = id, old
	}
}

// oldMember returns a member as they were, or nil for a new member.
func (p *pairing) oldMember(m *rbac.Member) *rbac.Member { return p.then.MemberByID(p.oldID[m.ID]) }

// oldPlace returns a place as it was. A part that is new is nil.
func (p *pairing) oldPlace(place rbac.PlaceID) rbac.Place {
	return p.then.PlaceByID(rbac.PlaceID{Workspace: p.oldID[place.Workspace], Tenant: p.oldID[place.Tenant]})
}

// isNew reports whether any of the ids belongs to a new entity. It ignores an id of 0.
func (p *pairing) isNew(ids ...rbac.ID) bool {
	return slices.ContainsFunc(ids, func(id rbac.ID) bool { return id != 0 && p.oldID[id] == 0 })
}

// layerPair is a member's layer at a place that exists now, as it was and as it is.
// The old layer has the earlier team's ids.
type layerPair struct {
	member   *rbac.Member
	old, now rbac.Layer
}

// layerPairs yields the layers of today's members, and those that they have lost at places that remain.
func (p *pairing) layerPairs(yield func(layerPair) bool) {
	for _, m := range p.team {
		before := map[rbac.PlaceID]rbac.Layer{}
		places := lists.Map(m.Layers, func(l rbac.Layer) rbac.PlaceID { return l.Place })
		for _, old := range cmp.Or(p.oldMember(m), &rbac.Member{}).Layers {
			place := rbac.PlaceID{Workspace: p.newID[old.Place.Workspace], Tenant: p.newID[old.Place.Tenant]}
			if place.Workspace == 0 || place.Tenant == 0 && old.Place.Tenant != 0 {
				continue
			}
			before[place] = old
			if m.Layer(place) == (rbac.Layer{Place: place}) {
				places = append(places, place)
			}
		}
		for _, place := range places {
			if !yield(layerPair{m, before[place], m.Layer(place)}) {
				return
			}
		}
	}
}
