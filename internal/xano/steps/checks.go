package steps

import (
	"cmp"
	"slices"

	"permctl/internal/model/rbac"
)

// checks turns the doubts into steps, each with the condition on which it is needed. They are made by
// planning from teams that Xano may have in the worst case. What must exist comes first, under today's name.
func (d *doubts) checks() ([]Step, error) {
	checks := d.renamesBack()
	for _, worst := range []struct {
		team      func(*rbac.Draft) (bool, error)
		condition func(*Step)
	}{
		{d.removeMissing, ifMissing},
		{d.addStrays, d.ifStray},
	} {
		draft := d.now.Frozen().Draft()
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
		for _, s := range (&planner{pairing: pair(team.InForce(), d.now), notesOld: true}).plan() {
			worst.condition(&s)
			checks = append(checks, s)
		}
	}
	return checks, nil
}

// roleName returns a role's name today or, if it is gone, its last.
func (d *doubts) roleName(id rbac.ID) rbac.Name {
	if role := d.now.RoleByID(id); role != nil {
		return role.Name
	}
	return d.things[id].lastName
}

// removeMissing takes out of today's team all that an earlier list may have had removed.
func (d *doubts) removeMissing(draft *rbac.Draft) (bool, error) {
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

// addStrays gives today's team every value that it had in between, and every thing that came and went.
func (d *doubts) addStrays(draft *rbac.Draft) (bool, error) {
	g := ghosts{doubts: d, draft: draft}
	for _, t := range slices.Backward(d.order) {
		g.addIfStray(t)
	}
	for address, value := range d.fields {
		g.check(draft.Revert([]rbac.Change{{Address: address, Before: value, After: value}}))
	}
	for _, m := range d.team {
		if len(d.cells[m.ID]) == 0 {
			continue
		}
		stray := draft.MemberByID(m.ID).Clone()
		for cell, values := range d.cells[m.ID] {
			value := values[0]
			if value.Role != 0 && d.now.RoleByID(value.Role) == nil {
				value.Role = g.add(rbac.KindRole, 0, d.roleName(value.Role))
			}
			stray.SetValue(cell, value)
		}
		g.check(draft.PutMember(stray))
	}
	return g.added || len(d.fields)+len(d.cells) > 0, g.err
}

// ghosts adds to a draft things that today's team does not have.
type ghosts struct {
	*doubts
	draft *rbac.Draft
	added bool
	err   error
}

func (g *ghosts) check(err error) { g.err = cmp.Or(g.err, err) }

// addIfStray adds a thing under each name that it had, unless a step removes it anyway, or it is one of today's.
func (g *ghosts) addIfStray(t *thing) {
	if nameIn(g.now, t.id) != "" || nameIn(g.then, t.id) != "" || t.wasPulled {
		return
	}
	for _, name := range t.names {
		if g.findToday(t, name) != 0 {
			continue
		}
		var workspace rbac.ID
		if t.kind == rbac.KindTenant {
			workspace = g.today(t.workspace)
			if workspace == 0 { // a workspace cannot be deleted while the tenant is in it
				workspace = g.add(rbac.KindWorkspace, 0, g.things[t.workspace].lastName)
			}
		}
		if old := find(&g.then.Team, t.kind, g.was[workspace], name); old == 0 || g.is[old] != 0 {
			g.add(t.kind, workspace, name)
			g.leftByTemporary = g.leftByTemporary || t.wasTemporary
		}
	}
}

// add returns the id of the thing with a name, which it makes if the draft has none.
func (g *ghosts) add(kind rbac.Kind, workspace rbac.ID, name rbac.Name) rbac.ID {
	if id := find(&g.draft.Peek().Team, kind, workspace, name); id != 0 {
		return id
	}
	g.added = true
	switch kind {
	case rbac.KindWorkspace:
		g.check(g.draft.PutWorkspace(&rbac.Workspace{Name: name}))
	case rbac.KindTenant:
		settings := rbac.DefaultTenantSettings()
		g.check(g.draft.PutTenant(&rbac.Tenant{Workspace: workspace, Name: name, TenantSettings: settings}))
	case rbac.KindRole:
		g.check(g.draft.PutRole(&rbac.Role{Name: name, Values: rbac.FullValues()}))
	default:
		g.check(g.draft.PutMember(&rbac.Member{Email: rbac.Email(name), Role: rbac.Suspended}))
	}
	return find(&g.draft.Peek().Team, kind, workspace, name)
}
