package lint

import (
	"slices"

	"permctl/internal/model/rbac"
)

func (l *linter) eachLayer(visit func(*rbac.Standing, *rbac.Layer)) {
	for _, m := range l.members {
		layers := l.LayersOf(m)
		for i := range layers {
			standing := l.Standing(m, l.PlaceByID(layers[i].Place))
			visit(&standing, &layers[i])
		}
	}
}

// eachLayerWithoutTemporary skips the members who have temporary values in force or to come, besides their dates.
// An override that does nothing on top of their regular role may be all that holds a temporary role back, and to
// remove an override would also end any freeze on it.
func (l *linter) eachLayerWithoutTemporary(visit func(*rbac.Standing, *rbac.Layer)) {
	l.eachLayer(func(st *rbac.Standing, layer *rbac.Layer) {
		if len(l.stored.MemberByID(st.Member.ID).BesidesDates(l.Time)) == 0 {
			visit(st, layer)
		}
	})
}

// redundantOverride skips Suspended members, since it is not known which role their overrides will apply to.
func (l *linter) redundantOverride() {
	l.eachLayerWithoutTemporary(func(st *rbac.Standing, layer *rbac.Layer) {
		for p, levels := range layer.Overrides.All() {
			if st.Granted(p).Source != rbac.FromSuspension && levels == st.StoredBeneath(p, layer.Source()).Levels {
				l.report(string(st.Member.Email), inherit(st, p),
					"The override %s=%s in %s is what they would inherit.", p, p.Format(levels), st.Place.Name())
			}
		}
	})
}

func (l *linter) inertOverride() {
	l.eachLayerWithoutTemporary(func(st *rbac.Standing, layer *rbac.Layer) {
		member, place := string(st.Member.Email), st.Place.Name()
		if layer.Role != 0 && (st.Role.ID == rbac.Suspended || !st.Place.Tenant.RBAC) {
			l.report(member, dropTenantRole(st), "The tenant role %s in %s does nothing: %s.",
				st.TenantRole.Name, place, l.whyInert(st, rbac.PermDatabase))
		}
		for p, levels := range layer.Overrides.All() {
			if why := l.whyInert(st, p); why != "" {
				l.report(member, inherit(st, p), "The override %s=%s in %s does nothing: %s.",
					p, p.Format(levels), place, why)
			}
		}
	})
}

// whyInert says why a member's override of a permission cannot change any answer, or "" if it can.
func (l *linter) whyInert(st *rbac.Standing, p rbac.Permission) string {
	places := []rbac.Place{st.Place}
	switch {
	case st.Granted(p).Source == rbac.FromSuspension:
		return "they are Suspended"
	case st.Place.Tenant == nil:
		places = l.PlacesIn(st.Place.Workspace) // a gate closed in the workspace may be open in one of its tenants
	case !st.Place.Tenant.RBAC:
		return "the tenant's RBAC is off"
	}
	// A gate on the permission itself does not count: there the override is what closes it.
	closed := func(c rbac.Check) bool {
		return !c.OK && c.Code < rbac.CodeGrant && (!c.OnGrant() || c.Grant.Permission != p)
	}
	q := rbac.Question{Member: st.Member, Topic: p.Topics()[0]}
	for _, q.Place = range places {
		for _, q.Via = range []rbac.Via{rbac.UI, rbac.API} {
			if !slices.ContainsFunc(l.Decide(q).Checks, closed) {
				return ""
			}
		}
	}
	return "a gate is closed"
}
