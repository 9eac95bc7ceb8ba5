package teamtest

import (
	"fmt"
	"slices"
	"time"

	"permctl/internal/model/rbac"
)

// AllowsAt answers a question as of another time, if nothing more is written.
func AllowsAt(s *rbac.State, q rbac.Question, at time.Time) bool {
	q.Member = s.MemberAt(s.AsStored(q.Member), at)
	return s.Allows(q)
}

// ChangedAnswers asks every grant of everyone, at each place that it does not ignore.
func ChangedAnswers(before, after *rbac.State) map[string]int {
	cells, topics := map[string]int{}, Topics()
	for _, m := range after.Members() {
		for _, place := range after.Places() {
			oldMember, oldPlace := before.MemberByID(m.ID), before.PlaceByID(place.ID())
			for _, topic := range topics {
				if oldMember == nil || oldPlace.ID() != place.ID() ||
					topic.Action != nil || topic.Narrow(place) != place {
					continue
				}
				for _, via := range []rbac.Via{rbac.UI, rbac.API} {
					was := before.Allows(rbac.Question{Member: oldMember, Topic: topic, Place: oldPlace, Via: via})
					if is := after.Allows(rbac.Question{Member: m, Topic: topic, Place: place, Via: via}); is != was {
						cell := fmt.Sprint(m.Email, place.Name(), topic.Grant, via)
						cells[cell] = map[bool]int{true: 1, false: -1}[is]
					}
				}
			}
		}
	}
	return cells
}

// SomeTimes picks times from now on: now, and others at or just before a start or an end in any of some teams.
func (g Generator) SomeTimes(s *rbac.Stored, n int, others ...*rbac.Stored) []time.Time {
	turns := s.Times()
	for _, other := range others {
		turns = append(turns, other.Times()...)
	}
	turns = slices.DeleteFunc(turns, func(at time.Time) bool { return !at.After(s.Time) })
	times := []time.Time{s.Time}
	for len(times) < n && len(turns) > 0 {
		times = append(times, Pick(g, turns...).Add(Pick(g, 0, -time.Microsecond)))
	}
	return times
}
