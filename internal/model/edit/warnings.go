package edit

import (
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

const maxWarnings = 20

// warnings lists the effects of a change that may be unintended, the most important first.
func warnings(e Edit, stored *rbac.Stored, o Outcome) (lines []string) {
	changes, dated := o.Changes, impact.WithDates(o.Dates)
	if _, isApply := e.(Apply); isApply {
		lines = possibleRenames(changes)
	}
	set := map[rbac.Address]bool{} // the overrides and tenant roles that this change gives to those with a new role
	var newRole []rbac.ID
	var idle []string
	var suspended []rbac.Email
	hasNewRole, seen := map[rbac.ID]bool{}, map[string]bool{"": true}
	for _, c := range changes {
		switch shift := dated[c.Subject]; {
		case dated.Stores(c) && (shift.Before.Role == shift.After.Role || shift.After.Role == rbac.Suspended):
		case c.Kind == rbac.KindMember && c.Field == rbac.FieldRole && c.Before.Set && c.After.Set:
			newRole, hasNewRole[c.Subject] = append(newRole, c.Subject), true
		case c.Kind == rbac.KindTemporary && !c.Fate(stored.Time).Gives():
		case c.Kind == rbac.KindTemporary && c.Place == rbac.PlaceID{}:
			newRole, hasNewRole[c.Subject] = append(newRole, c.Subject), true
		case c.InLayer() && c.After.Set:
			if hasNewRole[c.Subject] {
				set[c.Address] = true
			}
			if isSuspendedFor(stored, c, rbac.OwnRole()) {
				suspended = append(suspended, rbac.Email(c.Name))
			} else if line := whyWithoutEffect(stored, c); !seen[line] {
				idle, seen[line] = append(idle, line), true
			}
		}
	}
	var kept []string
	var keepers []rbac.Email
	_, isCopy := e.(Copy) // which replaces every override
	if assign, _ := e.(Assign); !isCopy && !assign.startsOnly() {
		for _, id := range lists.Distinct(newRole) {
			m := stored.MemberByID(id)
			if rbac.KeyOf(assign.Role) == "suspended" || m.RegularRole(stored.Time) == rbac.Suspended {
				continue // their overrides give them nothing
			}
			if line := keptOverrides(stored, m, set, givesOneRole(e)); line != "" {
				kept, keepers = append(kept, line), append(keepers, m.Email)
			}
		}
	}
	if givesOneRole(e) && len(keepers) > 2 {
		kept = []string{english.Some(keepers, maxWarnings) +
			" have a new role but keep their overrides, which perms list shows"}
	}
	return slices.Concat(lines, firstFew(kept), suspendedWarning(e, lists.Distinct(suspended)), firstFew(idle))
}

func givesOneRole(e Edit) bool {
	switch e.(type) {
	case Assign, DeleteRole:
		return true
	}
	return false
}

// suspendedWarning says that what is set for some Suspended members does nothing. A freeze or a new workspace is
// meant to cover them too, in case they come back, so those get no warning.
func suspendedWarning(e Edit, members []rbac.Email) []string {
	_, isNewWorkspace := e.(CreateWorkspace)
	if set, ok := e.(SetOverrides); len(members) == 0 || isNewWorkspace || ok && set.isFreeze() {
		return nil
	}
	return []string{fmt.Sprintf("%s %s Suspended, so what is set for them does nothing until they have another role",
		english.Some(members, maxWarnings), english.Plural(len(members), "is", "are"))}
}

// isSuspendedFor reports whether a change's member has the role Suspended on a cell for as long as its value lasts.
func isSuspendedFor(s *rbac.Stored, c rbac.Change, cell rbac.Cell) bool {
	m := s.MemberByID(c.Subject)
	var span rbac.Span
	if t := c.After.Temporary; t != nil {
		span = t.Span
	}
	return m.Value(cell).Role == rbac.Suspended && s.HasThroughout(m, cell, m.Value(cell), span)
}

func firstFew(lines []string) []string {
	if len(lines) <= maxWarnings {
		return lines
	}
	return append(lines[:maxWarnings], fmt.Sprintf("and %s more like these", english.Number(len(lines)-maxWarnings)))
}

// whyWithoutEffect says why an override or a tenant role does nothing in its tenant, or returns "".
// Being hidden by a temporary value has a warning of its own.
func whyWithoutEffect(s *rbac.Stored, c rbac.Change) string {
	m, place := s.MemberByID(c.Subject), s.PlaceByID(c.Place)
	switch {
	case place.Tenant != nil && !place.Tenant.RBAC:
		return fmt.Sprintf("tenant %s has RBAC off, so its overrides and tenant roles do nothing until it is on",
			place.Name())
	case c.Field != rbac.FieldRole && isSuspendedFor(s, c, rbac.Cell{Place: c.Place, IsRole: true}):
		return fmt.Sprintf("%s is Suspended in tenant %s, so their overrides there do nothing for now",
			m.Email, place.Name())
	}
	return ""
}

// keptOverrides names the lasting overrides and tenant roles that outlive a change of role, apart from those
// that were just set. In brief, it names only the places if there are many values.
func keptOverrides(s *rbac.Stored, m *rbac.Member, set map[rbac.Address]bool, inBrief bool) string {
	const mostValues = 5
	var kept, places []string
	count := 0
	for _, layer := range s.LayersOf(m) {
		var values []string
		tenantRole := rbac.Address{Kind: rbac.KindTenantRole, Subject: m.ID, Place: layer.Place, Field: rbac.FieldRole}
		if layer.Role != 0 && !set[tenantRole] {
			values = append(values, "role "+string(s.RoleByID(layer.Role).Name))
		}
		for p, levels := range layer.Overrides.All() {
			if !set[rbac.Address{Kind: rbac.KindOverride, Subject: m.ID, Place: layer.Place, Field: p.Field()}] {
				values = append(values, p.String()+"="+p.Format(levels))
			}
		}
		if len(values) > 0 {
			place := s.PlaceByID(layer.Place).Name().String()
			places, count = append(places, place), count+len(values)
			kept = append(kept, fmt.Sprintf("%s (%s)", place, strings.Join(values, ", ")))
		}
	}
	if inBrief && count > mostValues {
		kept = places
	}
	if len(kept) == 0 {
		return ""
	}
	return fmt.Sprintf("%s has a new role but keeps their overrides in %s", m.Email, english.Some(kept, maxWarnings))
}
