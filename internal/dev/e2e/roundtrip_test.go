package e2e

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
)

// awkward returns a name that a reader or a writer could get wrong.
func awkward(g teamtest.Generator) string {
	pieces := []string{
		"a", "Z", "é", "e\u0301", " ", "  ", "\u00a0", "\u200b", "\u200d", "\u202e", "\u200f", "\ufeff", "\ufffd", "\u2028", "\u3000", "😀",
		",", ";", "|", `"`, "'", "=", "+", "-", "@", `="`, `\`, `\u202e`, `\u005c`, "_x000A_", "#", ": ", "<a@b>", "null", "007", "sep=;", "*", "&",
	}
	name := ""
	for range 1 + g.IntN(4) {
		name += teamtest.Pick(g, pieces...)
	}
	return name
}

// awkwardTeam returns an access file. Some of its names are from before the rules on new names, which an empty store still takes.
func awkwardTeam(t *testing.T, g teamtest.Generator) string {
	t.Helper()
	type object = map[string]any
	names := func(n int) (names []string) {
		for seen := map[rbac.Key]bool{}; len(names) < n; {
			if name := awkward(g); rbac.Name(name).Check("") == nil && rbac.VisibleKey(name) != "" && !seen[rbac.KeyOf(name)] {
				names, seen[rbac.KeyOf(name)] = append(names, name), true
			}
		}
		return names
	}
	roleNames, workspaceNames, tenantNames := append(names(5), "Admin\u200b", "A B", "A\u00a0B"), names(4), names(3)
	roles, workspaces, members := object{}, object{}, object{owner: object{"role": "Admin"}}
	for _, name := range roleNames {
		roles[name] = object{"description": awkward(g) + "\n", "permissions": object{"workspace": "R", "files": teamtest.Pick(g, "R", "CU")}}
	}
	for _, name := range workspaceNames {
		tenants := object{}
		for _, name := range tenantNames {
			tenants[name] = object{"rbac": true}
		}
		workspaces[name] = object{"tenants": tenants}
	}
	for i := range 25 {
		email := fmt.Sprint(teamtest.Pick(g, "m", "+m", "=m", "'m", "'+m", "é", "m.."), i, "@example.com")
		inTenant := object{teamtest.Pick(g, tenantNames...): object{"role": teamtest.Pick(g, roleNames...), "permissions": object{"export": "on"}}}
		layers := object{teamtest.Pick(g, workspaceNames...): object{"permissions": object{"files": teamtest.Pick(g, "none", "R")}, "tenants": inTenant}}
		members[email] = object{"name": awkward(g), "role": teamtest.Pick(g, roleNames...), "workspaces": layers}
	}
	return string(teamtest.Must(json.Marshal(object{"version": 1, "roles": roles, "workspaces": workspaces, "members": members}))(t))
}

func TestWhateverIsWrittenIsReadBack(t *testing.T) {
	teamtest.Slow(t)
	teamtest.Seeds(t, 12, func(t *testing.T, g teamtest.Generator) {
		u := newUser(t).with("PERMCTL_STORE=" + sqlite(t))
		u.ok("apply", "-f", u.write("team.json", strings.ReplaceAll(awkwardTeam(t, g), "\ufffd", `\ufffd`)))
		team := u.ok("export")
		for _, format := range []string{"table", "json"} {
			again := u.with("PERMCTL_STORE=" + sqlite(t))
			again.ok("apply", "-f", u.write("export", u.ok("export", "-o", format)))
			equal(t, "the team after its export as "+format, again.ok("export"), team)
		}

		members := u.write("members.csv", u.ok("member", "list", "-o", "csv"))
		for _, m := range decode[[]struct{ Email, Name string }](t, u.ok("member", "list", "-o", "json"))[:5] {
			if !strings.Contains(m.Name, "\u202e") { // which could not be given anew
				u.ok("member", "set", m.Email, "--name", "")
			}
		}
		u.ok("assign", "Admin", "--holders-of", "A B")
		u.ok("member", "import", members)
		equal(t, "the team after its members' CSV", u.ok("export"), team)

		roles, values := u.write("roles.csv", u.ok("matrix", "-o", "csv")), u.write("perms.csv", u.ok("perms", "list", "-o", "csv"))
		u.ok("role", "set", "A\u00a0B", "all=full")
		u.ok("perms", "bulk-edit", "all=inherit", "--all-members", "--all-workspaces")
		u.ok("role", "import", roles)
		u.ok("perms", "import", values)
		equal(t, "the team after its roles' and overrides' CSV", u.ok("export"), team)

		// A list of overrides names members and places, and so can be asked as a batch.
		overrides := u.ok("perms", "list", "-o", "csv")
		header, rows, _ := strings.Cut(overrides, "\n")
		questions := "question," + strings.Replace(header, "permission", "of", 1) + "\nread files," + strings.ReplaceAll(strings.TrimSuffix(rows, "\n"), "\n", "\nread files,")
		type place struct{ Member, Workspace, Tenant string }
		asked := decode[[]place](t, u.ok("can", "--batch", u.write("questions.csv", questions), "-o", "json"))
		equal(t, "the places asked about", fmt.Sprintf("%q", asked), fmt.Sprintf("%q", decode[[]place](t, u.ok("perms", "list", "-o", "json"))))
		answers := u.ok("can", "--batch", "questions.csv", "-o", "csv")
		equal(t, "the answers to the answers", u.ok("can", "--batch", u.write("answers.csv", answers), "-o", "csv"), answers)
	})
}
