package view

import (
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf8"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

const levelsLegend = "C create, R read, U update, D delete, - not held"

// RoleMatrix prints permissions × roles.
func RoleMatrix(p *ui.Printer, roles []*rbac.Role) error {
	return ui.Many(p, record.RoleValues(roles), func(page *ui.Page) {
		grid := ui.Grid{Header: []string{"Permission"}}
		for _, r := range roles {
			grid.Header = append(grid.Header, string(r.Name))
		}
		grid.Rows = permissionRows(func(p rbac.Permission) []ui.Cell {
			return lists.Map(roles, func(r *rbac.Role) ui.Cell { return levelsCell(p, r.Values[p]) })
		})
		page.Grid(grid)
		page.Gap()
		page.Say(ui.Dim, levelsLegend)
	})
}

// Matrix is the access of some members at some places, through the UI or through the API.
type Matrix struct {
	State   *rbac.State
	Members []*rbac.Member
	Places  []rbac.Place
	Via     rbac.Via
}

// Print prints the matrix: one member across the places, or else a table of members for each place.
func (m Matrix) Print(p *ui.Printer) error {
	return ui.Stream(p, record.Matrix(m.State, m.Members, m.Places, m.Via), func(page *ui.Page) {
		if len(m.Members) == 0 || len(m.Places) == 0 {
			page.Say(ui.Plain, "Nothing to show: a matrix needs a member and a workspace.")
			return
		}
		var used marks
		if len(m.Members) == 1 {
			m.drawMember(page, &used)
		} else {
			m.drawPlaces(page, &used)
		}
		page.Gap()
		page.Say(ui.Dim, "Each cell is what takes effect: "+levelsLegend)
		page.List(used.legend())
	})
}

func (m Matrix) viaText() string {
	if m.Via == rbac.API {
		return ", through the Metadata API"
	}
	return ""
}

// maxHeaderLength is the longest name that can head a column. A column with a longer name gets a number instead, which
// a key above the table explains.
const maxHeaderLength = 12

func (m Matrix) drawMember(page *ui.Page, used *marks) {
	const fewPlaces = 4
	member := m.Members[0]
	current := record.MemberOf(m.State, member)
	page.Heading(fmt.Sprintf("%s, role %s%s", member.Email, withUntil(current.Role, current.Until), m.viaText()))
	groups := lists.Map(m.Places, func(place rbac.Place) []rbac.Place { return []rbac.Place{place} })
	if len(m.Places) > fewPlaces {
		groups = lists.GroupBy(m.Places, func(place rbac.Place) column { return m.column(member, place) })
	}
	drawColumns(page, used, lists.Map(groups, func(places []rbac.Place) namedColumn {
		c := namedColumn{column: m.column(member, places[0]), key: english.And(placeNames(places))}
		if len(places) == 1 && utf8.RuneCountInString(c.key) <= maxHeaderLength {
			c.header, c.key = c.key, ""
		}
		return c
	}))
}

// drawPlaces draws a table for each place. Members with the same cells share a column,
// and places with the same columns share a table.
func (m Matrix) drawPlaces(page *ui.Page, used *marks) {
	locals := map[rbac.Key]int{}
	for _, member := range m.Members {
		locals[rbac.KeyOf(member.Email.Local())]++
	}
	numbers := map[column]int{}
	cells := func(place rbac.Place) string {
		var numbered []byte
		for _, member := range m.Members {
			c := m.column(member, place)
			if numbers[c] == 0 {
				numbers[c] = len(numbers) + 1
			}
			numbered = binary.AppendUvarint(numbered, uint64(numbers[c]))
		}
		return string(numbered)
	}
	for _, places := range lists.GroupBy(m.Places, cells) {
		page.Heading("In " + english.And(placeNames(places)) + m.viaText())
		groups := lists.GroupBy(m.Members, func(member *rbac.Member) column { return m.column(member, places[0]) })
		drawColumns(page, used, lists.Map(groups, func(members []*rbac.Member) namedColumn {
			c, local := namedColumn{column: m.column(members[0], places[0])}, members[0].Email.Local()
			if len(members) == 1 && len(local) <= maxHeaderLength && locals[rbac.KeyOf(local)] == 1 {
				c.header = string(local)
			} else {
				c.key = m.byRole(members)
			}
			return c
		}))
	}
}

// byRole gives "Developer: a@example.com and b@example.com".
func (m Matrix) byRole(members []*rbac.Member) string {
	groups := lists.GroupBy(members, func(member *rbac.Member) rbac.ID { return member.Role })
	return strings.Join(lists.Map(groups, func(holders []*rbac.Member) string {
		return string(m.State.RoleByID(holders[0].Role).Name) + ": " + english.And(rbac.Emails(holders))
	}), "; ")
}

func placeNames(places []rbac.Place) []string {
	return lists.Map(places, func(place rbac.Place) string { return place.Name().String() })
}

// namedColumn has a header, or else an entry in the key above the table.
type namedColumn struct {
	column
	header, key string
}

func drawColumns(page *ui.Page, used *marks, columns []namedColumn) {
	grid, key := ui.Grid{Header: []string{"Permission"}}, ui.List{Stack: true}
	for _, c := range columns {
		if c.header == "" {
			c.header = fmt.Sprint("#", len(key.Rows)+1)
			key.Add(c.header, c.key)
		}
		grid.Header = append(grid.Header, c.header)
	}
	grid.Rows = permissionRows(func(p rbac.Permission) []ui.Cell {
		return lists.Map(columns, func(c namedColumn) ui.Cell {
			*used |= c.marks[p]
			return c.cell(p)
		})
	})
	page.Gap()
	page.List(key)
	page.Gap()
	page.Grid(grid)
}
