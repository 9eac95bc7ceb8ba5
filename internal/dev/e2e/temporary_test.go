package e2e

import (
	"fmt"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
)

func TestAccessEndsByItselfAndExplainSaysWhy(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	onEachEngine(t, func(t *testing.T, local user) {
		u := local.serve().as(owner, "write")
		u.ok("xano", "done", "now")
		u.ok("role", "create", "Night", "--empty")
		u.ok("assign", "Night", "finance", "--for", "1s")
		u.ok("perms", "set", "contractor", "live-datasource+=U", "-w", "shop", "--for", "2s", "--reason", "incident")
		mark := decode[struct{ Mark string }](t, u.ok("xano", "steps", "-o", "json")).Mark
		revision := fmt.Sprint(u.revision())
		eventually(t, func() bool { return u.run("can", "contractor", "record.edit", "-w", "shop").code == 1 }, func() string { return u.ok("perms", "list") })

		u.ok("can", "contractor", "record.edit", "-w", "shop", "--at", revision)
		match(t, u.ok("explain", "contractor", "record.edit", "-w", "shop"), `They had it until .* from the temporary live-datasource\+=U,\s+set by owner@example.com .*"incident"`)
		match(t, u.ok("diff", "contractor", "--since", revision), "live-datasource=U", `the temporary live-datasource\+=U in shop ended on`)
		match(t, u.ok("perms", "list", "--temporary", "-o", "csv"), `^contractor@example.com,shop,,live-datasource,RU,.*,true,4,owner@example.com,incident,$`)
		match(t, u.ok("xano", "steps", "--since", revision), `Live Datasource +Read$`)
		u.ok("xano", "done", mark)
		match(t, u.ok("apply", "-f", testdata("team.yaml")), "Nothing to change")
		u.ok("role", "delete", "Night", "--yes")
		u.first().ok("export")
	})
}

func TestATemporaryAdminCannotExtendTheirOwnTime(t *testing.T) {
	onEachEngine(t, func(t *testing.T, local user) {
		server := local.serve()
		dev, ops, away := server.as("dev", "write"), server.as("ops", "write"), server.as("on-leave", "read")
		local.ok("assign", "Admin", "dev", "--for", "1h")
		dev.fails("an Admin only for now", "assign", "Admin", "dev", "--for", "2h")
		dev.fails("an Admin only for now", "token", "create", owner, "--scope", "write")
		local.ok("assign", "Readonly", "ops", "--for", "1h")
		ops.fails("is not an Admin", "assign", "Admin", "ops")
		away.fails("Suspended", "member", "list")
		local.ok("assign", "Readonly", "on-leave", "--for", "1h")
		away.ok("member", "list")
		local.ok("assign", "Suspended", "dev", "--for", "1h")
		dev.fails("Suspended", "member", "list")

		local.ok("backup", "b.db")
		restored := local.with("PERMCTL_STORE=" + sqlite(t))
		restored.ok("restore", "b.db")
		equal(t, "the temporary values", restored.ok("perms", "list", "--temporary"), local.ok("perms", "list", "--temporary"))
	})
}

func TestTheFirstReleaseGetsTheRightAnswerOrIsToldToUpgrade(t *testing.T) {
	teamtest.Slow(t)
	local := withSampleTeam(t, sqlite)
	old := local.serve().as(owner, "write").first()
	local.ok("perms", "set", "dev", "export=off", "-w", "shop", "--for", "1h")
	for _, line := range []string{"can dev export -w shop", "who-can export -w shop", "export", "log 2", "undo 2 --dry-run", "perms copy dev ci --dry-run"} {
		old.fails("upgrade permctl", strings.Fields(line)...)
	}
	for _, line := range []string{"explain ci export -w shop", "who-can export -w sandbox", "member list", "log", "can dev export -w shop --at 1"} {
		old.ok(strings.Fields(line)...)
	}
	equal(t, "/v1/can with no level", old.next(), "200 false")
	local.first().fails("newer", "can", "dev", "export", "-w", "shop")

	oldServer := withSampleTeam(t, sqlite).first().serve().as(owner, "write").current()
	oldServer.fails("Upgrade permctl on the server", "assign", "Admin", "dev", "--for", "1h")
	equal(t, "revision", oldServer.revision(), 1)
}

// notPlain has each kind of temporary value that the second release cannot hold, as a write to the sample team.
var notPlain = map[string][]string{
	"a -=":    {"perms set dev content-=D -w shop --for 1h"},
	"a start": {"perms set dev export=off -w shop --starting tomorrow --for 1h"},
	"a stack": {"assign Suspended dev --for 30d", "assign Readonly dev --for 1h"},
}

func (u user) lines(lines ...string) {
	u.t.Helper()
	for _, line := range lines {
		u.ok(strings.Fields(line)...)
	}
}

func TestAStoreMovesToFormat3OnlyForWhatTheSecondReleaseWouldMisread(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	for name, lines := range notPlain {
		t.Run(name, func(t *testing.T) {
			onEachEngine(t, func(t *testing.T, u user) {
				u.lines("assign Admin ci --for 1h", "assign Admin ci --for 2h", "assign Billing ci", "assign Readonly ci --for 1h",
					"member invite joiner@example.com --role Billing --starting monday", "assign Suspended finance --starting monday",
					lines[0]+" --dry-run")
				agree(u.second(), u, "member list")
				u.lines(lines...)
				u.second().fails("newer", "member", "list")

				u.ok("backup", "b.db")
				restored := u.with("PERMCTL_STORE=" + sqlite(t))
				restored.ok("restore", "b.db")
				equal(t, "the temporary values", restored.ok("perms", "list", "--temporary"), u.ok("perms", "list", "--temporary"))
				restored.second().fails("newer", "member", "list")
			})
		})
	}
}

func TestTheSecondReleaseGetsTheRightAnswerOrIsToldToUpgrade(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	for name, lines := range notPlain {
		t.Run(name, func(t *testing.T) {
			local := withSampleTeam(t, sqlite)
			old := local.serve().as(owner, "write").second()
			local.lines(lines...)
			last := fmt.Sprint(local.revision())
			for _, line := range []string{"can dev export -w shop", "who-can export -w shop", "perms list", "log " + last} {
				old.fails("upgrade permctl", strings.Fields(line)...)
			}
			old.lines("explain ci export -w shop", "log", "can dev export -w shop --at 1", "assign Billing ci --for 1h")

			local.ok("undo", last, "--yes")
			agree(old, local, "matrix -m dev")
			old.ok("explain", "dev", "export", "-w", "shop")
		})
	}
}

// The second release would replace a freeze with a hotfix, so neither its client nor its server gets to try.
func TestMixedReleasesNeverReplaceATemporaryValue(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	for name, u := range map[string]user{
		"an old client": withSampleTeam(t, sqlite).serve().as(owner, "write").second(),
		"an old server": withSampleTeam(t, sqlite).second().serve().as(owner, "write").current(),
	} {
		u.ok("perms", "set", "dev", "live-datasource-=CUD", "-w", "shop", "--for", "14d")
		match(t, u.ok("perms", "list", "-m", "dev"), "live-datasource +R until")
		u.fails("upgrade permctl", "perms", "set", "dev", "live-datasource+=U", "-w", "shop", "--for", "1h")
		u.ok("perms", "set", "dev", "live-datasource-=CUD", "-w", "shop", "--for", "7d")
		equal(t, name+": revision", u.revision(), 3)
		if name == "an old server" {
			u.fails("Upgrade permctl on the server", "assign", "Admin", "ci", "--starting", "monday", "--for", "1h", "--dry-run")
			match(t, u.ok("assign", "Admin", "ci", "--for", "1h"), "New Admin")
			match(t, u.run("perms", "set", "ci", "logs+=R", "-w", "shop", "--for", "1m").err, "stores a temporary \\+= or -= as the whole value")
		}
	}
}

func TestTokensFollowAStackOfRolesAndWritesSaySo(t *testing.T) {
	onEachEngine(t, func(t *testing.T, local user) {
		ops := local.serve().as("ops", "write")
		ops.ok("token", "create", "ci", "--scope", "read")
		match(t, local.run("assign", "Suspended", "ops", "--starting", "tomorrow", "--for", "30d").err, "ops@example.com made tokens that go on working")
		ops.ok("member", "set", "ci", "--name", "CI")
		local.ok("assign", "Suspended", "ops", "--for", "30d")
		ops.fails("Suspended", "member", "list")
		match(t, local.run("assign", "Readonly", "ops", "--for", "1h").err, "1 token of ops@example.com will work again until")
		ops.ok("member", "list")
		local.ok("undo", "5", "--yes")
		local.ok("assign", "Admin", "dev")
		local.ok("token", "create", "dev", "--scope", "write")
		match(t, local.run("assign", "Suspended", "dev", "--starting", "monday").err, "1 token of dev@example.com can only read")
		ops.fails("Suspended", "member", "list")
	})
}
