package review

import (
	"cmp"
	"maps"
	"slices"

	"permctl/internal/rbac"
)

// profile says where someone has each sensitive value, and where they can enter.
type profile map[rbac.Grant]bitSet

// entering is the key under which a profile has the workspaces that are open.
func entering() rbac.Grant { return rbac.Grant{Permission: rbac.PermWorkspace, Level: rbac.Read} }

// roleProfile is that of someone who has a role and nothing else.
func (r *Review) roleProfile(role rbac.ID) profile {
	p, holder := profile{}, &rbac.Member{Role: role}
	for i := range r.places.all {
		r.addPlace(p, holder, i)
	}
	return p
}

// memberProfile starts from that of the member's role, and looks again only where they have layers.
func (r *Review) memberProfile(m *rbac.Member, ofRole profile) profile {
	if len(m.Layers) == 0 {
		return ofRole
	}
	p := make(profile, len(ofRole))
	for grant, places := range ofRole {
		p[grant] = slices.Clone(places)
	}
	sets := slices.Collect(maps.Values(p))
	for _, workspace := range rbac.WorkspacesOf(m) {
		for _, i := range r.places.inWorkspace[workspace] {
			for _, places := range sets {
				places.remove(i)
			}
			r.addPlace(p, m, i)
		}
	}
	return p
}

func (r *Review) addPlace(p profile, m *rbac.Member, i int) {
	add := func(grant rbac.Grant) {
		places := p[grant]
		if places == nil {
			places = r.places.newSet()
			p[grant] = places
		}
		places.add(i)
	}
	values := r.State.Reach(m, r.places.all[i])
	if values[rbac.PermWorkspace].Has(rbac.Read) {
		add(entering())
	}
	for permission, levels := range values.Held() {
		if levels &= permission.Sensitive(); levels != rbac.None {
			add(rbac.Grant{Permission: permission, Level: levels})
		}
	}
}

func (p profile) split(index *placeIndex) (enters Places, sensitive []Access) {
	for grant, set := range p {
		if places := index.places(set, grant.Permission); grant != entering() && places.Count() > 0 {
			sensitive = append(sensitive, Access{grant.Permission, grant.Level, places})
		}
	}
	slices.SortFunc(sensitive, func(a, b Access) int {
		return cmp.Or(cmp.Compare(a.Permission, b.Permission), cmp.Compare(b.Levels, a.Levels))
	})
	return index.places(p[entering()], rbac.PermWorkspace), sensitive
}
