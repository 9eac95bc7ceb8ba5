package explain

import (
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// MaxNamedPlaces is how many places a short explanation names before it counts the rest.
const MaxNamedPlaces = 10

// placeLabel is how an explanation names its place, or its several places. The zero value names no place.
type placeLabel struct {
	workspace       string // "shop", or "payroll and shop"
	tenant          string // "tenant acme", or "tenants acme and globex"
	spansWorkspaces bool   // the tenants are in several workspaces, and each is named with its own
}

func placeLabelOf(place rbac.PlaceName) placeLabel { return labelOfSome([]rbac.PlaceName{place}, 1) }

// labelOf names the places that share an explanation.
func (x *Explainer) labelOf(places []rbac.PlaceName) placeLabel {
	if x.NamesEveryPlace {
		return labelOfSome(places, len(places))
	}
	return labelOfSome(places, MaxNamedPlaces)
}

func labelOfSome(places []rbac.PlaceName, limit int) placeLabel {
	workspaces := lists.Distinct(lists.Map(places, func(p rbac.PlaceName) rbac.Name { return p.Workspace }))
	w := placeLabel{workspace: english.Some(workspaces, limit)}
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
	w.tenant = english.Plural(len(places), "tenant ", "tenants ") + english.Some(tenants, limit)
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
