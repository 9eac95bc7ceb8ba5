package steps

import (
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// onlyIf puts a condition before a step's words.
func (s *Step) onlyIf(condition string) {
	s.Text = condition + strings.ToLower(s.Text[:1]) + s.Text[1:]
}

// ifMissing words a step that brings back what an earlier list may have asked to remove.
func ifMissing(s *Step) {
	switch {
	case s.does != creates:
		s.onlyIf("If you had to add anything again, then ")
	case s.Screen == teamScreen:
		s.onlyIf("If you removed them, ")
	default:
		s.onlyIf("If you deleted it, ")
	}
}

// ifLeftOver words a step that undoes what an earlier list may have asked for.
func (d *possibleDrift) ifLeftOver(s *Step) {
	switch {
	case s.does == assigns:
		s.Text = d.takeRoleBack(lists.Map(s.members, d.now.MemberByID))
	case s.does == removes && s.Screen == teamScreen:
		s.onlyIf("If you invited them, ")
	case s.does == removes:
		s.onlyIf("If Xano still has it, ")
	default:
		s.onlyIf("If you changed this in between, then ")
	}
	if len(s.oldValues) > 0 {
		values := lists.Map(lists.Distinct(s.oldValues), func(v Value) string { return v.Title + " (" + v.Value + ")" })
		s.Caution = strings.TrimSpace("An earlier list may have had " + english.Some(values, 4) + ". " + s.Caution)
	}
}

// takeRoleBack says who may have been given which roles. The members all have the same role today.
func (d *possibleDrift) takeRoleBack(members []*rbac.Member) string {
	earlierRoles := func(m *rbac.Member) string {
		roleName := func(v rbac.Value) rbac.Name { return d.roleName(v.Role) }
		return english.Or(lists.Map(d.cells[m.ID][rbac.OwnRole()], roleName))
	}
	given := lists.Map(lists.GroupBy(members, earlierRoles), func(alike []*rbac.Member) string {
		if len(alike) == 1 {
			return fmt.Sprintf("%s %s", alike[0].Email, earlierRoles(alike[0]))
		}
		return fmt.Sprintf("%s to %s", earlierRoles(alike[0]), d.describeMembers(alike))
	})
	role := d.now.RoleByID(members[0].Role).Name
	return fmt.Sprintf("If you gave %s, take it back: give them the role %s.", strings.Join(given, ", or "), role)
}

// retriesAfterChecks repeats, after the checks, each step that may work only once a check is done: a step that uses a
// name which a check gives back, or that could remove Xano's only Admin.
func (d *possibleDrift) retriesAfterChecks(steps, checks []Step) (again []Step) {
	names, restoresAdmin := map[rbac.Key]bool{}, false
	isAdmin := func(id rbac.ID) bool { return d.now.MemberByID(id).Role == rbac.Admin }
	for _, c := range checks {
		for _, name := range c.Command[2:] {
			names[rbac.KeyOf(name)] = names[rbac.KeyOf(name)] || c.does == renames && name[0] != '-'
		}
		restoresAdmin = restoresAdmin || c.Screen == teamScreen && slices.ContainsFunc(c.members, isAdmin)
	}
	if restoresAdmin && slices.ContainsFunc(d.now.Holders(rbac.Admin), d.isUnchanged) {
		restoresAdmin = false
	}
	isGivenBack := func(argument string) bool { return names[rbac.KeyOf(argument)] }
	for i, s := range steps {
		usesName := slices.ContainsFunc(s.Command[1:], isGivenBack)
		needsAdmin := restoresAdmin && s.Screen == teamScreen && (s.does == removes || s.does == assigns)
		if !s.Done && (usesName || needsAdmin) {
			s.ClosedBy, s.Caution = 0, ""
			s.onlyIf(fmt.Sprintf("If a check kept you from doing step %d, then ", i+1))
			again = append(again, s)
		}
	}
	return again
}
