package view

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

const levelsLegend = "C create, R read, U update, D delete, - not held"

// Matrix is the access of some members at some places, through the UI or through the API.
type Matrix struct {
	State   *rbac.State
	Members []*rbac.Member
	Places  []rbac.Place
	Via     rbac.Via
	record.MatrixFilter

	// Overview asks for one cell for each member and place, in place of a row for each permission.
	Overview bool

	sharedLocals map[rbac.Key]bool // the parts before @ that several members have
}

// Print prints the matrix: the overview, one member across the places, or else a table of members for each place.
func (m Matrix) Print(p *ui.Printer) error {
	return ui.Stream(p, record.Matrix(m.State, m.Members, m.Places, m.Via, m.MatrixFilter), func(page *ui.Page) {
		m.sharedLocals = map[rbac.Key]bool{}
		for _, member := range m.State.Loaded() {
			local := rbac.KeyOf(member.Email.Local())
			_, m.sharedLocals[local] = m.sharedLocals[local]
		}
		switch {
		case len(m.Places) == 0:
			page.Say(ui.Plain, "Nothing to show: there is no workspace.")
		case len(m.Members) == 0:
			page.Say(ui.Plain, "Nothing to show: no member matches.")
		case m.Overview && !page.Verbose():
			m.drawOverview(page)
		case len(m.Members) == 1:
			m.drawMember(page)
		default:
			m.drawPlaces(page)
		}
	})
}

// name gives the part of a member's email before @, or the whole email if that part is not unique.
func (m Matrix) name(member *rbac.Member) string {
	if local := member.Email.Local(); !m.sharedLocals[rbac.KeyOf(local)] {
		return string(local)
	}
	return string(member.Email)
}

func (m Matrix) names(members []*rbac.Member) string { return english.And(lists.Map(members, m.name)) }

func (m Matrix) roleName(member *rbac.Member) string {
	return string(m.State.RoleByID(member.Role).Name)
}

// roleForNow describes a member's role if it is temporary or has dates, and otherwise returns "".
func (m Matrix) roleForNow(member *rbac.Member) string {
	if role := describeRole(m.State, member); role != m.roleName(member) {
		return role
	}
	return ""
}

// drawRolesForNow lists the members whose role is temporary or has dates.
func (m Matrix) drawRolesForNow(page *ui.Page) {
	list := ui.List{Stack: true}
	for _, alike := range lists.GroupBy(m.Members, m.roleForNow) {
		if role := m.roleForNow(alike[0]); role != "" {
			list.Add(m.names(alike), role)
		}
	}
	if len(list.Rows) > 0 {
		page.Heading("Temporary roles and dates")
		page.List(list)
	}
}

// inRoleOrder sorts members as the matrix of roles has their roles, but with Suspended last.
func (m Matrix) inRoleOrder(members []*rbac.Member) []*rbac.Member {
	rank := map[rbac.ID]int{}
	for i, role := range m.State.Roles() {
		rank[role.ID] = i
	}
	rank[rbac.Suspended] = len(rank)
	return slices.SortedStableFunc(slices.Values(members), func(a, b *rbac.Member) int {
		return rank[a.Role] - rank[b.Role]
	})
}

func (m Matrix) viaText() string {
	if m.Via == rbac.API {
		return ", through the Metadata API"
	}
	return ""
}

// noDifference says that --differences has kept no row.
func (m Matrix) noDifference(page *ui.Page, who string) {
	if len(m.Permissions) > 0 {
		page.Say(ui.Plain, who+" what their role gives of the permissions that you named.")
	} else {
		page.Say(ui.Plain, who+" what their role gives.")
	}
}

// maxHeaderLength is the longest name of a place that can head a column of one member's matrix. A column with a longer
// name gets a number instead, which a key above the table explains.
const maxHeaderLength = 12

func (m Matrix) drawMember(page *ui.Page) {
	const fewPlaces = 4
	member := m.Members[0]
	current := record.MemberOf(m.State, member)
	page.Heading(fmt.Sprintf("%s, role %s%s", member.Email, withUntil(current.Role, current.Until), m.viaText()))
	columns := map[rbac.Place]column{}
	for _, place := range m.Places {
		columns[place] = m.columnWithTenants(member, place, true)
	}
	rows := m.Rows(func(p rbac.Permission) bool {
		return slices.ContainsFunc(m.Places, func(place rbac.Place) bool {
			c := record.CompareWithRole(m.State, member, place, m.Via)
			return c.Differs(p) || columns[place].marks[p]&tenantDiffersMark != 0
		})
	})
	if len(rows) == 0 {
		m.noDifference(page, "In "+english.And(placeNames(m.Places))+", they have")
		return
	}
	shown := func(place rbac.Place) column { return new(columns[place]).only(rows) }
	groups := lists.Map(m.Places, func(place rbac.Place) []rbac.Place { return []rbac.Place{place} })
	if len(m.Places) > fewPlaces && !page.Verbose() {
		groups = lists.GroupBy(m.Places, shown)
	}
	grid, key := ui.Grid{Header: []string{"Permission"}}, ui.List{Stack: true}
	for _, places := range groups {
		header := english.And(placeNames(places))
		if len(places) > 1 || utf8.RuneCountInString(header) > maxHeaderLength {
			number := fmt.Sprint("#", len(key.Rows)+1)
			key.Add(number, header)
			header = number
		}
		grid.Header = append(grid.Header, header)
	}
	var used marks
	grid.Rows = rowsFor(rows, func(p rbac.Permission) []ui.Cell {
		return lists.Map(groups, func(places []rbac.Place) ui.Cell {
			c := columns[places[0]]
			used |= c.marks[p]
			return c.cell(p)
		})
	})
	page.Gap()
	page.List(key)
	page.Gap()
	page.Grid(grid)
	drawValuesLegend(page, used)
}

// drawValuesLegend ends a table of members' values. Its first words tell the importers to refuse the table.
func drawValuesLegend(page *ui.Page, used marks) {
	page.Gap()
	page.Say(ui.Dim, "Each cell is what takes effect: "+levelsLegend)
	page.List(used.legend())
}

func placeNames(places []rbac.Place) []string {
	return lists.Map(places, func(place rbac.Place) string { return place.Name().String() })
}

// rowsFor is permissionRows for only some permissions. It drops each heading that has no row left.
func rowsFor(permissions []rbac.Permission, cells func(rbac.Permission) []ui.Cell) (rows [][]ui.Cell) {
	for _, group := range lists.GroupBy(permissions, rbac.Permission.Group) {
		rows = append(rows, []ui.Cell{{Text: string(group[0].Group()), Tone: ui.Bold}})
		for _, p := range group {
			rows = append(rows, append(ui.Row("  "+p.String()), cells(p)...))
		}
	}
	return rows
}
