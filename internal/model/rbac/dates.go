package rbac

import (
	"slices"
	"time"
)

// Dates are a member's regular role, with the start and the end of their time on the team.
// The member is Suspended before the start and after the end.
//
// Dates are not stored as such. They are a reading of the member's lasting and temporary roles:
//
//   - A member with an end has Suspended as their lasting role, and their regular role as a temporary value.
//   - A start is the From of that temporary value. For a member with no end, it is the end of a temporary suspension,
//     which is called the wait.
type Dates struct {
	Role  ID        // Suspended once the end has passed
	Start time.Time // zero if the member has started
	End   time.Time // zero for no end; it stays set after it has passed
}

// HasEnded reports whether the member is Suspended because their end has passed.
func (d Dates) HasEnded() bool { return d.Role == Suspended && !d.End.IsZero() }

// Span returns the time from the start to the end.
func (d Dates) Span() Span { return Span{From: d.Start, Until: d.End} }

// Dates returns the dates of a member, who must be given as stored, as they are at a time.
func (m *Member) Dates(now time.Time) Dates {
	d := Dates{Role: m.Role}
	if t, ok := m.regularValue(now); ok {
		d = Dates{Role: t.Role, End: t.Until}
		if t.From.After(now) {
			d.Start = t.From
		}
	} else if m.Role == Suspended {
		return Dates{Role: Suspended, End: m.Marks.End}
	}
	wait, waits := m.waitForStart(now)
	if waits && wait.Until.After(d.Start) && (d.End.IsZero() || wait.Until.Before(d.End)) {
		d.Start = wait.Until
	}
	return d
}

// RegularRole returns the role that a member, who must be given as stored, has between their start and their end.
func (m *Member) RegularRole(now time.Time) ID { return m.Dates(now).Role }

// IsDate reports whether one of the member's temporary values stands for their start or their end.
func (m *Member) IsDate(t Temporary, now time.Time) bool {
	if t.Cell != OwnRole() {
		return false
	}
	regular, hasEnd := m.regularValue(now)
	wait, waits := m.waitForStart(now)
	return hasEnd && t == regular || waits && t == wait
}

// DateNumbers lists the numbers of the temporary values that stand for the member's start and end.
func (m *Member) DateNumbers(now time.Time) (numbers []int) {
	for _, t := range m.valuesOn(OwnRole()) {
		if m.IsDate(t, now) || m.Dates(now).HasEnded() && t.Number == m.Marks.EndNumber {
			numbers = append(numbers, t.Number)
		}
	}
	return numbers
}

// regularValue returns the temporary value that holds the regular role of a member whose end is still to come.
func (m *Member) regularValue(now time.Time) (Temporary, bool) {
	if m.Role != Suspended {
		return Temporary{}, false
	}
	return m.lowestRole(func(t Temporary) bool {
		isMarked := m.Marks.End.IsZero() || t.Number == m.Marks.EndNumber
		return isMarked && t.Role != Suspended && t.Unfinished(now)
	})
}

// waitForStart returns the suspension that keeps the member out until their start.
func (m *Member) waitForStart(now time.Time) (Temporary, bool) {
	return m.lowestRole(func(t Temporary) bool { return t.isSuspensionFromNow(now) && t.Until.Equal(m.Marks.Start) })
}

func (t Temporary) isSuspensionFromNow(now time.Time) bool {
	return t.Role == Suspended && t.From.IsZero() && t.Unfinished(now)
}

// lowestRole returns the first of the temporary values on the member's own role that is wanted.
func (m *Member) lowestRole(wanted func(Temporary) bool) (Temporary, bool) {
	for _, t := range m.valuesOn(OwnRole()) {
		if wanted(t) {
			return t, true
		}
	}
	return Temporary{}, false
}

// RegularHolders lists the members whose regular role is the one given. The scope must have the role's holders.
func (s *Stored) RegularHolders(role *Role) []*Member {
	if !s.scope.Covers(Scope{HoldersOf: role.Name}) {
		panic(ErrOutOfScope)
	}
	return slices.DeleteFunc(s.Loaded(), func(m *Member) bool { return m.RegularRole(s.Time) != role.ID })
}

// Regular returns a member, who must be given as stored, with their regular role and no temporary values.
func (m *Member) Regular(now time.Time) *Member {
	regular := *m
	regular.Role, regular.Temporary, regular.Marks = m.RegularRole(now), nil, Marks{}
	return &regular
}

// BesidesDates lists the unfinished temporary values of a member, who must be given as stored, without the values
// that stand for their start and end.
func (m *Member) BesidesDates(now time.Time) []Temporary {
	return slices.DeleteFunc(m.Unfinished(now), func(t Temporary) bool { return m.IsDate(t, now) })
}
