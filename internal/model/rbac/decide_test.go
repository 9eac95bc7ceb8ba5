package rbac_test

import (
	"errors"
	"maps"
	"slices"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

func TestDecideAgreesWithANaiveEvaluator(t *testing.T) {
	naive := newNaive(t)
	failedCodes := map[string]bool{}
	teamtest.Seeds(t, 80, func(t *testing.T, g teamtest.Generator) {
		s := g.Team()
		team := s.Stored().Snapshot()
		for range 1000 {
			q := g.Question(s)
			d, want, got := s.Decide(q), naive.ask(team, q), map[string]bool{}
			for _, c := range d.Checks {
				held, seen := got[c.Code.String()]
				if got[c.Code.String()] = c.OK && (held || !seen); !c.OK {
					failedCodes[c.Code.String()] = true
				}
			}
			if !maps.Equal(got, want) || d.Allowed != allHeld(want) || s.Allows(q) != d.Allowed {
				t.Fatalf("%+v by %s: checks are %v, want %v", s.Answer(q), q.Via, got, want)
			}
		}
	})
	for code := range rbac.CodeTokenScope {
		if !failedCodes[code.String()] {
			t.Errorf("no random question failed the check %s, so it went untested", code)
		}
	}
}

func TestEffectiveIsWhatIsAllowed(t *testing.T) {
	teamtest.Seeds(t, 30, func(t *testing.T, g teamtest.Generator) {
		s := g.Team()
		for range 50 {
			q := g.Question(s)
			standing := s.Standing(q.Member, q.Place)
			effective := standing.Effective(q.Via)
			q.Datasource = ""
			for p, levels := range effective.All() {
				for _, q.Topic = range p.Topics() {
					if levels.Has(q.Topic.Grant.Level) != s.Allows(q) {
						t.Fatalf("effective value is %s, but the answer is %+v", p.Format(levels), s.Answer(q))
					}
				}
			}
		}
	})
}

// A fix is run as the edits that its commands stand for. Where there is none, even every override must not help.
func TestEveryFixWorksAndNoneIsMissed(t *testing.T) {
	fixes := 0
	teamtest.Seeds(t, 40, func(t *testing.T, g teamtest.Generator) {
		s := g.Team()
		for range 150 {
			q := g.Question(s)
			if s.Allows(q) {
				continue
			}
			fix := s.Fix(s.Decide(q))
			all := []rbac.Setting{{All: true, Op: rbac.Assign, Levels: rbac.CRUD | rbac.On}}
			steps := []rbac.FixStep{{Place: rbac.Place{Workspace: q.Place.Workspace}, Settings: all}, {Place: q.Place, Settings: all}}
			if fix != nil {
				steps = fix.Steps
				fixes++
			} else if q.Place.Workspace == nil {
				continue
			}
			after := applySteps(t, s, q.Member, steps)
			if lost := impact.Between(s, after).Lost; fix != nil && len(lost) > 0 {
				t.Fatalf("the fix for %+v takes away %+v", s.Answer(q), lost)
			}
			if q.Member = after.MemberByID(q.Member.ID); after.Allows(q) != (fix != nil) {
				t.Fatalf("%+v after the steps %+v; the fix was %v", after.Answer(q), steps, fix)
			}
		}
	})
	if fixes < teamtest.Scaled(500) {
		t.Errorf("only %d fixes were tried", fixes)
	}
}

func applySteps(t *testing.T, s *rbac.State, m *rbac.Member, steps []rbac.FixStep) *rbac.State {
	t.Helper()
	for _, step := range steps {
		e := edit.SetOverrides{Settings: step.Settings, Workspaces: []rbac.Name{step.Place.Workspace.Name}}
		if e.Members = []rbac.MemberRef{m.Email.Ref()}; step.Place.Tenant != nil {
			e.Tenants = []rbac.Name{step.Place.Tenant.Name}
		}
		result, err := edit.Run(s.Stored(), e, nil)
		if err != nil {
			t.Fatal(err)
		}
		s = result.After.InForce()
	}
	return s
}

func TestAQuestionWithoutItsPlaceIsDenied(t *testing.T) {
	s, questions := usualQuestions(t)
	q := rbac.Question{Member: s.Holders(rbac.Admin)[0], Topic: questions[0].Topic}
	if s.Allows(q) {
		t.Errorf("%s is allowed with no workspace", q.Topic)
	}
}

func TestReadsOutsideTheScopeFail(t *testing.T) {
	whole, _ := usualQuestions(t)
	snap := whole.Stored().Snapshot()
	snap.Scope = rbac.Scope{Members: []rbac.MemberRef{"m0"}, Narrow: true, Workspace: "w0"}
	s, err := rbac.NewStored(snap)
	if err != nil {
		t.Fatal(err)
	}
	_, memberErr := s.Member("m1")
	_, workspaceErr := s.Workspace("w1")
	_, editErr := edit.Run(s, edit.DeleteWorkspace{Name: "w0"}, nil)
	for _, err := range []error{
		memberErr, workspaceErr, editErr,
		recovered(func() { s.Members() }),
		recovered(func() { s.InForce().Standing(snap.Members[0], rbac.Place{Workspace: s.FindWorkspace("w1")}) }),
	} {
		if !errors.Is(err, rbac.ErrOutOfScope) {
			t.Errorf("got %v, want ErrOutOfScope", err)
		}
	}
}

func recovered(f func()) (err error) {
	defer func() { err, _ = recover().(error) }()
	f()
	return nil
}

func TestAllowsDoesNotAllocate(t *testing.T) {
	g := teamtest.NewGenerator(3)
	s := g.Team()
	for range 500 {
		q := g.Question(s)
		if n := testing.AllocsPerRun(2, func() { s.Allows(q) }); n > 0 {
			t.Fatalf("%s allocates %v times", q.Topic, n)
		}
	}
}

func usualQuestions(tb testing.TB) (*rbac.State, []rbac.Question) {
	tb.Helper()
	return sizedQuestions(tb, teamtest.Usual())
}

// sizedQuestions asks about grants in workspaces.
func sizedQuestions(tb testing.TB, size teamtest.Size) (*rbac.State, []rbac.Question) {
	tb.Helper()
	s, err := size.Team()
	if err != nil {
		tb.Fatal(err)
	}
	g, members, places := teamtest.NewGenerator(1), s.Members(), s.Places()[1:]
	topics := slices.DeleteFunc(teamtest.Topics(), func(t rbac.Topic) bool { return t.Action != nil || !t.NeedsWorkspace() })
	questions := make([]rbac.Question, 4096)
	for i := range questions {
		questions[i] = rbac.Question{Member: teamtest.Pick(g, members...), Topic: teamtest.Pick(g, topics...), Place: teamtest.Pick(g, places...)}
	}
	return s.InForce(), questions
}

func BenchmarkAllows(b *testing.B) {
	s, questions := sizedQuestions(b, teamtest.Large())
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		s.Allows(questions[i%len(questions)])
	}
}

func BenchmarkDecide(b *testing.B) {
	s, questions := sizedQuestions(b, teamtest.Large())
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		s.Decide(questions[i%len(questions)])
	}
}
