package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/accessfile"
)

func TestAReviewAgreesWithTheMatrix(t *testing.T) {
	type place struct{ Workspace, Tenant string }
	sensitive := 0
	teamtest.Seeds(t, 15, func(t *testing.T, g teamtest.Generator) {
		u, s := newUser(t).with("PERMCTL_STORE="+sqlite(t)), g.Team()
		u.ok("apply", "-f", u.write("team.yaml", string(accessfile.Export(s.Stored()).YAML())))
		rows := decode[[]struct {
			Member     rbac.Email
			Workspaces []rbac.Name
			Sensitive  []struct {
				Permission rbac.Permission
				Levels     string
				Places     []place
			}
		}](t, u.ok("review", "-o", "json"))
		equal(t, "rows", len(rows), len(s.Members()))
		for _, row := range rows {
			got := map[string]bool{}
			for _, access := range row.Sensitive {
				for _, at := range access.Places {
					for level := range teamtest.Must(access.Permission.ParseValue(access.Levels))(t).Each() {
						got[fmt.Sprint(rbac.Grant{Permission: access.Permission, Level: level}, at)] = true
					}
				}
			}
			for _, at := range s.Places() {
				for _, topic := range teamtest.Topics() {
					grant, q := topic.Grant, rbac.Question{Member: s.FindMember(row.Member), Topic: topic, Place: at}
					if topic.Action != nil || !topic.AskableAt(at) || topic.Narrow(at) != at {
						continue
					}
					inUI := s.Allows(q)
					if q.Via = rbac.API; grant == (rbac.Grant{Permission: rbac.PermWorkspace, Level: rbac.Read}) {
						equal(t, "enters", slices.Contains(row.Workspaces, at.Workspace.Name), inUI)
					}
					key, want := fmt.Sprint(grant, place{string(at.Name().Workspace), string(at.Name().Tenant)}), grant.Permission.Sensitive().Has(grant.Level) && (inUI || s.Allows(q))
					if grant.Permission.Scope() == rbac.TenantCenterScope && len(s.Tenants(at.Workspace)) == 0 {
						want = false
					}
					equal(t, string(row.Member)+" "+key, got[key], want)
					delete(got, key)
				}
			}
			equal(t, "what else the review has", fmt.Sprint(got), "map[]")
			sensitive += len(row.Sensitive)
		}
	})
	if sensitive < teamtest.Scaled(100) {
		t.Errorf("only %d sensitive entries were compared", sensitive)
	}
}

func TestAPageIsRefusedPastItsLimit(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	var emails strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&emails, "m%d@example.com\n", i)
	}
	u.ok("member", "import", u.write("emails.txt", emails.String()), "--role", "Suspended")
	u.fails(`at most 2,000 members(.|\n)*-w, or use -o csv`, "review", "-o", "html")
	match(t, u.serve().as("dev", "read").ok("review", "-o", "html", "-w", "shop"), "Only shop, with the people who can enter")
}
