package explain_test

import (
	"strings"
	"testing"
	"time"

	"permctl/internal/base/when"
	"permctl/internal/dev/teamtest"
	"permctl/internal/explain"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

func TestTheNoteAboutMembersStillInside(t *testing.T) {
	team := teamtest.Sample(t).Stored
	now := time.Date(2026, 3, 10, 12, 0, 0, 0, time.UTC)
	settings := []rbac.Setting{{Permission: rbac.PermFiles, Op: rbac.Assign}}
	support := edit.Selection{Members: []rbac.MemberRef{"support"}}
	const week = 7 * 24 * time.Hour
	for name, c := range map[string]struct {
		edit edit.Edit
		age  time.Duration
		want bool
	}{
		"an override":           {edit.SetOverrides{Selection: support, Settings: settings, AllWorkspaces: true}, week - time.Minute, true},
		"an old override":       {edit.SetOverrides{Selection: support, Settings: settings, AllWorkspaces: true}, week + time.Minute, false},
		"another permission":    {edit.SetRole{Name: "Support", Settings: []rbac.Setting{{Permission: rbac.PermAPI, Op: rbac.Assign}}}, time.Hour, false},
		"another workspace":     {edit.SetOverrides{Selection: support, Settings: settings, Workspaces: []rbac.Name{"sandbox"}}, time.Hour, false},
		"a role that agrees":    {edit.Assign{Selection: support, Role: "Readonly"}, time.Hour, false},
		"a deleted role":        {edit.DeleteRole{Name: "Support", Reassign: "Readonly"}, time.Hour, false},
		"another role":          {edit.Assign{Selection: support, Role: "Billing"}, time.Hour, true},
		"the role's values":     {edit.SetRole{Name: "Support", Settings: settings}, time.Hour, true},
		"another role's values": {edit.SetRole{Name: "Release Bot", Settings: []rbac.Setting{{All: true, Op: rbac.Assign}}}, time.Hour, false},
		"the role's name":       {edit.SetRole{Name: "Support", NewName: new(rbac.Name("Desk"))}, time.Hour, false},
		"their display name":    {edit.SetMember{Member: "support", Name: new("Desk")}, time.Hour, false},
	} {
		result := teamtest.Must(edit.Run(team, c.edit, nil))(t)
		x := explain.Explainer{State: result.After.InForce(), Now: now, History: []rbac.Entry{{Revision: 2, Time: now.Add(-c.age), Changes: result.Changes}}}
		ask := rbac.Ask{Member: "support", Topic: rbac.Topic{Grant: rbac.Grant{Permission: rbac.PermFiles, Level: rbac.Read}}, PlaceName: rbac.PlaceName{Workspace: "shop"}}
		note := x.TimeNote(teamtest.Must(x.State.Question(ask))(t))
		if strings.Contains(note, when.UTC(now.Add(-c.age))) != c.want {
			t.Errorf("after a change to %s, the note is %q", name, note)
		}
	}
}

func TestEveryDenialHasAFixOrSaysWhatIsInTheWay(t *testing.T) {
	teamtest.Seeds(t, 30, func(t *testing.T, g teamtest.Generator) {
		x := explain.Explainer{State: g.Team()}
		for range 300 {
			e := x.Explain(g.Question(x.State))
			blocked := strings.Contains(strings.Join(e.Notes, " "), "No override can allow it: it takes ")
			if e.Allowed != (e.Lines[0].Result == explain.Passed) || e.Allowed == (blocked != (len(e.Fix) > 0)) {
				t.Fatalf("%s\nlines %v\nfix %v\nnotes %q", e.Headline, e.Lines, e.Fix, e.Notes)
			}
		}
	})
}
