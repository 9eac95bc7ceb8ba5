package impact

import (
	"slices"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// DateShift is a change to a member's regular role, start or end.
type DateShift struct {
	Member        rbac.ID
	Email         rbac.Email
	Before, After Tenure // Before is zero for a new member
	Numbers       []int  // of the temporary values that stand for the dates, before or after

	// IsComeback says that the member was Suspended with no return planned, and gets a role.
	IsComeback bool
}

// Tenure is a member's dates, with the name of their regular role.
type Tenure struct {
	rbac.Dates
	RoleName rbac.Name
}

// HasDates reports whether the member has a start or an end, before or after the change.
func (s DateShift) HasDates() bool {
	return s.Before.Span() != rbac.Span{} || s.After.Span() != rbac.Span{}
}

// DateShifts are the shifts that involve a start or an end, by member.
type DateShifts map[rbac.ID]DateShift

// WithDates picks the shifts that involve a start or an end.
func WithDates(shifts []DateShift) DateShifts {
	picked := DateShifts{}
	for _, s := range shifts {
		if s.HasDates() {
			picked[s.Member] = s
		}
	}
	return picked
}

// Stores reports whether a change is only the way in which one of the shifts is stored.
// A report speaks of the dates in place of such a change.
func (shifts DateShifts) Stores(c rbac.Change) bool {
	s, found := shifts[c.Subject]
	return found && c.IsToOwnRole() && (c.Kind == rbac.KindMember || slices.Contains(s.Numbers, c.Number))
}

func dateShifts(before, after *rbac.Stored) (shifts []DateShift) {
	for _, id := range rbac.TouchedMembers(before, after) {
		old, m := before.MemberByID(id), after.MemberByID(id)
		if m == nil {
			continue
		}
		s := DateShift{Member: id, Email: m.Email, After: tenureOf(after, m)}
		if old != nil {
			s.Before, s.Numbers = tenureOf(before, old), old.DateNumbers(after.Time)
			s.IsComeback = isOutForGood(old, after.Time) && !isOutForGood(m, after.Time)
		}
		if s.Before.Dates != s.After.Dates {
			s.Numbers = lists.Distinct(append(s.Numbers, m.DateNumbers(after.Time)...))
			shifts = append(shifts, s)
		}
	}
	return shifts
}

func tenureOf(s *rbac.Stored, m *rbac.Member) Tenure {
	dates := m.Dates(s.Time)
	return Tenure{dates, s.RoleByID(dates.Role).Name}
}

// isOutForGood reports whether a member's regular role is Suspended, or a suspension lasts until their end.
func isOutForGood(m *rbac.Member, now time.Time) bool {
	isIn := func(period rbac.Span) bool { return m.RoleAt(rbac.OwnRole(), period.Start(now)) != rbac.Suspended }
	dates := m.Dates(now)
	return dates.Role == rbac.Suspended || !dates.End.IsZero() && !slices.ContainsFunc(rbac.Periods(now, m), isIn)
}
