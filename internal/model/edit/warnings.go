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
			if line := whyWithoutEffect(stored, c); !seen[line] {
				idle, seen[line] = append(idle, line), true
			}
		}
	}
	var kept []string
	_, isCopy := e.(Copy) // which replaces every override
	if assign, _ := e.(Assign); !isCopy && !assign.startsOnly() {
		for _, id := range lists.Distinct(newRole) {
			if line := keptOverrides(stored, stored.MemberByID(id), set); line != "" {
				kept = append(kept, line)
			}
		}
	}
	return slices.Concat(lines, firstFew(kept), firstFew(idle))
}

func firstFew(lines []string) []string {
	if len(lines) <= maxWarnings {
		return lines
	}
	return append(lines[:maxWarnings], fmt.Sprintf("and %s more like these", english.Number(len(lines)-maxWarnings)))
}

// whyWithoutEffect says why an override or a tenant role does nothing, or returns "".
// Being hidden by a temporary value has a warning of its own.
func whyWithoutEffect(s *rbac.Stored, c rbac.Change) string {
	m, place := s.MemberByID(c.Subject), s.PlaceByID(c.Place)
	var span rbac.Span
	if t := c.After.Temporary; t != nil {
		span = t.Span
	}
	isSuspendedIn := func(cell rbac.Cell) bool {
		return m.Value(cell).Role == rbac.Suspended && s.HasThroughout(m, cell, m.Value(cell), span)
	}
	switch {
	case isSuspendedIn(rbac.OwnRole()):
		return fmt.Sprintf("%s is Suspended, so what is set for them does nothing until they have another role",
			m.Email)
	case place.Tenant != nil && !place.Tenant.RBAC:
		return fmt.Sprintf("tenant %s has RBAC off, so its overrides and tenant roles do nothing until it is on",
			place.Name())
	case c.Field != rbac.FieldRole && isSuspendedIn(rbac.Cell{Place: c.Place, IsRole: true}):
		return fmt.Sprintf("%s is Suspended in tenant %s, so their overrides there do nothing for now",
			m.Email, place.Name())
	}
	return ""
}

// keptOverrides names the lasting overrides and tenant roles that outlive a change of role, apart from those
// that were just set.
func keptOverrides(s *rbac.Stored, m *rbac.Member, set map[rbac.Address]bool) string {
	var kept []string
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
			kept = append(kept, fmt.Sprintf("%s (%s)", s.PlaceByID(layer.Place).Name(), strings.Join(values, ", ")))
		}
	}
	if len(kept) == 0 {
		return ""
	}
	return fmt.Sprintf("%s has a new role but keeps their overrides in %s", m.Email, english.Some(kept, maxWarnings))
}
