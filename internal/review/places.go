package review

import (
	"fmt"
	"math/bits"
	"slices"

	"permctl/internal/english"
	"permctl/internal/rbac"
)

// placeIndex numbers the places under review: the instance, and then each workspace with its tenants.
type placeIndex struct {
	all         []rbac.Place
	inWorkspace map[rbac.ID][]int
	isPartial   bool

	instance, workspaces, withTenants bitSet
}

func newPlaceIndex(s *rbac.State, workspaces []*rbac.Workspace) *placeIndex {
	x := &placeIndex{all: []rbac.Place{{}}, inWorkspace: map[rbac.ID][]int{}, isPartial: len(workspaces) < len(s.Workspaces())}
	for _, w := range workspaces {
		for _, place := range s.PlacesIn(w) {
			x.inWorkspace[w.ID], x.all = append(x.inWorkspace[w.ID], len(x.all)), append(x.all, place)
		}
	}
	x.instance, x.workspaces, x.withTenants = x.newSet(), x.newSet(), x.newSet()
	x.instance.add(0)
	for i := 1; i < len(x.all); i++ {
		if x.withTenants.add(i); x.all[i].Tenant == nil {
			x.workspaces.add(i)
		}
	}
	return x
}

func (x *placeIndex) newSet() bitSet { return make(bitSet, len(x.all)/64+1) }

func (x *placeIndex) places(set bitSet, p rbac.Permission) Places {
	switch p.Scope() {
	case rbac.InstanceScope:
		return Places{x, set, x.instance}
	case rbac.WorkspaceScope:
		return Places{x, set, x.workspaces}
	default:
		return Places{x, set, x.withTenants}
	}
}

// Places are some of the places where a permission can be had.
type Places struct {
	index         *placeIndex
	set, possible bitSet
}

// Count says how many there are.
func (p Places) Count() int { return p.set.count() }

// Names lists them.
func (p Places) Names() []rbac.PlaceName {
	names := make([]rbac.PlaceName, 0, p.Count())
	for i := range p.set.each {
		names = append(names, p.index.all[i].Name())
	}
	return names
}

// String gives "in payroll and shop" or, where that is shorter, "in all workspaces but payroll".
func (p Places) String() string {
	const fewEnough = 4
	all, have, lack := "in all workspaces", p.Count(), p.possible.count()-p.Count()
	if p.index.isPartial {
		all = "in all reviewed workspaces"
	}
	switch {
	case have == 0:
		return "nowhere"
	case p.set.has(0):
		return "on the instance"
	case lack == 0 && len(p.index.inWorkspace) > 1:
		return all
	case lack > 0 && lack < have && len(p.index.inWorkspace) > fewEnough:
		return all + " but " + english.And(p.words(p.possible.without(p.set), true))
	}
	return "in " + english.And(p.words(p.set, false))
}

// words names a workspace alone where its tenants go with it. In a list of exceptions, it makes none of its own.
func (p Places) words(set bitSet, areExceptions bool) (names []string) {
	var told *rbac.Workspace // with all its tenants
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
			told, names = place.Workspace, append(names, fmt.Sprintf("%s (not its %s %s)", name, english.Plural(len(without), "tenant", "tenants"), english.Or(without)))
		}
	}
	return names
}

// bitSet is a set of small numbers. A nil one is empty.
type bitSet []uint64

func (s bitSet) add(i int)      { s[i/64] |= 1 << (i % 64) }
func (s bitSet) remove(i int)   { s[i/64] &^= 1 << (i % 64) }
func (s bitSet) has(i int) bool { return s[i/64]&(1<<(i%64)) != 0 }

func (s bitSet) count() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

func (s bitSet) without(other bitSet) bitSet {
	rest := slices.Clone(s)
	for i, word := range other {
		rest[i] &^= word
	}
	return rest
}

func (s bitSet) each(yield func(int) bool) {
	for n, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(n*64 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}
