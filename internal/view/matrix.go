package view

import (
	"fmt"
	"strings"

	"permctl/internal/rbac"
	"permctl/internal/ui"
)

const levelsLegend = "C create, R read, U update, D delete, - not held"

// RoleValue is a cell of the matrix of roles.
type RoleValue struct {
	Role       rbac.Name       `json:"role"`
	Permission rbac.Permission `json:"permission"`
	Value      Value           `json:"value"`
}

// RoleMatrix prints permissions × roles.
func RoleMatrix(p *ui.Printer, roles []*rbac.Role) error {
	var records []RoleValue
	grid := ui.Grid{Header: []string{"Permission"}}
	for _, r := range roles {
		grid.Header = append(grid.Header, string(r.Name))
		for p, levels := range r.Values.All() {
			records = append(records, RoleValue{r.Name, p, valueOf(p, levels)})
		}
	}
	return ui.Many(p, records, func(page *ui.Page) {
		grid.Rows = byGroup(func(p rbac.Permission) []ui.Cell {
			return rbac.Collect(roles, func(r *rbac.Role) ui.Cell { return levelsCell(p, r.Values[p]) })
		})
		page.Grid(grid)
		page.Gap()
		page.Say(ui.Dim, levelsLegend)
	})
}

// Access is a cell of the matrix of members.
type Access struct {
	Member rbac.Email `json:"member"`
	rbac.PlaceName
	Permission rbac.Permission `json:"permission"`
	Granted    Value           `json:"granted"`
	Effective  Value           `json:"effective"`
	Source     rbac.Source     `json:"source"`
}

// Matrix is the access of members × places, by one way in.
type Matrix struct {
	State   *rbac.State
	Members []*rbac.Member
	Places  []rbac.Place
	Via     rbac.Via
}

// column is one member at one place.
type column struct {
	rbac.Standing
	effective rbac.Values
}

func (m Matrix) column(member *rbac.Member, place rbac.Place) *column {
	c := &column{Standing: m.State.Standing(member, place)}
	c.effective = c.Effective(m.Via)
	return c
}

// Print prints the matrix: one member across the places, or else a table of members for each place.
func (m Matrix) Print(p *ui.Printer) error {
	return ui.Stream(p, m.records, func(page *ui.Page) {
		if len(m.Members) == 0 || len(m.Places) == 0 {
			page.Say(ui.Plain, "Nothing to show: a matrix needs a member and a workspace.")
			return
		}
		marks := markSet{}
		if len(m.Members) == 1 {
			m.drawMember(page, marks)
		} else {
			m.drawPlaces(page, marks)
		}
		page.Gap()
		page.Say(ui.Dim, "Each cell is what takes effect: "+levelsLegend)
		page.List(marks.legend())
	})
}

func (m Matrix) records(yield func(Access) bool) {
	for _, member := range m.Members {
		for _, place := range m.Places {
			c := m.column(member, place)
			for p := range rbac.Permissions() {
				granted := c.Granted(p)
				if !yield(Access{member.Email, place.Name(), p, valueOf(p, granted.Levels), valueOf(p, c.effective[p]), granted.Source}) {
					return
				}
			}
		}
	}
}

func (m Matrix) drawMember(page *ui.Page, marks markSet) {
	member := m.Members[0]
	page.Heading(fmt.Sprintf("%s, role %s%s", member.Email, m.State.RoleByID(member.Role).Name, m.wayIn()))
	names := rbac.Collect(m.Places, func(place rbac.Place) string { return place.Name().String() })
	drawColumns(page, marks, names, rbac.Collect(m.Places, func(place rbac.Place) *column { return m.column(member, place) }))
}

func (m Matrix) drawPlaces(page *ui.Page, marks markSet) {
	names := shortNames(m.Members)
	for _, place := range m.Places {
		page.Heading("In " + place.Name().String() + m.wayIn())
		drawColumns(page, marks, names, rbac.Collect(m.Members, func(member *rbac.Member) *column { return m.column(member, place) }))
	}
}

func (m Matrix) wayIn() string {
	if m.Via == rbac.API {
		return ", through the Metadata API"
	}
	return ""
}

// shortNames leaves out the domain if all the members share it.
func shortNames(members []*rbac.Member) []string {
	names := make([]string, len(members))
	domain := strings.TrimPrefix(string(members[0].Email), string(members[0].Email.Local()))
	for i, m := range members {
		local, shared := strings.CutSuffix(string(m.Email), domain)
		if !shared {
			return rbac.Collect(members, func(m *rbac.Member) string { return string(m.Email) })
		}
		names[i] = local
	}
	return names
}

func drawColumns(page *ui.Page, marks markSet, names []string, columns []*column) {
	page.Gap()
	page.Grid(ui.Grid{Header: append([]string{"Permission"}, names...), Rows: byGroup(func(p rbac.Permission) []ui.Cell {
		return rbac.Collect(columns, func(c *column) ui.Cell { return c.cell(p, marks) })
	})})
}

// mark is a sign after a cell's value.
type mark string

const (
	workspaceOverrideMark mark = "*"
	tenantOverrideMark    mark = "+"
	tenantRoleMark        mark = "^"
	closedGateMark        mark = "!"
	suspendedMark         mark = "s"
)

// markSet holds the marks that a page has used, so that its legend has only those.
type markSet map[mark]bool

func (c *column) cell(p rbac.Permission, used markSet) ui.Cell {
	granted, cell := c.Granted(p), levelsCell(p, c.effective[p])
	var marks mark
	add := func(m mark, tone ui.Tone) { marks, used[m], cell.Tone = marks+m, true, tone }
	switch granted.Source {
	case rbac.FromSuspension:
		add(suspendedMark, ui.Dim)
	case rbac.FromTenantOverride:
		add(tenantOverrideMark, ui.Info)
	case rbac.FromTenantRole:
		add(tenantRoleMark, ui.Info)
	case rbac.FromWorkspaceOverride:
		add(workspaceOverrideMark, ui.Info)
	case rbac.FromRole:
	}
	if gated(p, granted.Levels, c.effective[p]) {
		add(closedGateMark, ui.Bad)
	}
	if marks != "" {
		cell.Text = fmt.Sprintf("%-4s %s", cell.Text, marks)
	}
	return cell
}

// gated reports whether a gate keeps the member from levels that would otherwise count.
func gated(p rbac.Permission, granted, effective rbac.Levels) bool {
	for level := range granted.Each() {
		g := rbac.Grant{Permission: p, Level: level}
		if g.AnsweredAs() == g && !effective.Has(level) {
			return true
		}
	}
	return false
}

func (used markSet) legend() (list ui.List) {
	for _, entry := range []struct {
		mark    mark
		meaning string
	}{
		{workspaceOverrideMark, "from an override on the workspace"},
		{tenantOverrideMark, "from an override on the tenant"},
		{tenantRoleMark, "from the tenant role"},
		{closedGateMark, "granted, but a gate is closed; explain says which"},
		{suspendedMark, "the member is Suspended"},
	} {
		if used[entry.mark] {
			list.Add(string(entry.mark), entry.meaning)
		}
	}
	return list
}
