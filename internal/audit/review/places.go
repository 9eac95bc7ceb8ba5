package review

import (
	"fmt"
	"slices"
	"strconv"

	"permctl/internal/base/english"
	"permctl/internal/model/rbac"
)

// placeIndex numbers the places under review: the instance, and then each workspace with its tenants.
type placeIndex struct {
	all         []rbac.Place
	inWorkspace map[rbac.ID][]int
	isPartial   bool

	instance, workspaces, withTenants bitSet
	ofTenants                         bitSet // the tenants, and the workspaces that have any
}

func newPlaceIndex(s *rbac.State, workspaces []*rbac.Workspace) *placeIndex {
	x := &placeIndex{all: []rbac.Place{{}}, inWorkspace: map[rbac.ID][]int{}}
	x.isPartial = len(workspaces) < len(s.Workspaces())
	for _, w := range workspaces {
		for _, place := range s.PlacesIn(w) {
			x.inWorkspace[w.ID] = append(x.inWorkspace[w.ID], len(x.all))
			x.all = append(x.all, place)
		}
	}
	x.instance, x.workspaces, x.withTenants = x.newSet(), x.newSet(), x.newSet()
	x.ofTenants = x.newSet()
	x.instance.add(0)
	for i := 1; i < len(x.all); i++ {
		x.withTenants.add(i)
		if x.all[i].Tenant == nil {
			x.workspaces.add(i)
		}
		if len(s.Tenants(x.all[i].Workspace)) > 0 {
			x.ofTenants.add(i)
		}
	}
	return x
}

func (x *placeIndex) newSet() bitSet { return make(bitSet, len(x.all)/64+1) }

// withTheirTenants returns some workspaces and their tenants.
func (x *placeIndex) withTheirTenants(workspaces bitSet) bitSet {
	all := x.newSet()
	for i := range workspaces.each {
		for _, place := range x.inWorkspace[x.all[i].Workspace.ID] {
			all.add(place)
		}
	}
	return all
}

func (x *placeIndex) places(set bitSet, p rbac.Permission) Places {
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
	set, possible bitSet
}

// key is the same for the same places among the same possible ones.
func (p Places) key() string { return strconv.Itoa(p.possible.count()) + " " + p.set.key() }

// Count says how many places there are.
func (p Places) Count() int { return p.set.count() }

// Names lists the places.
func (p Places) Names() []rbac.PlaceName {
	names := make([]rbac.PlaceName, 0, p.Count())
	for i := range p.set.each {
		names = append(names, p.index.all[i].Name())
	}
	return names
}

// String gives "in payroll and shop" or, where that is shorter, "in all workspaces but payroll".
func (p Places) String() string {
	tenants := p.possible.and(p.index.withTenants).without(p.index.workspaces)
	switch {
	case tenants.count() > 1 && slices.Equal(p.set, tenants) && !p.index.isPartial:
		return "in all tenants"
	case p.set.and(tenants).isEmpty() && !p.set.and(p.index.ofTenants).isEmpty() && !tenants.isEmpty():
		return Places{p.index, p.set, p.possible.without(tenants)}.String() + " (outside tenants)"
	}
	const fewEnough = 4
	all, have, lack := "in all workspaces", p.Count(), p.possible.count()-p.Count()
	if p.index.isPartial {
		all = "in all reviewed workspaces"
	}
	workspaces := p.possible.and(p.index.workspaces).count()
	if workspaces < len(p.index.inWorkspace) {
		all += " with tenants"
	}
	switch {
	case have == 0:
		return "nowhere"
	case p.set.has(0):
		return "on the instance"
	case lack == 0 && workspaces > 1:
		return all
	case lack > 0 && lack < have && workspaces > fewEnough:
		return all + " but " + english.And(p.words(p.possible.without(p.set), true))
	}
	return "in " + english.And(p.words(p.set, false))
}

// words names some places. A workspace stands for its tenants too, and is followed by those that are left out.
// A list of exceptions avoids that exception within an exception: it says "shop itself", and names the tenants.
func (p Places) words(set bitSet, areExceptions bool) (names []string) {
	var told *rbac.Workspace // the last workspace whose words covered its tenants too
	for i := range set.each {
		place := p.index.all[i]
		if place.Workspace == told {
			continue
		}
		var without []rbac.Name
		for _, other := range p.index.inWorkspace[place.Workspace.ID][1:] {
			if p.possible.has(other) && !set.has(other) {
				without = append(without, p.index.all[other].Tenant.Name)
			}
		}
		switch name := place.Name().String(); {
		case place.Tenant != nil:
			names = append(names, name)
		case without == nil:
			told, names = place.Workspace, append(names, name)
		case areExceptions:
			names = append(names, name+" itself")
		default:
			noun := english.Plural(len(without), "tenant", "tenants")
			told = place.Workspace
			names = append(names, fmt.Sprintf("%s (not its %s %s)", name, noun, english.Or(without)))
		}
	}
	return names
}
