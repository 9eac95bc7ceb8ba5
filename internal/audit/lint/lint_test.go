package lint_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/audit/lint"
	"permctl/internal/base/input"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/storage/accessfile"
)

func TestEachRuleFindsItsCaseAndNothingElse(t *testing.T) {
	const places = "version: 1\nworkspaces: {w: {tenants: {off: {}}}}\n"
	team := func(member string) string {
		return "members: {a@b: {role: Admin}, c@d: {role: Admin}, m@x: " + member + "}\n"
	}
	role := func(permissions string) string {
		return "roles: {R: {permissions: {" + permissions + "}}}\n" + team("{role: R}")
	}
	override := func(permissions string) string {
		return team("{role: Developer, workspaces: {w: {permissions: {" + permissions + "}}}}")
	}
	cases := map[string]string{
		team("{role: Developer}"):                  "",
		"members: {m@x: {role: Billing}}":          "no-admin Admin",
		"members: {m@x: {role: Admin}}":            "single-admin m@x",
		role("cluster-secrets: R"):                 "cluster-secrets R",
		role("all: full"):                          "cluster-secrets R, unrestricted-role R",
		role("export: on"):                         "export-reveals-env R",
		role("files: U"):                           "write-without-read R",
		override("content: R"):                     "debug-writes-live m@x, restriction-bypassed m@x",
		override("live-datasource: R"):             "restriction-bypassed m@x",
		override("workspace: none"):                "",
		override("files: CRUD"):                    "redundant-override m@x",
		override("workspace: none, files: U"):      "inert-override m@x",
		"roles: {R: {}}\n" + team("{role: Admin}"): "unused-role R",
		"instance: {deployment: standalone}\n" + team("{role: Developer}"):             "standalone-secrets Developer",
		team("{role: Developer, workspaces: {w: {tenants: {off: {role: Readonly}}}}}"): "inert-override m@x",
	}
	all := ""
	for file, want := range cases {
		s := teamtest.Must(accessfile.NewStore(input.File{Data: []byte(places + file)}))(t).Stored
		findings := lists.Map(teamtest.Must(lint.Run(s, nil))(t), func(f lint.Finding) string { return fmt.Sprint(f.Rule, " ", f.Subject) })
		if got := strings.Join(findings, ", "); got != want {
			t.Errorf("%s\ngives %q, want %q", file, got, want)
		}
		all += want
	}
	for _, rule := range lint.Rules() {
		if !strings.Contains(all, string(rule)) {
			t.Errorf("no case for %s", rule)
		}
	}
}

func TestAFixOrASkipEndsItsFinding(t *testing.T) {
	fixed := 0
	teamtest.Seeds(t, 30, func(t *testing.T, g teamtest.Generator) {
		s := g.Team().Stored()
		for _, f := range teamtest.Must(lint.Run(s, nil))(t) {
			same := func(other lint.Finding) bool {
				return other.Rule == f.Rule && other.Subject == f.Subject && other.Text == f.Text
			}
			if slices.ContainsFunc(teamtest.Must(lint.Run(s, []lint.Skip{{Rule: f.Rule, Subject: f.Subject}}))(t), same) {
				t.Errorf("skipping leaves %+v", f)
			}
			if f.Edit == nil {
				continue
			}
			fixed++
			if after := teamtest.Must(edit.Run(s, f.Edit, nil))(t).After; slices.ContainsFunc(teamtest.Must(lint.Run(after, nil))(t), same) {
				t.Errorf("its fix leaves %+v", f)
			}
		}
	})
	if fixed < teamtest.Scaled(100) {
		t.Errorf("only %d findings had a fix", fixed)
	}
}

func TestALeaversRestrictionsAreNotSaidToDoNothing(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(teamtest.Assign("Suspended", "dev", edit.Term{Starting: new(s.Team.Time.Add(time.Hour))}))
	aboutDev := func() bool {
		return slices.ContainsFunc(teamtest.Must(lint.Run(s.Team, nil))(t), func(f lint.Finding) bool { return f.Subject == "dev@example.com" })
	}
	before := aboutDev()
	s.Wait(time.Hour)
	if before || !aboutDev() {
		t.Errorf("a finding before they leave: %t; after: %t", before, aboutDev())
	}
}
