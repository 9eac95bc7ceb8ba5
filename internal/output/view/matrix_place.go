package view

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

const (
	// maxExceptions is the most cells in which members may differ from a column, and still be only a line below it.
	maxExceptions = 5

	// fewMembers is the most members who are compared side by side under their own names.
	fewMembers = 4
)

// accessGroup is some members who have the same cells at a place.
type accessGroup struct {
	column
	members []*rbac.Member
}

// namedGroup is a column of a place's table.
type namedGroup struct {
	accessGroup
	name       string
	isRoleName bool
	exceptions []accessGroup // those who differ from the column in a few cells
}

// placeTable is the members of a matrix at one place. Each member is in one column, one exception or shutOut.
type placeTable struct {
	rows    []rbac.Permission
	columns []*namedGroup
	shutOut []*rbac.Member // those who have nothing there
}

// drawPlaces draws a table for each place. Places that would get the same table share it.
func (m Matrix) drawPlaces(page *ui.Page) {
	m.Members = m.inRoleOrder(m.Members)
	var used marks
	hasGrid := false
	for _, places := range lists.GroupBy(m.Places, m.digest) {
		page.Heading("In " + english.And(placeNames(places)) + m.viaText())
		table := m.tableAt(places[0], page.Verbose())
		page.List(m.key(table, places[0]))
		page.Gap()
		if len(table.columns) > 0 && len(table.rows) == 0 {
			m.noDifference(page, "Everyone with access here has")
		} else if len(table.columns) > 0 {
			page.Grid(table.grid(&used))
			hasGrid = true
		}
		m.drawExceptions(page, table, places, &used)
	}
	m.drawRolesForNow(page)
	if hasGrid {
		drawValuesLegend(page, used)
	}
}

// digest hashes all that a place's table is made from.
func (m Matrix) digest(place rbac.Place) [sha256.Size]byte {
	var cells []byte
	for _, member := range m.Members {
		c, compared := m.column(member, place, false), record.CompareWithRole(m.State, member, place, m.Via)
		for p, levels := range c.effective.All() {
			cells = append(cells, byte(levels), byte(c.marks[p]))
			if m.Differences && compared.Differs(p) {
				cells = append(cells, '!')
			}
		}
	}
	return sha256.Sum256(cells)
}

// tableAt sorts the members into columns. The largest group among a role's holders gets a column with the role's name.
// Another group is an exception to one of that role's columns if it is close, and otherwise gets its own column.
func (m Matrix) tableAt(place rbac.Place, verbose bool) (table placeTable) {
	var inside []*rbac.Member
	var compared []record.RoleComparison
	for _, member := range m.Members {
		if c := record.CompareWithRole(m.State, member, place, m.Via); c.Has == (rbac.Values{}) && !verbose {
			table.shutOut = append(table.shutOut, member)
		} else {
			inside, compared = append(inside, member), append(compared, c)
		}
	}
	table.rows = m.Rows(func(p rbac.Permission) bool {
		return slices.ContainsFunc(compared, func(c record.RoleComparison) bool { return c.Differs(p) })
	})
	byName := len(m.Members) <= fewMembers
	for _, holders := range lists.GroupBy(inside, func(member *rbac.Member) rbac.ID { return member.Role }) {
		var columns []*namedGroup
		for _, group := range m.groupsOf(holders, place, table.rows) {
			near := slices.IndexFunc(columns, func(c *namedGroup) bool {
				return len(group.differencesFrom(&c.column)) <= maxExceptions
			})
			if near >= 0 && !verbose && !byName {
				columns[near].exceptions = append(columns[near].exceptions, group)
			} else {
				columns = append(columns, &namedGroup{accessGroup: group, isRoleName: len(columns) == 0 && !byName})
			}
		}
		table.columns = append(table.columns, columns...)
	}
	if m.Permissions == nil && !m.Differences {
		table.joinEqualColumns()
	}
	for _, c := range table.columns {
		c.name = m.columnName(c)
	}
	return table
}

// groupsOf groups members by their cells. The largest group is first, or of two that size, the one with fewer marks.
func (m Matrix) groupsOf(members []*rbac.Member, place rbac.Place, rows []rbac.Permission) []accessGroup {
	shown := func(member *rbac.Member) column { return new(m.column(member, place, false)).only(rows) }
	groups := lists.Map(lists.GroupBy(members, shown), func(alike []*rbac.Member) accessGroup {
		return accessGroup{shown(alike[0]), alike}
	})
	marked := func(g accessGroup) int { return len(g.differencesFrom(&column{effective: g.effective})) }
	slices.SortStableFunc(groups, func(a, b accessGroup) int {
		if len(a.members) != len(b.members) {
			return len(b.members) - len(a.members)
		}
		return marked(a) - marked(b)
	})
	return groups
}

// joinEqualColumns gives one column to the holders of different roles who have the same access.
func (t *placeTable) joinEqualColumns() {
	equal := lists.GroupBy(t.columns, func(c *namedGroup) column { return c.column })
	t.columns = lists.Map(equal, func(columns []*namedGroup) *namedGroup {
		joined := columns[0]
		for _, c := range columns[1:] {
			joined.members = slices.Concat(joined.members, c.members)
			joined.exceptions = append(joined.exceptions, c.exceptions...)
			joined.isRoleName = joined.isRoleName && c.isRoleName
		}
		return joined
	})
}

// columnName names a column after its members' roles, or after the members. A member whose short name is also a role's
// name is given in full.
func (m Matrix) columnName(c *namedGroup) string {
	const mostNames = 2
	names := lists.Distinct(lists.Map(c.members, func(member *rbac.Member) string {
		if c.isRoleName {
			return m.roleName(member)
		}
		if name := m.name(member); !slices.Contains(m.State.RoleNames(), rbac.Name(name)) {
			return name
		}
		return string(member.Email)
	}))
	if len(names) > mostNames {
		return fmt.Sprintf("%s and %d more", names[0], len(names)-1)
	}
	return english.And(names)
}

func (t placeTable) grid(used *marks) ui.Grid {
	grid := ui.Grid{Header: []string{"Permission"}, Tight: true, WrapHeader: true}
	for _, c := range t.columns {
		grid.Header = append(grid.Header, c.name)
		*used |= c.allMarks()
	}
	grid.Rows = rowsFor(t.rows, func(p rbac.Permission) []ui.Cell {
		return lists.Map(t.columns, func(c *namedGroup) ui.Cell { return c.cell(p) })
	})
	return grid
}
