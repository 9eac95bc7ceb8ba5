package e2e

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
)

func TestRemovingAMemberCountsTheirTokens(t *testing.T) {
	onEachEngine(t, func(t *testing.T, local user) {
		s := local.serve()
		reader := s.as("dev", "read")
		s.as("dev", "write")
		file := local.write("access.yaml", "version: 1\nmembers: {owner@example.com: {role: Admin}}")
		for _, u := range []user{local, reader} {
			for _, args := range [][]string{{"member", "remove", "dev", "--dry-run"}, {"plan", "-f", file, "--prune"}} {
				match(t, u.run(args...).err, "removing dev@example.com ends their 2 tokens")
			}
		}
		match(t, s.as(owner, "write").run("member", "remove", "dev", "ci", "--yes").err, `\A[^\n]*\n?warning: removing dev@example.com ends their 2 tokens[^\n]*\n\z`)
	})
}

func TestATokenTypedInTheWrongPlaceIsNeverShownOrStored(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	token := strings.TrimSpace(u.ok("token", "create", owner, "--scope", "read"))
	for _, line := range []string{
		"T", "role T", "can T export -w shop", "can dev T", "can dev export -w T", "role show T", "--profile T whoami", "--store T whoami", "whoami --T", "whoami -o T",
		"role create T", "workspace create T", "member invite T --role Admin", "member invite T@example.com --role Admin", "member set dev --name T",
		"assign Admin dev --reason T", "role set Support --description T", "member import T", "log T", "log --since T", "profile add T --store x.db",
		"token create owner --scope read --name T", "token create owner --scope T", "token revoke T",
	} {
		r := u.run(strings.Fields(strings.ReplaceAll(line, "T", token))...)
		equal(t, fmt.Sprintf("%s: %+v", line, r), r.code == 2 && !strings.Contains(r.out+r.err, token[len("permctl_"):][:20]), true)
	}
	equal(t, "revision", u.revision(), 1)
}

// Nobody who becomes an Admin or is removed is left out, however many there are.
func TestTheWorstOfALargeChangeIsNeverCut(t *testing.T) {
	u := withSampleTeam(t, sqlite)
	before, after := "version: 1\nmembers:\n", "version: 1\nmembers:\n"
	for i := range 300 {
		before += fmt.Sprintf("  m%03d@example.com: {role: Readonly}\n", i)
		switch i % 3 {
		case 0:
			after += fmt.Sprintf("  m%03d@example.com: {role: Admin}\n", i)
		case 1:
			after += fmt.Sprintf("  m%03d@example.com: {role: Readonly, name: N%[1]d}\n", i)
		}
	}
	u.ok("apply", "-f", u.write("before.yaml", before))
	after += "  z@example.com: {role: Billing, workspaces: {shop: {permissions: {export: on}}}}\n"
	top, rest, _ := strings.Cut(u.ok("plan", "-f", u.write("after.yaml", after), "--prune", "-o", "markdown"), "### Changes")
	for i := range 300 {
		equal(t, fmt.Sprint("member ", i, " is at the top"), strings.Contains(top, fmt.Sprintf("m%03d@", i)), i%3 != 1)
	}
	match(t, top, `\A\*\*Total: 1 added, 201 changed, 108 removed; 100 new Admins`, `^\| z@example.com \| export \| new, as Billing`)
	match(t, rest, `and \d+ more rows\.$`, `--verbose lists them all`)
}

func TestLintOnAnAccessFileGivesTheLinesToChange(t *testing.T) {
	u := newUser(t)
	file := u.write("team.yaml", `version: 1
workspaces: {shop: {tenants: {acme: {}}}}
roles: {Blind: {permissions: {files: U}}}
members: {a@b: {role: Admin, workspaces: {shop: {tenants: {acme: {role: Billing}}}}}}`)
	out := u.run("--store", file, "lint").out
	match(t, out, "team.yaml:\n  roles:\n    Blind:\n      permissions:\n        files: RU\n", "remove the role Blind from", "acme:\n +role: inherit\n")
	equal(t, "a command is in "+out, strings.Contains(out, "  permctl "), false)
}

func TestLongEmailsFitEightyColumns(t *testing.T) {
	u, people := withSampleTeam(t, sqlite), "email,role\n"
	for i := range 25 {
		people += fmt.Sprintf("alexandra.featherstonehaugh%02d@engineering.a-long-company-name.example.com,%s\n", i, []string{"Developer", "Readonly", "Support"}[i%3])
	}
	report := u.ok("member", "import", u.write("people.csv", people)) + u.ok("perms", "bulk-edit", "export=on", "--all-members", "-w", "shop")
	matrix := u.ok("matrix", "-w", "shop")
	commands := regexp.MustCompile(`(?m)^  permctl .*`) // which are to be copied, and so are never wrapped
	equal(t, "a line that is too long", regexp.MustCompile(`.{81}`).FindString(commands.ReplaceAllString(report+matrix, "")), "")
	equal(t, "members in the matrix's key", strings.Count(matrix, "alexandra"), 25)
	equal(t, "the matrix has at most two tables", strings.Count(matrix, "\nPermission") <= 2, true)
}
