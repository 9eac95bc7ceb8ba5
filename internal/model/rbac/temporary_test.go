package rbac_test

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/accessfile"
)

func TestATemporaryWriteChangesNothingOutsideItsSpan(t *testing.T) {
	checked := 0
	teamtest.Seeds(t, 40, func(t *testing.T, g teamtest.Generator) {
		for step := range g.RandomStory(t).Mix(g, 60) {
			temporary, ok := step.Edit.(interface {
				Span(time.Time) (rbac.Span, error)
			})
			if !ok || slices.ContainsFunc(step.Changes, func(c rbac.Change) bool { return c.Fate(step.Time) == rbac.Moved }) {
				continue // it takes no term, or is a repeat
			}
			_, isAssign := step.Edit.(edit.Assign)
			if isAssign && len(step.After.FreezeSteps()) > len(step.Before.FreezeSteps()) {
				continue // a freeze of the role's holders reaches the member, and has a span of its own
			}
			span, _ := temporary.Span(step.Time) // a joiner's or a leaver's has a start alone
			for _, at := range slices.DeleteFunc(g.SomeTimes(step.After, 6), span.Contains) {
				before, after := step.Before.At(at), step.After.At(at)
				if changed := teamtest.ChangedAnswers(before, after); len(changed) > 0 {
					t.Fatalf("at %s, %#v changes %v", at, step.Edit, changed)
				}
				for _, m := range after.Members() {
					if before.MemberByID(m.ID) == nil && m.Role != rbac.Suspended {
						t.Fatalf("at %s, %#v lets %s in", at, step.Edit, m.Email)
					}
				}
				checked++
			}
		}
	})
	if checked < teamtest.Scaled(500) {
		t.Errorf("only %d times were checked", checked)
	}
}

func TestOnceAllHasEndedTheLastingWritesAloneCount(t *testing.T) {
	compared := 0
	teamtest.Seeds(t, 100, func(t *testing.T, g teamtest.Generator) {
		s := g.RandomStory(t)
		lasting := s.Team
		for range 60 {
			s.Wait(time.Duration(g.IntN(400_000)) * time.Millisecond)
			e, isTemporary := g.Edit(), g.Chance(2)
			if isTemporary {
				e = g.Temporary(s.Team.Time)
			}
			if preview, _ := edit.Run(s.Team, e, s.Past); isTemporary && len(preview.Dates) > 0 {
				continue // it gives someone a regular role and an end, and later lasting writes go by those
			}
			if _, err := s.Try(e); err != nil {
				continue
			}
			if alone, err := edit.Run(lasting, e, nil); !isTemporary && err == nil {
				lasting = alone.After
			} else if !isTemporary { // a temporary role kept the only Admin from counting, so the rule did not apply
				t.Skipf("the lasting writes alone are refused: %v", err)
			}
		}
		later := s.Team.At(s.Team.Time.AddDate(0, 0, 1)).AsLasting()
		if got, want := accessfile.Export(later).YAML(), accessfile.Export(lasting).YAML(); !bytes.Equal(got, want) {
			t.Fatalf("got:\n%s\nwant:\n%s", got, want)
		}
		if s.Team.CountTemporary() != "" {
			compared++
		}
	})
	if compared < teamtest.Scaled(70) {
		t.Errorf("only %d teams had temporary values", compared)
	}
}

func TestThereIsAnAdminAtEveryFutureTime(t *testing.T) {
	checked := 0
	teamtest.Seeds(t, 60, func(t *testing.T, g teamtest.Generator) {
		hadOne := false
		for step := range g.RandomStory(t).Mix(g, 60) {
			hadOne = hadOne || step.Before.HasAdmin()
			for _, at := range append(step.After.Times(), step.Time) {
				if !hadOne || at.Before(step.Time) {
					continue
				}
				if checked++; len(step.After.At(at).Holders(rbac.Admin)) == 0 {
					t.Fatalf("%#v leaves no Admin at %s", step.Edit, at)
				}
			}
		}
	})
	if checked < teamtest.Scaled(1000) {
		t.Errorf("only %d times were checked", checked)
	}
}

func TestAFixOnTopOfTemporaryValuesWorksAndLeavesThemAsTheyAre(t *testing.T) {
	tried := 0
	teamtest.Seeds(t, 60, func(t *testing.T, g teamtest.Generator) {
		story := g.RandomStory(t)
		_ = slices.Collect(story.Mix(g, 60))
		for s, n := story.Now(), 0; n < 100 && len(s.Members()) > 0; n++ {
			q := g.Question(s)
			fix, after := s.Fix(s.Decide(q)), story.Team
			if fix == nil {
				continue
			}
			for _, step := range fix.Steps {
				e := teamtest.Set(fix.Member.Ref(), "", step.Place.Workspace.Name, edit.Term{})
				if e.Settings = step.Settings; step.Place.Tenant != nil {
					e.Tenants = []rbac.Name{step.Place.Tenant.Name}
				}
				if !fix.Until.IsZero() {
					e.Until, tried = &fix.Until, tried+1
				}
				result := teamtest.Must(edit.Run(after, e, nil))(t)
				if slices.ContainsFunc(result.Changes, func(c rbac.Change) bool { return c.Fate(s.Time).Stops() }) {
					t.Fatalf("%+v ends a temporary value: %+v", fix.Steps, result.Changes)
				}
				after = result.After
			}
			if fixed, _ := after.InForce().Transfer(q); !after.InForce().Allows(fixed) {
				t.Fatalf("%+v does not allow %+v", fix.Steps, s.Answer(q))
			}
		}
	})
	if tried < teamtest.Scaled(100) {
		t.Errorf("only %d fixes were temporary", tried)
	}
}

func TestAChangeSurvivesItsText(t *testing.T) {
	notPlain := 0
	teamtest.Seeds(t, 20, func(t *testing.T, g teamtest.Generator) {
		s := g.RandomStory(t)
		const awkward = "A until 2027-01-01T00:00:00Z from 2027-01-01T00:00:00Z as +=U"
		_, _ = s.Try(edit.SetRole{Name: "Support", NewName: new(rbac.Name(awkward))})
		_, _ = s.Try(teamtest.Assign(awkward, g.Member(), g.Term(s.Team.Time)))
		_ = slices.Collect(s.Mix(g, 60))
		for _, e := range s.History {
			for _, c := range e.Changes {
				if again, err := c.Encode().Decode(); err != nil || !reflect.DeepEqual(again, c) {
					t.Fatalf("%+v comes back as %+v: %v", c.Encode(), again, err)
				}
				if !c.IsPlain() {
					notPlain++
				}
			}
		}
	})
	if notPlain < teamtest.Scaled(200) {
		t.Errorf("only %d changes were not plain", notPlain)
	}
}

func TestTheHistoryShowsThatAnUndoneRegularRoleEndedAtOnce(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(teamtest.Assign("Developer", "on-leave", teamtest.For(time.Hour)), edit.Undo{Revision: 1})
	// The sample team has no history, so its revision 0 stands for the member's joining.
	m := s.Team.FindMember("on-leave@example.com")
	joins := rbac.Change{Address: rbac.Address{Kind: rbac.KindMember, Subject: m.ID, Field: rbac.FieldRole}}
	joins.After.Role = rbac.Suspended
	history := append(slices.Clip(s.History), rbac.Entry{Changes: []rbac.Change{joins}})
	if got := s.Team.WithMarks(history).MemberByID(m.ID).Marks; !reflect.DeepEqual(got, m.Marks) || got.End.After(s.Team.Time) {
		t.Errorf("got %+v, want %+v", got, m.Marks)
	}
}

func TestSettingsOfOnePermissionFold(t *testing.T) {
	for settings, want := range map[string]string{
		"content+=U":                  "[content+=U]",
		"content+=U content+=D api=R": "[content+=UD]",
		"content-=CUD content+=U":     "[content+=U content-=CD]",
		"content+=U content=R":        "[content=R]",
		"all=none content+=R":         "[content=R]",
		"content=inherit content-=D":  "[content=inherit content-=D]",
		"all=full":                    "[content=CRUD]",
		"content=unmodified api=R":    "[]",
	} {
		got := rbac.Fold(rbac.PermContent, teamtest.Set("", settings, "", edit.Term{}).Settings)
		if fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, want %s", settings, got, want)
		}
	}
}
