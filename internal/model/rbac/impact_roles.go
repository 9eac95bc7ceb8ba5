package rbac

import "slices"

// RoleShift is a span in which a write gives a member another role in force, on the instance or in a tenant.
type RoleShift struct {
	Member        ID
	Email         Email
	Place         PlaceName // none for their own role
	Before, After Recorded  // not set for a new member, or for no tenant role
	Span
}

// roleShifts compares the roles in force, at every time from now on, of each member whom a write has touched.
func roleShifts(before, after *Stored) (shifts []RoleShift) {
	for _, id := range touched(before.members, after.members) {
		old, m := latest(&Member{}, before.members.get(id)), after.members.get(id)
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
func roleCells(versions ...*Member) []Cell {
	cells := []Cell{OwnRole()}
	for _, m := range versions {
		for i := range m.Layers {
			if m.Layers[i].Role != 0 {
				cells = append(cells, Cell{Place: m.Layers[i].Place, IsRole: true})
			}
		}
		for i := range m.Temporary {
			if m.Temporary[i].IsRole {
				cells = append(cells, m.Temporary[i].Cell)
			}
		}
	}
	slices.SortFunc(cells, Cell.Compare)
	return slices.Compact(cells)
}

func shiftsOfCell(before, after *Stored, cell Cell, old, m *Member) (shifts []RoleShift) {
	for _, period := range Periods(after.Time, old, m) {
		at := period.Start(after.Time)
		was, is := old.RoleAt(cell, at), m.RoleAt(cell, at)
		if was == is {
			continue
		}
		if n := len(shifts) - 1; n >= 0 && shifts[n].goesOn(period, was, is) {
			shifts[n].Until = period.Until
			continue
		}
		shifts = append(shifts, RoleShift{
			Member: m.ID, Email: m.Email, Place: after.PlaceByID(cell.Place).Name(),
			Before: before.recordRole(was), After: after.recordRole(is), Span: period,
		})
	}
	return shifts
}

// goesOn reports whether a shift ends just when a period starts that has the same two roles.
func (s RoleShift) goesOn(period Span, was, is ID) bool {
	return s.Until.Equal(period.From) && s.Before.Role == was && s.After.Role == is
}
