package explain

import (
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

const maxNamedPlaces = 6

// placeLabel is how an explanation names its place, or its several places. The zero value names no place.
type placeLabel struct {
	workspace       string // "shop", or "payroll and shop"
	tenant          string // "tenant acme", or "tenants acme and globex"
	spansWorkspaces bool   // the tenants are in several workspaces, and each is named with its own
}

func placeLabelOf(places ...rbac.PlaceName) placeLabel {
	workspaces := lists.Distinct(lists.Map(places, func(p rbac.PlaceName) rbac.Name { return p.Workspace }))
	w := placeLabel{workspace: english.Some(workspaces, maxNamedPlaces)}
	if places[0].Tenant == "" {
		return w
	}
	w.spansWorkspaces = len(workspaces) > 1
	tenants := lists.Map(places, func(p rbac.PlaceName) string {
		if w.spansWorkspaces {
			return p.String()
		}
		return string(p.Tenant)
	})
	w.tenant = english.Plural(len(places), "tenant ", "tenants ") + english.Some(tenants, maxNamedPlaces)
	return w
}

// in gives " in shop", " in tenant acme of shop", or nothing for the instance.
func (w placeLabel) in(place rbac.Place) string {
	switch {
	case w.workspace == "" || place.Workspace == nil:
		return ""
	case place.Tenant == nil || w.tenant == "":
		return " in " + w.workspace
	case w.spansWorkspaces:
		return " in " + w.tenant
	}
	return " in " + w.tenant + " of " + w.workspace
}
