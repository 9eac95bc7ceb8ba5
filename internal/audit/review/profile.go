package review

import (
	"slices"

	"permctl/internal/base/bitset"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// A profile says at which places someone has each trait. A trait is an ability or a grant, and is known by its number.
// The sets of places lie end to end in one bitset.Set, so that whole profiles can be joined and compared.
type profile = bitset.Set

// profiler makes one kind of profile.
type profiler struct {
	places    *placeIndex
	numTraits int
	// findTraits calls holds for each trait that a member has at a place.
	findTraits func(m *rbac.Member, place rbac.Place, holds func(trait int))

	ofRoles map[rbac.ID]profile
}

// placesOf returns the places where a profile has a trait. The result shares its memory with the profile.
func (f *profiler) placesOf(p profile, trait int) bitset.Set {
	size := len(p) / f.numTraits
	return p[trait*size : (trait+1)*size]
}

func (f *profiler) addPlace(p profile, m *rbac.Member, place int) {
	f.findTraits(m, f.places.All[place], func(trait int) { f.placesOf(p, trait).Add(place) })
}

// ofRole is the profile of someone who has a role and nothing else.
func (f *profiler) ofRole(role rbac.ID) profile {
	if f.ofRoles == nil {
		f.ofRoles = map[rbac.ID]profile{}
	}
	if f.ofRoles[role] == nil {
		f.ofRoles[role] = make(profile, f.numTraits*len(f.places.NewSet()))
		for place := range f.places.All {
			f.addPlace(f.ofRoles[role], &rbac.Member{Role: role}, place)
		}
	}
	return f.ofRoles[role]
}

// of returns a member's profile. It starts from their role's profile, and looks again only where they have layers.
func (f *profiler) of(m *rbac.Member) profile {
	if len(m.Layers) == 0 {
		return f.ofRole(m.Role)
	}
	p := slices.Clone(f.ofRole(m.Role))
	for _, workspace := range rbac.WorkspacesOf(m) {
		for _, place := range f.places.InWorkspace[workspace] {
			for trait := range f.numTraits {
				f.placesOf(p, trait).Remove(place)
			}
			f.addPlace(p, m, place)
		}
	}
	return p
}

func (f *profiler) ofStages(stages []Stage) []profile {
	return lists.Map(stages, func(stage Stage) profile { return f.of(stage.Member) })
}

// onlyNew leaves in each profile what no earlier profile has. It also returns the union of them all.
func onlyNew(profiles []profile) (each []profile, all profile) {
	each, all = []profile{profiles[0]}, profiles[0]
	for _, p := range profiles[1:] {
		each, all = append(each, p.Without(all)), all.With(p)
	}
	return each, all
}

// Stage is a member as they are during a period in which none of their temporary values starts or ends.
type Stage struct {
	rbac.Span
	*rbac.Member
}

// stagesOf lists what a member is now and will be, if nothing more is written. The last stage is what lasts.
func stagesOf(s *rbac.State, m *rbac.Member) []Stage { return stagesOfStored(s, s.AsStored(m)) }

func stagesOfStored(s *rbac.State, stored *rbac.Member) (stages []Stage) {
	for span, m := range s.Stages(stored, s.Time) {
		stages = append(stages, Stage{span, m})
	}
	return stages
}
