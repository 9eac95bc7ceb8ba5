package steps

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// renaming is one thing's name then and now. The new name is empty for a role that is still to be deleted.
type renaming struct {
	id       rbac.ID // in the earlier team
	from, to rbac.Name
}

// renameThings comes early, so that all later steps use today's names.
func (p *planner) renameThings() {
	var workspaces, roles []renaming
	for _, w := range p.now.Workspaces() {
		if old := p.oldPlace(rbac.PlaceID{Workspace: w.ID}).Workspace; old != nil {
			workspaces = append(workspaces, renaming{old.ID, old.Name, w.Name})
		}
	}
	inOrder(workspaces, p.now.WorkspaceNames(), func(r renaming) {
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
		inOrder(tenants, p.now.TenantNames(w), func(r renaming) {
			command := fault.Command{"tenant", "rename", string(r.from), string(r.to), "-w", string(w.Name)}
			s := p.add(rename, editTenantScreen, command, "In %s, rename the tenant %s to %s.", w.Name, r.from, r.to)
			s.does = renames
		})
	}
	for _, old := range p.then.Roles() {
		roles = append(roles, renaming{old.ID, old.Name, cmp.Or(p.now.RoleByID(p.is[old.ID]), &rbac.Role{}).Name})
	}
	p.aside = map[rbac.ID]rbac.Name{}
	inOrder(roles, p.now.RoleNames(), func(r renaming) {
		p.aside[r.id] = r.to
		command := fault.Command{"role", "rename", string(r.from), string(r.to)}
		s := p.add(rename, rolesScreen, command, "Rename the role %s to %s.", r.from, r.to)
		s.does = renames
	})
}

// inOrder passes on the renamings so that each name is free when it is given. If two things swap names,
// or a thing that is to be deleted has a name that is wanted, a thing is first renamed to a spare name.
func inOrder(things []renaming, final []rbac.Name, do func(renaming)) {
	holder := map[rbac.Key]*renaming{}
	for i := range things {
		holder[rbac.KeyOf(things[i].from)] = &things[i]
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
	var settle func(*renaming)
	settle = func(r *renaming) {
		if r.to == "" || r.from == r.to {
			return
		}
		waiting[r] = true
		switch other := holder[rbac.KeyOf(r.to)]; {
		case other == nil || other == r:
		case waiting[other] || other.to == "":
			move(other, spareName())
		default:
			settle(other)
		}
		move(r, r.to)
	}
	for i := range things {
		settle(&things[i])
	}
}
