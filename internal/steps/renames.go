package steps

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/fault"
	"permctl/internal/rbac"
)

// renaming is one thing's name then and now. The new name is empty for a role that is still to be deleted.
type renaming struct {
	id       rbac.ID // of then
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
		p.add(rename, workspacesScreen, fault.Command{"workspace", "rename", string(r.from), string(r.to)}, "Rename the workspace %s to %s.", r.from, r.to).does = renames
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
			p.add(rename, editTenantScreen, command, "In %s, rename the tenant %s to %s.", w.Name, r.from, r.to).does = renames
		})
	}
	for _, old := range p.then.Roles() {
		roles = append(roles, renaming{old.ID, old.Name, cmp.Or(p.now.RoleByID(p.is[old.ID]), &rbac.Role{}).Name})
	}
	p.aside = map[rbac.ID]rbac.Name{}
	inOrder(roles, p.now.RoleNames(), func(r renaming) {
		p.aside[r.id] = r.to
		p.add(rename, rolesScreen, fault.Command{"role", "rename", string(r.from), string(r.to)}, "Rename the role %s to %s.", r.from, r.to).does = renames
	})
}

// inOrder passes on the renamings so that each name is free when it is given. Where
// two things swap names, or one that is to go has a name that is wanted, one moves aside first.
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
			if holder[rbac.KeyOf(name)] == nil && !slices.ContainsFunc(final, func(other rbac.Name) bool { return rbac.KeyOf(other) == rbac.KeyOf(name) }) {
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
