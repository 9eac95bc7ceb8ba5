package rbac

import (
	"slices"
	"time"
)

// The functions in this file change the temporary values of a cloned member.

// Lay puts a temporary value on top of its cell, and gives it its number. If it repeats an unfinished value,
// Lay moves the unfinished value instead.
// If the member would have this value for the whole period anyway, nothing is stored, and Lay reports false.
func (s *Stored) Lay(m *Member, t Temporary) (hasEffect bool) {
	stack := m.UnfinishedOn(t.Cell, s.Time)
	if repeated := m.repeatedBy(t, s.Time); len(repeated) > 0 {
		for _, old := range repeated {
			m.SetTemporary(s.moved(m, old, t.Span))
		}
		return true
	}
	if !t.IsRelative() && s.HasThroughout(m, t.Cell, t.Value, t.Span) {
		return false
	}
	if len(stack) > 0 {
		t.Number = stack[len(stack)-1].Number + 1
	}
	t.Value = s.ValueAtStart(m, t)
	m.SetTemporary(t)
	return true
}

// repeatedBy lists the unfinished values that have the same setting as a new one, and a span that overlaps its own.
func (m *Member) repeatedBy(t Temporary, now time.Time) []Temporary {
	return m.pickTemporary(func(old Temporary) bool {
		return old.Unfinished(now) && old.sameSetting(t) && old.Overlaps(t.Span)
	})
}

// Overruling lists the values that would keep a new value t from counting for some of its span. If t only repeats
// an existing value, those are the values above it that contradict t. If t gives anything, a suspension counts too.
func (m *Member) Overruling(t Temporary, now time.Time) []Temporary {
	repeated := m.repeatedBy(t, now)
	return m.pickTemporary(func(other Temporary) bool {
		switch {
		case !other.Unfinished(now) || !other.Overlaps(t.Span):
			return false
		case other.Cell == t.Cell:
			return len(repeated) > 0 && other.Number > repeated[len(repeated)-1].Number && other.contradicts(t)
		}
		gives := t.Relative.Op != Remove && t.Role != Suspended && (t.IsRole || t.Setting().Levels != None)
		isSuspension := other.Cell == OwnRole() && other.Role == Suspended
		return gives && isSuspension && m.RoleAt(OwnRole(), t.Start(other.Start(now))) == Suspended
	})
}

// contradicts reports whether t may undo some of a value that lies beneath it on the same cell.
func (t Temporary) contradicts(beneath Temporary) bool {
	if t.IsRelative() && beneath.IsRelative() {
		return t.Relative.Op != beneath.Relative.Op && t.Relative.Levels&beneath.Relative.Levels != None
	}
	return !t.sameSetting(beneath)
}

// moved gives a value the end of a span, and its start too if that is earlier.
func (s *Stored) moved(m *Member, t Temporary, to Span) Temporary {
	t.Until = to.Until
	if to.Start(s.Time).Before(t.Start(s.Time)) {
		t.From = to.From
		t.Value = s.ValueAtStart(m, t)
	}
	return t
}

// HasThroughout reports whether one of a member's cells has a value in force for all of a span.
func (s *Stored) HasThroughout(m *Member, cell Cell, v Value, span Span) bool {
	if len(m.UnfinishedOn(cell, s.Time)) == 0 {
		return m.Value(cell) == v
	}
	for period, then := range s.Stages(m.In(cell.Place.Workspace), s.Time) {
		if period.Overlaps(span) && then.Value(cell) != v {
			return false
		}
	}
	return true
}

// SuspendFrom makes Suspended a member's lasting role, and leaves every answer before a time as it is:
// until then, their old role lies beneath any temporary roles that they have.
func (s *Stored) SuspendFrom(m *Member, start time.Time) {
	m.Temporary = slices.DeleteFunc(m.Temporary, func(t Temporary) bool {
		return t.Cell == OwnRole() && t.Unfinished(s.Time) && !t.From.Before(start)
	})
	stack := m.UnfinishedOn(OwnRole(), s.Time)
	for _, t := range stack {
		if t.Until.After(start) {
			t.Until = start
			m.SetTemporary(t)
		}
	}
	if m.Role == Suspended {
		return
	}
	oldRole := Temporary{Cell: OwnRole(), Value: Value{Role: m.Role}, Span: Span{Until: start}}
	if len(stack) > 0 {
		oldRole.Number = stack[0].Number - 1
	}
	m.SetTemporary(oldRole)
	m.Role = Suspended
}

// EndTemporary ends the temporary values in force on the cells that are picked, and cancels those to come.
func (m *Member) EndTemporary(now time.Time, picks func(Cell) bool) {
	m.Temporary = slices.DeleteFunc(m.Temporary, func(t Temporary) bool {
		return t.Unfinished(now) && t.From.After(now) && picks(t.Cell)
	})
	for i, t := range m.Temporary {
		if t.InForceAt(now) && picks(t.Cell) {
			m.Temporary[i].Until, m.Temporary[i].Early = now.Truncate(time.Second).UTC(), true
		}
	}
}
