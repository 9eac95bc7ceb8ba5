package explain

import (
	"slices"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/when"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
)

// This file words a member's start and end. They are stored as temporary roles, but are never explained as such.

// Admission is how to let in someone who has not started, or whose end has passed. It is not a fix, since it gives them
// all of their role.
type Admission struct {
	HasEnded bool
	Command  fault.Command
}

func (x *Explainer) datesOf(m *rbac.Member) rbac.Dates {
	return x.State.AsStored(m).Dates(x.State.Time)
}

func (x *Explainer) isDate(m *rbac.Member, t rbac.Temporary) bool {
	return x.State.AsStored(m).IsDate(t, x.State.Time)
}

// isOutsideDates reports whether the member is Suspended because they have not started, or their end has passed.
func (w *wording) isOutsideDates() bool {
	dates := w.datesOf(w.d.Member)
	return w.d.Member.Role == rbac.Suspended && (!dates.Start.IsZero() || dates.HasEnded())
}

// dateWords gives "they start on …", "their access ends on …" or "their access ended on …", whichever comes next.
func dateWords(dates rbac.Dates) string {
	switch {
	case !dates.Start.IsZero():
		return "they start on " + when.UTC(dates.Start)
	case dates.HasEnded():
		return "their access ended on " + when.UTC(dates.End)
	}
	return "their access ends on " + when.UTC(dates.End)
}

// dateLife returns the history of the value that holds a member's start or, if they have started, their end.
func (x *Explainer) dateLife(m *rbac.Member) (found rbac.Life) {
	stored, dates := x.State.AsStored(m), x.datesOf(m)
	for _, l := range x.temporaryLives() {
		isWait := l.Role == rbac.Suspended && x.isDate(m, l.Temporary)
		switch {
		case l.Member != m.ID || l.Cell != rbac.OwnRole():
		case isWait && l.Until.Equal(dates.Start):
			return l
		case !dates.End.IsZero() && l.Number == stored.Marks.EndNumber && l.Role != rbac.Suspended:
			found = l
		}
	}
	return found
}

// datesOrigin says who set a member's role and dates, or returns "" if the history does not say.
func (x *Explainer) datesOrigin(m *rbac.Member) string {
	l := x.dateLife(m)
	if l.Began == nil {
		return ""
	}
	if l.Early { // a write ended it before its date
		l.Set = x.lastChange(l.Address(m.ID))
	}
	return "dates " + setAndChangedBy(l, "changed")
}

// dateChangeNote says that an answer changes at a member's start or end. At any other time it returns "".
func (x *Explainer) dateChangeNote(m *rbac.Member, at time.Time, allowed bool) string {
	switch dates := x.datesOf(m); {
	case at.Equal(dates.Start) && !allowed:
		return "They start on " + when.UTC(at) + ", and then the answer turns to yes."
	case at.Equal(dates.End) && allowed:
		return "Their access ends on " + when.UTC(at) + ", and then the answer turns to no."
	}
	return ""
}

// stillNoNote warns that the start will not help, for an answer that never changes by itself.
func (x *Explainer) stillNoNote(d rbac.Decision) string {
	if start := x.datesOf(d.Member).Start; !start.IsZero() && !d.Allowed {
		return "When they start on " + when.UTC(start) + ", the answer stays no."
	}
	return ""
}

// isPassedEnd reports whether a finished value is the regular role of a member whose end has passed.
func (x *Explainer) isPassedEnd(m *rbac.Member, l rbac.Life) bool {
	return x.datesOf(m).HasEnded() && l == x.dateLife(m)
}

// beganAsRegularRole reports whether a value was written by an invitation with an end, or by a planned leaving.
func beganAsRegularRole(l rbac.Life) bool {
	return l.Cell == rbac.OwnRole() && slices.ContainsFunc(l.Began.Changes, func(c rbac.Change) bool {
		return c.Kind == rbac.KindMember && c.Subject == l.Member && c.After.Role == rbac.Suspended
	})
}

// admission returns how to let the member in, if it is their dates alone that suspend them.
func (w *wording) admission() *Admission {
	m, now := w.State.AsStored(w.d.Member), w.State.Time
	if w.d.Allowed || w.Present != nil || !w.isOutsideDates() {
		return nil
	}
	if m.Dates(now).HasEnded() {
		role := w.State.RoleByID(w.dateLife(m).Role)
		for _, t := range m.Temporary { // an access file has no history
			if role == nil && t.Cell == rbac.OwnRole() && t.Number == m.Marks.EndNumber && t.Role != rbac.Suspended {
				role = w.State.RoleByID(t.Role)
			}
		}
		if role == nil {
			return nil
		}
		return &Admission{HasEnded: true, Command: cmdline.Assign(role.Name, m.Email, rbac.Span{})}
	}
	started := m.Clone()
	started.SetStart(now, now)
	if started.RoleAt(rbac.OwnRole(), now) == rbac.Suspended { // they are on leave too
		return nil
	}
	return &Admission{Command: fault.Command{"member", "set", string(m.Email), "--starting", "now"}}
}
