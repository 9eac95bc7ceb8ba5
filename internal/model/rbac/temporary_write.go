package rbac

import (
	"slices"
	"time"

	"permctl/internal/base/lists"
)

// The functions in this file change the temporary values of a cloned member.

// Lay puts a temporary value on top of its cell, and gives it its number. If it repeats unfinished values, Lay moves
// those for which mayMove is true instead. If the member would have a whole value for the whole period anyway,
// nothing is stored, and Lay reports false.
func (s *Stored) Lay(m *Member, t Temporary, mayMove func(old Temporary) bool) (hasEffect bool) {
	repeated, hasMoved := m.repeatedBy(t, s.Time), false
	for _, old := range repeated {
		if mayMove(old) {
			s.Move(m, old, t.Span)
			hasMoved = true
		}
	}
	if len(repeated) == 0 && !t.IsRelative() && s.HasThroughout(m, t.Cell, t.Value, t.Span) {
		return false
	}
	if !hasMoved {
		s.LayOnTop(m, t)
	}
	return true
}

// LayOnTop puts a temporary value on top of its cell, and gives it its number.
func (s *Stored) LayOnTop(m *Member, t Temporary) {
	if stack := m.UnfinishedOn(t.Cell, s.Time); len(stack) > 0 {
		t.Number = stack[len(stack)-1].Number + 1
	}
	t.Value = s.ValueAtStart(m, t)
	m.SetTemporary(t)
}

// repeatedBy lists the unfinished values that have the same setting as a new value, and a span that overlaps its own.
// A role that ends before the member's start does not repeat their regular role, and a leave that has a start of its
// own does not repeat the wait for the member's start.
func (m *Member) repeatedBy(t Temporary, now time.Time) []Temporary {
	return slices.DeleteFunc(m.UnfinishedOn(t.Cell, now), func(old Temporary) bool {
		isBeforeStart := old.Role != Suspended && m.IsDate(old, now) && !t.Until.After(m.Dates(now).Start)
		isLeaveOverWait := old.Role == Suspended && m.IsDate(old, now) && t.From.After(now)
		return !old.sameSetting(t) || !old.Overlaps(t.Span) || isBeforeStart || isLeaveOverWait
	})
}

// Overruling lists the values that would keep a new value t from counting for some of its span. If t only repeats
// an existing value, those are the values above it that contradict t. If t gives anything, a suspension counts too.
func (m *Member) Overruling(t Temporary, now time.Time) []Temporary {
	repeated := m.repeatedBy(t, now)
	overrules := func(other Temporary) bool {
		switch {
		case !other.Unfinished(now) || !other.Overlaps(t.Span):
			return false
		case other.Cell == t.Cell:
			return len(repeated) > 0 && other.Number > repeated[len(repeated)-1].Number && other.contradicts(t)
		}
		gives := t.Relative.Op != Remove && t.Role != Suspended && (t.IsRole || t.Setting().Levels != None)
		isSuspension := other.Cell == OwnRole() && other.Role == Suspended
		return gives && isSuspension && m.RoleAt(OwnRole(), t.Start(other.Start(now))) == Suspended
	}
	candidates := lists.Distinct(slices.Concat(m.valuesOn(OwnRole()), m.valuesOn(t.Cell)))
	return slices.DeleteFunc(candidates, func(other Temporary) bool { return !overrules(other) })
}

// contradicts reports whether t may undo some of a value that lies beneath it on the same cell.
func (t Temporary) contradicts(beneath Temporary) bool {
	if t.IsRelative() && beneath.IsRelative() {
		return t.Relative.Op != beneath.Relative.Op && t.Relative.Levels&beneath.Relative.Levels != None
	}
	return !t.sameSetting(beneath)
}

// Move gives one of a member's temporary values the end of a span, and its start too if that is earlier.
// It never moves the member's own start forward.
func (s *Stored) Move(m *Member, t Temporary, to Span) {
	isDate := m.IsDate(t, s.Time)
	t.Until = to.Until
	if to.Start(s.Time).Before(t.Start(s.Time)) && !isDate {
		t.From = to.From
		t.Value = s.ValueAtStart(m, t)
	}
	m.SetTemporary(t)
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

// EndTemporary ends the picked temporary values that are in force, and cancels those that are still to come.
func (m *Member) EndTemporary(now time.Time, picks func(Temporary) bool) {
	m.Temporary = slices.DeleteFunc(m.Temporary, func(t Temporary) bool {
		return t.Unfinished(now) && t.From.After(now) && picks(t)
	})
	for i, t := range m.Temporary {
		if t.InForceAt(now) && picks(t) {
			m.Temporary[i].Until, m.Temporary[i].Early = now.Truncate(time.Second).UTC(), true
		}
	}
}
