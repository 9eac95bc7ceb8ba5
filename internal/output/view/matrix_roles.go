package view

import (
	"slices"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// RoleMatrix prints permissions × roles.
//
// The table can be imported again. The importer needs each role's name on one line, and skips only the line that starts
// with the legend.
func RoleMatrix(p *ui.Printer, roles []*rbac.Role, filter record.MatrixFilter) error {
	rows := filter.RoleRows(roles)
	values := slices.DeleteFunc(record.RoleValues(roles), func(v record.RoleValue) bool {
		return !slices.Contains(rows, v.Permission)
	})
	return ui.Many(p, values, func(page *ui.Page) {
		columns := slices.DeleteFunc(slices.Clone(roles), func(r *rbac.Role) bool { return r.ID == rbac.Suspended })
		switch {
		case len(rows) == 0 && len(columns) < 2:
			page.Say(ui.Plain, "Nothing to compare: --differences needs two roles besides Suspended.")
			return
		case len(rows) == 0 && len(filter.Permissions) > 0:
			page.Say(ui.Plain, "The roles give the same for the permissions that you named.")
			return
		case len(rows) == 0:
			page.Say(ui.Plain, "The roles give the same for every permission.")
			return
		case len(columns) == 0 || page.Verbose():
			columns = roles
		}
		grid := ui.Grid{Header: []string{"Permission"}, Tight: true}
		for _, r := range columns {
			grid.Header = append(grid.Header, string(r.Name))
		}
		grid.Rows = rowsFor(rows, func(p rbac.Permission) []ui.Cell {
			return lists.Map(columns, func(r *rbac.Role) ui.Cell { return levelsCell(p, r.Values[p]) })
		})
		page.Grid(grid)
		page.Gap()
		if len(columns) < len(roles) {
			page.Say(ui.Dim, levelsLegend+". Suspended has nothing.")
		} else {
			page.Say(ui.Dim, levelsLegend)
		}
	})
}
