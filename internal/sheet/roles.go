package sheet

import (
	"fmt"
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
	const role = 0
	const headerRow = "role,permission,value"
	want := layout{maxRows: maxRows, example: headerRow, ownHeader: headerRow, columns: []column{
		role: {
			names:         []string{"role", "rolename"},
			otherNames:    []string{"roles", "name"},
			fallbackNames: []string{"jobrole", "xanorole"},
			need:          required,
		},
	}}
	values := addPermissionColumns(&want)
	e.File = table.Name
	names := cached(func(cell string) rbac.Name { return resolveRoleName(team, cell) })
	var leftOn []string
	t, err := read(table, want, func(r *row) {
		name := names(r.raw(role))
		if r.writtenByPermctl { // in permctl's own CSV, two names may differ only in a kind of space
			name = resolveReadonlyAlias(team, rbac.Name(strings.TrimSpace(csvcell.Decode(r.raw(role)))))
		}
		if name == "" {
			e.Problems.Add(r.at, fault.Invalidf("the row has no role"))
			return
		}
		e.Problems.Add(r.at, r.checkNoStartOrEnd())
		e.Rows = append(e.Rows, edit.RoleRow{Row: r.at.Row, Role: name, Settings: values.settings(r, &e.Problems)})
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
	err = values.check(t)
	e.Problems = append(e.Problems, t.problems...)
	return e, t.warnings, err
}
