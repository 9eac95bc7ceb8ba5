package view

import (
	"fmt"
	"strconv"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

func roleKind(r *rbac.Role) string {
	if r.Predefined() {
		return "predefined"
	}
	return "custom"
}

// Roles lists the roles. The state's scope must be everyone.
func Roles(p *ui.Printer, s *rbac.State) error {
	return ui.Many(p, lists.Map(s.Roles(), record.RoleOf), func(page *ui.Page) {
		holders := map[rbac.ID]int{}
		for _, m := range s.Members() {
			holders[m.Role]++
		}
		list := ui.List{Header: []string{"Role", "Kind", "Members", "Description"}}
		for _, r := range s.Roles() {
			list.Add(string(r.Name), roleKind(r), strconv.Itoa(holders[r.ID]), r.Description)
		}
		page.List(list)
	})
}

// ShowRole prints one role.
func ShowRole(p *ui.Printer, r *rbac.Role) error {
	return ui.One(p, record.RoleOf(r), func(page *ui.Page) {
		page.Heading(fmt.Sprintf("%s (%s role)", r.Name, roleKind(r)))
		if r.Description != "" {
			page.Say(ui.Plain, r.Description)
		}
		page.Gap()
		rows := permissionRows(func(p rbac.Permission) []ui.Cell {
			return []ui.Cell{levelsCell(p, r.Values[p]), {Text: p.Title()}}
		})
		page.Grid(ui.Grid{Header: []string{"Permission", "Value", "In Xano"}, Rows: rows})
	})
}
