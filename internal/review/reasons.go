package review

import (
	"fmt"
	"slices"

	"permctl/internal/english"
	"permctl/internal/lint"
	"permctl/internal/rbac"
)

// reasons says why a person needs a look, the gravest first. The weight says how badly they need it.
func (r *Review) reasons(p *Person, l *Likeness, requests map[rbac.ID]Earlier) (reasons []string, weight int) {
	add := func(holds bool, howMuch int, reason string) {
		if holds {
			reasons, weight = append(reasons, reason), weight+howMuch
		}
	}
	earlier, wasAsked := requests[p.ID]
	isOut := l.Role.ID == rbac.Suspended
	isNew := p.IsNew && !r.StartsEmpty() && !isOut
	isRisky := slices.ContainsFunc(p.Findings, func(f lint.Finding) bool { return f.Fails(lint.Warning) })
	isBypassed := slices.ContainsFunc(p.Findings, func(f lint.Finding) bool {
		return f.Rule == lint.RestrictionBypassed
	})
	add(wasAsked && (earlier.Decision == Change || !isOut), 16, earlier.words())
	add(p.IsAdmin(), 12, "An Admin can change anyone's access, their own too")
	add(p.WasAdmin, 8, "Was an Admin during the period")
	add(p.GainedSensitive, 6, r.gainWords(p, "Gained sensitive access"))
	add(isNew && len(p.Sensitive) > 0, 5, "New, with sensitive access")
	add(l.canDoMore, 5, "Reaches further than their role does")
	add(l.hasMore && !l.canDoMore, 2, "Has something that their role does not give")
	lastChange := p.Stages[len(p.Stages)-1].From
	add(len(p.Temporary) > 0, 3, "Has a temporary change of access, until "+english.Time(lastChange))
	add(isBypassed && !p.IsAdmin(), 2, "Has a way round a limit that was set for them")
	add(isRisky, 2, "Has a risky mix of permissions")
	add(p.Gained && !p.GainedSensitive, 1, r.gainWords(p, "Gained access"))
	add(isNew && len(p.Sensitive) == 0, 1, "New")
	return reasons, weight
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
