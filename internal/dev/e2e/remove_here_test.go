package e2e

import (
	"testing"

	"permctl/internal/dev/teamtest"
)

func TestRemoveHereAndEarlierReleases(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	const decisions = "member,decision,scope\nci,remove,shop\ndev,remove-here,shop\n"
	for name, release := range map[string]func(user) user{"first": user.first, "second": user.second, "third": user.third} {
		t.Run("the "+name+" release's server refuses it whole", func(t *testing.T) {
			t.Parallel()
			old := release(newUser(t).with("PERMCTL_STORE=" + sqlite(t)))
			old.ok("apply", "-f", testdata("team.yaml"))
			today := old.serve().as(owner, "write").current()
			today.fails("Upgrade permctl", "review", "apply", today.write("d.csv", decisions), "--yes")
			equal(t, "the revision", today.revision(), 1)
			today.ok("perms", "set", "dev", "export=off", "-w", "shop")
			match(t, today.ok("review", "-o", "csv"), `dev@example.com.*could export a workspace in shop`)
			match(t, today.ok("assign", "Suspended", "dev"), `Secrets to consider rotating: dev@example.com`)
		})
	}
	t.Run("the third release reads its record", func(t *testing.T) {
		t.Parallel()
		local := withSampleTeam(t, sqlite)
		local.ok("review", "apply", local.write("d.csv", decisions), "--yes")
		reader := local.serve().as(owner, "read")
		match(t, reader.ok("review", "--since", "1", "-o", "csv"), `ci@example.com.*could use tenant backups`)
		for _, old := range []user{local.third(), reader.third()} {
			match(t, old.ok("log", "--all"), `remove-here dev@example.com`)
			old.ok("review", "-o", "html")
		}
	})
}
