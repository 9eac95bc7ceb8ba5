package e2e

import (
	"fmt"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
)

// tenure is a member's regular role and dates, as member show prints them.
type tenure struct {
	Role  string `json:"regular_role"`
	Start string `json:"start"`
	End   string `json:"end"`
}

func (u user) tenure(member string) tenure {
	u.t.Helper()
	return decode[tenure](u.t, u.ok("member", "show", member, "-o", "json"))
}

func inviteContractor() string {
	return "member invite agency@example.com --role Developer --until " + day(30)
}

func TestDatesAreReadFromAStoreOfTheThirdRelease(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	for engine, store := range map[string]func(*testing.T) string{"sqlite": sqlite, "postgres": postgres} {
		t.Run(engine, func(t *testing.T) {
			t.Parallel()
			old := newUser(t).with("PERMCTL_STORE=" + store(t)).third()
			old.ok("apply", "-f", testdata("team.yaml"))
			old.lines(
				"member invite gone@example.com --role Developer --for 2s",
				inviteContractor(),
				"member invite joiner@example.com --role Support --starting "+day(4),
				"member invite intern@example.com --role Readonly --starting "+day(4)+" --until "+day(20),
				"assign Suspended finance --starting "+day(6),
				"assign Suspended dev --until "+day(10),
				"member invite fixer@example.com --role Developer --until "+day(30), "assign Admin fixer --until "+day(1),
			)
			isOut := func() bool { return old.run("can", "gone", "workspace.enter", "-w", "shop").code == 1 }
			eventually(t, isOut, func() string { return old.ok("member", "show", "gone") })

			for way, today := range map[string]user{
				"the store":                  old.current(),
				"today's server":             old.current().serve().as(owner, "read"),
				"the third release's server": old.serve().as(owner, "read").current(),
			} {
				for member, want := range map[string]tenure{
					"agency":   {"Developer", "", day(30)},
					"joiner":   {"Support", day(4), ""},
					"intern":   {"Readonly", day(4), day(20)},
					"finance":  {"Billing", "", day(6)},
					"dev":      {"Developer", "", ""},
					"fixer":    {"Developer", "", day(30)},
					"on-leave": {"Suspended", "", ""},
				} {
					equal(t, member+" through "+way, today.tenure(member), want)
				}
				if gone := today.tenure("gone"); gone.Role != "Suspended" || gone.End == "" || gone.End > day(1) {
					t.Errorf("through %s, the member whose end has passed has %+v", way, gone)
				}
			}
			equal(t, "the revision after reading", old.revision(), 9)

			today := old.current()
			today.ok("assign", "Billing", "agency", "joiner", "intern")
			equal(t, "the contractor", today.tenure("agency"), tenure{"Billing", "", day(30)})
			equal(t, "the joiner", today.tenure("joiner"), tenure{"Billing", day(4), ""})
			equal(t, "the intern", today.tenure("intern"), tenure{"Billing", day(4), day(20)})
			agreeOnTheFuture(old, today)
		})
	}
}

func TestAClientOfTheThirdReleaseIsHeldToDatesAndFreezes(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	today := withSampleTeam(t, sqlite).serve().as(owner, "write")
	old := today.third()
	today.lines("xano done now", inviteContractor(), "member invite joiner@example.com --role Developer --starting "+day(4))
	old.lines(freezeEveryone(), "member invite late@example.com --role Developer", "workspace create blog")
	equal(t, "who is frozen", old.frozen("dev shop", "late shop", "dev blog"), "dev shop, late shop, dev blog")
	agreeOnThePresent(old, today)
	agreeOnTheFuture(old, today)

	// The client works out a preview by its own rules. The server refuses to do something else than was shown.
	revision := fmt.Sprint(today.revision())
	for _, line := range []string{
		"assign Readonly agency", "assign Readonly joiner", "assign Admin --holders-of Developer", "perms copy agency ci",
		"perms copy support dev", "member invite later@example.com --role Developer", "undo 4",
	} {
		old.fails("upgrade permctl", append(strings.Fields(line), "--yes", "--if-revision", revision)...)
	}
	old.ok("assign", "Readonly", "finance", "--if-revision", revision)

	old.lines("assign Support agency joiner", "perms copy ops late --yes")
	equal(t, "the contractor", today.tenure("agency"), tenure{"Support", "", day(30)})
	equal(t, "the joiner", today.tenure("joiner"), tenure{"Support", day(4), ""})
	equal(t, "who is frozen after a copy", old.frozen("late shop"), "late shop")
	old.ok("undo", "4", "--yes")
	equal(t, "who is frozen after the undo", old.frozen("dev shop", "late shop", "dev blog"), "")
	agreeOnThePresent(old, today)
}

func TestAServerOfTheThirdReleaseIsNotSentWhatItWouldGetWrong(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	u := withSampleTeam(t, sqlite).third().serve().as(owner, "write").current()
	u.lines(inviteContractor(), "member invite joiner@example.com --role Developer --starting "+day(4))
	match(t, u.run(strings.Fields(freezeEveryone())...).err, "does not reach members or workspaces that come later")
	u.write("dates.yaml", "version: 1\nmembers: {ci@example.com: {role: Billing, until: "+day(9)+"}}")
	u.write("hires.yaml", "version: 1\nmembers: {agency@example.com: {role: Developer}}")
	u.write("ends.csv", "email,role,end\nci@example.com,Billing,"+day(9)+"\n")
	u.write("places.csv", "email,role,clients\nnew@example.com,Developer,shop\n")
	u.write("leaves.csv", "email,role\nagency@example.com,Suspended\n")
	for _, line := range []string{
		"member set dev --until " + day(9), "member set dev --for 9d", "member set agency --until never",
		"member set joiner --starting now", "member set dev -w shop",
		"member invite new@example.com --role Developer -w shop", "member invite new@example.com --like dev",
		"workspace create blog --only dev", "workspace create blog --like payroll",
		"apply -f dates.yaml", "apply -f hires.yaml",
		"member import ends.csv", "member import leaves.csv", "member import places.csv --workspaces-from clients",
		"assign Readonly agency", "assign Readonly joiner", "assign Readonly --holders-of Developer",
		"assign Suspended joiner --for 1h", "perms copy support dev", "perms copy agency ci",
		"perms set dev live-datasource+=R -w shop", "perms set dev live-datasource-=CUD -w shop --for 1h",
	} {
		u.fails("Upgrade permctl on the server", append(strings.Fields(line), "--yes")...)
	}
	u.write("expects.yaml", "version: 1\nworkspaces: {blog: {}}\nexpect: [{member: joiner, cannot: workspace.enter, workspace: shop}]")
	u.fails("would break 1 expectation", "apply", "-f", "expects.yaml", "--yes")
	equal(t, "the revision", u.revision(), 4)

	// Dates that make no difference do not stop a nightly import.
	u.write("directory.csv", "email,role,start date\nnew@example.com,Billing,2020-01-15\n")
	u.lines("member import directory.csv --yes", "assign Developer agency", "assign Suspended joiner", "undo 4 --yes")
	equal(t, "the imported member", u.tenure("new"), tenure{Role: "Billing"})
	equal(t, "the hired contractor", u.tenure("agency"), tenure{Role: "Developer"})
	equal(t, "who is frozen", u.frozen("dev shop"), "")
}
