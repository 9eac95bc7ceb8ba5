package indirect_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
)

// naive is a second account of the ways, to hold the real one to. It reads the table as text for each question,
// and tries a change by making the real edit on the whole team.
type naive struct {
	t     *testing.T
	table string
}

func newNaive(t *testing.T) naive {
	t.Helper()
	return naive{t, string(teamtest.Must(os.ReadFile("ways.tsv"))(t))}
}

func outcomeOf(question string) string {
	switch question {
	case "record.view", "record.export", "read content", "read live-datasource":
		return "view"
	case "record.add", "record.import", "create content", "create live-datasource":
		return "add"
	case "record.edit", "update content", "update live-datasource":
		return "edit"
	case "record.delete", "table.truncate", "delete content", "delete live-datasource":
		return "delete"
	case "env-var.view", "tenant-env.view":
		return "secrets"
	}
	return "none"
}

func (n naive) either(s *rbac.State, q rbac.Question, question string) bool {
	q.Topic = teamtest.Must(rbac.ParseTopic(question))(n.t)
	ui, api := q, q
	ui.Via, api.Via = rbac.UI, rbac.API
	return s.Decide(ui).Allowed || s.Decide(api).Allowed
}

func (n naive) fromTable(s *rbac.State, q rbac.Question) (ways []string) {
	for _, line := range strings.Split(strings.TrimSpace(n.table), "\n")[1:] {
		cells := strings.Split(line, "\t")
		way, place, needs, condition := cells[0], cells[1], strings.Split(cells[2], "; "), cells[3]
		open := slices.Contains(strings.Split(cells[4], "; "), outcomeOf(q.Topic.String())) &&
			(place == "environment" || (place == "tenant") == (q.Place.Tenant != nil)) &&
			(condition == "-" || q.Place.Tenant.Tier == 3) &&
			!slices.Contains(needs, q.Topic.String())
		for _, need := range needs {
			open = open && (q.Datasource == "staging" && strings.HasSuffix(need, " live-datasource") || n.either(s, q, need))
		}
		if open && !slices.Contains(ways, way) {
			ways = append(ways, way)
		}
	}
	return ways
}

func (n naive) helps(s *rbac.State, q rbac.Question, e edit.Edit) bool {
	after := teamtest.Must(edit.Run(s.Stored(), e, nil))(n.t).After.InForce()
	changed, _ := after.Transfer(q)
	isNew := func(way string) bool { return !slices.Contains(n.fromTable(s, q), way) }
	return !n.either(s, q, q.Topic.String()) && n.either(after, changed, q.Topic.String()) ||
		slices.ContainsFunc(n.fromTable(after, changed), isNew)
}

func (n naive) ways(s *rbac.State, q rbac.Question) (ways []string) {
	if s.Decide(q).Allowed {
		ways = append(ways, "direct")
	} else if n.either(s, q, q.Topic.String()) {
		ways = append(ways, "other-way-in")
	}
	ways = append(ways, n.fromTable(s, q)...)
	who, place := teamtest.Who(q.Member.Email.Ref()), q.Place.Name()
	if q.Member.Role == rbac.Admin && n.helps(s, q, edit.Assign{Selection: who, Role: "Admin", ClearOverrides: true}) {
		ways = append(ways, "admin")
	}
	if q.Place.Tenant == nil {
		return ways
	}
	off := edit.SetTenant{PlaceName: place, TenantPatch: edit.TenantPatch{RBAC: new(false)}}
	if q.Place.Tenant.RBAC && n.either(s, q, "tenant.edit") && n.helps(s, q, off) {
		ways = append(ways, "rbac-off")
	}
	everything := teamtest.Set(q.Member.Email.Ref(), "all=full", place.Workspace, edit.Term{})
	everything.Tenants = []rbac.Name{place.Tenant}
	if n.either(s, q, "tenant.manage-rbac") && n.helps(s, q, everything) {
		ways = append(ways, "tenant-rbac")
	}
	return ways
}

// restrictedTeam is a random team in which many have lost some of what the ways need, so that the answers vary.
func restrictedTeam(t *testing.T, g teamtest.Generator) *teamtest.Story {
	t.Helper()
	story := g.RandomStory(t)
	_, _ = story.Try(edit.SetInstance{TenantSlots: new(9), Tier3Slots: new(9)})
	for range 30 {
		e := g.Overrides()
		e.Settings = teamtest.Set("", teamtest.Pick(g,
			"live-datasource=R", "content=none", "api=R functions=R tasks=R middleware=R services=R ai-tools=R settings=R",
			"run-debug=off export=off", "tenant-center=R", "tenant-rbac=on", "tenant-impersonate=off", "all=none tenant-center=RU",
			"all=none tenant-center=R tenant-rbac=on",
		), "", edit.Term{}).Settings
		_, _ = story.Try(e) // many are refused
	}
	return story
}

// someQuestion is most often about an outcome.
func someQuestion(g teamtest.Generator, s *rbac.State) rbac.Question {
	wantsOutcome := !g.Chance(4)
	for {
		if q := g.Question(s); !wantsOutcome || indirect.DataOutcomeOf(q.Topic) != "" {
			return q
		}
	}
}
