package view

import (
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// key says who is in each column, and who has nothing.
func (m Matrix) key(table placeTable, place rbac.Place) ui.List {
	key := ui.List{Stack: true}
	for _, c := range table.columns {
		who := m.names(c.members)
		switch {
		case len(c.members) == 1 && !c.isRoleName:
			who = "role " + m.roleName(c.members[0])
		case !c.isRoleName:
			who = m.namesWith(c.members, m.roleName)
		}
		if count := len(c.exceptedMembers()); count > 0 {
			who += fmt.Sprintf(", and %d more under Exceptions", count)
		}
		key.Rows = append(key.Rows, []ui.Cell{{Text: c.name}, {Text: who}})
	}
	if len(table.shutOut) > 0 {
		who := m.namesWith(table.shutOut, func(member *rbac.Member) string { return m.whyShutOut(member, place) })
		key.Rows = append(key.Rows, []ui.Cell{{Text: "No access", Tone: ui.Bad}, {Text: who}})
	}
	return key
}

func (c *namedGroup) exceptedMembers() (members []*rbac.Member) {
	for _, group := range c.exceptions {
		members = append(members, group.members...)
	}
	return members
}

// namesWith gives "a and b (Developer); c (Readonly)".
func (m Matrix) namesWith(members []*rbac.Member, remark func(*rbac.Member) string) string {
	return strings.Join(lists.Map(lists.GroupBy(members, remark), func(alike []*rbac.Member) string {
		return m.names(alike) + " (" + remark(alike[0]) + ")"
	}), "; ")
}

func (m Matrix) whyShutOut(member *rbac.Member, place rbac.Place) string {
	why := m.column(member, place, false).marks[rbac.PermWorkspace]
	switch {
	case why&suspendedMark != 0:
		return "Suspended"
	case why&temporaryMark != 0:
		return "by a temporary override"
	case why&workspaceOverrideMark != 0:
		return "by an override"
	}
	return "by their role"
}

// drawExceptions writes a line for each group that differs a little from a column, and for those who have something
// else inside a tenant that has no table of its own.
func (m Matrix) drawExceptions(page *ui.Page, table placeTable, places []rbac.Place, used *marks) {
	list := ui.List{Stack: true}
	for _, c := range table.columns {
		for _, group := range c.exceptions {
			cells := lists.Map(group.differencesFrom(&c.column), func(p rbac.Permission) string {
				*used |= group.marks[p]
				return p.String() + "=" + strings.ReplaceAll(group.cell(p).Text, " ", "")
			})
			list.Add(m.names(group.members), "as "+c.name+", but "+strings.Join(cells, ", "))
		}
	}
	tenantsOf := func(member *rbac.Member) string { return m.otherTenants(member, places) }
	for _, alike := range lists.GroupBy(m.Members, tenantsOf) {
		if tenantsOf(alike[0]) == "" {
			continue
		}
		who, text := m.names(alike), "differs inside "+tenantsOf(alike[0])+" (see --tenants)"
		if i := slices.IndexFunc(list.Rows, func(row []ui.Cell) bool { return row[0].Text == who }); i >= 0 {
			list.Rows[i][1].Below = []string{text}
		} else {
			list.Add(who, text)
		}
	}
	if len(list.Rows) > 0 {
		page.Heading("Exceptions")
		page.List(list)
	}
}

// otherTenants names the tenants of some workspaces that differ for a member, and that the matrix does not show.
func (m Matrix) otherTenants(member *rbac.Member, places []rbac.Place) string {
	var tenants []rbac.Place
	for _, place := range places {
		for tenant := range m.tenantsThatDiffer(member, place) {
			if !slices.Contains(tenants, tenant) && !slices.Contains(m.Places, tenant) {
				tenants = append(tenants, tenant)
			}
		}
	}
	if len(places) > 1 {
		return english.And(placeNames(tenants))
	}
	return english.And(lists.Map(tenants, func(place rbac.Place) rbac.Name { return place.Tenant.Name }))
}
