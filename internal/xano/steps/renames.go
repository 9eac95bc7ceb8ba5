package steps

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// renaming is an entity's name then and now. The new name is empty for a role that is still to be deleted.
type renaming struct {
	id       rbac.ID // in the earlier team
	from, to rbac.Name
}

// renameEntities comes early, so that all later steps use today's names.
func (p *planner) renameEntities() {
	var workspaces, roles []renaming
	for _, w := range p.now.Workspaces() {
		if old := p.oldPlace(rbac.PlaceID{Workspace: w.ID}).Workspace; old != nil {
			workspaces = append(workspaces, renaming{old.ID, old.Name, w.Name})
		}
	}
	renameInOrder(workspaces, p.now.WorkspaceNames(), func(r renaming) {
		command := fault.Command{"workspace", "rename", string(r.from), string(r.to)}
		s := p.add(rename, workspacesScreen, command, "Rename the workspace %s to %s.", r.from, r.to)
		s.does = renames
	})
	for _, w := range p.now.Workspaces() {
		var tenants []renaming
		for _, t := range p.now.Tenants(w) {
			if old := p.oldPlace(rbac.PlaceID{Tenant: t.ID}).Tenant; old != nil {
				tenants = append(tenants, renaming{old.ID, old.Name, t.Name})
			}
		}
		renameInOrder(tenants, p.now.TenantNames(w), func(r renaming) {
			command := fault.Command{"tenant", "rename", string(r.from), string(r.to), "-w", string(w.Name)}
			s := p.add(rename, editTenantScreen, command, "In %s, rename the tenant %s to %s.", w.Name, r.from, r.to)
			s.does = renames
		})
	}
	for _, old := range p.then.Roles() {
		roles = append(roles, renaming{old.ID, old.Name, cmp.Or(p.now.RoleByID(p.newID[old.ID]), &rbac.Role{}).Name})
	}
	p.spareRoleNames = map[rbac.ID]rbac.Name{}
	renameInOrder(roles, p.now.RoleNames(), func(r renaming) {
		p.spareRoleNames[r.id] = r.to
		command := fault.Command{"role", "rename", string(r.from), string(r.to)}
		s := p.add(rename, rolesScreen, command, "Rename the role %s to %s.", r.from, r.to)
		s.does = renames
	})
}

// renameInOrder calls do for each renaming, in an order in which each new name is free. An entity first gets a spare
// name if it swaps names with another entity, or if it is to be deleted and another entity needs its name.
func renameInOrder(renamings []renaming, final []rbac.Name, do func(renaming)) {
	holder := map[rbac.Key]*renaming{}
	for i := range renamings {
		holder[rbac.KeyOf(renamings[i].from)] = &renamings[i]
	}
	move := func(r *renaming, to rbac.Name) {
		do(renaming{r.id, r.from, to})
		delete(holder, rbac.KeyOf(r.from))
		r.from, holder[rbac.KeyOf(to)] = to, r
	}
	spareName := func() rbac.Name {
		for n := 1; ; n++ {
			name := rbac.Name(fmt.Sprint("renaming-", n))
			isSame := func(other rbac.Name) bool { return rbac.KeyOf(other) == rbac.KeyOf(name) }
			if holder[rbac.KeyOf(name)] == nil && !slices.ContainsFunc(final, isSame) {
				return name
			}
		}
	}
	waiting := map[*renaming]bool{}
	var giveNewName func(*renaming)
	giveNewName = func(r *renaming) {
		if r.to == "" || r.from == r.to {
			return
		}
		waiting[r] = true
		switch other := holder[rbac.KeyOf(r.to)]; {
		case other == nil || other == r:
		case waiting[other] || other.to == "":
			move(other, spareName())
		default:
			giveNewName(other)
		}
		move(r, r.to)
	}
	for i := range renamings {
		giveNewName(&renamings[i])
	}
}
