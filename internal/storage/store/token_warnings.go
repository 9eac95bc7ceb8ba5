package store

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// TokenWarnings says what a write does to tokens: which go with a member who is removed, which work again
// when a suspension is lifted, and which go on working though the member who made them is removed or suspended.
func TokenWarnings(
	o edit.Outcome, count func([]rbac.ID) ([]backend.TokenCount, error),
) (warnings []string, err error) {
	var members []rbac.ID
	removed, suspended, lifted := map[rbac.Email]bool{}, map[rbac.Email]bool{}, map[rbac.Email][]string{}
	stepsDown := map[rbac.Email]bool{} // Admins who are to be Suspended for good, but not yet
	for _, c := range o.Changes {
		if c.Field == rbac.FieldEmail && c.Removes() {
			members, removed[rbac.Email(c.Name)] = append(members, c.Subject), true
		}
		if c.Kind == rbac.KindMember && c.Before.Role == rbac.Admin && c.After.Role == rbac.Suspended {
			stepsDown[rbac.Email(c.Name)] = true
		}
	}
	for _, s := range o.Roles {
		if s.Place == (rbac.PlaceName{}) && s.From.IsZero() {
			delete(stepsDown, s.Email)
		}
		switch {
		case s.Place != rbac.PlaceName{} || !s.Before.Set:
		case s.After.Role == rbac.Suspended:
			members, suspended[s.Email] = append(members, s.Member), true
		case s.Before.Role == rbac.Suspended:
			members, lifted[s.Email] = append(members, s.Member), append(lifted[s.Email], s.Span.AppendTo("again"))
		}
	}
	if len(members) == 0 {
		return nil, nil
	}
	counts, err := count(lists.Distinct(members))
	for _, c := range counts {
		held := english.Count(c.Held, "token")
		if c.Held > 0 && removed[c.Member] {
			warnings = append(warnings, fmt.Sprintf(
				"removing %s ends their %s for good: an undo does not bring tokens back", c.Member, held))
		}
		if c.Held > 0 && lifted[c.Member] != nil {
			warnings = append(warnings, fmt.Sprintf(
				"the %s of %s will work %s; token revoke ends one", held, c.Member, english.And(lifted[c.Member])))
		}
		if c.Held > 0 && stepsDown[c.Member] {
			warnings = append(warnings, fmt.Sprintf(
				"the %s of %s can only read from now on: a write token needs a lasting Admin", held, c.Member))
		}
		made := slices.DeleteFunc(c.Made, func(t backend.TokenMade) bool { return removed[t.Member] })
		if len(made) > 0 && (removed[c.Member] || suspended[c.Member]) {
			warnings = append(warnings, fmt.Sprintf(
				"%s made tokens that go on working, and may still have them: %s; token revoke ends one",
				c.Member, english.And(lists.Map(made, backend.TokenMade.String))))
		}
	}
	return warnings, err
}
