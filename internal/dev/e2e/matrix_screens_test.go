package e2e

import (
	"regexp"
	"strings"
	"testing"
)

func TestEachMatrixFitsItsScreen(t *testing.T) {
	t.Parallel()
	for file, mostLines := range map[string]map[string]int{
		"team.yaml": {"": 46, "-w=shop": 58, "-w=payroll": 58, "--all-members": 24, "-m=dev": 47},
		"agency.yaml": {
			"": 90, "-w=Acme Storefront": 115, "-w=Birch Logistics": 115, "-w=Cobalt Health": 115, "--all-members": 70,
		},
	} {
		u := newUser(t)
		for flag, most := range mostLines {
			args := []string{"--store", testdata(file), "matrix"}
			if flag != "" {
				args = append(args, flag)
			}
			out := u.ok(args...)
			if lines := strings.Count(out, "\n"); lines > most {
				t.Errorf("matrix %s for %s has %d lines, want at most %d:\n%s", flag, file, lines, most, out)
			}
			equal(t, "a line that is too long, or a numbered column", regexp.MustCompile(`.{81}|#\d`).FindString(out), "")
		}
	}
}

func TestListsOfMembersKeepEmailsAndNamesWhole(t *testing.T) {
	t.Parallel()
	const email, name = "integrations.contractor@freelance-studio.example.com", "Contractor for all the integrations"
	u := newUser(t)
	file := u.write("team.yaml", `version: 1
workspaces: {Acme Storefront: {}}
roles: {Client Viewer: {permissions: {workspace: R}}}
members:
  a@b: {role: Admin}
  `+email+`: {name: `+name+`, role: Client Viewer, workspaces: {Acme Storefront: {permissions: {export: on}}}}`)
	members, holders := u.ok("--store", file, "member", "list"), u.ok("--store", file, "who-can", "export")
	match(t, members, email+" +Client Viewer\n", name)
	match(t, holders, "the override on Acme Storefront\n  "+email+" +Client Viewer\n", "role Admin\n  a@b")
	equal(t, "a line that is too long", regexp.MustCompile(`.{81}`).FindString(members+holders), "")
}
