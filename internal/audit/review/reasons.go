package review

import (
	"fmt"
	"slices"

	"permctl/internal/audit/lint"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
)

// reasons says why a person needs a look, the gravest first. The weight says how badly they need it.
func (r *Review) reasons(p *Person, l *Likeness, requests Requests) (reasons []string, weight int) {
	add := func(holds bool, howMuch int, reason string) {
		if holds {
			reasons, weight = append(reasons, reason), weight+howMuch
		}
	}
	isOut := l.Role.ID == rbac.Suspended
	isNew := p.IsNew && !r.StartsEmpty() && !isOut
	isRisky := slices.ContainsFunc(p.Findings, func(f lint.Finding) bool { return f.Fails(lint.Warning) })
	isBypassed := slices.ContainsFunc(p.Findings, func(f lint.Finding) bool {
		return f.Rule == lint.RestrictionBypassed
	})
	for _, earlier := range requests[p.ID] {
		add(earlier.Decision == signoff.Change || !isOut, 16, earlier.words())
	}
	add(p.IsAdmin(), 12, "An Admin can change anyone's access, their own too")
	if role := r.greaterRoleInXano(p); role != nil {
		add(true, 9, "By the last mark, still "+string(role.Name)+" in Xano")
	}
	add(p.WasAdmin, 8, "Was an Admin during the period")
	add(p.GainedSensitive, 6, r.gainWords(p, "Gained sensitive access"))
	for _, had := range HadWords(p.Had) {
		add(true, 4, had)
	}
	add(isNew && len(p.Sensitive) > 0, 5, "New, with sensitive access")
	further, more := "Reaches further than others with the role", "Has something that others with the role lack"
	if l.IsOnlyHolder {
		further, more = "Reaches further than their role does", "Has something that their role does not give"
	}
	add(l.canDoMore, 5, further)
	add(l.hasMore && !l.canDoMore, 2, more)
	add(l.isExempt, 3, "Is exempt from a limit that the others share")
	add(l.Roles != string(p.Role.Name), 3, r.roleChangeWords(p))
	add(!l.extraUntil.IsZero(), 3, "Has extra access until "+when.UTC(l.extraUntil))
	add(isBypassed && !p.IsAdmin(), 2, "Has a way round a limit that was set for them")
	add(isRisky, 2, "Has a risky mix of permissions")
	add(p.Gained && !p.GainedSensitive, 1, r.gainWords(p, "Gained access"))
	add(isNew && len(p.Sensitive) == 0, 1, "New")
	return reasons, weight
}

// roleChangeWords says why a person's role is to change: because of their dates, or else of a temporary role.
func (r *Review) roleChangeWords(p *Person) string {
	isRole := func(t rbac.Temporary) bool { return t.Cell == rbac.OwnRole() }
	if slices.ContainsFunc(r.State.AsStored(p.Member).BesidesDates(r.State.Time), isRole) {
		return "Their role is set to change by itself"
	}
	return p.DateWords()
}

// greaterRoleInXano returns the person's role as of the last mark, if that gives something which their role here lacks.
func (r *Review) greaterRoleInXano(p *Person) *rbac.Role {
	there := r.inXano(p.Member)
	if there == nil || there.Role == p.Role.ID {
		return nil
	}
	role := r.InXano.RoleByID(there.Role)
	givesMore := func(d rbac.Difference) bool { return d.Left&^d.Right != rbac.None }
	if role.ID == rbac.Admin || slices.ContainsFunc(rbac.RoleDifferences(role, p.Role), givesMore) {
		return role
	}
	return nil
}

// gainWords words a gain, with the role that the person had at the start of the period if that has changed.
func (r *Review) gainWords(p *Person, gained string) string {
	if !p.Gained {
		return ""
	}
	if old := r.Then.MemberByID(p.ID); old.Role != p.Role.ID {
		return fmt.Sprintf("%s in the period: was %s", gained, r.Then.RoleByID(old.Role).Name)
	}
	return gained + " in the period"
}
