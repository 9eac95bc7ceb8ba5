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

func TestWhatComesOfEachKindOfDecision(t *testing.T) {
	s := teamtest.NewStory(t)
	row := func(name rbac.Email, decision signoff.Decision, note string) review.Verdict {
		v := keep(s, name+"@example.com", s.Team.Time)
		v.Decision, v.Note = decision, note
		return v
	}
	verdicts := []review.Verdict{
		row("owner", signoff.Keep, ""), row("dev", signoff.Remove, ""), row("contractor", signoff.Change, "no export"),
		row("support", "", "ask the desk"), row("ci", "", ""), row("finance", signoff.Remove, ""), row("on-leave", signoff.Keep, ""),
	}
	verdicts[5].Gone = true
	s.Do(edit.RemoveMembers{Members: []rbac.MemberRef{"finance"}}, teamtest.Assign("Admin", "on-leave", edit.Term{}),
		edit.Invite{Emails: []rbac.Email{"finance@example.com"}, Role: "Billing"})

	a := teamtest.Must(review.Act(s.Now(), verdicts, "Instance owner", pastOf(s, new(0))))(t)
	recorded := func(decisions []signoff.Decided) string {
		return fmt.Sprint(lists.Map(decisions, func(d signoff.Decided) string { return teamtest.Facts(string(d.Email)) + ":" + string(d.Decision) }))
	}
	for what, c := range map[string]struct{ got, want string }{
		"the edit": {teamtest.Dump(a.Edit), teamtest.Dump(teamtest.Assign("Suspended", "dev@example.com", edit.Term{}))},
		"the follow-up": {teamtest.Dump(a.FollowUp), teamtest.Dump(review.FollowUp{
			Change:    []review.Request{{Member: "contractor@example.com", Note: "no export"}},
			Undecided: []rbac.Email{"support@example.com", "ci@example.com"},
			Missing:   []rbac.Email{"ops@example.com"},
			Gained:    []rbac.Email{"on-leave@example.com"},
			Gone:      []rbac.Email{"finance@example.com"},
			Joined:    []rbac.Email{"finance@example.com"},
			Notes:     []review.Request{{Member: "support@example.com", Note: "ask the desk"}},
		})},
		"the decisions": {recorded(a.Record.Decisions), "[owner:keep dev:remove contractor:change finance:remove on-leave:keep]"},
		"the undecided": {recorded(a.Record.Undecided), "[support: ci: ops:]"},
		// Someone else has the email of finance now, and the owner reviewed their own access.
		"the warnings": {fmt.Sprint(lists.Map(a.Warnings, teamtest.Facts)), "[finance owner]"},
	} {
		if c.got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", what, c.got, c.want)
		}
	}
}
