package record

import (
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Member is a member with their role and their dates.
type Member struct {
	MemberInForce
	MemberDates
}

// MemberInForce is a member with the role that they have at present.
type MemberInForce struct {
	Email rbac.Email `json:"email"`
	Name  string     `json:"name"`
	Role  rbac.Name  `json:"role"`
	Until *time.Time `json:"until"` // null unless the role is temporary
}

// MemberDates are a member's regular role, start and end.
type MemberDates struct {
	RegularRole rbac.Name  `json:"regular_role"` // Suspended once the end has passed
	Start       *time.Time `json:"start"`        // null once they have started
	End         *time.Time `json:"end"`          // which stays after it has passed
}

// MemberOf describes a member.
func MemberOf(s *rbac.State, m *rbac.Member) Member {
	dates := s.AsStored(m).Dates(s.Time)
	return Member{
		MemberInForce{Email: m.Email, Name: m.Name, Role: s.RoleByID(m.Role).Name, Until: s.RoleEnds(m)},
		MemberDates{s.RoleByID(dates.Role).Name, timeOrNull(dates.Start), timeOrNull(dates.End)},
	}
}

// Members describes members.
func Members(s *rbac.State, members []*rbac.Member) []Member {
	return lists.Map(members, func(m *rbac.Member) Member { return MemberOf(s, m) })
}

// MemberDetail is a member with all that is stored for them.
type MemberDetail struct {
	MemberInForce
	Overrides []Override `json:"overrides"`
	MemberDates
}

// Role is a role with its values.
type Role struct {
	Name        rbac.Name   `json:"name"`
	Predefined  bool        `json:"predefined"`
	Description string      `json:"description"`
	Permissions rbac.Values `json:"permissions"`
}

// RoleOf describes a role.
func RoleOf(r *rbac.Role) Role { return Role{r.Name, r.Predefined(), r.Description, r.Values} }

// Instance is the instance's settings, and the store's revision.
type Instance struct {
	rbac.Instance
	Revision rbac.Revision `json:"revision"`
}

// Workspace is a workspace with the names of its tenants.
type Workspace struct {
	Name        rbac.Name    `json:"name"`
	Marketplace bool         `json:"marketplace"`
	Tenants     []rbac.Name  `json:"tenants"`
	XanoID      *rbac.XanoID `json:"xano_id"`
}

// Workspaces describes the workspaces.
func Workspaces(s *rbac.State) []Workspace {
	return lists.Map(s.Workspaces(), func(w *rbac.Workspace) Workspace {
		record := Workspace{Name: w.Name, Marketplace: w.Marketplace, Tenants: s.TenantNames(w)}
		if w.XanoID != 0 {
			record.XanoID = &w.XanoID
		}
		return record
	})
}

// Tenant is a tenant with its settings.
type Tenant struct {
	Name      rbac.Name `json:"name"`
	Workspace rbac.Name `json:"workspace"`
	rbac.TenantSettings
}

// Tenants describes the tenants of some workspaces.
func Tenants(s *rbac.State, workspaces []*rbac.Workspace) (records []Tenant) {
	for _, w := range workspaces {
		for _, t := range s.Tenants(w) {
			records = append(records, Tenant{t.Name, w.Name, t.TenantSettings})
		}
	}
	return records
}
