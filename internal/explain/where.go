package explain

import (
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

const maxNamedPlaces = 6

// where is what an explanation calls its place, which may stand for several. The zero value names none.
type where struct {
	workspace string // "shop", or "payroll and shop"
	tenant    string // "tenant acme", or "tenants acme and globex"
	spread    bool   // the tenants are in several workspaces, and each is named with its own
}

func whereOf(places ...rbac.PlaceName) where {
	workspaces := lists.Distinct(lists.Map(places, func(p rbac.PlaceName) rbac.Name { return p.Workspace }))
	w := where{workspace: english.Some(workspaces, maxNamedPlaces)}
	if places[0].Tenant == "" {
		return w
	}
	w.spread = len(workspaces) > 1
	tenants := lists.Map(places, func(p rbac.PlaceName) string {
		if w.spread {
			return p.String()
		}
		return string(p.Tenant)
	})
	w.tenant = english.Plural(len(places), "tenant ", "tenants ") + english.Some(tenants, maxNamedPlaces)
	return w
}

// in gives " in shop", " in tenant acme of shop", or nothing for the instance.
func (w where) in(place rbac.Place) string {
	switch {
	case w.workspace == "" || place.Workspace == nil:
		return ""
	case place.Tenant == nil || w.tenant == "":
		return " in " + w.workspace
	case w.spread:
		return " in " + w.tenant
	}
	return " in " + w.tenant + " of " + w.workspace
}
