package view

import (
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// drawOverview draws members down the side and places across. A cell compares the member with their role, or holds
// the value if there is only one permission.
func (m Matrix) drawOverview(page *ui.Page) {
	permissions := m.Rows(func(rbac.Permission) bool { return true })
	grid := ui.Grid{
		Header: append([]string{"Member", "Role"}, placeNames(m.Places)...), WrapHeader: true, RepeatSecond: true,
	}
	var used marks
	for _, member := range m.inRoleOrder(m.Members) {
		row, rowMarks, differs := ui.Row(m.name(member), m.roleName(member)), marks(0), false
		if m.roleForNow(member) != "" {
			row[1] = ui.Cell{Text: row[1].Text + " ~", Tone: ui.Warn}
			rowMarks = temporaryMark
		}
		for _, place := range m.Places {
			compared := record.CompareWithRole(m.State, member, place, m.Via)
			cell, cellMarks := m.overviewCell(&compared, permissions)
			row, rowMarks = append(row, cell), rowMarks|cellMarks
			differs = differs || cellMarks&tenantDiffersMark != 0 || slices.ContainsFunc(permissions, compared.Differs)
		}
		if differs || !m.Differences {
			grid.Rows, used = append(grid.Rows, row), used|rowMarks
		}
	}
	page.Heading(m.overviewTitle(permissions) + m.viaText())
	page.Gap()
	if len(grid.Rows) == 0 {
		m.noDifference(page, "In "+english.And(placeNames(m.Places))+", everyone has")
		m.drawRolesForNow(page)
		return
	}
	page.Grid(grid)
	m.drawRolesForNow(page)
	if len(permissions) == 1 {
		drawValuesLegend(page, used)
	} else {
		page.Gap()
		page.Say(ui.Dim, "Each cell is what takes effect, compared with the role. Mixed is more and less.")
		page.List(used.legend())
	}
	page.Say(ui.Dim, "For the details use -m MEMBER or -w WORKSPACE alone, or add --verbose.")
}

func (m Matrix) overviewTitle(permissions []rbac.Permission) string {
	names := english.And(lists.Map(permissions, rbac.Permission.String))
	switch {
	case len(permissions) == 1:
		return "What each member has of " + names
	case len(m.Permissions) > 0:
		return "Each member compared with their role, for " + names
	}
	return "Each member compared with their role"
}

// overviewCell returns a member's cell at a place, and the marks that it carries.
func (m Matrix) overviewCell(compared *record.RoleComparison, permissions []rbac.Permission) (ui.Cell, marks) {
	member := compared.Member
	hasOtherRole := member.Role != m.State.AsStored(member).RegularRole(m.State.Time)
	c := new(m.columnWithTenants(member, compared.Place, hasOtherRole)).only(permissions)
	if len(permissions) == 1 {
		return c.cell(permissions[0]), c.marks[permissions[0]]
	}
	cellMarks := c.allMarks() & (temporaryMark | tenantDiffersMark | liveLimitMark)
	verdict := comparisonCell(compared, permissions)
	cell := cellMarks.after(verdict)
	if verdict.Tone != ui.Dim {
		cell.Tone = verdict.Tone
	}
	return cell, cellMarks
}

func comparisonCell(c *record.RoleComparison, permissions []rbac.Permission) ui.Cell {
	more := slices.ContainsFunc(permissions, func(p rbac.Permission) bool { return c.Has[p]&^c.RoleGives[p] != 0 })
	less := slices.ContainsFunc(permissions, func(p rbac.Permission) bool { return c.RoleGives[p]&^c.Has[p] != 0 })
	switch {
	case !c.CanEnter():
		return ui.Cell{Text: "no entry", Tone: ui.Bad}
	case more && less:
		return ui.Cell{Text: "mixed", Tone: ui.Warn}
	case more:
		return ui.Cell{Text: "more", Tone: ui.Warn}
	case less:
		return ui.Cell{Text: "less", Tone: ui.Info}
	}
	return ui.Cell{Text: "same", Tone: ui.Dim}
}
