package sheet

import (
	"cmp"
	"slices"
	"strings"

	"permctl/internal/base/csvcell"
	"permctl/internal/model/rbac"
)

// resolveName returns the known name that a cell refers to: the exact match, or else the only name that looks the same.
// If there is no such name, it returns the cleaned cell, for the caller to refuse.
func resolveName(cell string, known func() []rbac.Name, exists func(rbac.Name) bool) rbac.Name {
	exact, cleaned := rbac.Name(csvcell.Decode(strings.TrimSpace(cell))), rbac.Name(clean(cell))
	switch {
	case cleaned == "":
		return ""
	case exists(exact):
		return exact
	case exists(cleaned):
		return cleaned
	}
	look := rbac.VisibleKey(cleaned)
	alike := slices.DeleteFunc(known(), func(name rbac.Name) bool { return rbac.VisibleKey(name) != look })
	if len(alike) == 1 {
		return alike[0]
	}
	return cleaned
}

// resolvePlaceName reads the cells of a workspace and a tenant. An empty cell gets its value from defaults.
func resolvePlaceName(s *rbac.State, workspace, tenant string, defaults rbac.PlaceName) rbac.PlaceName {
	isWorkspace := func(name rbac.Name) bool { return s.FindWorkspace(name) != nil }
	return resolvePlaceIn(s, resolveName(workspace, s.WorkspaceNames, isWorkspace), tenant, defaults)
}

// resolvePlaceIn is like resolvePlaceName, for a workspace whose name has been read already.
func resolvePlaceIn(s *rbac.State, workspace rbac.Name, tenant string, defaults rbac.PlaceName) (place rbac.PlaceName) {
	place.Workspace = cmp.Or(workspace, defaults.Workspace)
	place.Tenant = rbac.Name(clean(tenant))
	if w := s.FindWorkspace(place.Workspace); w != nil {
		tenantNames := func() []rbac.Name { return s.TenantNames(w) }
		isTenant := func(name rbac.Name) bool { return s.FindTenant(w.ID, name) != nil }
		place.Tenant = resolveName(tenant, tenantNames, isTenant)
	}
	place.Tenant = cmp.Or(place.Tenant, defaults.Tenant)
	return place
}
