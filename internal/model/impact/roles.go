package impact

import (
	"cmp"
	"slices"

	"permctl/internal/model/rbac"
)

// RoleShift is a span in which a write gives a member another role in force, on the instance or in a tenant.
type RoleShift struct {
	Member        rbac.ID
	Email         rbac.Email
	Place         rbac.PlaceName // none for their own role
	Before, After rbac.Recorded  // not set for a new member, or for no tenant role
	rbac.Span
}

// roleShifts compares the roles in force, at every time from now on, of each member whom a write has touched.
func roleShifts(before, after *rbac.Stored) (shifts []RoleShift) {
	for _, id := range rbac.TouchedMembers(before, after) {
		old, m := cmp.Or(before.MemberByID(id), &rbac.Member{}), after.MemberByID(id)
		if m == nil {
			continue
		}
		for _, cell := range roleCells(old, m) {
			if after.HasPlace(cell.Place) {
				shifts = append(shifts, shiftsOfCell(before, after, cell, old, m)...)
			}
		}
	}
	return shifts
}

// roleCells lists the cell of a member's own role, and those in which a version of them has a tenant role.
func roleCells(versions ...*rbac.Member) []rbac.Cell {
	cells := []rbac.Cell{rbac.OwnRole()}
	for _, m := range versions {
		for i := range m.Layers {
			if m.Layers[i].Role != 0 {
				cells = append(cells, rbac.Cell{Place: m.Layers[i].Place, IsRole: true})
			}
		}
		for i := range m.Temporary {
			if m.Temporary[i].IsRole {
				cells = append(cells, m.Temporary[i].Cell)
			}
		}
	}
	slices.SortFunc(cells, rbac.Cell.Compare)
	return slices.Compact(cells)
}

func shiftsOfCell(before, after *rbac.Stored, cell rbac.Cell, old, m *rbac.Member) (shifts []RoleShift) {
	old, m = old.In(cell.Place.Workspace), m.In(cell.Place.Workspace)
	for _, period := range rbac.Periods(after.Time, old, m) {
		at := period.Start(after.Time)
		was, is := old.RoleAt(cell, at), m.RoleAt(cell, at)
		if was == is {
			continue
		}
		if n := len(shifts) - 1; n >= 0 && shifts[n].continuesInto(period, was, is) {
			shifts[n].Until = period.Until
			continue
		}
		shifts = append(shifts, RoleShift{
			Member: m.ID, Email: m.Email, Place: after.PlaceByID(cell.Place).Name(),
			Before: before.RecordRole(was), After: after.RecordRole(is), Span: period,
		})
	}
	return shifts
}

// continuesInto reports whether a shift ends just when a period starts that has the same two roles.
func (s RoleShift) continuesInto(period rbac.Span, was, is rbac.ID) bool {
	return s.Until.Equal(period.From) && s.Before.Role == was && s.After.Role == is
}
