package edit

import (
	"cmp"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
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
	XanoID  rbac.XanoID    `json:"xano_id,omitempty"`
	Tenants []PulledTenant `json:"tenants,omitempty"`
}

// PulledTenant is a tenant in Xano.
type PulledTenant struct {
	Name rbac.Name `json:"name"`
	TenantPatch
}

// HasXanoIDs reports whether any of the workspaces has a Xano id.
func (e Pull) HasXanoIDs() bool {
	return slices.ContainsFunc(e.Workspaces, func(w PulledWorkspace) bool { return w.XanoID != 0 })
}

// WithoutXanoIDs returns the edit as the first release takes it.
func (e Pull) WithoutXanoIDs() Pull {
	e.Workspaces = lists.Map(e.Workspaces, func(w PulledWorkspace) PulledWorkspace {
		return PulledWorkspace{Name: w.Name, Tenants: w.Tenants}
	})
	return e
}

const pullLabel = "xano pull: "

// IsPull reports whether a revision holds what was read from Xano.
func IsPull(e rbac.Entry) bool {
	if e.Edit == "" { // earlier releases recorded only the summary
		return strings.HasPrefix(e.Summary, pullLabel)
	}
	return e.Edit == pullKind
}

// Scope needs everyone, since a role or a tenant may change.
func (Pull) Scope() rbac.Scope { return rbac.Everything() }

func (e Pull) apply(w *work) error {
	w.label = pullLabel
	w.tolerateNames() // they are Xano's, and cannot be corrected here
	if err := e.mergeWorkspaces(w); err != nil {
		return err
	}
	role, err := e.mergeRole(w)
	if err != nil {
		return err
	}
	m := &rbac.Member{Email: e.Email}
	if old := w.FindMember(e.Email); old != nil {
		m = old.Clone()
	}
	m.Name = cmp.Or(e.Name, m.Name)
	mergeOwnRole(w, m, role)
	return w.put(m, noCell)
}

// mergeOwnRole gives a cloned member the role that they have in Xano. It changes nothing while they have a temporary
// role, in force or to come: a temporary role that was carried over to Xano must not come back as a lasting role.
func mergeOwnRole(w *work, m *rbac.Member, role *rbac.Role) {
	if len(m.UnfinishedOn(rbac.OwnRole(), w.Time)) > 0 {
		if inForce := m.RoleAt(rbac.OwnRole(), w.Time); inForce != role.ID {
			w.warn("in Xano %s is %s, and not %s as they are here for now",
				m.Email, role.Name, w.RoleByID(inForce).Name)
		}
		return
	}
	if dates := m.Dates(w.Time); dates.HasEnded() && role.ID != rbac.Suspended {
		w.warn("in Xano %s is still %s, though their end here was on %s; they stay Suspended here",
			m.Email, role.Name, when.UTC(dates.End))
		w.needsDates = true
		return
	}
	i := slices.IndexFunc(m.Temporary, func(t rbac.Temporary) bool {
		return t.Cell == rbac.OwnRole() && t.Role == role.ID
	})
	if i >= 0 && m.Role != role.ID {
		w.warn("in Xano %s is still %s, which here ended on %s; a pull makes it last",
			m.Email, role.Name, when.UTC(m.Temporary[i].Until))
	}
	m.SetRegularRole(role.ID, w.Time)
}

// Match returns the store's workspace for each of Xano's, or nil: the one with its Xano id, or else with its name.
func (e Pull) Match(s *rbac.Team) []*rbac.Workspace {
	matches := lists.Map(e.Workspaces, func(p PulledWorkspace) *rbac.Workspace { return s.WorkspaceInXano(p.XanoID) })
	for i, p := range e.Workspaces {
		if named := s.FindWorkspace(p.Name); matches[i] == nil && !slices.Contains(matches, named) {
			matches[i] = named
		}
	}
	return matches
}

func (e Pull) mergeWorkspaces(w *work) error {
	matches := e.Match(&w.Team)
	for i, old := range matches { // so that two can swap names
		if old != nil && rbac.KeyOf(old.Name) != rbac.KeyOf(e.Workspaces[i].Name) {
			w.draft.ReleaseName(old.ID)
		}
	}
	for i, p := range e.Workspaces {
		workspace := rbac.Workspace{Name: p.Name}
		patch(&workspace, matches[i])
		if holder := w.FindWorkspace(p.Name); holder != nil && !slices.Contains(matches, holder) {
			return fault.Refusedf("Xano now calls workspace %s %q, and the store has another of that name",
				workspace.Name, p.Name).WithHint("Rename or delete that one first.")
		}
		if rbac.KeyOf(workspace.Name) != rbac.KeyOf(p.Name) {
			workspace.Name = p.Name
		}
		if workspace.XanoID != 0 && p.XanoID != 0 && workspace.XanoID != p.XanoID {
			w.warn("%s had the Xano id %s, and has %s there now: it may have been made again, "+
				"or this may be another instance", p.Name, workspace.XanoID, p.XanoID)
		}
		workspace.XanoID = cmp.Or(p.XanoID, workspace.XanoID)
		if err := w.draft.PutWorkspace(&workspace); err != nil {
			return err
		}
		if err := p.mergeTenants(w, workspace.ID); err != nil {
			return err
		}
	}
	return nil
}

func (p PulledWorkspace) mergeTenants(w *work, workspace rbac.ID) error {
	for _, pulled := range p.Tenants {
		tenant := rbac.Tenant{Workspace: workspace, Name: pulled.Name, TenantSettings: rbac.DefaultTenantSettings()}
		patch(&tenant, w.FindTenant(workspace, pulled.Name))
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
			role.Values[p] = levels
			differing = append(differing, p.String()+"="+p.Format(levels))
		}
	}
	if old == nil || !old.Predefined() {
		return role, w.draft.PutRole(role)
	}
	if len(differing) > 0 {
		w.warn("in Xano the role %s differs from the predefined one that permctl answers with: it has %s",
			old.Name, english.Some(differing, 8))
	}
	return old, nil
}
