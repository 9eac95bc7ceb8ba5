package rbac

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"permctl/internal/base/english"
)

// Stored is a team as a store has it: lasting values, with the temporary ones beside them.
// Edits and exports work on a Stored. It answers no questions: those are for the [State] in force.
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

// Regular returns the team with each member's regular role, and with no temporary values at all.
// Whatever judges a member's role looks at this, so that it does not take a contractor for Suspended.
func (s *Stored) Regular() *State {
	regular := *s
	regular.replaceWithTemporary(func(m *Member) *Member { return m.Regular(s.Time) })
	return regular.InForce()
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

// WithTemporary lists, by email, the members who have temporary values, finished or not.
func (s *Stored) WithTemporary() []*Member {
	byEmail := func(a, b *Member) int { return cmp.Compare(KeyOf(a.Email), KeyOf(b.Email)) }
	return slices.SortedFunc(slices.Values(s.withTemporary()), byEmail)
}

// Times lists the starts and the ends of the temporary values, past and future, earliest first.
func (s *Stored) Times() (times []time.Time) {
	for _, m := range s.withTemporary() {
		for _, t := range m.Temporary {
			times = append(times, t.From, t.Until)
		}
	}
	slices.SortFunc(times, time.Time.Compare)
	return slices.DeleteFunc(slices.Compact(times), time.Time.IsZero)
}

// CountTemporary gives "2 temporary values in force and 1 to come", or "" if there are none of either.
// It does not count the values that stand for members' dates.
func (s *Stored) CountTemporary() string {
	inForce, unfinished := 0, 0
	for _, m := range s.withTemporary() {
		for _, t := range m.Temporary {
			if t.Unfinished(s.Time) && !m.IsDate(t, s.Time) {
				unfinished++
				if t.InForceAt(s.Time) {
					inForce++
				}
			}
		}
	}
	const noun = "temporary value"
	switch {
	case unfinished == 0:
		return ""
	case unfinished == inForce:
		return english.Count(inForce, noun) + " in force"
	case inForce == 0:
		return english.Count(unfinished, noun) + " to come"
	}
	return english.Count(inForce, noun) + " in force and " + english.Number(unfinished-inForce) + " to come"
}

// HasAdmin reports whether any member, in the scope or not, is a lasting Admin
// with no temporary role, in force or to come.
func (s *Stored) HasAdmin() bool { return s.otherAdmins+s.loadedAdmins() > 0 }

func (s *Stored) loadedAdmins() int {
	n := s.lastingAdmins()
	for _, m := range s.withTemporary() {
		if m.Role == Admin && len(m.UnfinishedOn(OwnRole(), s.Time)) > 0 {
			n--
		}
	}
	return n
}

// WithoutMembers returns the team's instance, places and roles, to ask about members whom the caller brings to a time
// with MemberAt. That is quicker than At, which brings every member to the time.
func (s *Stored) WithoutMembers() *State {
	state := &State{Team: s.Team, stored: s}
	state.scope, state.members = Only(), table[Member]{}
	state.indexMembers()
	return state
}

// TouchedMembers lists by email the members who were added, changed or removed in a draft of a team.
func TouchedMembers(before, after *Stored) []ID { return changedIDs(before.members, after.members) }
