package review

import (
	"slices"
	"time"

	"permctl/internal/base/bitset"
	"permctl/internal/model/rbac"
)

// Access is some levels of a permission, and where someone has exactly those.
type Access struct {
	Permission rbac.Permission
	Levels     rbac.Levels
	Places     Places
	From       time.Time // zero for what is in force
}

// enterGrant is the grant that opens a workspace.
func enterGrant() rbac.Grant { return rbac.Grant{Permission: rbac.PermWorkspace, Level: rbac.Read} }

// grantProfiler makes profiles of where someone can enter, and where they have each sensitive grant.
type grantProfiler struct {
	profiler
	grants []rbac.Grant          // one for each trait: entering, then the sensitive grants in catalog order
	shared map[string]bitset.Set // by key
}

// sensitiveGrants lists the sensitive grants in catalog order.
func sensitiveGrants() (grants []rbac.Grant) {
	for p := range rbac.Permissions() {
		for level := range p.Sensitive().Each() {
			grants = append(grants, rbac.Grant{Permission: p, Level: level})
		}
	}
	return grants
}

func newGrantProfiler(s *rbac.State, places *placeIndex) *grantProfiler {
	grants := append([]rbac.Grant{enterGrant()}, sensitiveGrants()...)
	findTraits := func(m *rbac.Member, place rbac.Place, holds func(int)) {
		values := effectiveAccess(s, m, place)
		for trait, g := range grants {
			if values[g.Permission].Has(g.Level) {
				holds(trait)
			}
		}
	}
	base := profiler{places: places, numTraits: len(grants), findTraits: findTraits}
	return &grantProfiler{base, grants, map[string]bitset.Set{}}
}

// effectiveAccess is a member's effective access at a place, without what concerns only tenants in a workspace that has
// none.
func effectiveAccess(s *rbac.State, m *rbac.Member, place rbac.Place) rbac.Values {
	values := s.Access(m, place).EitherWay()
	if place.Workspace != nil && len(s.Tenants(place.Workspace)) == 0 {
		for p := range rbac.Permissions() {
			if p.Scope() == rbac.TenantCenterScope {
				values[p] = rbac.None
			}
		}
	}
	return values
}

// describe fills in where a person can enter, and their sensitive access: now, and then what each later stage adds.
func (f *grantProfiler) describe(p *Person) {
	each, all := onlyNew(f.ofStages(p.Stages))
	p.Enters = f.sharedPlaces(f.placesOf(all, 0), rbac.PermWorkspace)
	for i, added := range each {
		from := p.Stages[i].From
		if entered := f.placesOf(added, 0); !entered.IsEmpty() {
			p.entries = append(p.entries, Access{Places: f.sharedPlaces(entered, rbac.PermWorkspace), From: from})
		}
		for permission := range rbac.Permissions() {
			p.Sensitive = append(p.Sensitive, f.byLevels(added, permission, from)...)
		}
	}
}

// byLevels splits the places where someone has a sensitive level of a permission by which levels those are.
func (f *grantProfiler) byLevels(p profile, permission rbac.Permission, from time.Time) (all []Access) {
	sensitive := permission.Sensitive()
	if sensitive == rbac.None {
		return nil
	}
	first := 1 + slices.IndexFunc(f.grants[1:], func(g rbac.Grant) bool { return g.Permission == permission })
	exactly := f.places.NewSet()
	for levels := sensitive; levels != rbac.None; levels = (levels - 1) & sensitive { // each subset, the greatest first
		copy(exactly, f.places.withTenants)
		exactly.Add(0)
		trait := first
		for level := range sensitive.Each() {
			exactly.KeepWhere(f.placesOf(p, trait), levels.Has(level))
			trait++
		}
		if !exactly.IsEmpty() {
			all = append(all, Access{permission, levels, f.sharedPlaces(exactly, permission), from})
		}
	}
	return all
}

// sharedPlaces returns a copy of a set of places, which all the people with the same places share. The given set may be
// part of a whole profile, and keeping a profile for each person would take memory for members × places.
func (f *grantProfiler) sharedPlaces(set bitset.Set, p rbac.Permission) Places {
	key := set.Key()
	if f.shared[key] == nil {
		f.shared[key] = slices.Clone(set)
	}
	return f.places.places(f.shared[key], p)
}
