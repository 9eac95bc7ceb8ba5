package rbac

import (
	"cmp"
	"maps"
	"slices"
	"time"
)

// Marks say what the temporary values on a member's role stand for, where the values alone leave that open. For
// example, the wait for a start and a month's leave are both a suspension with an end.
//
// Marks are never stored. A store works them out from the history of the member's role with [Stored.WithMarks], so
// they are right whichever release made the changes.
type Marks struct {
	Start time.Time // the end of the suspension that is the wait for the start

	End       time.Time // the end of the value that holds the regular role, or that held it
	EndNumber int       // the number of that value

	// Outlived has the limits on the role that were written before the member got their present regular role.
	Outlived []RoleLimit
}

// RoleLimit is a member's start, their end, or a temporary suspension.
type RoleLimit struct {
	Kind RoleLimitKind
	At   time.Time // for a suspension, its end
}

// RoleLimitKind says which kind of limit a RoleLimit is. The names are part of the server's API.
type RoleLimitKind string

// The kinds of limit on a role.
const (
	StartLimit RoleLimitKind = "start"
	EndLimit   RoleLimitKind = "end"
	LeaveLimit RoleLimitKind = "leave"
)

// RoleLimits lists the limits on a member's own role that are in force at a time, or still to come.
func (m *Member) RoleLimits(now time.Time) (limits []RoleLimit) {
	d := m.Dates(now)
	if !d.Start.IsZero() {
		limits = append(limits, RoleLimit{StartLimit, d.Start})
	}
	if !d.End.IsZero() && !d.HasEnded() {
		limits = append(limits, RoleLimit{EndLimit, d.End})
	}
	for _, t := range m.UnfinishedOn(OwnRole(), now) {
		if t.Role == Suspended && !m.IsDate(t, now) {
			limits = append(limits, RoleLimit{LeaveLimit, t.Until})
		}
	}
	return limits
}

// NeedMarks lists the loaded members for whom marks can make a difference: those who are Suspended, or will be.
func (s *Stored) NeedMarks() (members []ID) {
	suspends := func(t Temporary) bool { return t.Role == Suspended && t.Unfinished(s.Time) }
	for id, r := range s.members.rows {
		if m := r.thing; m.Role == Suspended || slices.ContainsFunc(m.valuesOn(OwnRole()), suspends) {
			members = append(members, id)
		}
	}
	return members
}

// WithMarks returns the team with marks for some members. The history is newest first, and goes up to the team's
// revision. It needs only the changes to those members' own roles.
func (s *Stored) WithMarks(history []Entry) *Stored {
	versions := map[ID]*Member{}
	for _, e := range slices.Backward(history) {
		earlier := map[ID]*Member{}
		for _, c := range e.Changes {
			if !c.IsToOwnRole() {
				continue
			}
			if earlier[c.Subject] == nil {
				earlier[c.Subject] = cmp.Or(versions[c.Subject], &Member{ID: c.Subject})
				versions[c.Subject] = earlier[c.Subject].Clone()
			}
			versions[c.Subject].redo(c)
		}
		for id, before := range earlier {
			versions[id].updateMarks(before, e.Time, e.Undoes != 0)
		}
	}
	return s.replaceMembers(slices.Collect(maps.Keys(versions)), func(m *Member) { m.Marks = versions[m.ID].Marks })
}

// AfterWrite brings up to date the marks of a team that was drafted from an earlier team.
func (s *Stored) AfterWrite(before *Stored, isUndo bool) *Stored {
	ids := slices.DeleteFunc(TouchedMembers(before, s), func(id ID) bool {
		old, m := cmp.Or(before.MemberByID(id), &Member{}), s.MemberByID(id)
		return m == nil || old.HasSameRoles(m)
	})
	return s.replaceMembers(ids, func(m *Member) {
		m.updateMarks(cmp.Or(before.MemberByID(m.ID), &Member{}), s.Time, isUndo)
	})
}

// replaceMembers returns the team with changed copies of some members. It passes over members who are not loaded.
func (s *Stored) replaceMembers(ids []ID, change func(*Member)) *Stored {
	if len(ids) == 0 {
		return s
	}
	next := *s
	next.members.rows = maps.Clone(s.members.rows)
	for _, id := range ids {
		if r, isLoaded := s.members.rows[id]; isLoaded {
			r.thing = new(*r.thing)
			change(r.thing)
			next.members.rows[id] = r
		}
	}
	next.indexMembers()
	return &next
}

// IsToOwnRole reports whether the change is to a member's lasting role, or to a temporary value on it.
func (c Change) IsToOwnRole() bool { return c.Field == FieldRole && c.Place == PlaceID{} }

// redo makes a change to the own role of a cloned member again.
func (m *Member) redo(c Change) {
	if c.Kind == KindMember {
		m.Role = c.After.Role
		return
	}
	c.Before = c.After
	m.restoreTemporary([]Change{c})
}

// updateMarks sets the marks of a member whose role a write has changed. Before is empty for a new member.
func (m *Member) updateMarks(before *Member, at time.Time, isUndo bool) {
	m.Marks = before.Marks
	if isUndo && before.Role == 0 || m.Role == 0 { // a removal and its undo leave the marks as they were
		return
	}
	isNew := func(t Temporary) bool {
		old, found := before.roleNumbered(t.Number)
		return !found || !old.Unfinished(at) && old != t
	}
	if m.Role == Suspended {
		m.markEnd(before, at, isUndo, isNew)
	}
	m.markStart(before, at, isUndo, isNew)
	switch was, is := before.RegularRole(at), m.RegularRole(at); {
	case was == Suspended:
		m.Marks.Outlived = nil
	case was != is && is != Suspended:
		earlier := before.RoleLimits(at)
		m.Marks.Outlived = slices.DeleteFunc(m.RoleLimits(at), func(l RoleLimit) bool {
			return !slices.Contains(earlier, l)
		})
	}
}

func (m *Member) markEnd(before *Member, at time.Time, isUndo bool, isNew func(Temporary) bool) {
	old, hadEnd := before.regularValue(at)
	t, found := m.lowestRole(func(t Temporary) bool {
		return t.Role != Suspended && (hadEnd && t.Number == old.Number || !hadEnd && isNew(t))
	})
	switch {
	case found:
		m.Marks.End, m.Marks.EndNumber = t.Until, t.Number
	case hadEnd:
		m.Marks.End = at.Truncate(time.Second).UTC()
	case before.Role != Suspended && !isUndo: // suspended for good, with no end
		m.Marks.End = time.Time{}
	}
}

func (m *Member) markStart(before *Member, at time.Time, isUndo bool, isNew func(Temporary) bool) {
	old, waited := before.waitForStart(at)
	getsLastingRole := (before.Role == 0 || before.Role == Suspended) && m.Role != Suspended && !isUndo
	t, found := m.lowestRole(func(t Temporary) bool {
		return t.isSuspensionFromNow(at) && (waited && t.Number == old.Number || !waited && getsLastingRole && isNew(t))
	})
	if found {
		m.Marks.Start = t.Until
	} else if _, seemsToWait := m.waitForStart(at); seemsToWait && !isUndo {
		m.Marks.Start = time.Time{} // they have started, and a leave happens to end when they were once to start
	}
}

func (m *Member) roleNumbered(number int) (Temporary, bool) {
	return m.lowestRole(func(t Temporary) bool { return t.Number == number })
}
