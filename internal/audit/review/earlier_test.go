package review_test

import (
	"fmt"
	"testing"

	"permctl/internal/audit/review"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
)

func TestWhichDecisionsOfEarlierReviewsStillStand(t *testing.T) {
	then := teamtest.NewStory(t).Now()
	support := then.FindMember("support@example.com").ID
	decided := func(decision signoff.Decision, only ...rbac.Name) review.Applied {
		scope := lists.Map(only, func(name rbac.Name) signoff.Workspace { return signoff.Workspace{ID: then.FindWorkspace(name).ID} })
		decisions := []signoff.Decided{{Subject: signoff.Subject{ID: support}, Decision: decision}}
		return review.Applied{Record: &signoff.Record{Scope: scope, Decisions: decisions}}
	}
	set := func(settings string, term edit.Term) edit.Edit {
		return teamtest.Set("support", settings, "shop", term)
	}
	type newestFirst = []review.Applied
	const keep, change, unchanged = signoff.Keep, signoff.Change, "[change, gained false, lost false]"
	for name, c := range map[string]struct {
		reviews newestFirst
		since   edit.Edit
		want    string
	}{
		"kept":                      {newestFirst{decided(keep)}, nil, "[]"},
		"nothing was done":          {newestFirst{decided(change)}, nil, unchanged},
		"they have less":            {newestFirst{decided(change)}, set("content=R", edit.Term{}), "[change, gained false, lost true]"},
		"they have more":            {newestFirst{decided(change)}, set("content=CRUD", edit.Term{}), "[change, gained true, lost false]"},
		"they have less for now":    {newestFirst{decided(change)}, set("content=R", teamtest.Days(0, 5)), unchanged},
		"a workspace came":          {newestFirst{decided(change)}, edit.CreateWorkspace{Name: "blog"}, unchanged},
		"a workspace went":          {newestFirst{decided(change)}, edit.DeleteWorkspace{Name: "sandbox"}, unchanged},
		"they are gone":             {newestFirst{decided(change)}, edit.RemoveMembers{Members: []rbac.MemberRef{"support"}}, "[]"},
		"they are back":             {newestFirst{decided(signoff.Remove)}, nil, "[remove, gained false, lost false]"},
		"kept since":                {newestFirst{decided(keep), decided(change, "shop")}, nil, "[]"},
		"kept since, in more":       {newestFirst{decided(keep, "shop", "payroll"), decided(change, "shop")}, nil, "[]"},
		"kept since, in fewer":      {newestFirst{decided(keep, "shop"), decided(change, "shop", "payroll")}, nil, unchanged},
		"kept since, in one of all": {newestFirst{decided(keep, "shop"), decided(change)}, nil, unchanged},
	} {
		s := teamtest.NewStory(t)
		if c.since != nil {
			s.Do(c.since)
		}
		r := &review.Review{Input: review.Input{State: s.Now()}}
		requests := teamtest.Must(r.StandingRequests(c.reviews, func(review.Applied) (*rbac.State, error) { return then, nil }))(t)
		got := fmt.Sprint(lists.Map(requests[support], func(e review.Earlier) string {
			return fmt.Sprintf("%s, gained %t, lost %t", e.Decision, e.Gained, e.Lost)
		}))
		if got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}
