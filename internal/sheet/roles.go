package sheet

import (
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/csvcell"
	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// Roles reads a table of roles, long or wide, and returns warnings about the data that it did not use. The team only
// needs to hold the roles.
func Roles(table Table, team *rbac.State) (e edit.ImportRoles, warnings []string, err error) {
	const role, description = 0, 1
	const headerRow = "role,permission,value"
	want := layout{maxRows: maxRows, example: headerRow, ownHeader: headerRow, columns: []column{
		role: {
			names:         []string{"role", "rolename"},
			otherNames:    []string{"roles", "name"},
			fallbackNames: []string{"jobrole", "xanorole"},
			need:          required,
		},
		description: {names: []string{"description", "roledescription"}, need: mustBeUnique, wideOnly: true},
	}}
	want.meanings = []string{"role", "description"}
	values := addPermissionColumns(&want, table)
	values.takesLevelRows = true
	e.File = table.Name
	names := cached(func(cell string) rbac.Name { return resolveRoleName(team, cell) })
	var leftOn, badged []string
	t, err := read(table, want, func(r *row) {
		name := names(r.raw(role))
		if r.writtenByPermctl { // in permctl's own CSV, two names may differ only in a kind of space
			name = resolveReadonlyAlias(team, rbac.Name(strings.TrimSpace(csvcell.Decode(r.raw(role)))))
		}
		if isRolesTab(r.header) && !values.isLong(r.header) {
			bare, err := withoutBadge(team, name)
			if e.Problems.Add(r.at, err) {
				return
			}
			if bare != name {
				name, badged = bare, append(badged, string(bare))
			}
		}
		if name == "" {
			e.Problems.Add(r.at, fault.Invalidf("the row has no role"))
			return
		}
		e.Problems.Add(r.at, r.checkNoStartOrEnd())
		e.Rows = append(e.Rows, edit.RoleRow{
			Row: r.at.Row, Role: name, Settings: values.settings(r, &e.Problems), Description: r.text(description),
		})
		for _, p := range values.emptyToggles {
			if old := team.FindRole(name); old != nil && !old.Predefined() && old.Values[p] != rbac.None {
				leftOn = append(leftOn, fmt.Sprintf("%s keeps %s", old.Name, p))
			}
		}
	})
	if err != nil {
		return e, nil, err
	}
	if len(leftOn) > 0 && values.yesMarks.hasTickOrX() {
		t.warn("a cell with no tick changes nothing, so %s; write no to turn one off", english.And(leftOn))
	}
	if len(badged) > 0 {
		t.warn("the last word after %s was read as Xano's badge; if it is part of the name, pass --column %q",
			english.Some(badged, 5), t.titles[t.indexes[role]]+"=role")
	}
	err = values.check(t)
	e.Problems = append(e.Problems, t.problems...)
	return e, t.warnings, err
}

// isRolesTab reports whether a table looks like a paste of Xano's Roles tab, where a badge follows each role's name.
func isRolesTab(h *header) bool {
	key := h.indexes[0]
	if key < 0 || h.headings[key].isRenamed {
		return false
	}
	return h.titles[key] == "ROLE" || slices.ContainsFunc(h.titles, func(title string) bool {
		return strings.HasPrefix(strings.ToLower(title), "instance ")
	})
}

// withoutBadge turns "staff engineer custom" into "staff engineer", unless the store has a role of that whole name.
func withoutBadge(team *rbac.State, cell rbac.Name) (rbac.Name, error) {
	lastSpace := strings.LastIndexByte(string(cell), ' ')
	name, badge := resolveRoleName(team, string(cell[:max(lastSpace, 0)])), rbac.KeyOf(cell[lastSpace+1:])
	role, whole := team.FindRole(name), team.FindRole(cell)
	isBadge := badge == "custom" || role != nil && role.Predefined() &&
		slices.Contains([]rbac.Key{"default", "predefined", "built-in", "system"}, badge)
	switch {
	case !isBadge, whole != nil && role == nil:
		return cell, nil
	case name == "":
		return "", fault.Invalidf("the row has Xano's badge %q, and no role", cell).
			WithHint("Put the role's name on the same line as its values.")
	case whole != nil:
		return "", fault.Invalidf("%q could be the role %s, or %s with Xano's badge", cell, whole.Name, role.Name).
			WithHint(`Remove the badges, and pass --column "ROLE=role".`)
	}
	return name, nil
}
