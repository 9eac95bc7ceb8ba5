package e2e

import (
	"fmt"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
)

// Each of the two writes in turn, so each also builds on what the other wrote.
func TestTheThirdReleaseSharesAStore(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	for name, c := range map[string]struct{ first, second func(user) user }{
		"the third release writes first": {user.third, user.current},
		"today's writes first":           {user.current, user.third},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			onEachEngine(t, func(t *testing.T, local user) {
				first, second := c.first(local), c.second(local)
				writeEachKindOfValue(first)
				agreeOnThePresent(local.third(), local)
				agreeOnTheFuture(local.third(), local)
				for n, want := range []string{"no", "no", "yes", "no", "no", "yes"} {
					got := second.run("can", "dev", "record.edit", "-w", "shop", "--at", day(2*n+1)).out
					equal(t, fmt.Sprint("whether dev can edit on day ", 2*n+1), got, want+"\n")
				}

				second.write("later.csv", "member,decision\nci,remove\n")
				second.lines("undo 3 --yes", "perms set dev live-datasource+=C -w shop --starting "+day(2)+" --for 2d",
					"review apply later.csv --yes --reviewer IT", "xano done now", "assign Billing support")
				agreeOnThePresent(local.third(), local)

				// A backup by either is whole to the other, and can be written to.
				second.ok("backup", "b.db")
				restored := first.with("PERMCTL_STORE=" + sqlite(t))
				restored.ok("restore", "b.db")
				old, today := restored, second
				if first.program == binary {
					old, today = second, restored
				}
				agreeOnThePresent(old, today)
				agreeOnTheFuture(old, today)
				restored.lines("perms set dev content-=D -w shop --starting "+day(2)+" --for 1h", "xano done now")
			})
		})
	}
}

// writeEachKindOfValue gives the sample team starts, ends, stacks, a joiner, a leaver, a review, a mark and a token.
func writeEachKindOfValue(u user) {
	u.t.Helper()
	u.write("decisions.csv", "member,decision,note\ndev,keep,\nsupport,change,no payroll\nfinance,remove,left\n")
	u.lines(
		"perms set dev live-datasource-=CUD -w shop --until "+day(10)+" --reason freeze",
		"perms set dev live-datasource+=U -w shop --starting "+day(4)+" --until "+day(6)+" --reason hotfix",
		"xano done now",
		"assign Suspended ops --until "+day(10), "assign Readonly ops --until "+day(2),
		"assign Billing dev -w shop -t acme --starting "+day(2)+" --until "+day(6),
		"member invite joiner@example.com --role Developer --starting "+day(4),
		// The leaver has nothing for lint to find, since the third release's review took a leaver for Suspended.
		"member invite leaver@example.com --role Billing", "assign Suspended leaver --starting "+day(4),
		"review apply decisions.csv --yes --reviewer HR", "token create dev --scope read",
	)
}

func agreeOnThePresent(old, today user) {
	old.t.Helper()
	lists := []string{"member list", "perms list --temporary", "log --all", "review"}
	agreeIn("csv", old, today, lists...)
	agree(old, today, append(lists, "export", "log 3", "token list", "xano steps", "who-can record.edit -w shop --indirect")...)
}

// agreeOnTheFuture asks before, during and after the values that start later.
func agreeOnTheFuture(old, today user) {
	old.t.Helper()
	const questions = "member list, matrix -m dev -w shop -t acme, explain dev record.edit -w shop, who-can record.edit -w shop"
	for _, n := range []int{1, 5, 11} {
		for line := range strings.SplitSeq(questions, ", ") {
			agree(old, today, line+" --at "+day(n))
		}
	}
	agree(old, today, "log --all --at "+day(11), "review --at "+day(5))
}
