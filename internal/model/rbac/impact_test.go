package rbac_test

import (
	"fmt"
	"maps"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

func TestImpactIsEveryAnswerThatChanges(t *testing.T) {
	moved := 0
	teamtest.Seeds(t, 25, func(t *testing.T, g teamtest.Generator) {
		before := g.Team()
		for range 30 {
			e := g.Edit()
			result, err := edit.Run(before.Stored(), e, nil)
			if err != nil {
				continue
			}
			got, want := spelledOut(result.Impact, before.Time), changedAnswers(before, result.After.InForce())
			if !maps.Equal(got, want) {
				t.Fatalf("%#v\nreports %v\nbut changes %v", e, got, want)
			}
			before, moved = result.After.InForce(), moved+len(want)
		}
	})
	if moved == 0 {
		t.Error("no edit changed any answer")
	}
}

// spelledOut takes the shifts that hold at a time. It counts a gain as 1 and a loss as -1, so that a cell reported twice shows.
func spelledOut(impact rbac.Impact, at time.Time) map[string]int {
	cells := map[string]int{}
	for sign, shifts := range map[int][]rbac.Shift{1: impact.Gained, -1: impact.Lost} {
		for _, s := range shifts {
			if !s.Contains(at) {
				continue
			}
			for _, member := range s.Members {
				for _, place := range s.Places.Names() {
					for level := range s.Levels.Each() {
						for _, via := range []rbac.Via{rbac.UI, rbac.API} {
							if s.Via == via || s.Via == rbac.Both {
								cells[fmt.Sprint(member, place, rbac.Grant{Permission: *s.Permission, Level: level}, via)] += sign
							}
						}
					}
				}
			}
		}
	}
	return cells
}

// changedAnswers asks every grant of everyone, at each place that it does not ignore.
func changedAnswers(before, after *rbac.State) map[string]int {
	cells, topics := map[string]int{}, teamtest.Topics()
	for _, m := range after.Members() {
		for _, place := range after.Places() {
			oldMember, oldPlace := before.MemberByID(m.ID), before.PlaceByID(place.ID())
			for _, topic := range topics {
				if oldMember == nil || oldPlace.ID() != place.ID() || topic.Action != nil || topic.Narrow(place) != place {
					continue
				}
				for _, via := range []rbac.Via{rbac.UI, rbac.API} {
					was := before.Allows(rbac.Question{Member: oldMember, Topic: topic, Place: oldPlace, Via: via})
					if is := after.Allows(rbac.Question{Member: m, Topic: topic, Place: place, Via: via}); is != was {
						cells[fmt.Sprint(m.Email, place.Name(), topic.Grant, via)] = map[bool]int{true: 1, false: -1}[is]
					}
				}
			}
		}
	}
	return cells
}
