package view

import (
	"fmt"
	"iter"
	"slices"

	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// column is the cells of one member at one place, in a matrix.
type column struct {
	effective rbac.Values
	marks     [len(rbac.Values{})]marks
}

// marks is a set of the signs that follow a cell's value.
type marks uint8

const (
	workspaceOverrideMark marks = 1 << iota
	tenantOverrideMark
	tenantRoleMark
	suspendedMark
	temporaryMark
	tenantDiffersMark
	liveLimitMark
	closedGateMark
)

// markLegend lists the signs in the order in which they are written. A cell takes the tone of its last sign.
var markLegend = [...]struct {
	mark          marks
	sign, meaning string
	tone          ui.Tone
}{
	{workspaceOverrideMark, "*", "from an override on the workspace", ui.Info},
	{tenantOverrideMark, "+", "from an override on the tenant", ui.Info},
	{tenantRoleMark, "^", "from the tenant role", ui.Info},
	{suspendedMark, "s", "the member is Suspended", ui.Dim},
	{temporaryMark, "~", "temporary; perms list --temporary says until when", ui.Warn},
	{tenantDiffersMark, "t", "a tenant of the workspace grants something else; --tenants shows what", ui.Info},
	{liveLimitMark, "L", "less on live records; -p live-datasource shows what", ui.Warn},
	{closedGateMark, "!", "granted, but a gate is closed; explain says which", ui.Bad},
}

// column works out a member's cells at a place. A temporary role marks every cell that it decides only if markRole is
// set, since a matrix of several members names that role once instead.
func (m Matrix) column(member *rbac.Member, place rbac.Place, markRole bool) column {
	standing := m.State.Standing(member, place)
	c := column{effective: standing.Effective(m.Via)}
	isMarked := func(t rbac.Temporary) bool { return markRole || t.Cell != rbac.OwnRole() }
	for p := range rbac.Permissions() {
		granted := standing.Granted(p)
		c.marks[p] = [...]marks{
			rbac.FromSuspension:        suspendedMark,
			rbac.FromTenantOverride:    tenantOverrideMark,
			rbac.FromTenantRole:        tenantRoleMark,
			rbac.FromWorkspaceOverride: workspaceOverrideMark,
			rbac.FromRole:              0,
		}[granted.Source]
		if slices.ContainsFunc(standing.TemporaryBehind(p), isMarked) {
			c.marks[p] |= temporaryMark
		}
		if isBlockedByGate(p, granted.Levels, c.effective[p]) {
			c.marks[p] |= closedGateMark
		}
	}
	if len(m.Permissions) > 0 {
		m.markHiddenCauses(&c, member, place)
	}
	return c
}

// markHiddenCauses marks what the rows that -p drops would have shown: that live records are limited further, or that
// a gate is open or closed only for now.
func (m Matrix) markHiddenCauses(c *column, member *rbac.Member, place rbac.Place) {
	if !m.Keeps(rbac.PermLiveDatasource) && c.effective[rbac.PermContent]&^c.effective[rbac.PermLiveDatasource] != 0 {
		c.marks[rbac.PermContent] |= liveLimitMark
	}
	if len(member.Temporary) == 0 {
		return
	}
	lasting := m.State.Standing(&rbac.Member{Role: member.Role, Layers: m.State.AsStored(member).Layers}, place)
	values := lasting.Effective(m.Via)
	for p, levels := range values.All() {
		if levels != c.effective[p] {
			c.marks[p] |= temporaryMark
		}
	}
}

// tenantsThatDiffer yields each tenant of a workspace, with a permission, where the workspace's cell would mislead:
// the tenant grants the member another value, or a gate makes them differ from their role only inside the tenant.
func (m Matrix) tenantsThatDiffer(member *rbac.Member, place rbac.Place) iter.Seq2[rbac.Place, rbac.Permission] {
	return func(yield func(rbac.Place, rbac.Permission) bool) {
		isHere := func(layer rbac.Layer) bool { return layer.Place.Workspace == place.Workspace.ID }
		if place.Tenant != nil || !slices.ContainsFunc(member.Layers, isHere) {
			return
		}
		outside := record.CompareWithRole(m.State, member, place, m.Via)
		if !outside.CanEnter() {
			return
		}
		// One member's full matrix has the rows of the gates themselves.
		countsGates := m.Overview || len(m.Members) > 1 || len(m.Permissions) > 0
		for _, tenant := range m.State.PlacesIn(place.Workspace)[1:] {
			inside := record.CompareWithRole(m.State, member, tenant, m.Via)
			for p := range rbac.Permissions() {
				differs := inside.Granted(p).Levels != outside.Granted(p).Levels ||
					countsGates && inside.Has[p] != inside.RoleGives[p] && outside.Has[p] == outside.RoleGives[p]
				if differs && m.Keeps(p) && !yield(tenant, p) {
					return
				}
			}
		}
	}
}

// columnWithTenants is column, with a mark on each cell for which a tenant differs.
func (m Matrix) columnWithTenants(member *rbac.Member, place rbac.Place, markRole bool) column {
	c := m.column(member, place, markRole)
	for _, p := range m.tenantsThatDiffer(member, place) {
		c.marks[p] |= tenantDiffersMark
	}
	return c
}

// only returns the column with nothing for the other permissions, so that columns that look the same are equal.
func (c *column) only(permissions []rbac.Permission) (kept column) {
	for _, p := range permissions {
		kept.effective[p], kept.marks[p] = c.effective[p], c.marks[p]
	}
	return kept
}

// differencesFrom lists the permissions whose cells are not the same in another column.
func (c *column) differencesFrom(other *column) (permissions []rbac.Permission) {
	for p := range rbac.Permissions() {
		if c.effective[p] != other.effective[p] || c.marks[p] != other.marks[p] {
			permissions = append(permissions, p)
		}
	}
	return permissions
}

func (c *column) allMarks() (all marks) {
	for _, some := range c.marks {
		all |= some
	}
	return all
}

func (c *column) cell(p rbac.Permission) ui.Cell {
	return c.marks[p].after(levelsCell(p, c.effective[p]))
}

// after writes the signs after a cell's text.
func (set marks) after(cell ui.Cell) ui.Cell {
	signs := ""
	for _, entry := range markLegend {
		if set&entry.mark != 0 {
			signs, cell.Tone = signs+entry.sign, entry.tone
		}
	}
	if signs != "" {
		cell.Text = fmt.Sprintf("%-4s %s", cell.Text, signs)
	}
	return cell
}

// isBlockedByGate reports whether a gate keeps the member from levels that would otherwise count.
func isBlockedByGate(p rbac.Permission, granted, effective rbac.Levels) bool {
	for level := range granted.Each() {
		g := rbac.Grant{Permission: p, Level: level}
		if g.AnsweredAs() == g && !effective.Has(level) {
			return true
		}
	}
	return false
}

func (set marks) legend() (list ui.List) {
	for _, entry := range markLegend {
		if set&entry.mark != 0 {
			list.Add(entry.sign, entry.meaning)
		}
	}
	return list
}
