package rbac

import (
	"slices"
	"time"
)

// The functions in this file change the regular role and the dates of a cloned member.

// SetRegularRole gives a member another regular role, and keeps their limits. Someone who is Suspended for good,
// or whose end has passed, comes back with no end. The role Suspended ends every temporary role.
func (m *Member) SetRegularRole(role ID, now time.Time) {
	regular, hasEnd := m.regularValue(now)
	switch {
	case role == Suspended || m.RegularRole(now) == Suspended:
		if hasEnd {
			m.Marks.End, m.Marks.EndNumber = now.Truncate(time.Second).UTC(), regular.Number
		} else if m.Role != Suspended {
			m.Marks.End = time.Time{}
		}
		m.EndTemporary(now, func(t Temporary) bool { return t.Cell == OwnRole() })
		m.Role = role
	case hasEnd:
		regular.Role = role
		m.SetTemporary(regular)
	default:
		m.Role = role
	}
}

// SetEnd moves the end of a member whose regular role is not Suspended, and cuts their other temporary roles there.
// With an end that is not in the future, they are Suspended at once.
func (m *Member) SetEnd(end, now time.Time) {
	regular, hasEnd := m.regularValue(now)
	if !hasEnd {
		regular = Temporary{Cell: OwnRole(), Value: Value{Role: m.Role}, Number: m.numberBeneathRoles(now)}
	}
	regular.Until = end
	if start := m.Dates(now).Start; end.After(now) {
		m.SetTemporary(regular)
		m.CutRoles(end, now)
		if !start.Before(end) { // they leave before they start
			m.EndTemporary(now, regular.is)
		}
	} else {
		m.SetRegularRole(Suspended, now)
		if hasEnd {
			return
		}
		m.SetTemporary(regular) // which is finished, and only records the end
	}
	m.Role, m.Marks.End, m.Marks.EndNumber = Suspended, end, regular.Number
}

// CutRoles ends a member's temporary roles at a time in the future, if they would last longer. A suspension stays
// whole, so that it still holds if the member's end is later moved back out.
func (m *Member) CutRoles(end, now time.Time) {
	for _, t := range m.UnfinishedOn(OwnRole(), now) {
		switch {
		case t.Role == Suspended || !t.Until.After(end):
		case t.From.Before(end):
			t.Until = end
			m.SetTemporary(t)
		default:
			m.EndTemporary(now, t.is)
		}
	}
}

// RemoveEnd makes a member's regular role their lasting role. A start that is still to come stays.
func (m *Member) RemoveEnd(now time.Time) {
	regular, hasEnd := m.regularValue(now)
	if !hasEnd {
		return
	}
	start, number := m.Dates(now).Start, m.numberBeneathRoles(now)
	m.EndTemporary(now, regular.is)
	m.Role = regular.Role
	if _, waits := m.waitForStart(now); !waits && !start.IsZero() {
		m.addWait(start, number)
	}
}

// SetStart moves the start of a member whose regular role is not Suspended. With a start that is not in the future,
// they come in at once.
func (m *Member) SetStart(start, now time.Time) {
	regular, hasEnd := m.regularValue(now)
	wait, waits := m.waitForStart(now)
	switch isAhead := start.After(now); {
	case waits && isAhead:
		m.addWait(start, wait.Number)
	case waits:
		m.EndTemporary(now, wait.is)
	case hasEnd && isAhead:
		regular.From = start
		m.SetTemporary(regular)
	case isAhead:
		m.addWait(start, m.numberBeneathRoles(now))
	case hasEnd && regular.From.After(now):
		regular.From = now.Truncate(time.Second).UTC()
		m.SetTemporary(regular)
	}
}

func (m *Member) addWait(start time.Time, number int) {
	m.SetTemporary(Temporary{Cell: OwnRole(), Value: Value{Role: Suspended}, Span: Span{Until: start}, Number: number})
	m.Marks.Start = start
}

// numberBeneathRoles returns the number for a value that is to lie beneath all the member's temporary roles.
func (m *Member) numberBeneathRoles(now time.Time) int {
	if stack := m.UnfinishedOn(OwnRole(), now); len(stack) > 0 {
		return stack[0].Number - 1
	}
	return 0
}

// LiftRoleLimits lifts the limits that were written while the member had their present regular role.
func (m *Member) LiftRoleLimits(now time.Time) {
	for _, limit := range m.RoleLimits(now) {
		switch {
		case slices.Contains(m.Marks.Outlived, limit):
		case limit.Kind == StartLimit:
			m.SetStart(now, now)
		case limit.Kind == EndLimit:
			m.RemoveEnd(now)
		default:
			wait, _ := m.waitForStart(now)
			m.EndTemporary(now, func(t Temporary) bool {
				return t.Cell == OwnRole() && t.Role == Suspended && t.Until.Equal(limit.At) && t != wait
			})
		}
	}
}
