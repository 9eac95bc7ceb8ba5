package rbac

import (
	"cmp"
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
	add := func(bears bool, cell Cell) {
		if t, ok := st.Member.TemporaryAt(cell, st.state.Time); ok && bears {
			values = append(values, t)
		}
	}
	inWorkspace := PlaceID{Workspace: place.Workspace}
	add(inTenant && source != FromSuspension, Cell{Place: place, Permission: p})
	add(inTenant && (source != FromTenantOverride && p.Scope() == EnvironmentScope || st.lastsSuspended(place) || source == FromSuspension), Cell{Place: place, IsRole: true})
	add(source >= FromWorkspaceOverride, Cell{Place: inWorkspace, Permission: p})
	add(source == FromRole || st.Role.ID == Suspended || st.lastsSuspended(PlaceID{}), OwnRole())
	return values
}

// lastsSuspended reports whether the lasting role at a place is Suspended, so that all access there rests on a temporary one.
func (st *Standing) lastsSuspended(place PlaceID) bool {
	return st.state.Lasting(st.Member).Value(Cell{Place: place, IsRole: true}).Role == Suspended
}
