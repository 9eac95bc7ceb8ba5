package lint_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"permctl/internal/audit/lint"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// Each case names one rule, and lists the subject and the fix of each finding that its edits add under that rule.
func TestTheEdgesOfEachRule(t *testing.T) {
	type edits = []edit.Edit
	days, assign, lasting := teamtest.Days, teamtest.Assign, edit.Term{}
	set := func(member rbac.MemberRef, settings string) edit.Edit {
		return teamtest.Set(member, settings, "shop", lasting)
	}
	inTenant := func(tenant rbac.Name, member rbac.MemberRef, settings string) edit.Edit {
		e := teamtest.Set(member, settings, "shop", lasting)
		e.Tenants = []rbac.Name{tenant}
		return e
	}
	role := func(settings string) edit.Edit {
		return edit.CreateRole{Name: "R", Empty: true, Settings: teamtest.Set("", settings, "", lasting).Settings}
	}
	acme := rbac.PlaceName{Workspace: "shop", Tenant: "acme"}
	roleInAcme := func(role rbac.Name, member rbac.MemberRef) edit.Edit {
		return edit.AssignInTenant{Selection: teamtest.Who(member), Role: role, PlaceName: acme}
	}
	standalone := edit.SetInstance{Deployment: new(rbac.Standalone)}
	const bulk = " --holders-of Developer --all-workspaces"
	for i, c := range []struct {
		rule  lint.Rule
		edits edits
		want  string
	}{
		{"export-reveals-env", edits{role("export=on settings=CRD")}, "R: role set R export=off"},
		{"export-reveals-env", edits{role("export=on settings=RU")}, ""},
		{"export-reveals-env", edits{set("dev", "settings=R")}, "dev: perms set dev export=off -w shop"},
		{"export-reveals-env", edits{set("dev", "settings=R workspace=none")}, ""},
		{"debug-writes-live", edits{role("run-debug=on live-datasource=D content=R")}, "R: role set R live-datasource-=CUD"},
		{"debug-writes-live", edits{role("run-debug=on live-datasource=C")}, "R: role set R live-datasource-=CUD"},
		{"debug-writes-live", edits{role("run-debug=on live-datasource=R")}, ""},
		{"debug-writes-live", edits{role("run-debug=on live-datasource=CRUD content=C")}, ""},
		{"debug-writes-live", edits{role("live-datasource=CRUD")}, ""},
		{"write-without-read", edits{role("api=C files=D tasks=RU export=on")}, "R: role set R files+=R; R: role set R api+=R"},
		{"write-without-read", edits{inTenant("acme", "dev", "api=U")}, "dev: perms set dev api+=R -w shop -t acme"},
		{"write-without-read", edits{set("dev", "api=U"), teamtest.Set("dev", "api=none", "shop", days(0, 5))}, "dev:"}, // the fix would lift a limit
		{"cluster-secrets", edits{role("cluster-secrets=U")}, "R: role set R cluster-secrets=none"},
		{"cluster-secrets", edits{role("clusters=CRUD")}, ""},
		{"unrestricted-role", edits{role("all=full")}, "R:"},
		{"unrestricted-role", edits{role("all=full export=off")}, ""},
		{"unused-role", edits{role("api=R")}, "R: role delete R --yes"},
		{"unused-role", edits{role("api=R"), assign("R", "dev", days(3, 5))}, ""},
		{"unused-role", edits{role("api=R"), roleInAcme("R", "dev")}, ""},
		{"single-admin", edits{assign("Billing", "ops", lasting)}, "owner:"},
		{"single-admin", edits{assign("Billing", "ops", lasting), assign("Admin", "dev", days(0, 5))}, "owner:"},
		{"single-admin", edits{assign("Billing", "ops", days(0, 5))}, ""},
		{"standalone-secrets", edits{standalone}, "Developer: perms bulk-edit tenant-secrets=none" + bulk},
		{"standalone-secrets", edits{standalone, teamtest.Set("dev", "tenant-secrets=R", "shop", days(0, 5))}, "Developer: perms bulk-edit tenant-secrets-=CRUD" + bulk},
		{"standalone-secrets", edits{standalone, assign("Billing", "dev", lasting), assign("Billing", "contractor", lasting)}, ""},
		{"redundant-override", edits{set("dev", "api=CRUD")}, "dev: perms set dev api=inherit -w shop"},
		{"redundant-override", edits{set("dev", "api=R"), inTenant("acme", "dev", "api=R")}, "dev: perms set dev api=inherit -w shop -t acme"},
		{"redundant-override", edits{set("dev", "api=R"), inTenant("acme", "dev", "api=CRUD")}, ""},
		{"redundant-override", edits{set("dev", "api=CRUD"), assign("Billing", "dev", days(3, 5))}, ""},
		{"redundant-override", edits{set("on-leave", "api=none")}, ""},
		{"inert-override", edits{set("on-leave", "api=R")}, "on-leave: perms set on-leave api=inherit -w shop"},
		{"inert-override", edits{roleInAcme("Billing", "on-leave")}, "on-leave: assign inherit on-leave -w shop -t acme"},
		{"inert-override", edits{roleInAcme("Billing", "dev")}, ""},
		{"inert-override", edits{set("dev", "workspace=none api=R")}, "dev: perms set dev api=inherit -w shop"},
		{"inert-override", edits{set("dev", "workspace=none api=R"), teamtest.Set("dev", "workspace=R", "shop", days(3, 5))}, ""},
		{"restriction-bypassed", edits{set("dev", "content=R")}, "dev:"},
		{"restriction-bypassed", edits{set("dev", "workspace=none")}, ""},
	} {
		s := teamtest.NewStory(t)
		found := func() []string {
			findings := slices.DeleteFunc(teamtest.Must(lint.Run(s.Team, nil))(t), func(f lint.Finding) bool { return f.Rule != c.rule })
			return lists.Map(findings, func(f lint.Finding) string {
				return strings.TrimSpace(f.Subject + ": " + strings.Join(slices.Concat(f.Fix...), " "))
			})
		}
		before := found()
		s.Do(c.edits...)
		added := slices.DeleteFunc(found(), func(f string) bool { return slices.Contains(before, f) })
		if got := strings.ReplaceAll(strings.Join(added, "; "), "@example.com", ""); got != c.want {
			t.Errorf("case %d of %s: got %q, want %q", i, c.rule, got, c.want)
		}
	}
}

func TestWhichFindingsFailAJob(t *testing.T) {
	for severity, want := range map[lint.Severity]string{lint.Info: "[info]", lint.Warning: "[info warning]", lint.Error: "[info warning error]"} {
		passes := func(threshold lint.Severity) bool { return !lint.Finding{Severity: severity}.Fails(threshold) }
		if got := fmt.Sprint(slices.DeleteFunc(lint.Severities(), passes)); got != want {
			t.Errorf("%s fails the thresholds %s, want %s", severity, got, want)
		}
	}
	if (lint.Finding{Rule: lint.RestrictionBypassed, Severity: lint.Info}).Fails(lint.Info) {
		t.Error("a way round a restriction fails a job")
	}
}
