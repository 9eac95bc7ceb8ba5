package view

import (
	"fmt"

	"permctl/internal/model/rbac"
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
	{closedGateMark, "!", "granted, but a gate is closed; explain says which", ui.Bad},
}

func (m Matrix) column(member *rbac.Member, place rbac.Place) column {
	standing := m.State.Standing(member, place)
	c := column{effective: standing.Effective(m.Via)}
	var inTenants []rbac.Standing
	for _, layer := range member.Layers {
		if place.Tenant == nil && layer.Place.Workspace == place.Workspace.ID && layer.Place.Tenant != 0 {
			inTenants = append(inTenants, m.State.Standing(member, m.State.PlaceByID(layer.Place)))
		}
	}
	for p := range rbac.Permissions() {
		granted := standing.Granted(p)
		c.marks[p] = [...]marks{
			rbac.FromSuspension:        suspendedMark,
			rbac.FromTenantOverride:    tenantOverrideMark,
			rbac.FromTenantRole:        tenantRoleMark,
			rbac.FromWorkspaceOverride: workspaceOverrideMark,
			rbac.FromRole:              0,
		}[granted.Source]
		if len(standing.TemporaryBehind(p)) > 0 {
			c.marks[p] |= temporaryMark
		}
		if isBlockedByGate(p, granted.Levels, c.effective[p]) {
			c.marks[p] |= closedGateMark
		}
		for i := range inTenants {
			if inTenants[i].Granted(p).Levels != granted.Levels {
				c.marks[p] |= tenantDiffersMark
			}
		}
	}
	return c
}

func (c *column) cell(p rbac.Permission) ui.Cell {
	cell, signs := levelsCell(p, c.effective[p]), ""
	for _, entry := range markLegend {
		if c.marks[p]&entry.mark != 0 {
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

func (used marks) legend() (list ui.List) {
	for _, entry := range markLegend {
		if used&entry.mark != 0 {
			list.Add(entry.sign, entry.meaning)
		}
	}
	return list
}
