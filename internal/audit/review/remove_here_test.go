package review_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/audit/review"
	"permctl/internal/base/fault"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
)

func TestRemoveHereShutsOutOfTheWorkspacesThatWereReviewed(t *testing.T) {
	rename := func(from, to rbac.Name) edit.Edit { return edit.SetWorkspace{Name: from, NewName: &to} }
	for name, c := range map[string]struct {
		scope string
		since []edit.Edit
		want  string // the workspaces that dev can still enter
	}{
		"one":           {"shop", nil, "sandbox"},
		"two":           {"shop; sandbox", nil, ""},
		"renamed":       {"shop", []edit.Edit{rename("shop", "store")}, "sandbox"},
		"names swapped": {"shop", []edit.Edit{rename("shop", "store"), rename("sandbox", "shop")}, "shop"},
		"deleted":       {"sandbox", []edit.Edit{edit.DeleteWorkspace{Name: "sandbox"}}, "shop"},
		"let in for a while": {
			"shop", []edit.Edit{teamtest.Set("dev", "workspace=R", "shop", teamtest.For(time.Hour))}, "sandbox",
		},
		"no scope":      {"", nil, "error"},
		"unknown scope": {"shop; shpo", nil, "error"},
	} {
		s := teamtest.NewStory(t)
		v := keep(s, "dev@example.com", s.Team.Time)
		v.Decision, v.Scope = signoff.RemoveHere, c.scope
		s.Do(c.since...)
		action, err := review.Act(s.Now(), []review.Verdict{v}, "HR", s.Past)
		got := "error"
		if !fault.Is(err, fault.Invalid) {
			s.Do(action.Edit)
			isShut := func(w rbac.Name) bool { return !s.Can("dev", "workspace.enter", w) }
			got = review.ScopeText(slices.DeleteFunc(s.Team.WorkspaceNames(), isShut))
		}
		if got != c.want || s.Role("dev") != "Developer" {
			t.Errorf("%s: dev is %s, and enters %q; want %q", name, s.Role("dev"), got, c.want)
		}
	}
}

func TestARemoveHereStandsOnlyOnceTheyAreBack(t *testing.T) {
	s := teamtest.NewStory(t)
	v := keep(s, "dev@example.com", s.Team.Time)
	v.Decision, v.Scope = signoff.RemoveHere, "shop"
	action := teamtest.Must(review.Act(s.Now(), []review.Verdict{v}, "HR", s.Past))(t)
	for i, e := range []edit.Edit{action.Edit, teamtest.Set("dev", "workspace=inherit", "shop", edit.Term{})} {
		s.Do(e)
		r := teamtest.Must(review.New(review.Input{State: s.Now()}))(t)
		requests := teamtest.Must(r.StandingRequests([]review.Applied{{Record: &action.Record}}, nil))(t)
		isNoted := slices.ContainsFunc(r.Cards(requests), func(c *review.Card) bool {
			return strings.Contains(strings.Join(c.Reasons, "\n"), "shut them out")
		})
		if isBack := i == 1; isNoted != isBack {
			t.Errorf("back: %v, but noted: %v", isBack, isNoted)
		}
	}
}
