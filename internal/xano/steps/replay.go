package steps

import (
	"cmp"
	"slices"
	"time"

	"permctl/internal/model/rbac"
)

// A step's command must have the step's effect when it is run now, on the store as it was at the mark. That store may
// have limits which have been lifted since, and which a plain assign, copy or invitation would keep. This file finds
// those limits.

// asAtMark returns a member as they were stored at the mark, or an empty member if they are new.
func (p *pairing) asAtMark(m *rbac.Member) *rbac.Member {
	return cmp.Or(p.then.Stored().MemberByID(p.oldID[m.ID]), &rbac.Member{})
}

// hiddenUntil returns the end of the suspension that would hide a member's present role, if a lasting assign gave them
// that role on the store of the mark. The cell is their own role, or a tenant role with the earlier team's ids. With no
// such suspension it returns the zero time.
func (p *pairing) hiddenUntil(m *rbac.Member, cell rbac.Cell, role rbac.ID) (until time.Time) {
	old, now := p.asAtMark(m), p.now.Time
	if role == rbac.Suspended || len(old.Temporary) == 0 {
		return until
	}
	if cell == rbac.OwnRole() {
		old = old.Clone()
		regular := old.RegularRole(now)
		if regular == rbac.Suspended { // the assign brings them back
			return until
		}
		if regular == p.oldID[role] {
			old.LiftRoleLimits(now)
		}
		until = old.Dates(now).Start
	}
	for _, t := range old.UnfinishedOn(cell, now) {
		if t.Role == rbac.Suspended && t.InForceAt(now) && t.Until.After(until) {
			until = t.Until
		}
	}
	if latest := now.Add(rbac.LongestTerm - time.Hour).Truncate(time.Second); until.After(latest) {
		return latest
	}
	return until
}

// canCopyFrom reports whether a copy would give what a member has in force. It gives only what lasts.
func (p *pairing) canCopyFrom(m *rbac.Member) bool {
	old := p.asAtMark(m)
	return len(old.BesidesDates(p.now.Time)) == 0 && old.RegularRole(p.now.Time) == p.oldID[m.Role]
}

// canCopyTo reports whether a copy would replace all that a member had at the mark. It keeps their limits.
func (p *pairing) canCopyTo(m *rbac.Member) bool {
	return len(p.asAtMark(m).Unfinished(p.then.Time)) == 0
}

// freezesOfMark lists the freezes that the store of the mark has in force now.
func (p *pairing) freezesOfMark() (rules []*rbac.FreezeRule) {
	steps, spans := p.then.Stored().FreezeSteps(), map[rbac.Revision]rbac.Span{}
	for _, step := range steps {
		if !step.Undone && !step.Until.IsZero() {
			spans[step.Freeze] = rbac.Span{From: step.From, Until: step.Until}
		}
	}
	for _, step := range steps {
		if step.Rule != nil && !step.Undone && spans[step.Freeze].Contains(p.now.Time) {
			rules = append(rules, step.Rule)
		}
	}
	return rules
}

// memberPlace is one member at one place, with today's ids.
type memberPlace struct {
	member rbac.ID
	place  rbac.PlaceID
}

// frozenAgain finds the overrides that a freeze of the mark would reach when the commands add a member or a workspace,
// or give a role, but that are not frozen now. A step must set each of them, whether or not it has changed.
func (p *pairing) frozenAgain() map[memberPlace][]rbac.Permission {
	found := map[memberPlace][]rbac.Permission{}
	for _, rule := range p.freezesOfMark() {
		places := slices.DeleteFunc(p.now.Places(), func(at rbac.Place) bool { return !p.isFrozen(rule, at.ID()) })
		for _, m := range p.team {
			old := p.oldMember(m)
			holdsRole := rule.HoldersOf != 0 && p.oldID[m.Role] == rule.HoldersOf
			if !rule.AllMembers && !holdsRole && !slices.Contains(rule.Members, p.oldID[m.ID]) {
				continue
			}
			comesLater := old == nil || holdsRole && old.Role != rule.HoldersOf
			for _, place := range places {
				if at := (memberPlace{m.ID, place.ID()}); comesLater || p.isNew(place.Workspace.ID) {
					found[at] = append(found[at], notTaken(rule, m.Layer(place.ID()))...)
				}
			}
		}
	}
	return found
}

func (p *pairing) isFrozen(rule *rbac.FreezeRule, place rbac.PlaceID) bool {
	if place.Tenant != 0 {
		return slices.Contains(rule.Tenants, p.oldID[place.Tenant])
	}
	return place.Workspace != 0 && (rule.AllWorkspaces || slices.Contains(rule.Workspaces, p.oldID[place.Workspace]))
}

// notTaken lists the permissions of a freeze whose overrides in a layer do not take away what the freeze does.
func notTaken(rule *rbac.FreezeRule, layer rbac.Layer) (permissions []rbac.Permission) {
	for permission := range rbac.Permissions() {
		levels, isOverridden := layer.Overrides.Get(permission)
		isMissing := func(s rbac.Setting) bool {
			return s.Covers(permission) && (!isOverridden || levels&cmp.Or(s.Levels, permission.Full()) != rbac.None)
		}
		if permission.SettableAt(layer.Place) && slices.ContainsFunc(rule.Settings, isMissing) {
			permissions = append(permissions, permission)
		}
	}
	return permissions
}

// heirOf returns the role to give to those who, on the store of the mark, hold a deleted role beneath another role or
// at another time. No step gives them a new role, so the deletion must. It returns nil if there is nobody like that.
func (p *pairing) heirOf(deleted rbac.ID) *rbac.Role {
	for _, old := range p.then.Stored().WithTemporary() {
		m := p.now.Stored().MemberByID(p.newID[old.ID])
		if m != nil && len(old.Unfinished(p.now.Time)) > 0 && old.Holds(deleted, p.now.Time) {
			return p.now.RoleByID(m.RegularRole(p.now.Time))
		}
	}
	return nil
}
