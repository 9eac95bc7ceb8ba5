package rbac_test

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
)

func TestRoutesMatchTheirTable(t *testing.T) {
	join := func(items []string) string { return cmp.Or(strings.Join(items, "; "), "-") }
	var rows []map[string]string
	for _, a := range rbac.Routes() {
		method, path, _ := strings.Cut(a.Name, " ")
		row := map[string]string{
			"method": method, "path": path, "place": string(a.Place), "basis": map[bool]string{true: "inferred", false: "documented"}[a.Inferred],
			"needs": join(lists.Map(a.Needs, rbac.Grant.String)), "conditions": join(lists.Map(a.Conditions, func(c rbac.Condition) string { return string(c) })),
		}
		if len(a.Needs) == 0 {
			row["basis"] = "-"
		}
		rows = append(rows, row)
	}
	compareTables(t, rows, readTable(t, "routes.tsv"))
	if len(rows) != 337 {
		t.Errorf("there are %d routes", len(rows))
	}
}

func TestEveryRouteIsFoundAsWrittenAndAsCalled(t *testing.T) {
	for _, route := range rbac.Routes() {
		called := regexp.MustCompile(`\{\w+\}`).ReplaceAllString(strings.Replace(route.Name, " ", " https://x.example.com/api:meta", 1), "7") + "/?page=1"
		for _, text := range []string{route.Name, called} {
			topic, err := rbac.ParseTopic(text)
			if len(route.Needs) > 0 && topic.Action != route || len(route.Needs) == 0 && !strings.Contains(fmt.Sprint(err), "does not state what "+route.Name+" needs") {
				t.Errorf("%s is read as %+v: %v", text, topic.Action, err)
			}
		}
	}
}

func TestTheNaiveEvaluatorAgreesOnEveryRoute(t *testing.T) {
	naive, answers := newNaive(t), map[*rbac.Action]map[bool]bool{}
	routes := slices.DeleteFunc(slices.Clone(rbac.Routes()), func(a *rbac.Action) bool { return len(a.Needs) == 0 })
	teamtest.Seeds(t, 40, func(t *testing.T, g teamtest.Generator) {
		s := g.Team()
		team := s.Stored().Snapshot()
		for _, route := range routes {
			for _, q := range teamtest.Must(s.OpenQuestions(rbac.Ask{Topic: rbac.Topic{Action: route}, Datasource: teamtest.Pick[rbac.Datasource](g, "", "test")}))(t) {
				q.Member = teamtest.Pick(g, s.Members()...)
				allowed := s.Allows(q)
				if allowed != allHeld(naive.ask(team, q)) {
					t.Fatalf("%+v", s.Answer(q))
				}
				if answers[route] == nil {
					answers[route] = map[bool]bool{}
				}
				answers[route][allowed] = true
			}
		}
	})
	var oneSided []string
	for _, route := range routes {
		if len(answers[route]) != 2 {
			oneSided = append(oneSided, route.Name)
		}
	}
	if len(routes)-len(oneSided) < teamtest.Scaled(len(routes)) {
		t.Errorf("these routes did not get both a yes and a no: %q", oneSided)
	}
}
