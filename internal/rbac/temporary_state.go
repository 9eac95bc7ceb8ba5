package rbac

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"
)

// Stored returns the state with its lasting values, and its temporary ones beside them. Edits and exports work on that.
func (s *State) Stored() *State {
	if s.stored == nil {
		return s
	}
	stored := *s.stored
	stored.Time, stored.misses = s.Time, s.misses
	return &stored
}

// InForce returns the state with each temporary value that counts at its time in place of the lasting one. Questions are asked of that.
func (s *State) InForce() *State { return s.At(s.Time) }

// At is InForce as of another time.
func (s *State) At(now time.Time) *State {
	stored := s.Stored()
	view := *stored
	view.Time = now
	for _, m := range stored.withTemporary() {
		inForce := m.With(m.TemporaryInForce(now)...)
		if inForce == m {
			continue
		}
		if view.stored == nil {
			view.stored, view.members.rows = stored, maps.Clone(stored.members.rows)
		}
		view.members.rows[m.ID] = row[Member]{inForce, view.members.rows[m.ID].label}
	}
	if view.stored != nil {
		view.indexMembers()
	}
	return &view
}

// Ends lists the times at which the state's temporary values end or ended, earliest first.
func (s *State) Ends() (ends []time.Time) {
	for _, m := range s.withTemporary() {
		for _, t := range m.Temporary {
			ends = append(ends, t.Until)
		}
	}
	slices.SortFunc(ends, time.Time.Compare)
	return slices.Compact(ends)
}

// CountTemporary counts the temporary values that are in force.
func (s *State) CountTemporary() (n int) {
	for _, m := range s.withTemporary() {
		n += len(m.TemporaryInForce(s.Time))
	}
	return n
}

// Lasting returns one of the state's members as they are stored.
func (s *State) Lasting(m *Member) *Member { return cmp.Or(s.stored, s).MemberByID(m.ID) }

// AllowsAt answers a question as of another time, if nothing more is written.
func (s *State) AllowsAt(q Question, at time.Time) bool {
	q.Member = s.Lasting(q.Member).With(q.Member.TemporaryInForce(at)...)
	return s.Allows(q)
}

// Turns returns when the answer to a question next changes by itself, or nil.
func (s *State) Turns(q Question) (at *time.Time) {
	for _, t := range q.Member.TemporaryInForce(s.Time) {
		if (at == nil || t.Until.Before(*at)) && s.AllowsAt(q, t.Until) != s.Allows(q) {
			at = &t.Until
		}
	}
	return at
}

// TemporaryBehind lists the temporary values in force that decide what is granted of a permission, the nearest first.
func (st *Standing) TemporaryBehind(p Permission) (values []Temporary) {
	if len(st.Member.Temporary) == 0 {
		return nil
	}
	place, source, inTenant := st.Place.ID(), st.Granted(p).Source, st.tenantInForce(p.Scope())
	add := func(bears bool, spot Spot) {
		if t, ok := st.Member.TemporaryAt(spot, st.state.Time); ok && bears {
			values = append(values, t)
		}
	}
	inWorkspace := PlaceID{Workspace: place.Workspace}
	add(inTenant && source != FromSuspension, Spot{Place: place, Permission: p})
	add(inTenant && (source != FromTenantOverride && p.Scope() == EnvironmentScope || st.lastsSuspended(place) || source == FromSuspension), Spot{Place: place, IsRole: true})
	add(source >= FromWorkspaceOverride, Spot{Place: inWorkspace, Permission: p})
	add(source == FromRole || st.Role.ID == Suspended || st.lastsSuspended(PlaceID{}), OwnRole())
	return values
}

// lastsSuspended reports whether the lasting role at a place is Suspended, so that all access there rests on a temporary one.
func (st *Standing) lastsSuspended(place PlaceID) bool {
	return st.state.Lasting(st.Member).Content(Spot{Place: place, IsRole: true}).Role == Suspended
}

// Effect is Compare for a write, at its time. Both states are as stored. Making a temporary
// value last longer, or for good, counts as its gain or loss again.
func Effect(before, after *State, changes []Change) Impact {
	now := after.Time
	impact := Compare(before.At(now), after.InForce())
	if sooner := withoutOutlasted(before, after, changes); sooner != nil {
		again := Compare(sooner.At(now), after.InForce())
		impact = Impact{Gained: union(again.Gained, impact.Gained), Lost: union(again.Lost, impact.Lost)}
	}
	if until := commonEnd(changes); until != nil {
		for _, shifts := range [][]Shift{impact.Gained, impact.Lost} {
			for i := range shifts {
				shifts[i].Until = until
			}
		}
	}
	return impact
}

// withoutOutlasted returns the earlier state without the temporary values that a write replaces with something longer, or nil if there are none.
func withoutOutlasted(before, after *State, changes []Change) *State {
	var d *Draft
	for i := range changes {
		c := &changes[i]
		if c.Kind != KindTemporary || !c.Before.Set || !c.After.Set {
			continue
		}
		spot, _ := parseSpot(c.Place, c.Field) // Diff wrote it
		old, wasInForce := before.MemberByID(c.Subject).TemporaryAt(spot, after.Time)
		if t, isInForce := after.MemberByID(c.Subject).TemporaryAt(spot, after.Time); wasInForce && (!isInForce || t.Until.After(old.Until)) {
			if d == nil {
				d = before.draft()
			}
			d.ownMember(c.Subject).EndTemporary(after.Time, func(other Spot) bool { return other == spot })
		}
	}
	if d == nil {
		return nil
	}
	return d.Peek()
}

// union leaves out each shift of the second list that one of the first says already.
func union(first, second []Shift) []Shift {
	key := func(s Shift) string { return fmt.Sprint(s.Members, s.Places.Key(), s.Via, *s.Permission) }
	first = slices.DeleteFunc(first, func(s Shift) bool { return s.Permission == nil })
	said := map[string]int{}
	for i, s := range first {
		said[key(s)] = i + 1
	}
	for _, s := range second {
		if s.Permission != nil && said[key(s)] > 0 {
			first[said[key(s)]-1].Levels |= s.Levels
		} else {
			first = append(first, s)
		}
	}
	return first
}

// commonEnd returns when all that some changes give or take is over, or nil unless they are temporary values with one end.
func commonEnd(changes []Change) (end *time.Time) {
	for i := range changes {
		c := &changes[i]
		until, gives := c.End()
		switch {
		case gives && (end == nil || end.Equal(until)):
			end = &until
		case c.Kind != KindMember || !c.Creates() || c.Field == FieldRole && c.After.Role != Suspended: // other than a temporary invitation
			return nil
		}
	}
	return end
}
