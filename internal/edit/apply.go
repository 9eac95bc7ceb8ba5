package edit

import (
	"cmp"
	"slices"

	"permctl/internal/expect"
	"permctl/internal/fault"
	"permctl/internal/rbac"
)

// Apply makes everything that a team lists match it exactly. With Prune, it also
// removes what is not listed, in the sections that the team has.
type Apply struct {
	Team
	Prune bool `json:"prune,omitempty"`
}

// Scope needs the whole team.
func (Apply) Scope() rbac.Scope { return rbac.Everything() }

func (e Apply) apply(w *work) error {
	w.label = "apply: "
	a := applier{edit: e, work: w, listed: map[rbac.ID]bool{}, problems: slices.Clone(e.Problems)}
	if e.Instance != nil {
		a.check(0, w.draft.SetInstance(*e.Instance))
	}
	for _, spec := range e.Workspaces {
		a.workspace(spec)
	}
	for _, spec := range e.Roles {
		a.role(spec)
	}
	if e.Prune && e.Workspaces != nil {
		a.prunePlaces()
	}
	a.now = w.draft.Peek()
	for _, spec := range e.Members {
		a.member(spec)
	}
	if e.Prune && e.Members != nil {
		a.pruneMembers()
	}
	if e.Prune && e.Roles != nil {
		a.pruneRoles()
	}
	if after, err := w.draft.Finish(); err == nil {
		w.expectations, err = expect.Check(after, e.Expect)
		a.check(0, err)
	}
	return a.problems.Err()
}

// applier goes on past each problem, so that one run reports them all.
type applier struct {
	edit     Apply
	work     *work
	now      *rbac.State // the draft, once its workspaces, tenants and roles are in
	listed   map[rbac.ID]bool
	problems fault.Problems
}

func (a *applier) check(line int, err error) bool { return !a.problems.Add(a.edit.at(line), err) }

func (a *applier) workspace(spec WorkspaceSpec) {
	workspace := &rbac.Workspace{Name: spec.Name, Marketplace: spec.Marketplace}
	if old := a.work.FindWorkspace(spec.Name); old != nil {
		workspace.ID, workspace.Name = old.ID, old.Name
	}
	if !a.check(spec.Line, a.work.draft.PutWorkspace(workspace)) {
		return
	}
	a.listed[workspace.ID] = true
	for _, spec := range spec.Tenants {
		tenant := &rbac.Tenant{Workspace: workspace.ID, Name: spec.Name, TenantSettings: spec.TenantSettings}
		if old := a.work.FindTenant(workspace.ID, spec.Name); old != nil {
			tenant.ID, tenant.Name = old.ID, old.Name
		}
		a.check(spec.Line, a.work.draft.PutTenant(tenant))
		a.listed[tenant.ID] = true
	}
}

func (a *applier) role(spec RoleSpec) {
	role := &rbac.Role{Name: spec.Name, Description: spec.Description, Values: spec.Values}
	if old := a.work.FindRole(spec.Name); old != nil {
		role.ID, role.Name = old.ID, old.Name
	}
	a.check(spec.Line, a.work.draft.PutRole(role))
	a.listed[role.ID] = true
}

func (a *applier) member(spec MemberSpec) {
	m := &rbac.Member{Email: spec.Email, Name: spec.Name}
	if old := a.work.FindMember(spec.Email); old != nil {
		m.ID, m.Email = old.ID, old.Email
	}
	if spec.Role.Name == "" {
		a.check(spec.Line, fault.Invalidf("%s has no role", spec.Email).WithHint("Add one, such as role: Readonly"))
	}
	// A member whose role is in error still goes in, or each expectation about them would be an error too.
	m.Role = cmp.Or(a.roleID(spec.Role), rbac.Suspended)
	for _, layer := range spec.Layers {
		if place, ok := a.place(layer); ok {
			m.SetLayer(rbac.Layer{Place: place.ID(), Role: a.roleID(layer.Role), Overrides: layer.Overrides})
		}
	}
	a.check(spec.Line, a.work.draft.PutMember(m))
	a.listed[m.ID] = true
}

// roleID returns 0 where no role is named, or it is in error.
func (a *applier) roleID(mention Mention) rbac.ID {
	if mention.Name == "" {
		return 0
	}
	role, err := a.now.Role(mention.Name)
	if err == nil && a.prunes(role) {
		err = pruned(rbac.KindRole, role.Name)
	}
	if !a.check(mention.Line, err) {
		return 0
	}
	return role.ID
}

func (a *applier) place(layer LayerSpec) (rbac.Place, bool) {
	workspace, err := a.now.Workspace(layer.Workspace.Name)
	if err != nil && a.work.FindWorkspace(layer.Workspace.Name) != nil {
		err = pruned(rbac.KindWorkspace, layer.Workspace.Name)
	}
	if !a.check(layer.Workspace.Line, err) || layer.Tenant.Name == "" {
		return rbac.Place{Workspace: workspace}, err == nil
	}
	tenant, err := a.now.Tenant(workspace, layer.Tenant.Name)
	if err != nil && a.work.FindTenant(workspace.ID, layer.Tenant.Name) != nil {
		err = pruned(rbac.KindTenant, layer.Tenant.Name)
	}
	return rbac.Place{Workspace: workspace, Tenant: tenant}, a.check(layer.Tenant.Line, err)
}

func pruned(kind rbac.Kind, name rbac.Name) error {
	return fault.Refusedf("%s %q is not listed, so --prune would remove it", kind, name).
		WithHint("List it, or drop this reference.")
}

func (a *applier) prunePlaces() {
	var gone []rbac.Place
	for _, place := range a.work.Places()[1:] {
		if id := place.ID(); !a.listed[cmp.Or(id.Tenant, id.Workspace)] {
			gone = append(gone, place)
		}
	}
	a.work.draft.RemovePlaces(gone...)
}

func (a *applier) pruneMembers() {
	for _, m := range a.work.Members() {
		if !a.listed[m.ID] {
			a.work.draft.RemoveMember(m.ID)
		}
	}
}

func (a *applier) prunes(role *rbac.Role) bool {
	return a.edit.Prune && a.edit.Roles != nil && !role.Predefined() && !a.listed[role.ID]
}

func (a *applier) pruneRoles() {
	members := a.now.Members()
	for _, role := range a.work.Roles() {
		if !a.prunes(role) {
			continue
		}
		if holders := holdersAnywhere(members, role); len(holders) > 0 {
			a.check(0, stillHeld(role, holders).WithHint("List the role, or list them with another."))
		} else {
			a.check(0, a.work.draft.RemoveRole(role.ID))
		}
	}
}
