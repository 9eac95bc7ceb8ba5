package review

import (
	"iter"
	"slices"

	"permctl/internal/base/bitset"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/history"
)

// lossFinder finds the sensitive grants that a member had at an earlier instant, and lacks now. A set of such grants
// has a bit for each place and grant.
//
// It decides access only where that can differ. For most members, that is nowhere at all.
type lossFinder struct {
	now    *rbac.State
	index  *placeIndex
	grants []rbac.Grant

	places  []rbac.PlaceID // those of the index, and then those that were deleted in the period
	numbers map[rbac.PlaceID]int
	altered []rbac.ID // the workspaces where a revision deleted a place or changed its settings

	ofRoles map[roleChange]bitset.Set
}

// roleChange is all that decides what a member has lost in the workspaces that are not altered, and in which the member
// has no layers.
type roleChange struct {
	then      rbac.Role
	now       rbac.ID // 0 for a member who has been removed
	instance  rbac.Instance
	numPlaces int // those workspaces only gain places as time passes, so the number says which places there were
}

func newLossFinder(now *rbac.State, only []*rbac.Workspace, revisions []rbac.Entry) *lossFinder {
	f := &lossFinder{
		now: now, grants: sensitiveGrants(), numbers: map[rbac.PlaceID]int{}, ofRoles: map[roleChange]bitset.Set{},
	}
	if f.index = newPlaceIndex(now, only); len(only) == 0 {
		f.index = newPlaceIndex(now, now.Workspaces())
	}
	for _, place := range f.index.All {
		f.number(place.ID())
	}
	for _, e := range revisions {
		for _, c := range e.Changes {
			if place, ok := alteredPlace(c); ok && (len(only) == 0 || f.index.InWorkspace[place.Workspace] != nil) {
				f.number(place)
				f.altered = append(f.altered, place.Workspace)
			}
		}
	}
	slices.Sort(f.altered)
	f.altered = slices.Compact(f.altered)
	return f
}

// alteredPlace returns the place that a change is to, if the change can take access away there.
func alteredPlace(c rbac.Change) (_ rbac.PlaceID, ok bool) {
	isHarmless := c.Creates() || c.Field == rbac.FieldXanoID || c.Field == rbac.FieldName && !c.Removes()
	return c.Place, !isHarmless && (c.Kind == rbac.KindWorkspace || c.Kind == rbac.KindTenant)
}

func (f *lossFinder) number(place rbac.PlaceID) {
	if _, ok := f.numbers[place]; !ok {
		f.numbers[place], f.places = len(f.places), append(f.places, place)
	}
}

func (f *lossFinder) newSet() bitset.Set { return bitset.New(len(f.places) * len(f.grants)) }

// observe is a history.Observer. It yields all that a member has lost as one value, so that the walk keeps one span for
// a member, and not one for each place and grant.
func (f *lossFinder) observe(then *rbac.State, m *rbac.Member) iter.Seq2[string, bitset.Set] {
	return func(yield func(string, bitset.Set) bool) {
		if lost := f.lostBy(then, m); !lost.IsEmpty() {
			yield(lost.Key(), lost)
		}
	}
}

func (f *lossFinder) lostBy(then *rbac.State, was *rbac.Member) bitset.Set {
	is := f.now.MemberByID(was.ID)
	var lost bitset.Set
	workspaces := f.altered
	switch {
	case !f.isUnchanged(then, was, is):
		lost = slices.Clone(f.lostByRole(then, was, is))
		workspaces = slices.Concat(workspaces, rbac.WorkspacesOf(was))
		if is != nil {
			workspaces = append(workspaces, rbac.WorkspacesOf(is)...)
		}
		slices.Sort(workspaces)
		workspaces = slices.Compact(workspaces)
	case len(workspaces) > 0:
		lost = f.newSet()
	}
	for _, id := range workspaces {
		if w := then.PlaceByID(rbac.PlaceID{Workspace: id}).Workspace; w != nil {
			f.compare(lost, then, was, is, then.PlacesIn(w))
		}
	}
	return lost
}

// isUnchanged reports whether a member, their roles and the instance are all as they are now.
func (f *lossFinder) isUnchanged(then *rbac.State, was, is *rbac.Member) bool {
	hasChanged := func(role rbac.ID) bool { return then.RoleByID(role).Values != f.now.RoleByID(role).Values }
	return is != nil && was.Role == is.Role && slices.Equal(was.Layers, is.Layers) &&
		then.Instance == f.now.Instance && !slices.ContainsFunc(was.Roles(), hasChanged)
}

// lostByRole returns what a member would have lost outside the altered workspaces, if they had only their role.
func (f *lossFinder) lostByRole(then *rbac.State, was, is *rbac.Member) bitset.Set {
	places := slices.DeleteFunc(then.Places(), func(place rbac.Place) bool {
		_, isAltered := slices.BinarySearch(f.altered, place.ID().Workspace)
		return isAltered
	})
	change := roleChange{then: *then.RoleByID(was.Role), instance: then.Instance, numPlaces: len(places)}
	if is != nil {
		change.now, is = is.Role, &rbac.Member{Role: is.Role}
	}
	if f.ofRoles[change] == nil {
		f.ofRoles[change] = f.newSet()
		f.compare(f.ofRoles[change], then, &rbac.Member{Role: was.Role}, is, places)
	}
	return f.ofRoles[change]
}

// compare overwrites what a set of lost grants says of some places of the earlier team.
func (f *lossFinder) compare(lost bitset.Set, then *rbac.State, was, is *rbac.Member, places []rbac.Place) {
	for _, place := range places {
		number, isReviewed := f.numbers[place.ID()]
		if !isReviewed {
			continue
		}
		had, has := effectiveAccess(then, was, place), rbac.Values{}
		if is != nil && f.now.HasPlace(place.ID()) && isSensitive(had) {
			has = effectiveAccess(f.now, is, f.now.PlaceByID(place.ID()))
		}
		for i, g := range f.grants {
			if bit := number*len(f.grants) + i; (had[g.Permission] &^ has[g.Permission]).Has(g.Level) {
				lost.Add(bit)
			} else {
				lost.Remove(bit)
			}
		}
	}
}

// byPermission splits a set of lost grants by permission, and then by the levels that each place has. Each part is a
// copy of the pattern, filled in.
func (f *lossFinder) byPermission(pattern Had, lost bitset.Set, names *history.Names) (all []Had) {
	values := make([]rbac.Values, len(f.places))
	for bit := range lost.Each {
		g := f.grants[bit%len(f.grants)]
		values[bit/len(f.grants)][g.Permission] |= g.Level
	}
	for p := range rbac.Permissions() {
		first := len(all)
		for number := range values {
			levels := values[number][p]
			if levels == rbac.None {
				continue
			}
			at := slices.IndexFunc(all[first:], func(h Had) bool { return h.Levels == levels })
			if at < 0 {
				pattern.Permission, pattern.Levels = p, levels
				pattern.Places = FormerPlaces{present: f.index.places(f.index.NewSet(), p)}
				at, all = len(all)-first, append(all, pattern)
			}
			if places := &all[first+at].Places; number < len(f.index.All) {
				places.present.set.Add(number)
			} else {
				places.deleted = append(places.deleted, names.Place(f.places[number]))
			}
		}
	}
	return all
}
