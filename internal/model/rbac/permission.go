package rbac

import (
	"iter"
	"strings"

	"permctl/internal/base/fault"
)

// Permission is a row of the catalog. Its number is only its position there:
// stores and files hold its name.
type Permission uint8

// Group is a heading of the catalog.
type Group string

// PermissionKind says whether a permission has four levels or is on or off.
type PermissionKind string

// The kinds of permission.
const (
	KindCRUD   PermissionKind = "crud"
	KindToggle PermissionKind = "toggle"
)

// PermissionScope says where a permission's value can differ from the role's.
type PermissionScope uint8

// The scopes, from the widest.
const (
	InstanceScope PermissionScope = iota
	WorkspaceScope
	EnvironmentScope
	TenantCenterScope
	numScopes
)

func (s PermissionScope) String() string {
	return [...]string{"instance", "workspace", "environment", "tenant-center"}[s]
}

func (s PermissionScope) reachesTenants() bool { return s >= EnvironmentScope }

// Permissions yields the catalog in order.
func Permissions() iter.Seq[Permission] {
	return func(yield func(Permission) bool) {
		for p := range numPermissions {
			if !yield(p) {
				return
			}
		}
	}
}

// PermissionNames lists the name of every permission, in the catalog's order.
func PermissionNames() []string {
	names := make([]string, 0, numPermissions)
	for p := range Permissions() {
		names = append(names, p.String())
	}
	return names
}

// ParsePermission finds a permission by its name, its Xano key or its title.
func ParsePermission(text string) (Permission, error) {
	if p, ok := FindPermission(text); ok {
		return p, nil
	}
	return 0, fault.Unknown("permission", text, PermissionNames()).OrSee("catalog")
}

// FindPermission is ParsePermission, but reports false in place of an error.
func FindPermission(text string) (Permission, bool) {
	for p := range numPermissions {
		if text == catalog[p].name {
			return p, true
		}
	}
	for p := range numPermissions {
		row := &catalog[p]
		if strings.EqualFold(text, row.name) || strings.EqualFold(text, row.key) || strings.EqualFold(text, row.title) {
			return p, true
		}
	}
	return 0, false
}

// String returns the name that commands, files and JSON use.
func (p Permission) String() string { return catalog[p].name }

// Key returns the key that Xano's API uses.
func (p Permission) Key() string { return catalog[p].key }

// Title returns the label in Xano's Permissions Center.
func (p Permission) Title() string { return catalog[p].title }

// Group returns the heading that the permission is listed under.
func (p Permission) Group() Group { return catalog[p].group }

// Kind says whether the permission has levels or is a toggle.
func (p Permission) Kind() PermissionKind { return catalog[p].kind }

// Scope says where the permission can be overridden.
func (p Permission) Scope() PermissionScope { return catalog[p].scope }

// Sensitive returns the levels of the permission that deserve a second look when someone gains them.
func (p Permission) Sensitive() Levels { return catalog[p].sensitive }

// IsToggle reports whether the permission is on or off.
func (p Permission) IsToggle() bool { return p.Kind() == KindToggle }

// Full returns every level that the permission has.
func (p Permission) Full() Levels {
	if p.IsToggle() {
		return On
	}
	return CRUD
}

// Format spells a value of the permission: "RU", "none", "on" or "off".
func (p Permission) Format(l Levels) string {
	switch {
	case l != None:
		return l.Letters()
	case p.IsToggle():
		return "off"
	}
	return "none"
}

// ParseValue reads a value of the permission in any of its spellings.
func (p Permission) ParseValue(text string) (Levels, error) {
	word := strings.ToLower(strings.TrimSpace(text))
	switch word {
	case "full":
		return p.Full(), nil
	case "none":
		return None, nil
	}
	if !p.IsToggle() {
		if levels, ok := parseLevels(word); ok {
			return levels, nil
		}
		err := fault.Invalidf("%q is not a value of %s", fault.Clip(text), p).
			WithHint("Give letters from CRUD (RU), words (read,update), full or none.")
		if strings.Contains(word, "-") {
			err.Hint += " Name only the levels to have: a hyphen is no minus, only a gap in four places such as -RU-."
		}
		return None, err
	}
	switch on, err := ParseBool(word); {
	case on:
		return On, nil
	case err == nil:
		return None, nil
	}
	return None, fault.Invalidf("%q is not a value of %s", fault.Clip(text), p).
		WithHint("It is a toggle: give on or off.")
}

// SettableAt reports whether the permission can be overridden at the place.
func (p Permission) SettableAt(place PlaceID) bool {
	if place.Tenant != 0 {
		return p.Scope().reachesTenants()
	}
	return p.Scope() != InstanceScope
}

// CheckSettableAt refuses an override where the permission's scope forbids one.
func (p Permission) CheckSettableAt(place PlaceID) error {
	switch {
	case p.SettableAt(place):
		return nil
	case p.Scope() == InstanceScope:
		return fault.Invalidf("%s applies to the whole instance, and cannot be overridden", p).
			WithHint("Set it on a role.")
	}
	return fault.Invalidf("%s applies to a whole workspace, and cannot be overridden in a tenant", p).
		WithHint("Set it on the workspace.")
}

// MarshalText writes the permission's name.
func (p Permission) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// UnmarshalText reads what ParsePermission does.
func (p *Permission) UnmarshalText(text []byte) (err error) {
	*p, err = ParsePermission(string(text))
	return err
}
