package edit

import (
	"cmp"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

func (a *applier) members() {
	entries := lists.Map(a.edit.Members, func(spec MemberSpec) entryName {
		return entryName{Mention{rbac.Name(spec.Email), spec.Line}, rbac.Name(spec.RenamedFrom)}
	})
	identities := a.identify(rbac.KindMember, entries, func(name rbac.Name) (found identity) {
		if m := a.work.FindMember(rbac.Email(name)); m != nil {
			return identity{m.ID, rbac.Name(m.Email)}
		}
		return found
	})
	for i, spec := range a.edit.Members {
		a.member(&rbac.Member{ID: identities[i].id, Email: rbac.Email(identities[i].name), Name: spec.Name}, spec)
	}
}

func (a *applier) member(m *rbac.Member, spec MemberSpec) {
	if spec.Role.Name == "" {
		a.check(spec.Line, fault.Invalidf("%s has no role", spec.Email).WithHint("Add one, such as role: Readonly"))
	}
	if old := a.work.draft.MemberByID(m.ID); old != nil {
		m.Temporary = slices.Clone(old.Temporary)
	}
	// A member whose role is in error still goes in, or each expectation about them would be an error too.
	m.Role = cmp.Or(a.roleID(spec.Role), rbac.Suspended)
	for _, layer := range spec.Layers {
		if place, ok := a.place(layer); ok {
			m.SetLayer(rbac.Layer{Place: place.ID(), Role: a.roleID(layer.Role), Overrides: layer.Overrides})
		}
	}
	a.check(spec.Line, a.work.put(m, noCell))
	a.listed[m.ID] = true
}

// roleID returns 0 if no role is named, or if the name is in error.
func (a *applier) roleID(mention Mention) rbac.ID {
	if mention.Name == "" {
		return 0
	}
	role, err := a.now.Role(mention.Name)
	if old := a.work.FindRole(mention.Name); old != nil && (err != nil || a.prunes(role)) {
		err = a.gone(rbac.KindRole, old.ID, old.Name)
	}
	if !a.check(mention.Line, err) {
		return 0
	}
	return role.ID
}

func (a *applier) place(layer LayerSpec) (rbac.Place, bool) {
	workspace, err := a.now.Workspace(layer.Workspace.Name)
	if old := a.work.FindWorkspace(layer.Workspace.Name); err != nil && old != nil {
		err = a.gone(rbac.KindWorkspace, old.ID, old.Name)
	}
	if !a.check(layer.Workspace.Line, err) || layer.Tenant.Name == "" {
		return rbac.Place{Workspace: workspace}, err == nil
	}
	tenant, err := a.now.Tenant(workspace, layer.Tenant.Name)
	if old := a.work.FindTenant(workspace.ID, layer.Tenant.Name); err != nil && old != nil {
		err = a.gone(rbac.KindTenant, old.ID, old.Name)
	}
	return rbac.Place{Workspace: workspace, Tenant: tenant}, a.check(layer.Tenant.Line, err)
}
