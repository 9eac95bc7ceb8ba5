package review

import (
	"fmt"
	"slices"
	"strconv"

	"permctl/internal/base/bitset"
	"permctl/internal/base/english"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

// placeIndex numbers the places under review: the instance, and then each workspace with its tenants.
type placeIndex struct {
	impact.PlaceList
	isPartial bool

	instance, workspaces, withTenants bitset.Set
	ofTenants                         bitset.Set // the tenants, and the workspaces that have any
}

func newPlaceIndex(s *rbac.State, workspaces []*rbac.Workspace) *placeIndex {
	places := []rbac.Place{{}}
	for _, w := range workspaces {
		places = append(places, s.PlacesIn(w)...)
	}
	x := &placeIndex{PlaceList: impact.NewPlaceList(places), isPartial: len(workspaces) < len(s.Workspaces())}
	x.instance, x.workspaces, x.withTenants = x.NewSet(), x.NewSet(), x.NewSet()
	x.ofTenants = x.NewSet()
	x.instance.Add(0)
	for i := 1; i < len(x.All); i++ {
		x.withTenants.Add(i)
		if x.All[i].Tenant == nil {
			x.workspaces.Add(i)
		}
		if len(s.Tenants(x.All[i].Workspace)) > 0 {
			x.ofTenants.Add(i)
		}
	}
	return x
}

// withTheirTenants returns some workspaces and their tenants.
func (x *placeIndex) withTheirTenants(workspaces bitset.Set) bitset.Set {
	all := x.NewSet()
	for i := range workspaces.Each {
		for _, place := range x.InWorkspace[x.All[i].Workspace.ID] {
			all.Add(place)
		}
	}
	return all
}

func (x *placeIndex) places(set bitset.Set, p rbac.Permission) Places {
	switch p.Scope() {
	case rbac.InstanceScope:
		return Places{x, set, x.instance}
	case rbac.WorkspaceScope:
		return Places{x, set, x.workspaces}
	case rbac.TenantCenterScope:
		return Places{x, set, x.ofTenants}
	default:
		return Places{x, set, x.withTenants}
	}
}

// Places are some of the places where a permission can be had.
type Places struct {
	index         *placeIndex
	set, possible bitset.Set
}

// key is the same for the same places among the same possible ones.
func (p Places) key() string { return strconv.Itoa(p.possible.Count()) + " " + p.set.Key() }

// Count says how many places there are.
func (p Places) Count() int { return p.set.Count() }

// Names lists the places.
func (p Places) Names() []rbac.PlaceName {
	names := make([]rbac.PlaceName, 0, p.Count())
	for i := range p.set.Each {
		names = append(names, p.index.All[i].Name())
	}
	return names
}

// String gives "in payroll and shop" or, where that is shorter, "in all workspaces but payroll".
func (p Places) String() string {
	tenants := p.possible.And(p.index.withTenants).Without(p.index.workspaces)
	switch {
	case tenants.Count() > 1 && slices.Equal(p.set, tenants) && !p.index.isPartial:
		return "in all tenants"
	case p.set.And(tenants).IsEmpty() && !p.set.And(p.index.ofTenants).IsEmpty() && !tenants.IsEmpty():
		return Places{p.index, p.set, p.possible.Without(tenants)}.String() + " (outside tenants)"
	}
	const fewEnough = 4
	all, have, lack := "in all workspaces", p.Count(), p.possible.Count()-p.Count()
	if p.index.isPartial {
		all = "in all reviewed workspaces"
	}
	workspaces := p.possible.And(p.index.workspaces).Count()
	if workspaces < p.index.workspaces.Count() {
		all += " with tenants"
	}
	switch {
	case have == 0:
		return "nowhere"
	case p.set.Has(0):
		return "on the instance"
	case lack == 0 && workspaces > 1:
		return all
	case lack > 0 && lack < have && workspaces > fewEnough:
		return all + " but " + english.And(p.words(p.possible.Without(p.set), true))
	}
	return "in " + english.And(p.words(p.set, false))
}

// words names some places. A workspace stands for its tenants too, and is followed by those that are left out.
// A list of exceptions avoids that exception within an exception: it says "shop itself", and names the tenants.
func (p Places) words(set bitset.Set, areExceptions bool) (names []string) {
	var named *rbac.Workspace // the last workspace whose words covered its tenants too
	for i := range set.Each {
		place := p.index.All[i]
		if place.Workspace == named {
			continue
		}
		var without []rbac.Name
		for _, other := range p.index.InWorkspace[place.Workspace.ID][1:] {
			if p.possible.Has(other) && !set.Has(other) {
				without = append(without, p.index.All[other].Tenant.Name)
			}
		}
		switch name := place.Name().String(); {
		case place.Tenant != nil:
			names = append(names, name)
		case without == nil:
			named, names = place.Workspace, append(names, name)
		case areExceptions:
			names = append(names, name+" itself")
		default:
			noun := english.Plural(len(without), "tenant", "tenants")
			named = place.Workspace
			names = append(names, fmt.Sprintf("%s (not its %s %s)", name, noun, english.Or(without)))
		}
	}
	return names
}
