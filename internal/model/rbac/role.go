package rbac

import "permctl/internal/base/fault"

// The ids of the predefined roles. They are part of the store's format.
const (
	Admin ID = iota + 1
	Developer
	Readonly
	Billing
	Suspended

	// FirstID is the first id given to anything that users make.
	FirstID ID = 100
)

// InheritWord is written in place of a value or a tenant role, to remove it.
const InheritWord = "inherit"

// Role gives its holders a value for every permission.
type Role struct {
	ID          ID
	Name        Name
	Description string
	Values      Values
}

// Predefined reports whether the role is one of Xano's own, which cannot be changed.
func (r *Role) Predefined() bool { return r.ID < FirstID }

// Template returns the values that a role made from this one starts with. A
// copy of Developer does not take along the secrets of a standalone instance.
func (r *Role) Template() Values {
	if r.ID == Developer {
		return PredefinedRoles(Cloud)[Developer-Admin].Values
	}
	return r.Values
}

// PredefinedRoles returns Xano's five roles as they are on a deployment.
func PredefinedRoles(deployment Deployment) []Role {
	var developer, readonly, billing Values
	for p := range Permissions() {
		developer[p], readonly[p], billing[p] = catalog[p].developer, catalog[p].readonly, catalog[p].billing
	}
	if deployment == Standalone {
		developer[PermTenantSecrets] = CRUD
	}
	return []Role{
		{Admin, "Admin", "Holds every permission", FullValues()},
		{Developer, "Developer", "Builds and deploys, short of administering tenants' security", developer},
		{Readonly, "Readonly", "Looks at workspaces and tenants, and changes nothing", readonly},
		{Billing, "Billing", "Sees that workspaces exist, and nothing in them", billing},
		{Suspended, "Suspended", "Holds nothing, whatever overrides say", Values{}},
	}
}

// PredefinedRole finds one of Xano's roles by name, as it is on a deployment.
func PredefinedRole(name Name, deployment Deployment) (Role, bool) {
	for _, role := range PredefinedRoles(deployment) {
		if KeyOf(role.Name) == KeyOf(name) {
			return role, true
		}
	}
	return Role{}, false
}

// CheckRoleName refuses what cannot be the name of a role.
func CheckRoleName(name Name) error {
	if KeyOf(name) == InheritWord {
		return fault.Invalidf("a role cannot be named %q", name).
			WithHint("That word removes a tenant role: choose another name.")
	}
	return name.Check("role")
}
