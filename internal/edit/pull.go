package edit

import (
	"cmp"

	"permctl/internal/english"
	"permctl/internal/rbac"
)

// Pull merges what was read from Xano into the team. It removes nothing, and
// leaves alone all that Xano does not report.
type Pull struct {
	Workspaces []PulledWorkspace `json:"workspaces,omitempty"`

	// The token's member, and what is known of their role's values.
	Email       rbac.Email     `json:"email"`
	Name        string         `json:"name,omitempty"`
	Role        rbac.Name      `json:"role"`
	Permissions rbac.Overrides `json:"permissions,omitzero"`
}

// PulledWorkspace is a workspace in Xano.
type PulledWorkspace struct {
	Name    rbac.Name      `json:"name"`
	Tenants []PulledTenant `json:"tenants,omitempty"`
}

// PulledTenant is a tenant in Xano.
type PulledTenant struct {
	Name rbac.Name `json:"name"`
	TenantPatch
}

// Scope needs everyone, since a role or a tenant may change.
func (Pull) Scope() rbac.Scope { return rbac.Everything() }

func (e Pull) apply(w *work) error {
	w.label = "xano pull: "
	w.tolerateNames() // they are Xano's, and cannot be corrected here
	for _, workspace := range e.Workspaces {
		if err := workspace.merge(w); err != nil {
			return err
		}
	}
	role, err := e.mergeRole(w)
	if err != nil {
		return err
	}
	m := &rbac.Member{Email: e.Email}
	if old := w.FindMember(e.Email); old != nil {
		m = old.Clone()
	}
	m.Role, m.Name = role.ID, cmp.Or(e.Name, m.Name)
	return w.draft.PutMember(m)
}

func (p PulledWorkspace) merge(w *work) error {
	workspace := w.FindWorkspace(p.Name)
	if workspace == nil {
		workspace = &rbac.Workspace{Name: p.Name}
		if err := w.draft.PutWorkspace(workspace); err != nil {
			return err
		}
	}
	for _, pulled := range p.Tenants {
		tenant := rbac.Tenant{Workspace: workspace.ID, Name: pulled.Name, TenantSettings: rbac.DefaultTenantSettings()}
		patch(&tenant, w.FindTenant(workspace.ID, pulled.Name))
		tenant.TenantSettings = pulled.over(tenant.TenantSettings)
		if err := w.draft.PutTenant(&tenant); err != nil {
			return err
		}
	}
	return nil
}

func (e Pull) mergeRole(w *work) (*rbac.Role, error) {
	role, old := &rbac.Role{Name: e.Role}, w.FindRole(e.Role)
	patch(role, old)
	var differing []string
	for p, levels := range e.Permissions.All() {
		if role.Values[p] != levels {
			role.Values[p], differing = levels, append(differing, p.String()+"="+p.Format(levels))
		}
	}
	if old == nil || !old.Predefined() {
		return role, w.draft.PutRole(role)
	}
	if len(differing) > 0 {
		w.warn("in Xano the role %s differs from the predefined one that permctl answers with: it has %s", old.Name, english.Some(differing, 8))
	}
	return old, nil
}
