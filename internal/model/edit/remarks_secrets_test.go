package edit_test

import (
	"strings"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

func TestALeaversSecretsAreNamed(t *testing.T) {
	const tenants = "tenant secrets in shop/acme, shop/globex and shop/trial"
	const ofDev = "dev@example.com could read environment variables in sandbox and shop; " + tenants + "."
	day := 24 * time.Hour
	remove := func(members ...rbac.MemberRef) edit.Edit { return edit.RemoveMembers{Members: members} }
	suspend := func(term edit.Term) edit.Edit { return teamtest.Assign("Suspended", "dev", term) }
	stay := func(length time.Duration) edit.Edit {
		return teamtest.Assign("Suspended", "dev", edit.Term{Starting: new(teamtest.NewClock().Now().Add(length))})
	}
	row := edit.ImportRow{Email: "dev@example.com", Role: "Suspended"}
	for name, c := range map[string]struct {
		edits []edit.Edit // the last one is judged
		want  string
	}{
		"removed":               {[]edit.Edit{remove("dev")}, ofDev},
		"suspended":             {[]edit.Edit{suspend(edit.Term{})}, ofDev},
		"suspended by a sheet":  {[]edit.Edit{edit.Import{Rows: []edit.ImportRow{row}}}, ofDev},
		"suspended by a review": {[]edit.Edit{edit.RemoveAccess{Suspend: []rbac.MemberRef{"dev"}}}, ofDev},
		"to leave":              {[]edit.Edit{stay(day)}, ofDev},
		"to leave sooner":       {[]edit.Edit{stay(2 * day), stay(day)}, ofDev},
		"removed while away":    {[]edit.Edit{suspend(teamtest.For(day)), remove("dev")}, ofDev},
		"only indirectly":       {[]edit.Edit{remove("ci")}, "ci@example.com could read " + tenants + "."},
		"an Admin who is shut out": {
			[]edit.Edit{teamtest.Set("ops", "workspace=none", "payroll", edit.Term{}), remove("ops")},
			"ops@example.com could read environment variables in payroll, sandbox and shop; " + tenants + "; cluster credentials.",
		},
		"several": {
			[]edit.Edit{remove("ci", "dev", "finance")},
			"ci@example.com and dev@example.com could read environment variables in sandbox and shop; " + tenants + ", between them.",
		},
		"no secrets":        {[]edit.Edit{remove("finance")}, ""},
		"away for a day":    {[]edit.Edit{suspend(teamtest.For(day))}, ""},
		"another role":      {[]edit.Edit{teamtest.Assign("Billing", "dev", edit.Term{})}, ""},
		"suspended already": {[]edit.Edit{suspend(edit.Term{}), remove("dev")}, ""},
	} {
		var got string
		for _, r := range teamtest.NewStory(t).Do(c.edits...).Remarks {
			if r.Kind == edit.Secrets {
				got += strings.TrimPrefix(r.Text, "Secrets to consider rotating: ")
			}
		}
		if got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
	}
}
