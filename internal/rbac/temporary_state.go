package rbac

import (
	"time"
)

// AllowsAt answers a question as of another time, if nothing more is written.
func (s *State) AllowsAt(q Question, at time.Time) bool {
	q.Member = s.AsStored(q.Member).With(q.Member.TemporaryInForce(at)...)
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
	return st.state.AsStored(st.Member).Value(Cell{Place: place, IsRole: true}).Role == Suspended
}
