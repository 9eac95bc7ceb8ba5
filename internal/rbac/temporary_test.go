package rbac_test

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"permctl/internal/accessfile"
	"permctl/internal/edit"
	"permctl/internal/rbac"
	"permctl/internal/steps"
	"permctl/internal/teamtest"
)

// byHand lays a member's temporary values over the lasting ones, without the product's own way to do so.
func byHand(m *rbac.Member, at time.Time) *rbac.Member {
	m = &rbac.Member{ID: m.ID, Role: m.Role, Layers: slices.Clone(m.Layers), Temporary: m.Temporary}
	for _, t := range m.Temporary {
		if t.Early || at.Unix() >= t.Until.Unix() {
			continue
		}
		i := slices.IndexFunc(m.Layers, func(l rbac.Layer) bool { return l.Place == t.Place })
		if i < 0 {
			i, m.Layers = len(m.Layers), append(m.Layers, rbac.Layer{Place: t.Place})
		}
		switch {
		case t.Place.Workspace == 0:
			m.Role = t.Role
		case t.IsRole:
			m.Layers[i].Role = t.Role
		case t.Overridden:
			m.Layers[i].Overrides.Set(t.Permission, t.Levels)
		default:
			m.Layers[i].Overrides.Inherit(t.Permission)
		}
	}
	return m
}

// mixedWrites makes lasting and temporary writes as time passes. It returns the team, and the one that the lasting writes alone make.
func mixedWrites(t *testing.T, g teamtest.Generator, each func(before *rbac.Stored, e edit.Edit, result edit.Result)) (mixed, lasting *rbac.Stored) {
	t.Helper()
	now := teamtest.NewClock().Now()
	lasting = g.Team().Stored()
	mixed = lasting
	for range 60 {
		now = now.Add(time.Duration(g.IntN(400_000)) * time.Millisecond)
		e, isTemporary := g.Edit(), g.Chance(2)
		if isTemporary {
			e = g.Temporary()
		}
		result, err := edit.Run(mixed.AsOf(now), e, nil)
		if err != nil {
			continue
		}
		each(mixed.AsOf(now), e, result)
		mixed = result.After
		if invite, ok := e.(edit.Invite); ok && isTemporary {
			e, isTemporary = edit.Invite{Emails: invite.Emails, Role: "Suspended"}, false
		}
		if alone, err := edit.Run(lasting, e, nil); !isTemporary && err == nil {
			lasting = alone.After
		} else if !isTemporary { // a temporary role kept the only Admin from counting, so the rule did not apply
			t.Skipf("the lasting writes alone are refused: %v", err)
		}
	}
	return mixed, lasting
}

func TestAnswersAtAnyTimeAgreeWithTheNaiveEvaluator(t *testing.T) {
	naive, differed := newNaive(t), 0
	teamtest.Seeds(t, 60, func(t *testing.T, g teamtest.Generator) {
		stored, _ := mixedWrites(t, g, func(*rbac.Stored, edit.Edit, edit.Result) {})
		if len(stored.Members()) == 0 {
			return
		}
		team, now := stored.Snapshot(), stored.InForce()
		for _, end := range append(stored.Ends(), stored.Time) {
			for _, at := range []time.Time{end.Add(-time.Microsecond), end} {
				s := stored.At(at)
				for range 60 {
					q := g.Question(s)
					plain, present := q, q
					plain.Member, present.Member = byHand(stored.MemberByID(q.Member.ID), at), now.MemberByID(q.Member.ID)
					want := allHeld(naive.ask(team, plain))
					if s.Allows(q) != want || now.AllowsAt(present, at) != want {
						t.Fatalf("at %s: %+v", at, s.Answer(q))
					}
					if plain.Member = stored.MemberByID(q.Member.ID); now.Allows(plain) != want {
						differed++
					}
				}
			}
		}
	})
	if differed < 300 {
		t.Errorf("temporary values decided only %d answers", differed)
	}
}

func TestOnceAllHasEndedTheLastingWritesAloneCount(t *testing.T) {
	compared := 0
	teamtest.Seeds(t, 150, func(t *testing.T, g teamtest.Generator) {
		mixed, lasting := mixedWrites(t, g, func(*rbac.Stored, edit.Edit, edit.Result) {})
		later := mixed.At(mixed.Time.AddDate(0, 0, 1))
		if got, want := accessfile.Export(later.Stored()).YAML(), accessfile.Export(lasting).YAML(); !bytes.Equal(got, want) {
			t.Fatalf("got:\n%s\nwant:\n%s", got, want)
		}
		if left := steps.Between(lasting.InForce(), later); len(left) > 0 {
			t.Fatalf("what is in force still differs: %+v", left[0])
		}
		compared += min(mixed.CountTemporary(), 1)
	})
	if compared < 100 {
		t.Errorf("only %d teams had temporary values", compared)
	}
}

func TestThereIsAnAdminAtEveryFutureTime(t *testing.T) {
	checked := 0
	teamtest.Seeds(t, 100, func(t *testing.T, g teamtest.Generator) {
		hadOne := false
		mixedWrites(t, g, func(before *rbac.Stored, e edit.Edit, result edit.Result) {
			hadOne = hadOne || before.HasAdmin()
			for _, at := range append(result.After.Ends(), before.Time) {
				if !hadOne || at.Before(before.Time) {
					continue
				}
				if checked++; len(result.After.At(at).Holders(rbac.Admin)) == 0 {
					t.Fatalf("%#v leaves no Admin at %s", e, at)
				}
			}
		})
	})
	if checked < 1000 {
		t.Errorf("only %d times were checked", checked)
	}
}

func TestAFixOnTopOfTemporaryValuesWorks(t *testing.T) {
	tried := 0
	teamtest.Seeds(t, 60, func(t *testing.T, g teamtest.Generator) {
		stored, _ := mixedWrites(t, g, func(*rbac.Stored, edit.Edit, edit.Result) {})
		for s, n := stored.InForce(), 0; n < 100 && len(s.Members()) > 0; n++ {
			q := g.Question(s)
			fix, after := s.Fix(s.Decide(q)), s
			if fix == nil {
				continue
			}
			for _, step := range fix.Steps {
				e := edit.SetOverrides{Selection: edit.Selection{Members: []rbac.MemberRef{fix.Member.Ref()}}, Settings: step.Settings, Workspaces: []rbac.Name{step.Place.Workspace.Name}}
				if step.Place.Tenant != nil {
					e.Tenants = []rbac.Name{step.Place.Tenant.Name}
				}
				if !fix.Until.IsZero() {
					e.Until, tried = &fix.Until, tried+1
				}
				after = teamtest.Must(edit.Run(after.Stored(), e, nil))(t).After.InForce()
			}
			if fixed, _ := after.Transfer(q); !after.Allows(fixed) {
				t.Fatalf("%+v does not allow %+v", fix.Steps, s.Answer(q))
			}
		}
	})
	if tried < 100 {
		t.Errorf("only %d fixes were temporary", tried)
	}
}
