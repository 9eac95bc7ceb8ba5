package rbac

import (
	"sync/atomic"
	"time"
)

// State is a team in force at a time: each member has their temporary values in place of the lasting ones.
// Questions are asked of a State. It cannot be edited or exported, which would make the temporary values last.
type State struct {
	Team
	stored *Stored
}

// Stored returns the team as it is stored, at the state's time.
func (s *State) Stored() *Stored {
	stored := s.stored.AsOf(s.Time)
	stored.misses = s.misses
	return stored
}

// AsStored returns one of the state's members as they are stored.
func (s *State) AsStored(m *Member) *Member { return s.stored.MemberByID(m.ID) }

// Shared returns the same state for use at a later time, such as by the next request to a server.
// The copy may search for near matches as often as a new state could.
func (s *State) Shared(now time.Time) *State {
	shared := *s
	shared.Time, shared.misses = now, new(atomic.Int64)
	return &shared
}

// AsLasting returns a team whose lasting values are the values in force here, and which has no temporary values.
func (s *State) AsLasting() *Stored {
	lasting := &Stored{s.Team}
	lasting.replaceWithTemporary(func(m *Member) *Member {
		bare := *m
		bare.Temporary, bare.Marks = nil, Marks{}
		return &bare
	})
	return lasting
}
