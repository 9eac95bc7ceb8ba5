package impact_test

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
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
			got, want := spelledOut(result.Impact, before.Time), teamtest.ChangedAnswers(before, result.After.InForce())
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
func spelledOut(reported impact.Impact, at time.Time) map[string]int {
	cells := map[string]int{}
	for sign, shifts := range map[int][]impact.Shift{1: reported.Gained, -1: reported.Lost} {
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

func TestAReportHasEveryAnswerThatChangesNowOrLaterAndNoOther(t *testing.T) {
	later := 0
	teamtest.Seeds(t, 25, func(t *testing.T, g teamtest.Generator) {
		for step := range g.RandomStory(t).Mix(g, 60) {
			for _, at := range g.SomeTimes(step.After, 4, step.Before) {
				got, want := spelledOut(step.Impact, at), teamtest.ChangedAnswers(step.Before.At(at), step.After.At(at))
				if !maps.Equal(got, want) {
					t.Fatalf("at %s, %#v\nreports %v\nbut changes %v", at, step.Edit, got, want)
				}
				if !maps.Equal(got, spelledOut(step.Impact, step.Time)) {
					later++
				}
			}
		}
	})
	if later < teamtest.Scaled(200) {
		t.Errorf("only %d reports differed at a later time", later)
	}
}

func TestTheRolesInAReportAreThoseThatChangeNowOrLater(t *testing.T) {
	shifts := 0
	teamtest.Seeds(t, 40, func(t *testing.T, g teamtest.Generator) {
		for step := range g.RandomStory(t).Mix(g, 60) {
			for _, at := range g.SomeTimes(step.After, 4, step.Before) {
				before := step.Before.At(at)
				for _, m := range step.After.At(at).Members() {
					was := cmp.Or(before.MemberByID(m.ID), &rbac.Member{}).Role
					reported := slices.ContainsFunc(step.Roles, func(s impact.RoleShift) bool {
						return s.Member == m.ID && s.Place == rbac.PlaceName{} && s.Contains(at) && s.Before.Role == was && s.After.Role == m.Role
					})
					if reported != (was != m.Role) {
						t.Fatalf("at %s, %#v takes %s from role %d to %d, and reports %+v", at, step.Edit, m.Email, was, m.Role, step.Roles)
					}
				}
			}
			shifts += len(step.Roles)
		}
	})
	if shifts < teamtest.Scaled(200) {
		t.Errorf("only %d roles changed", shifts)
	}
}
