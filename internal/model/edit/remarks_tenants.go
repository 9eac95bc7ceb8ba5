package edit

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
)

// wayPast is some levels that a limit takes from a member in a workspace, and that they still have in a tenant of it.
type wayPast struct {
	memberAt
	span    rbac.Span
	setting rbac.Setting // which would take those levels away in the tenant
}

// tenants tells of those whom a tenant role or a tenant override lets past a limit on the workspace, where the write
// has brought that about. It gives the command that sets the same limit in the tenant.
func (l limitReport) tenants() (remarks []Remark) {
	var found []wayPast
	for _, m := range l.mayGetPast() {
		found = append(found, l.waysPast(m)...)
	}
	type tenantSpan struct {
		tenant rbac.PlaceName
		span   rbac.Span
	}
	for _, alike := range lists.GroupBy(found, func(p wayPast) tenantSpan { return tenantSpan{p.place, p.span} }) {
		tenant, span := alike[0].place, alike[0].span
		members := lists.Distinct(lists.Map(alike, func(p wayPast) rbac.Email { return p.member }))
		settings := foldAll(lists.Map(alike, func(p wayPast) rbac.Setting { return p.setting }))
		r := Remark{
			Kind: LiftsLimit, Who: english.And(members), Advice: "To set the limit in the tenant too:",
			Text: fmt.Sprintf("a tenant role or a tenant override in %s lets them past %s on %s.",
				tenant, english.Some(lists.Map(settings, rbac.Setting.String), fewNames), tenant.Workspace),
			Command: cmdline.Overrides(members, []rbac.PlaceName{tenant}, span, settings...),
		}
		if e, ok := l.edit.(SetOverrides); ok && e.isFreeze() {
			r.Kind, r.Advice = CheckFirst, "To freeze that tenant too:"
			r.Command = cmdline.BulkEdit(e.selectionFlags(), cmdline.PlaceFlags(tenant), span, settings...)
		} else if len(l.Gained) == 0 { // the write sets the limit, and lifts nothing
			r.Kind = CheckFirst
		}
		remarks = append(remarks, r)
	}
	return remarks
}

// mayGetPast lists the members with temporary values whom the write has changed, or who gain something by it.
func (l limitReport) mayGetPast() []*rbac.Member {
	gains := map[rbac.Email]bool{}
	for _, s := range l.Gained {
		for _, email := range s.Members {
			gains[email] = true
		}
	}
	return slices.DeleteFunc(l.after.WithTemporary(), func(m *rbac.Member) bool {
		return !gains[m.Email] && l.before.MemberByID(m.ID) == m
	})
}

func (l limitReport) waysPast(m *rbac.Member) (found []wayPast) {
	now, old := l.after.Time, cmp.Or(l.before.MemberByID(m.ID), &rbac.Member{})
	for _, tenant := range tenantsWithValues(l.after, m) {
		narrow := m.In(tenant.Workspace.ID)
		for _, t := range narrow.Unfinished(now) {
			if t.IsRole || t.Place.Tenant != 0 || !t.Permission.SettableAt(tenant.ID()) {
				continue
			}
			levels := levelsPast(l.after, narrow, t, tenant.ID())
			if levels != rbac.None && old.Has(t) {
				levels &^= levelsPast(l.before, old.In(tenant.Workspace.ID), t, tenant.ID())
			}
			if !t.From.After(now) {
				t.From = time.Time{}
			}
			if levels != rbac.None {
				who := memberAt{m.Email, tenant.Name()}
				found = append(found, wayPast{who, t.Span, rbac.Taking(t.Permission, levels)})
			}
		}
	}
	return found
}

// tenantsWithValues lists the tenants in which a member has a role or an override of their own, lasting or not.
func tenantsWithValues(s *rbac.Stored, m *rbac.Member) []rbac.Place {
	places := lists.Map(m.Layers, func(l rbac.Layer) rbac.PlaceID { return l.Place })
	for _, t := range m.Temporary {
		if t.Place.Tenant != 0 {
			places = append(places, t.Place)
		}
	}
	places = slices.DeleteFunc(places, func(place rbac.PlaceID) bool { return place.Tenant == 0 })
	return lists.Map(lists.Distinct(places), s.PlaceByID)
}

// levelsPast returns the levels that a limit takes in a workspace, and that the member can use in a tenant meanwhile.
func levelsPast(s *rbac.Stored, m *rbac.Member, limit rbac.Temporary, tenant rbac.PlaceID) (levels rbac.Levels) {
	taken := s.Takes(m, limit)
	if taken == rbac.None || !s.HasPlace(tenant) {
		return rbac.None
	}
	state, p := s.WithoutMembers(), limit.Permission
	for period, then := range s.Stages(m.During(limit.Span), s.Time) {
		if period.Overlaps(limit.Span) {
			inWorkspace := state.Standing(then, s.PlaceByID(limit.Place))
			levels |= state.Access(then, s.PlaceByID(tenant)).EitherWay()[p] &^ inWorkspace.Granted(p).Levels
		}
	}
	return levels & taken
}
