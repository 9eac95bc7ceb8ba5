package e2e

import (
	"slices"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
)

func freezeEveryone() string {
	return "perms bulk-edit live-datasource-=CUD --all-members --all-workspaces --yes --until " + day(10)
}

// frozen takes pairs such as "dev shop", and lists those in which the member cannot edit the workspace's live records.
func (u user) frozen(pairs ...string) string {
	u.t.Helper()
	return strings.Join(slices.DeleteFunc(pairs, func(pair string) bool {
		member, workspace, _ := strings.Cut(pair, " ")
		r := u.run("can", member, "record.edit", "-w", workspace)
		if r.code != 0 && r.code != 1 {
			u.t.Fatalf("%s: %+v", pair, r)
		}
		return r.code == 0
	}), ", ")
}

// invite adds a Developer for each name.
func (u user) invite(names ...string) {
	u.t.Helper()
	for _, name := range names {
		u.ok("member", "invite", name+"@example.com", "--role", "Developer")
	}
}

func TestAFreezeStaysSoundWhenTheThirdReleaseWritesToItsStore(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	onEachEngine(t, func(t *testing.T, local user) {
		// The server has the freeze in memory, and must see what the third release does to it.
		old, today := local.third(), local.serve().as(owner, "write")
		today.lines("xano done now", freezeEveryone())
		old.invite("missed")
		old.lines("member remove support --yes", "workspace delete sandbox --yes")
		today.invite("reached")
		equal(t, "who is frozen", today.frozen("dev shop", "missed shop", "reached shop"), "dev shop, reached shop")
		today.lines(freezeEveryone())
		equal(t, "who is frozen by a repeat", old.frozen("missed shop"), "missed shop")
		agreeOnThePresent(old, today)

		// The third release ends only the values of the revision itself. Today's can end the rest.
		old.ok("undo", "2", "--yes")
		today.invite("free")
		equal(t, "who is frozen after the undo", today.frozen("dev shop", "reached shop", "free shop"), "reached shop")
		equal(t, "a preview has the freeze", strings.Contains(today.ok("workspace", "create", "blog", "--dry-run"), "freeze"), false)
		today.ok("perms", "set", "reached", "live-datasource=inherit", "-w", "shop")
		equal(t, "who is frozen at last", old.frozen("reached shop"), "")
		agreeOnThePresent(old, today)
		agreeOnTheFuture(old, today)
	})
}

func TestAFreezeThatReachesNobodyIsARevisionToEachRelease(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	onEachEngine(t, func(t *testing.T, local user) {
		remote := local.serve().as(owner, "write")
		local.ok("role", "create", "Night", "--from", "Developer")
		freeze := strings.Replace(freezeEveryone(), "--all-members", "--holders-of Night", 1)
		match(t, remote.ok(strings.Fields(freeze)...), "Saved as revision 3")
		for _, today := range []user{local, remote} {
			agree(today.third(), today, "log", "log 3", "log --all", "member list --at 2", "member list --at 3", "xano steps --since 1")
			match(t, today.ok("log"), `^\s*3 .*freeze`)
			match(t, today.third().ok("log"), `^\s*3 .*freeze`)
		}
		agree(local.first(), local, "log", "log 3")
		match(t, remote.ok("assign", "Night", "dev", "--dry-run"), "freeze of revision 3")
		remote.ok("undo", "3", "--yes")
		remote.ok("assign", "Night", "dev")
		equal(t, "who is frozen after the undo", remote.frozen("dev shop"), "")
	})
}

func TestABackupKeepsDatesAndFreezes(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	onEachEngine(t, func(t *testing.T, local user) {
		local.lines(freezeEveryone(), "member invite joiner@example.com --role Developer --starting "+day(4), "backup b.db")
		for engine, store := range map[string]func(*testing.T) string{"sqlite": sqlite, "postgres": postgres} {
			t.Run("into "+engine, func(t *testing.T) {
				restored := local.with("PERMCTL_STORE=" + store(t))
				restored.t = t
				restored.ok("restore", "b.db")
				restored.invite("late")
				equal(t, "who is frozen", restored.frozen("dev shop", "late shop"), "dev shop, late shop")
				equal(t, "the joiner", restored.tenure("joiner"), tenure{"Developer", day(4), ""})
				restored.ok("undo", "2", "--yes")
				equal(t, "who is frozen after the undo", restored.frozen("dev shop", "late shop"), "")
			})
		}

		// The third release restores the values of a freeze, and not its rule.
		restored := local.with("PERMCTL_STORE=" + sqlite(t))
		restored.third().ok("restore", "b.db")
		restored.invite("late")
		equal(t, "who is frozen", restored.frozen("dev shop", "late shop"), "dev shop")
		equal(t, "the joiner", restored.tenure("joiner"), tenure{"Developer", day(4), ""})
	})
}
