package rbac

import (
	"maps"
	"slices"
	"time"
)

// Stored is a team as a store has it: lasting values, with the temporary ones beside them.
// Edits and exports work on that. It answers no questions: those are for the [State] in force.
type Stored struct{ Team }

// Empty returns the team of a store that was never written to.
func Empty() *Stored {
	return newStored(Snapshot{Scope: Everything(), Instance: DefaultInstance(), NextID: FirstID})
}

// AsOf returns the same team at another time.
func (s *Stored) AsOf(now time.Time) *Stored {
	later := *s
	later.Time = now
	return &later
}

// InForce returns the team in force at its own time.
func (s *Stored) InForce() *State { return s.At(s.Time) }

// At returns the team in force at a time, if nothing more is written.
func (s *Stored) At(now time.Time) *State {
	state := &State{Team: s.Team, stored: s}
	state.Time = now
	state.replaceWithTemporary(func(m *Member) *Member { return s.MemberAt(m, now) })
	return state
}

// MemberAt returns a member, given as stored, with the values that are in force at a time.
func (s *Stored) MemberAt(m *Member, at time.Time) *Member { return m.With(m.TemporaryInForce(at)...) }

// Lasting returns the team as it would be with no temporary values at all.
func (s *Stored) Lasting() *State { return s.withoutTemporary().InForce() }

func (s *Team) withoutTemporary() *Stored {
	lasting := &Stored{*s}
	lasting.replaceWithTemporary(func(m *Member) *Member {
		bare := *m
		bare.Temporary = nil
		return &bare
	})
	return lasting
}

// replaceWithTemporary replaces each member who has temporary values, in a copy of a team.
func (s *Team) replaceWithTemporary(replace func(*Member) *Member) {
	members := s.withTemporary()
	if len(members) == 0 {
		return
	}
	s.members.rows = maps.Clone(s.members.rows)
	for _, m := range members {
		s.members.rows[m.ID] = row[Member]{replace(m), s.members.rows[m.ID].label}
	}
	s.indexMembers()
}

// Ends lists the times at which the temporary values end or ended, earliest first.
func (s *Stored) Ends() (ends []time.Time) {
	for _, m := range s.withTemporary() {
		for _, t := range m.Temporary {
			ends = append(ends, t.Until)
		}
	}
	slices.SortFunc(ends, time.Time.Compare)
	return slices.Compact(ends)
}

// CountTemporary counts the temporary values that are in force.
func (s *Stored) CountTemporary() (n int) {
	for _, m := range s.withTemporary() {
		n += len(m.TemporaryInForce(s.Time))
	}
	return n
}

// HasAdmin reports whether any member, in the scope or not, is a lasting Admin with no temporary role.
func (s *Stored) HasAdmin() bool { return s.otherAdmins+s.loadedAdmins() > 0 }

func (s *Stored) loadedAdmins() int {
	n := s.lastingAdmins()
	for _, m := range s.withTemporary() {
		if _, hasOther := m.TemporaryAt(OwnRole(), s.Time); hasOther && m.Role == Admin {
			n--
		}
	}
	return n
}
