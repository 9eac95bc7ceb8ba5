package steps

import (
	"fmt"
	"slices"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
)

// roleGrant is what the members whom one command gives a role have in common.
type roleGrant struct {
	role, tenant rbac.ID
	until        time.Time // set if the command must lay the role over a suspension; see hiddenUntil
}

func (g roleGrant) span() rbac.Span { return rbac.Span{Until: g.until} }

func (p *planner) members() {
	var invited, moved []*rbac.Member
	adminGoes := p.removeMembers()
	first := len(p.steps)
	for _, m := range p.team {
		old := p.oldMember(m)
		if old == nil {
			invited = append(invited, m)
			continue
		}
		if rbac.KeyOf(old.Email) != rbac.KeyOf(m.Email) {
			command := fault.Command{"member", "set", string(old.Email), "--email", string(m.Email)}
			s := p.add(remove, teamScreen, command, "Have %s change their email to %s.", old.Email, m.Email)
			s.members, s.does = []rbac.ID{m.ID}, renames
			s.Caution = "If that is another account in Xano, invite it with the same access, and remove the old one."
		}
		if p.newID[old.Role] != m.Role {
			moved = append(moved, m)
			adminGoes = adminGoes || old.Role == rbac.Admin
		}
	}
	for _, group := range lists.GroupBy(invited, func(m *rbac.Member) rbac.ID { return m.Role }) {
		p.invite(group)
	}
	grantOf := func(m *rbac.Member) roleGrant { return roleGrant{m.Role, 0, p.hiddenUntil(m, rbac.OwnRole(), m.Role)} }
	for _, group := range lists.GroupBy(moved, grantOf) {
		p.assign(group, grantOf(group[0]).span())
	}
	for _, s := range p.steps[first:] {
		if adminGoes && p.now.MemberByID(s.members[0]).Role == rbac.Admin {
			s.phase = replaceAdmin
		}
	}
}

func (p *planner) removeMembers() (adminGoes bool) {
	for _, old := range p.then.Members() {
		if p.newID[old.ID] == 0 {
			command := fault.Command{"member", "remove", string(old.Email), "--yes"}
			s := p.add(remove, teamScreen, command, "Remove %s from the team.", old.Email)
			s.does = removes
			adminGoes = adminGoes || old.Role == rbac.Admin
		}
	}
	return adminGoes
}

func (p *planner) invite(members []*rbac.Member) {
	role, emails := p.now.RoleByID(members[0].Role), rbac.Emails(members)
	command := slices.Concat([]string{"member", "invite"}, lists.Strings(emails), []string{"--role", string(role.Name)})
	if len(members) > 1 { // an earlier list may have had some of them
		command = append(command, "--if-not-exists")
	}
	s := p.add(invite, teamScreen, command, "Invite %s as %s.", english.And(emails), role.Name)
	s.members, s.does, s.Caution = rbac.IDs(members), creates, p.datesCaution(members)
	for permission := range rbac.Permissions() {
		s.gives[permission] = boundsOf(p.roleValues(permission, p.oldID[role.ID], role.ID)...).may
	}
}

func (p *planner) assign(members []*rbac.Member, span rbac.Span) {
	role, emails := p.now.RoleByID(members[0].Role), rbac.Emails(members)
	command := cmdline.AssignAll(role.Name, emails, rbac.PlaceName{}, span)
	s := p.add(remove, teamScreen, command, "Give %s the role %s.", english.And(emails), role.Name)
	if len(members) > fewMembers {
		s.Text = fmt.Sprintf("Give the role %s to %s.", role.Name, p.describeMembers(members))
	}
	s.members, s.does, s.Caution = rbac.IDs(members), assigns, p.datesCaution(members)
	for _, holders := range lists.GroupBy(members, func(m *rbac.Member) rbac.ID { return p.oldMember(m).Role }) {
		old := p.oldMember(holders[0]).Role
		for permission := range rbac.Permissions() {
			from := boundsOf(p.roleValues(permission, old, p.newID[old])...)
			to := boundsOf(p.roleValues(permission, p.oldID[role.ID], role.ID)...)
			s.addChange(permission, from, to)
		}
		s.addEverything(old == rbac.Suspended, role.ID == rbac.Suspended) // which overrides everything
	}
	if role.ID != rbac.Suspended {
		s.phase = s.phaseOf(p.isNew(role.ID), false)
	}
}

// datesCaution says which of some members are Suspended because they have not started, or because their end has passed.
func (p *planner) datesCaution(members []*rbac.Member) string {
	var parts []string
	for _, m := range members {
		switch dates := p.now.AsStored(m).Dates(p.now.Time); {
		case m.Role != rbac.Suspended:
		case !dates.Start.IsZero():
			role := p.now.RoleByID(dates.Role).Name
			parts = append(parts, fmt.Sprintf("%s starts as %s on %s", m.Email, role, when.UTC(dates.Start)))
		case dates.HasEnded():
			parts = append(parts, fmt.Sprintf("%s reached their end on %s", m.Email, when.UTC(dates.End)))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return english.Some(parts, fewMembers) + "."
}

func (p *planner) tenantRoles() {
	var changed []layerPair
	for pair := range p.layerPairs {
		if p.newID[pair.old.Role] != pair.now.Role || pair.old.Role != 0 && pair.now.Role == 0 {
			changed = append(changed, pair)
		}
	}
	grantOf := func(l layerPair) roleGrant {
		grant := roleGrant{role: l.now.Role, tenant: l.now.Place.Tenant}
		if l.old.Place.Tenant != 0 {
			grant.until = p.hiddenUntil(l.member, rbac.Cell{Place: l.old.Place, IsRole: true}, l.now.Role)
		}
		return grant
	}
	for _, pairs := range lists.GroupBy(changed, grantOf) {
		id, role := pairs[0].now.Place, p.now.RoleByID(pairs[0].now.Role)
		place, members := p.now.PlaceByID(id), lists.Map(pairs, func(l layerPair) *rbac.Member { return l.member })
		name, text := rbac.Name(rbac.InheritWord), "take away the tenant role of "+p.describeMembers(members)
		if role != nil {
			name = role.Name
			text = fmt.Sprintf("give %s the tenant role %s", p.describeMembers(members), role.Name)
		}
		command := cmdline.AssignAll(name, rbac.Emails(members), place.Name(), grantOf(pairs[0]).span())
		s := p.add(give, tenantRBACScreen, command, "In the tenant %s of %s, %s.",
			place.Tenant.Name, place.Workspace.Name, text)
		s.Caution = rbacCaution(place.Tenant)
		for _, l := range pairs {
			p.addTenantRoleChange(s, l)
		}
		p.schedule(s, members, []rbac.PlaceID{id}, pairs[0].now.Role)
	}
}

func (p *planner) addTenantRoleChange(s *Step, l layerPair) {
	for permission := range rbac.Permissions() {
		given := func(then, now rbac.ID) bounds {
			if values := p.roleValues(permission, then, now); values != nil {
				return boundsOf(values...)
			}
			return p.inherited(l.member, l.now.Place, permission, rbac.FromTenantRole)
		}
		if permission.Scope() == rbac.EnvironmentScope {
			s.addChange(permission, given(l.old.Role, p.newID[l.old.Role]), given(p.oldID[l.now.Role], l.now.Role))
		}
	}
	s.addEverything(l.old.Role == rbac.Suspended, l.now.Role == rbac.Suspended)
}

// schedule records which members and places a step on layers affects, and picks the step's phase.
func (p *planner) schedule(s *Step, members []*rbac.Member, places []rbac.PlaceID, role rbac.ID) {
	s.members, s.places = rbac.IDs(members), places
	s.onlyNew = !slices.ContainsFunc(s.members, func(id rbac.ID) bool { return !p.isNew(id) })
	waits := p.isNew(s.members...) || slices.ContainsFunc(places, func(place rbac.PlaceID) bool {
		return p.isNew(place.Workspace, place.Tenant) || p.waitsForTenant(place)
	})
	s.phase = s.phaseOf(p.isNew(role), waits)
}

// inherited returns the bounds of what a member inherits at a place from the layers beneath a source. The bounds hold
// whether or not other steps have changed those layers yet.
func (p *planner) inherited(m *rbac.Member, place rbac.PlaceID, permission rbac.Permission, under rbac.Source) bounds {
	now := p.now.Standing(m, p.now.PlaceByID(place))
	values := append(make([]rbac.Levels, 0, 8), now.StoredBeneath(permission, under).Levels)
	values = append(values, p.roleValues(permission, p.oldID[m.Role], m.Role)...)
	if old := p.oldMember(m); old != nil {
		then := p.then.Standing(old, p.oldPlace(place))
		values = append(values, then.StoredBeneath(permission, under).Levels)
		values = append(values, p.roleValues(permission, old.Role, p.newID[old.Role])...)
	}
	return boundsOf(values...)
}
