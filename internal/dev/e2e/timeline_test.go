package e2e

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
)

type happening struct{ Kind, Actor, Summary string }

func (u user) timeline(filters ...string) []happening {
	u.t.Helper()
	return decode[[]happening](u.t, u.ok(append([]string{"log", "--all", "-o", "json"}, filters...)...))
}

func (u user) kinds(filters ...string) string {
	u.t.Helper()
	return strings.Join(lists.Map(u.timeline(filters...), func(h happening) string { return h.Kind }), " ")
}

func (u user) newToken(member string) string {
	u.t.Helper()
	return decode[struct{ ID string }](u.t, u.ok("token", "create", member, "--scope", "read", "-o", "json")).ID
}

func TestTheTimelineHasAllThatHappened(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	onEachEngine(t, func(t *testing.T, local user) {
		server := local.serve()
		u := server.as("ops", "write")
		revoked, lost := u.newToken("dev"), u.newToken("ci")
		u.ok("token", "revoke", revoked)
		u.ok("token", "revoke", revoked)
		u.ok("member", "remove", "ci", "--yes")
		u.ok("xano", "done", "now")
		u.ok("review", "apply", u.write("d.csv", "member,decision\ndev,keep\n"), "--yes", "--reviewer", "HR")
		u.ok("perms", "bulk-edit", "export=off", "-m", "dev", "-m", "ops", "-w", "shop", "--starting", "tomorrow", "--for", "1h")
		u.ok("assign", "Admin", "dev", "--for", "1h")
		u.ok("undo", "4", "--yes")

		const past = "revision revision revision review mark token revision token token token token revision"
		later := time.Now().AddDate(0, 0, 3).Format(time.RFC3339)
		equal(t, "now", u.kinds(), past)
		equal(t, "later", u.kinds("--at", later), "end start "+past)
		equal(t, "the newest", u.kinds("--at", later, "--limit", "3"), "end start revision")
		equal(t, "at revision 2", u.kinds("--at", "2", "--limit", "3"), "token revision token")
		equal(t, "since revision 2", u.kinds("--since", "2"), "revision revision revision review mark token revision")
		equal(t, "of one who is gone", u.kinds("-m", "ci"), "token revision token revision")
		equal(t, "of a workspace", u.kinds("-w", "payroll", "--at", later), "review revision")
		equal(t, "by one actor", len(u.timeline("--actor", "OPS")), 10)
		equal(t, "by one actor, without --all", strings.Count(u.ok("log", "--actor", "ops", "--limit", "2", "-o", "csv"), "\n"), 3)
		match(t, fmt.Sprint(u.timeline("--at", later)),
			"end of the temporary export=off in shop, for dev@example.com and ops@example.com",
			"ops@example.com read token "+revoked+" of dev@example.com revoked",
			"ops@example.com read token "+lost+" of ci@example.com lost with its member")

		all := local.ok("log", "--all", "-o", "json")
		equal(t, "through the server", u.ok("log", "--all", "-o", "json"), all)
		local.ok("backup", "copy.db")
		for _, store := range []string{sqlite(t), postgres(t)} {
			restored := local.with("PERMCTL_STORE=" + store)
			restored.ok("restore", "copy.db")
			equal(t, "from a backup", restored.ok("log", "--all", "-o", "json"), all)
		}
		equal(t, "with a read token", server.as("support", "read").kinds(), "token "+past)
	})
}

func TestAReviewWhoseReplyIsDroppedIsRecordedOnce(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite).serve().as(owner, "write")
	for _, decision := range []string{"keep", "remove"} {
		throughProxy(u, 1).ok("review", "apply", u.write("d.csv", "member,decision\ndev,"+decision), "--yes")
	}
	equal(t, "the timeline", u.kinds(), "review revision review token revision")
}

func TestEventsLockNoReleaseOut(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	onEachEngine(t, func(t *testing.T, local user) {
		old := local.second()
		revoked := old.newToken("dev")
		old.ok("token", "revoke", revoked)
		local.ok("review", "apply", local.write("old.csv", strings.ReplaceAll(old.ok("review", "-o", "csv"), ",1,,", ",1,keep,")), "--yes", "--exit-code")
		local.first().ok("assign", "Billing", "ci")
		equal(t, "the timeline", local.kinds(), "revision review token token revision")
		local.ok("member", "remove", "dev", "--yes")
		equal(t, "once the token's own row is gone", local.kinds(), "revision revision review token token revision")

		remote := old.serve().as(owner, "write").current()
		r := remote.run("review", "apply", local.write("d.csv", "member,decision\nci,remove\n"), "--yes")
		match(t, r.err, "the review itself was not\\s+recorded")
		equal(t, "it is said to be on the record", strings.Contains(r.out, "on the record"), false)
		match(t, remote.ok("member", "list", "--role", "Suspended"), "ci@example.com")
		match(t, remote.ok("review", "-o", "html"), "Not known")
		remote.fails("Upgrade permctl on the server", "log", "--all")
	})
}
