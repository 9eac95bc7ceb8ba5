package edit

import (
	"permctl/internal/base/fault"
	"permctl/internal/model/expect"
	"permctl/internal/model/rbac"
)

// Team is what an access file says, by names. A nil section is one that the
// file does not have, which is not the same as an empty one.
type Team struct {
	File       string               `json:"file,omitempty"`
	Instance   *rbac.Instance       `json:"instance,omitempty"`
	Workspaces []WorkspaceSpec      `json:"workspaces,omitzero"`
	Roles      []RoleSpec           `json:"roles,omitzero"`
	Members    []MemberSpec         `json:"members,omitzero"`
	Expect     []expect.Expectation `json:"expect,omitempty"`

	// Problems were found in reading the file. Applying it then fails, with these and any others.
	Problems fault.Problems `json:"problems,omitempty"`
}

func (t *Team) at(line int) fault.Position { return fault.Position{File: t.File, Line: line} }

// Mention is a name, and the line of the file where it stands.
type Mention struct {
	Name rbac.Name `json:"name"`
	Line int       `json:"line,omitempty"`
}

// WorkspaceSpec describes a workspace.
type WorkspaceSpec struct {
	Mention
	RenamedFrom rbac.Name    `json:"renamed_from,omitempty"`
	Marketplace bool         `json:"marketplace,omitempty"`
	XanoID      *rbac.XanoID `json:"xano_id,omitempty"` // nil keeps the one that is recorded
	Tenants     []TenantSpec `json:"tenants,omitempty"`
}

// TenantSpec describes a tenant.
type TenantSpec struct {
	Mention
	RenamedFrom rbac.Name `json:"renamed_from,omitempty"`
	rbac.TenantSettings
}

// RoleSpec describes a custom role.
type RoleSpec struct {
	Mention
	RenamedFrom rbac.Name   `json:"renamed_from,omitempty"`
	Description string      `json:"description,omitempty"`
	Values      rbac.Values `json:"permissions"`
}

// MemberSpec describes a member with all their layers.
type MemberSpec struct {
	Email       rbac.Email  `json:"email"`
	Line        int         `json:"line,omitempty"`
	RenamedFrom rbac.Email  `json:"renamed_from,omitempty"`
	Name        string      `json:"name,omitempty"`
	Role        Mention     `json:"role"`
	Starting    Date        `json:"starting,omitzero"`
	Until       Date        `json:"until,omitzero"`
	Layers      []LayerSpec `json:"layers,omitempty"`
}

// LayerSpec describes what a member has in a workspace or a tenant.
type LayerSpec struct {
	Workspace Mention        `json:"workspace"`
	Tenant    Mention        `json:"tenant,omitzero"`
	Role      Mention        `json:"role,omitzero"`
	Overrides rbac.Overrides `json:"overrides,omitzero"`
}
