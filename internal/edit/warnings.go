package edit

import (
	"fmt"
	"strings"

	"permctl/internal/english"
	"permctl/internal/rbac"
)

const maxWarnings = 20

// warnings tells of what was set but does nothing for now, and of overrides that outlive a change of role.
func warnings(after *rbac.State, changes []rbac.Change) []string {
	var lines []string
	seen := map[string]bool{"": true}
	for _, c := range changes {
		var line string
		switch {
		case c.InLayer() && c.After.Set:
			line = inert(after, c)
		case c.Kind == rbac.KindMember && c.Field == rbac.FieldRole && c.Before.Set && c.After.Set:
			line = survivors(after, after.MemberByID(c.Subject))
		}
		if !seen[line] {
			seen[line] = true
			lines = append(lines, line)
		}
	}
	if len(lines) > maxWarnings {
		lines = append(lines[:maxWarnings], fmt.Sprintf("and %d more like these", len(lines)-maxWarnings))
	}
	return lines
}

func inert(s *rbac.State, c rbac.Change) string {
	m, place := s.MemberByID(c.Subject), s.PlaceByID(c.Place)
	switch {
	case m.Role == rbac.Suspended:
		return fmt.Sprintf("%s is Suspended, so what is set for them does nothing until they have another role", m.Email)
	case place.Tenant != nil && !place.Tenant.RBAC:
		return fmt.Sprintf("tenant %s has RBAC off, so its overrides and tenant roles do nothing until it is on", place.Name())
	case c.Kind == rbac.KindOverride && m.Layer(c.Place).Role == rbac.Suspended:
		return fmt.Sprintf("%s is Suspended in tenant %s, so their overrides there do nothing for now", m.Email, place.Name())
	}
	return ""
}

func survivors(s *rbac.State, m *rbac.Member) string {
	if len(m.Layers) == 0 {
		return ""
	}
	kept := rbac.Collect(s.LayersOf(m), func(layer rbac.Layer) string {
		var values []string
		if layer.Role != 0 {
			values = append(values, "role "+string(s.RoleByID(layer.Role).Name))
		}
		for p, levels := range layer.Overrides.All() {
			values = append(values, p.String()+"="+p.Format(levels))
		}
		return fmt.Sprintf("%s (%s)", s.PlaceByID(layer.Place).Name(), strings.Join(values, ", "))
	})
	return fmt.Sprintf("%s has a new role but keeps their overrides in %s", m.Email, english.Some(kept, maxWarnings))
}
