package edit

import (
	"cmp"
	"fmt"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
)

// setDates moves the dates of a cloned member whose regular role is not Suspended.
func (w *work) setDates(m *rbac.Member, start, end Date) error {
	dates := m.Dates(w.Time)
	from, until := cmp.Or(start.time(w.Time), dates.Start), cmp.Or(end.time(w.Time), dates.End)
	switch {
	case start.Never:
		return fault.Invalidf("a start cannot be never").WithHint("Give a date, or leave the start out.")
	case start.isTooFar(w.Time) || end.isTooFar(w.Time):
		return fault.Invalidf("a date of %s is over ten years ahead", m.Email).
			WithHint("Give an earlier date. For no end at all, give never.")
	case end.Never:
		m.RemoveEnd(w.Time)
	case until.After(w.Time) && !from.Before(until):
		return fault.Invalidf("the start of %s, %s, is not before their end, %s",
			m.Email, when.UTC(from), when.UTC(until)).WithHint("Give an earlier start, or a later end.")
	case !until.Equal(dates.End):
		if until.After(w.Time) && from.Before(dates.Start) {
			m.SetStart(from, w.Time) // or else a new end before the old start would call the whole stay off
		}
		m.SetEnd(until, w.Time)
	}
	if !from.Equal(dates.Start) && m.RegularRole(w.Time) != rbac.Suspended {
		m.SetStart(from, w.Time)
	}
	return nil
}

// followFile gives a cloned member, or a new member with no role yet, the role and the dates that a file has for them.
// Running the same file again changes nothing, before or after any of its dates.
func (w *work) followFile(m *rbac.Member, role rbac.ID, start, end Date) error {
	was, until := m.Dates(w.Time), end.time(w.Time)
	isOut, hasPassed := was.Role == 0 || was.Role == rbac.Suspended, !until.IsZero() && !until.After(w.Time)
	w.needsDates = w.needsDates || !was.End.IsZero() && role != rbac.Suspended
	switch {
	case role == rbac.Suspended:
		m.SetRegularRole(role, w.Time)
		return nil
	case hasPassed && was.Role == rbac.Suspended:
		return nil
	case hasPassed && was.Role != 0:
		return w.setDates(m, Date{}, Date{Now: true})
	case was.HasEnded() && end.IsZero():
		w.stayOut = append(w.stayOut, m)
		return nil
	case !isOut && was.Start.IsZero():
		if start.time(w.Time).After(w.Time) {
			w.warn("%s has started already, so their start of %s is ignored", m.Email, when.UTC(start.At))
		}
		start = Date{}
	}
	m.SetRegularRole(role, w.Time)
	return w.setDates(m, start, end)
}

// giveRole gives a cloned member another regular role for a write that does not name them, such as a copy.
// That never brings back someone whose end has passed.
func (w *work) giveRole(m *rbac.Member, role rbac.ID) {
	if m.Dates(w.Time).HasEnded() && role != rbac.Suspended {
		w.stayOut, w.needsDates = append(w.stayOut, m), true
		return
	}
	m.SetRegularRole(role, w.Time)
}

// warnOfStayingOut names the members whom the write did not bring back, and says how to.
func (w *work) warnOfStayingOut(advice string) {
	if len(w.stayOut) == 0 {
		return
	}
	names := lists.Map(w.stayOut, func(m *rbac.Member) string {
		return fmt.Sprintf("%s (%s)", m.Email, when.Day(m.Dates(w.Time).End))
	})
	w.warn("still Suspended, since their end has passed: %s; %s", english.Some(names, maxWarnings), advice)
}

const adviceToAssign = "to bring someone back, name them in assign"

// remarkOnOutlived tells of the limits that stay when a member is assigned the role that they have already, because
// those limits were written while the member had another role.
func (w *work) remarkOnOutlived(m *rbac.Member) {
	for _, limit := range m.RoleLimits(w.Time) {
		r, at := Remark{Kind: Keeps, Who: string(m.Email)}, when.UTC(limit.At)
		switch limit.Kind {
		case rbac.StartLimit:
			r.Text, r.Advice = "they still start on "+at+".", "To let them in now:"
			r.Command = fault.Command{"member", "set", string(m.Email), "--starting", "now"}
		case rbac.EndLimit:
			r.Text, r.Advice = "they still leave on "+at+".", "To have them stay for good:"
			r.Command = fault.Command{"member", "set", string(m.Email), "--until", "never"}
		case rbac.LeaveLimit:
			r.Text = "their suspension until " + at + " stays."
			r.Advice = "To end it, undo the revision that this lists for it:"
			r.Command = fault.Command{"perms", "list", "--temporary", "-m", string(m.Email)}
		}
		w.remarks = append(w.remarks, r)
	}
}
