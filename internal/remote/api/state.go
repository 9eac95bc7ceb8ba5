package api

import (
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// StateRequest asks for a part of the team, now or in the past.
type StateRequest struct {
	Scope Scope  `json:"scope"`
	At    Moment `json:"at,omitzero"`
}

// IsHeavy reports whether the reply grows with the whole team.
func (r StateRequest) IsHeavy() bool { return r.Scope.Everyone }

// Scope is an rbac.Scope.
type Scope struct {
	Everyone  bool             `json:"everyone,omitempty"`
	Members   []rbac.MemberRef `json:"members,omitempty"`
	HoldersOf rbac.Name        `json:"-"` // a client asks for everyone instead
	Narrow    bool             `json:"narrow,omitempty"`
	Workspace rbac.Name        `json:"workspace,omitempty"`

	OneQuestion rbac.Name `json:"-"` // a server has the whole team in memory
}

// Moment is a backend.Moment.
type Moment struct {
	Revision *rbac.Revision `json:"revision,omitempty"`
	Time     *time.Time     `json:"time,omitempty"`
}

// State is an rbac.Snapshot.
type State struct {
	Revision   rbac.Revision `json:"revision"`
	Time       time.Time     `json:"time,omitzero"`
	NextID     rbac.ID       `json:"next_id"`
	Scope      Scope         `json:"scope"`
	Instance   instance      `json:"instance"`
	Workspaces []workspace   `json:"workspaces"`
	Tenants    []tenant      `json:"tenants"`
	Roles      []role        `json:"roles"`
	Members    []member      `json:"members"`
	Admins     int           `json:"admins"`
	Directory  []rbac.Email  `json:"directory,omitempty"`

	FreezeSteps []rbac.FreezeStep `json:"freeze_steps,omitempty"`
}

type instance struct {
	Deployment  rbac.Deployment `json:"deployment"`
	TenantSlots int             `json:"tenant_slots"`
	Tier3Slots  int             `json:"tier3_slots"`
	Clusters    int             `json:"clusters"`
}

type workspace struct {
	ID          rbac.ID     `json:"id"`
	Name        rbac.Name   `json:"name"`
	Marketplace bool        `json:"marketplace"`
	XanoID      rbac.XanoID `json:"xano_id,omitempty"`
}

type tenant struct {
	ID        rbac.ID   `json:"id"`
	Workspace rbac.ID   `json:"workspace"`
	Name      rbac.Name `json:"name"`
	tenantSettings
}

type tenantSettings struct {
	Tier     rbac.Tier     `json:"tier"`
	RBAC     bool          `json:"rbac"`
	ProxyURL rbac.ProxyURL `json:"proxy_url"`
	Active   bool          `json:"active"`
}

type role struct {
	ID          rbac.ID     `json:"id"`
	Name        rbac.Name   `json:"name"`
	Description string      `json:"description"`
	Values      rbac.Values `json:"permissions"`
}

type placeID struct {
	Workspace rbac.ID `json:"workspace,omitempty"`
	Tenant    rbac.ID `json:"tenant,omitempty"`
}

// NewState makes the reply of the state route.
func NewState(s rbac.Snapshot) State {
	return State{
		Revision: s.Revision, Time: s.Time, NextID: s.NextID, Scope: Scope(s.Scope),
		Instance: instance(s.Instance), Admins: s.Admins, Directory: s.Directory, FreezeSteps: s.FreezeSteps,
		Workspaces: lists.Map(s.Workspaces, func(w *rbac.Workspace) workspace {
			return workspace{ID: w.ID, Name: w.Name, Marketplace: w.Marketplace, XanoID: w.XanoID}
		}),
		Tenants: lists.Map(s.Tenants, func(t *rbac.Tenant) tenant {
			return tenant{
				ID: t.ID, Workspace: t.Workspace, Name: t.Name, tenantSettings: tenantSettings(t.TenantSettings),
			}
		}),
		Roles:   lists.Map(s.Roles, func(r *rbac.Role) role { return role(*r) }),
		Members: lists.Map(s.Members, newMember),
	}
}

// Model reverses NewState.
func (s State) Model() rbac.Snapshot {
	return rbac.Snapshot{
		Revision: s.Revision, Time: s.Time, NextID: s.NextID, Scope: rbac.Scope(s.Scope),
		Instance: rbac.Instance(s.Instance), Admins: s.Admins, Directory: s.Directory, FreezeSteps: s.FreezeSteps,
		Workspaces: lists.Map(s.Workspaces, func(w workspace) *rbac.Workspace {
			return &rbac.Workspace{ID: w.ID, Name: w.Name, Marketplace: w.Marketplace, XanoID: w.XanoID}
		}),
		Tenants: lists.Map(s.Tenants, func(t tenant) *rbac.Tenant {
			return &rbac.Tenant{
				ID: t.ID, Workspace: t.Workspace, Name: t.Name, TenantSettings: rbac.TenantSettings(t.tenantSettings),
			}
		}),
		Roles:   lists.Map(s.Roles, func(r role) *rbac.Role { return new(rbac.Role(r)) }),
		Members: lists.Map(s.Members, member.model),
	}
}
