package indirect_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/edit"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
)

// ask reads "MEMBER WORKSPACE[/TENANT] QUESTION".
func ask(t *testing.T, s *rbac.State, line string) rbac.Question {
	t.Helper()
	words := strings.SplitN(line, " ", 3)
	workspace, tenant, _ := strings.Cut(words[1], "/")
	return teamtest.Must(s.Question(rbac.Ask{
		Member: rbac.MemberRef(words[0]), Topic: teamtest.Must(rbac.ParseTopic(words[2]))(t),
		PlaceName: rbac.PlaceName{Workspace: rbac.Name(workspace), Tenant: rbac.Name(tenant)},
	}))(t)
}

func inAcme(e edit.SetOverrides) edit.SetOverrides {
	e.Tenants = []rbac.Name{"acme"}
	return e
}

func TestWays(t *testing.T) {
	for _, c := range []struct {
		edit           edit.Edit
		question, want string
	}{
		{nil, "contractor shop record.edit", "logic connector import release"},
		{nil, "contractor shop/acme record.edit", "deploy push rbac-off"},
		{nil, "contractor payroll record.view", ""},
		{nil, "support shop record.edit", "direct"},
		{nil, "support shop env-var.view", ""},
		{nil, "ci shop/acme record.view", "deploy backup"},
		{nil, "dev shop/globex read tasks", "other-way-in"},
		{teamtest.Set("ops", "workspace=none", "payroll", edit.Term{}), "ops payroll record.view", "admin"},
		{teamtest.Set("ops", "tasks=none", "payroll", edit.Term{}), "ops payroll read tasks", "admin"},
		{teamtest.Set("support", "run-debug=on live-datasource=RD", "shop", edit.Term{}), "support shop record.delete", "debug"},
		{inAcme(teamtest.Set("support", "tenant-rbac=on", "shop", edit.Term{})), "support shop/acme record.delete", "tenant-rbac"},
	} {
		story := teamtest.NewStory(t)
		if c.edit != nil {
			story.Do(c.edit)
		}
		s := story.Now()
		if got := strings.Join(lists.Strings(indirect.Ways(s, ask(t, s, c.question))), " "); got != c.want {
			t.Errorf("%s: got %q, want %q", c.question, got, c.want)
		}
	}
}

func TestWhatClosingPrefersAndWhatStopsIt(t *testing.T) {
	hour := teamtest.For(time.Hour)
	for _, c := range []struct {
		edit     edit.Edit
		question string
		want     string
		obstacle indirect.Obstacle
	}{
		{nil, "support shop record.edit", "[[perms set support@example.com live-datasource-=U -w shop]]", indirect.NoObstacle},
		{nil, "contractor shop/acme record.edit", "[[perms set contractor@example.com tenant-deploy=off tenant-center-=U -w shop -t acme]]", indirect.NoObstacle},
		{nil, "support shop workspace.enter", "", indirect.ShutWorkspace},
		{nil, "support shop/acme tenant.view", "", indirect.ShutTenant},
		{nil, "ops shop record.edit", "", indirect.ChangeRole},
		{teamtest.Set("support", "export=on", "shop", hour), "support shop env-var.view", "", indirect.EndTemporary},
	} {
		story := teamtest.NewStory(t)
		if c.edit != nil {
			story.Do(c.edit)
		}
		s, got := story.Now(), ""
		closing := indirect.Close(s, ask(t, s, c.question))
		if closing.Fix != nil {
			got = fmt.Sprint(cmdline.Fix(closing.Fix))
		}
		if got != c.want || closing.Obstacle != c.obstacle {
			t.Errorf("%s: got %s and the obstacle %d", c.question, got, closing.Obstacle)
		}
	}
}

func TestAWayThatOpensLaterIsForeseen(t *testing.T) {
	story := teamtest.NewStory(t)
	later := teamtest.For(time.Hour)
	later.Starting = new(story.Team.Time.Add(time.Hour))
	story.Do(teamtest.Set("support", "api+=U", "shop", later))
	s := story.Now()
	if at := indirect.AnswerChanges(s, ask(t, s, "support shop record.delete")); at == nil || !at.Equal(*later.Starting) {
		t.Errorf("the no turns at %v", at)
	}
	if at := indirect.Close(s, ask(t, s, "support shop record.edit")).Reopens; at == nil || !at.Equal(*later.Starting) {
		t.Errorf("after closing, it reopens at %v", at)
	}
}

func TestARouteIsRefusedWithTheActionToAsk(t *testing.T) {
	for route, want := range map[string]string{
		"POST /api:meta/workspace/3/table/1/content":    "record.add",
		"DELETE /api:meta/workspace/3/table/1/truncate": "table.truncate",
		"POST /api:meta/workspace/3/export":             "export",
		"POST /api:meta/workspace/3/release":            "release.create",
	} {
		err := indirect.CheckTopic(teamtest.Must(rbac.ParseTopic(route))(t))
		if err == nil || !strings.Contains(fault.From(err).Hint, want) {
			t.Errorf("%s: got %#v", route, err)
		}
	}
}
