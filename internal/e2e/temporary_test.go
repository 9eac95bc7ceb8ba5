package e2e

import (
	"fmt"
	"strings"
	"testing"
)

func TestAccessEndsByItselfAndExplainSaysWhy(t *testing.T) {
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
