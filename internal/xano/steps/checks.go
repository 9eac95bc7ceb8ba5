package steps

import (
	"cmp"
	"slices"

	"permctl/internal/model/rbac"
)

// checks turns the possible drift into steps, each with the condition under which it is needed. It plans from the two
// worst teams that Xano may have: a team with entities missing, and a team with leftovers. The checks that restore
// names and entities come first, so that the later checks can use today's names.
func (d *possibleDrift) checks() ([]Step, error) {
	checks := d.renamesBack()
	for _, worst := range []struct {
		team      func(*rbac.Draft) (bool, error)
		condition func(*Step)
	}{
		{d.removeMissing, ifMissing},
		{d.addLeftovers, d.ifLeftOver},
	} {
		draft := d.now.AsLasting().Draft()
		draft.Tolerate = func(error) {} // the names were accepted when they were given
		differs, err := worst.team(draft)
		if err != nil {
			return nil, err
		}
		if !differs {
			continue
		}
		team, err := draft.Finish()
		if err != nil {
			return nil, err
		}
		for _, s := range (&planner{pairing: pair(team.InForce(), d.now), recordsOldValues: true}).plan() {
			worst.condition(&s)
			checks = append(checks, s)
		}
	}
	return checks, nil
}

// roleName returns a role's name today or, if the role is gone, its last name.
func (d *possibleDrift) roleName(id rbac.ID) rbac.Name {
	if role := d.now.RoleByID(id); role != nil {
		return role.Name
	}
	return d.entities[id].lastName
}

// removeMissing takes out of today's team every entity that an earlier list may have asked to remove.
func (d *possibleDrift) removeMissing(draft *rbac.Draft) (bool, error) {
	if len(d.missing) == 0 {
		return false, nil
	}
	for _, m := range d.team {
		if d.missing[m.ID] {
			draft.RemoveMember(m.ID)
			continue
		}
		m = draft.MemberByID(m.ID).Clone()
		for _, role := range m.Roles() {
			if d.missing[role] {
				m.ReplaceRole(role, rbac.Suspended, d.now.Time) // so that a step gives the role back
			}
		}
		if err := draft.PutMember(m); err != nil {
			return false, err
		}
	}
	for _, role := range d.now.Roles() {
		if d.missing[role.ID] {
			_ = draft.RemoveRole(role.ID) // a predefined role is never missing
		}
	}
	draft.RemovePlaces(slices.DeleteFunc(d.now.Places(), func(place rbac.Place) bool {
		return !d.missing[cmp.Or(place.ID().Tenant, place.ID().Workspace)]
	})...)
	return true, nil
}

// addLeftovers adds to today's team every value that the team has had since the mark, and every entity that was created
// and deleted again.
func (d *possibleDrift) addLeftovers(draft *rbac.Draft) (bool, error) {
	deleted := deletedEntities{possibleDrift: d, draft: draft}
	for _, t := range slices.Backward(d.entityOrder) {
		deleted.addIfLeftOver(t)
	}
	for address, value := range d.fields {
		deleted.keepError(draft.Revert([]rbac.Change{{Address: address, Before: value, After: value}}))
	}
	for _, m := range d.team {
		if len(d.cells[m.ID]) == 0 {
			continue
		}
		member := draft.MemberByID(m.ID).Clone()
		for cell, values := range d.cells[m.ID] {
			value := values[0]
			if value.Role != 0 && d.now.RoleByID(value.Role) == nil {
				value.Role = deleted.add(rbac.KindRole, 0, d.roleName(value.Role))
			}
			member.SetValue(cell, value)
		}
		deleted.keepError(draft.PutMember(member))
	}
	return deleted.added || len(d.fields)+len(d.cells) > 0, deleted.err
}

// deletedEntities puts back into a draft the entities that today's team no longer has.
type deletedEntities struct {
	*possibleDrift
	draft *rbac.Draft
	added bool
	err   error
}

func (d *deletedEntities) keepError(err error) { d.err = cmp.Or(d.err, err) }

// addIfLeftOver adds an entity under each name that it has had. It skips an entity that still exists, and an entity
// that a step removes anyway.
func (d *deletedEntities) addIfLeftOver(t *entity) {
	if nameIn(d.now, t.id) != "" || nameIn(d.then, t.id) != "" || t.wasPulled {
		return
	}
	for _, name := range t.names {
		if d.findCurrent(t, name) != 0 {
			continue
		}
		var workspace rbac.ID
		if t.kind == rbac.KindTenant {
			workspace = d.currentID(t.workspace)
			if workspace == 0 { // a workspace cannot be deleted while the tenant is in it
				workspace = d.add(rbac.KindWorkspace, 0, d.entities[t.workspace].lastName)
			}
		}
		if old := findID(&d.then.Team, t.kind, d.oldID[workspace], name); old == 0 || d.newID[old] != 0 {
			d.add(t.kind, workspace, name)
			d.leftByTemporary = d.leftByTemporary || t.wasTemporary
		}
	}
}

// add returns the id of the entity with a name, and first creates the entity if the draft lacks it.
func (d *deletedEntities) add(kind rbac.Kind, workspace rbac.ID, name rbac.Name) rbac.ID {
	if id := findID(&d.draft.Peek().Team, kind, workspace, name); id != 0 {
		return id
	}
	d.added = true
	switch kind {
	case rbac.KindWorkspace:
		d.keepError(d.draft.PutWorkspace(&rbac.Workspace{Name: name}))
	case rbac.KindTenant:
		settings := rbac.DefaultTenantSettings()
		d.keepError(d.draft.PutTenant(&rbac.Tenant{Workspace: workspace, Name: name, TenantSettings: settings}))
	case rbac.KindRole:
		d.keepError(d.draft.PutRole(&rbac.Role{Name: name, Values: rbac.FullValues()}))
	default:
		d.keepError(d.draft.PutMember(&rbac.Member{Email: rbac.Email(name), Role: rbac.Suspended}))
	}
	return findID(&d.draft.Peek().Team, kind, workspace, name)
}
