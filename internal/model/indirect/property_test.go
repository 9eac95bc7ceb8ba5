package indirect_test

import (
	"slices"
	"testing"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
)

func TestWaysAgreeWithTheNaiveEvaluator(t *testing.T) {
	seen := map[indirect.Way]bool{}
	teamtest.Seeds(t, 40, func(t *testing.T, g teamtest.Generator) {
		s, n := restrictedTeam(t, g).Now(), newNaive(t)
		for range 120 {
			q := someQuestion(g, s)
			got := indirect.Ways(s, q)
			if want := n.ways(s, q); !slices.Equal(lists.Strings(got), want) || indirect.Allows(s, q) != (want != nil) {
				t.Fatalf("%v on %q by %s: got %v, want %v", s.Answer(q), q.Datasource, q.Via, got, want)
			}
			for _, way := range got {
				seen[way] = true
			}
		}
	})
	const allWays = 22
	if len(seen) < teamtest.Scaled(allWays) || len(seen) > allWays {
		t.Errorf("the random teams opened only %v", seen)
	}
	for way := range seen {
		if way.Words() == "" {
			t.Errorf("%s has no words", way)
		}
	}
}

// made runs a closing's commands as real edits, but for one grant.
func made(t *testing.T, s *rbac.State, fix *rbac.Fix, kept indirect.Need) *rbac.Stored {
	t.Helper()
	team := s.Stored()
	for _, step := range fix.Steps {
		e := edit.SetOverrides{Selection: teamtest.Who(fix.Member.Ref()), Workspaces: []rbac.Name{step.Place.Workspace.Name}}
		if step.Place.Tenant != nil {
			e.Tenants = []rbac.Name{step.Place.Tenant.Name}
		}
		for _, setting := range step.Settings {
			if step.Place == kept.Place && setting.Permission == kept.Grant.Permission {
				setting.Levels &^= kept.Grant.Level
				if setting.Levels == rbac.None {
					continue
				}
			}
			e.Settings = append(e.Settings, setting)
		}
		if len(e.Settings) > 0 {
			team = teamtest.Must(edit.Run(team, e, nil))(t).After
		}
	}
	return team
}

func TestClosingShutsEveryWayWithNothingToSpare(t *testing.T) {
	closed, obstacles := 0, map[indirect.Obstacle]bool{}
	teamtest.Seeds(t, 40, func(t *testing.T, g teamtest.Generator) {
		story := restrictedTeam(t, g)
		for range story.Mix(g, g.IntN(2)*30) {
			continue // half of the teams get temporary values
		}
		s := story.Now()
		for n := 0; n < 30 && len(s.Members()) > 0; n++ {
			q := someQuestion(g, s)
			closing := indirect.Close(s, q)
			if obstacles[closing.Obstacle] = true; (closing.Fix != nil || closing.Obstacle != indirect.NoObstacle) != indirect.Allows(s, q) {
				t.Fatalf("%v: the closing is %+v", indirect.Ask(s, q), closing)
			}
			if closing.Fix != nil {
				closed++
				checkClosing(t, s, q, closing.Fix)
			}
		}
	})
	if closed < teamtest.Scaled(100) || !obstacles[indirect.ChangeRole] || !obstacles[indirect.EndTemporary] {
		t.Errorf("the random teams had only %d closings, and the obstacles %v", closed, obstacles)
	}
}

func checkClosing(t *testing.T, s *rbac.State, q rbac.Question, fix *rbac.Fix) {
	t.Helper()
	isOpen := func(team *rbac.Stored) bool {
		after := team.InForce()
		there, _ := after.Transfer(q)
		return indirect.Allows(after, there)
	}
	after := made(t, s, fix, indirect.Need{})
	if isOpen(after) {
		t.Fatalf("%v: still open after %+v", indirect.Ask(s, q), fix.Steps)
	}
	if gained := impact.Of(s.Stored(), after).Gained; len(gained) > 0 {
		t.Fatalf("%v: %+v gives %+v", indirect.Ask(s, q), fix.Steps, gained)
	}
	for _, step := range fix.Steps {
		for _, setting := range step.Settings {
			levels := setting.Levels
			if setting.Permission.IsToggle() {
				levels = rbac.On
			}
			for level := range levels.Each() {
				kept := indirect.Need{Place: step.Place, Grant: rbac.Grant{Permission: setting.Permission, Level: level}}
				if !isOpen(made(t, s, fix, kept)) {
					t.Fatalf("%v: %+v need not take %s", indirect.Ask(s, q), fix.Steps, kept.Grant)
				}
			}
		}
	}
}

func TestARoleFromTasksCanDoThemAndNeedsEachGrant(t *testing.T) {
	tenant := rbac.PlaceName{Workspace: "open", Tenant: "open"}
	teamtest.Seeds(t, 150, func(t *testing.T, g teamtest.Generator) {
		story := teamtest.NewStory(t)
		story.Do(edit.SetInstance{Tier3Slots: new(2)}, edit.CreateWorkspace{Name: "open", Marketplace: true}, edit.CreateWorkspace{Name: "bare"},
			edit.CreateTenant{PlaceName: tenant, TenantPatch: edit.TenantPatch{Tier: new(rbac.Tier(3)), RBAC: new(true), Active: new(false)}})
		via, datasource := teamtest.Pick(g, rbac.UI, rbac.API), teamtest.Pick[rbac.Datasource](g, "", "live", "staging")
		tasks := make([]rbac.Ask, 1+g.IntN(4))
		for i := range tasks {
			tasks[i] = rbac.Ask{Topic: teamtest.Pick(g, teamtest.Topics()...), Via: via, Datasource: datasource}
		}
		design := teamtest.Must(indirect.DesignRole(story.Now(), tasks))(t)
		story.Do(edit.CreateRole{Name: "Least", Empty: true, Settings: design.Settings()}, teamtest.Assign("Least", "finance", edit.Term{}))
		canDoAll := func(s *rbac.State) bool {
			return !slices.ContainsFunc(tasks, func(task rbac.Ask) bool {
				if task.Member, task.PlaceName = "finance", tenant; task.Topic.Place() != rbac.AtTenant {
					task.Tenant = ""
				}
				return !s.Allows(teamtest.Must(s.Question(task))(t))
			})
		}
		if !canDoAll(story.Now()) {
			t.Fatalf("%v is not enough for %v", design.Settings(), tasks)
		}
		for p, levels := range design.Values.Held() {
			for level := range levels.Each() {
				less := edit.SetRole{Name: "Least", Settings: []rbac.Setting{{Permission: p, Op: rbac.Assign, Levels: levels &^ level}}}
				if canDoAll(teamtest.Must(edit.Run(story.Team, less, nil))(t).After.InForce()) {
					t.Errorf("%v needs no %s", tasks, rbac.Grant{Permission: p, Level: level})
				}
			}
		}
	})
}
