package steps

import (
	"cmp"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

func (p *planner) roles() {
	holders := p.holders()
	for _, role := range p.now.Roles() {
		old := p.then.RoleByID(p.oldID[role.ID])
		switch {
		case role.Predefined():
		case old == nil:
			settings := settingsBetween(rbac.FullValues(), role.Values)
			ending := ", so set:"
			if len(settings) == 0 {
				ending = ", and stays so."
			}
			s := p.add(addRoles, rolesScreen, roleCommand("create", role, settings),
				"Add the custom role %s. It starts with everything%s", role.Name, ending)
			s.Values, s.does = lists.Map(settings, permissionValue), creates
		case old.Values != role.Values:
			settings := settingsBetween(old.Values, role.Values)
			s := p.add(give, rolesScreen, roleCommand("set", role, settings), "In the role %s, set:", role.Name)
			s.Values, s.members = lists.Map(settings, permissionValue), append([]rbac.ID{}, holders[role.ID]...)
			for _, setting := range settings {
				s.addChange(setting.Permission, boundsOf(old.Values[setting.Permission]), boundsOf(setting.Levels))
			}
			s.phase = s.phaseOf(false, false)
		}
	}
	for _, old := range p.then.Roles() {
		if name := cmp.Or(p.spareRoleNames[old.ID], old.Name); p.newID[old.ID] == 0 {
			command := fault.Command{"role", "delete", string(name), "--yes"}
			if heir := p.heirOf(old.ID); heir != nil {
				command = append(command, "--reassign", string(heir.Name))
			}
			s := p.add(deleteRoles, rolesScreen, command, "Delete the role %s.", name)
			s.does = removes
		}
	}
}

func roleCommand(verb string, role *rbac.Role, settings []rbac.Setting) fault.Command {
	return append(fault.Command{"role", verb, string(role.Name)}, lists.Map(settings, rbac.Setting.String)...)
}

func settingsBetween(old, now rbac.Values) (settings []rbac.Setting) {
	for p, levels := range now.All() {
		if levels != old[p] {
			settings = append(settings, rbac.Setting{Permission: p, Op: rbac.Assign, Levels: levels})
		}
	}
	return settings
}

// holders lists for each role the members who hold it, then or now, as a tenant role too.
func (p *planner) holders() map[rbac.ID][]rbac.ID {
	holders := map[rbac.ID][]rbac.ID{}
	for _, m := range p.team {
		roles := m.Roles()
		if old := p.oldMember(m); old != nil {
			roles = append(roles, lists.Map(old.Roles(), func(id rbac.ID) rbac.ID { return p.newID[id] })...)
		}
		slices.Sort(roles)
		for _, role := range slices.Compact(roles) {
			holders[role] = append(holders[role], m.ID)
		}
	}
	return holders
}

// roleValues lists what a role gives for a permission, as it was and as it is. It skips an id that matches no role.
func (p *planner) roleValues(permission rbac.Permission, then, now rbac.ID) (values []rbac.Levels) {
	for _, role := range [...]*rbac.Role{p.then.RoleByID(then), p.now.RoleByID(now)} {
		if role != nil {
			values = append(values, role.Values[permission])
		}
	}
	return values
}
