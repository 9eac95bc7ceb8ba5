package sheet

import (
	"cmp"
	"slices"
	"strings"

	"permctl/internal/csvcell"
	"permctl/internal/rbac"
)

// spelling finds the name that a cell means: the one spelled as the cell is, or
// else the only one that looks like it. A cell that means none comes back clean, for the caller to refuse.
func spelling(cell string, known func() []rbac.Name, exists func(rbac.Name) bool) rbac.Name {
	exact, cleaned := rbac.Name(csvcell.Decode(strings.TrimSpace(cell))), rbac.Name(clean(cell))
	switch {
	case cleaned == "":
		return ""
	case exists(exact):
		return exact
	case exists(cleaned):
		return cleaned
	}
	look := rbac.Look(cleaned)
	if alike := slices.DeleteFunc(known(), func(name rbac.Name) bool { return rbac.Look(name) != look }); len(alike) == 1 {
		return alike[0]
	}
	return cleaned
}

// placeSpelling reads the cells of a workspace and a tenant. Each default stands in for an empty one.
func placeSpelling(s *rbac.State, workspace, tenant string, defaults rbac.PlaceName) (place rbac.PlaceName) {
	place.Workspace = cmp.Or(spelling(workspace, s.WorkspaceNames, func(name rbac.Name) bool { return s.FindWorkspace(name) != nil }), defaults.Workspace)
	place.Tenant = rbac.Name(clean(tenant))
	if w := s.FindWorkspace(place.Workspace); w != nil {
		place.Tenant = spelling(tenant, func() []rbac.Name { return s.TenantNames(w) }, func(name rbac.Name) bool { return s.FindTenant(w.ID, name) != nil })
	}
	place.Tenant = cmp.Or(place.Tenant, defaults.Tenant)
	return place
}
