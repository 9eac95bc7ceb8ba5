package e2e

import (
	"crypto/sha256"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"permctl/cmd"
	"permctl/internal/dev/teamtest"
)

// expectFile holds a generated file to its content, or under -update writes it.
func expectFile(t *testing.T, path, want string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if read(t, path) != want {
		t.Errorf("%s is out of date: run go test ./internal/dev/e2e -update", path)
	}
}

func TestCompletionsAreCurrent(t *testing.T) {
	for shell, file := range map[string]string{"bash": "permctl.bash", "zsh": "_permctl", "fish": "permctl.fish", "powershell": "permctl.ps1"} {
		expectFile(t, root+"/completions/"+file, newUser(t).ok("completion", shell))
	}
}

func TestCompletionOffersTheTokensThatCanBeRevoked(t *testing.T) {
	u := withSampleTeam(t, sqlite)
	u.ok("token", "create", "dev", "--scope", "read")
	id, _, _ := strings.Cut(u.ok("__complete", "token", "revoke", ""), "\t")
	u.ok("token", "revoke", id)
	u.ok("token", "create", "ci", "--scope", "read", "--name", "nightly")
	match(t, u.ok("__complete", "token", "revoke", ""), `\A\w+\tci@example.com \(read\) nightly\n:4`)
}

// -update adds to the listing, but cannot take anything out of it.
func TestNoReleasedCommandOrFlagIsGone(t *testing.T) {
	var now []string
	eachCommand(cmd.NewRoot(), func(c *cobra.Command) {
		now = append(now, c.CommandPath()+"\n")
		c.LocalFlags().VisitAll(func(f *pflag.Flag) {
			now = append(now, fmt.Sprintf("%s --%s %s\n", c.CommandPath(), f.Name, f.Value.Type()))
			if f.Shorthand != "" {
				now = append(now, fmt.Sprintf("%s --%s -%s\n", c.CommandPath(), f.Name, f.Shorthand))
			}
		})
	})
	for line := range strings.Lines(read(t, testdata("released.txt"))) {
		if !slices.Contains(now, line) {
			t.Fatalf("scripts may rely on this, and it is gone: %s", line)
		}
	}
	expectFile(t, testdata("released.txt"), strings.Join(now, ""))
}

func TestReleasedMigrationsAreUntouched(t *testing.T) {
	for file, sum := range map[string]string{
		"001_initial.sql":            "975364850cc4d079c73482576f5d4dda6340fcfac95bf74667b7ef54a05db59c",
		"002_xano_and_temporary.sql": "9ef3462520cb3816fd1b8cc650a1fbed462852ebcb83e9ad0cf94498e46303cd",
		"003_stacked_temporary.sql":  "c3d1f7df962bcf11997a41561143e13ad8ae4be48d059ce4fe968ef0a10a4b43",
	} {
		equal(t, "the checksum of "+file, fmt.Sprintf("%x", sha256.Sum256([]byte(read(t, root+"/internal/storage/store/migrations/"+file)))), sum)
	}
}

// The store was made by the first release, with every kind of change in its history.
func TestFormat1OpensWhole(t *testing.T) {
	fixture := func(name string) string { return read(t, testdata("format1/"+name)) }
	holdsEverything := func(t *testing.T, u user) {
		t.Helper()
		equal(t, "the team", u.ok("export"), fixture("export.yaml"))
		history := ""
		for revision := range u.revision() {
			header, row, _ := strings.Cut(u.ok("log", fmt.Sprint(revision+1), "-o", "csv"), "\n")
			header, named := strings.CutPrefix(header, "revision,") // a column that the first release left out
			row, numbered := strings.CutPrefix(row, fmt.Sprint(revision+1, ","))
			equal(t, "the revision is the first column", named && numbered, true)
			history += header + "\n" + strings.ReplaceAll(row, `,""until"":null,""from"":null`, "") // fields that it did not have
		}
		equal(t, "the history", history, fixture("history.csv"))
		equal(t, "the team at revision 1", u.ok("export", "--at", "1"), u.ok("export", "--store", testdata("format1/access.yaml")))

		// It can be written to, with a token from then, and undone all the way back.
		admin := u.with("PERMCTL_STORE="+u.serve().url, "PERMCTL_TOKEN="+strings.TrimSpace(fixture("token")))
		for revision := u.revision(); revision > 1; revision-- {
			admin.ok("undo", fmt.Sprint(revision), "--yes")
		}
		admin.ok("plan", "-f", testdata("format1/access.yaml"), "--prune", "--exit-code")
	}
	openedAndRestored(t, fixture("store.db"), holdsEverything)
}

// The store was made by the second release. It has Xano ids, two marks, a token's maker, and temporary values: ended, ended early, and in force at its last revision.
func TestFormat2OpensWhole(t *testing.T) {
	fixture := func(name string) string { return read(t, testdata("format2/"+name)) }
	holdsEverything := func(t *testing.T, u user) {
		t.Helper()
		last := fmt.Sprint(u.revision())
		equal(t, "the team", u.ok("export", "--at", last), strings.Replace(fixture("export.yaml"), // it took the contractor for Suspended
			"temp@example.com:\n    role: Suspended\n", "temp@example.com:\n    role: Support\n    until: 2027-01-20T11:33:55Z\n", 1))
		listed := u.ok("perms", "list", "--temporary", "--at", last, "-o", "csv")
		listed = strings.NewReplacer(",from\n", "\n", ",\n", "\n").Replace(listed) // a column that it did not have
		equal(t, "the temporary values", listed, fixture("temporary.csv"))
		match(t, u.ok("xano", "steps")+u.ok("token", "list", "-o", "csv"), "when ops@example.com last marked", "Rename the workspace sandbox to lab", ",owner@example.com$")
		for revision := u.revision(); revision > 1; revision-- {
			u.ok("log", fmt.Sprint(revision))
			u.ok("undo", fmt.Sprint(revision), "--yes")
		}
		u.ok("plan", "-f", testdata("format1/access.yaml"), "--prune", "--exit-code")
		left := u.ok("perms", "list", "--temporary", "-o", "json")
		equal(t, "a value goes on in "+left, strings.Contains(left, `"ended": false`), false)
	}
	openedAndRestored(t, fixture("store.db"), holdsEverything)
}

// The store was made by the third release. It has temporary values that stack, start later and are relative, a leaver,
// two reviews, a mark, and tokens that were made, revoked and lost.
func TestFormat3OpensWhole(t *testing.T) {
	fixture := func(name string) string { return read(t, testdata("format3/"+name)) }
	holdsEverything := func(t *testing.T, u user) {
		t.Helper()
		withDates := strings.NewReplacer( // which that release did not export
			"contractor@example.com:\n    role: Suspended\n", "contractor@example.com:\n    role: Developer\n    until: 2027-01-20\n",
			"  on-leave@example.com:\n", "    starting: 2027-01-04\n  on-leave@example.com:\n")
		equal(t, "the team", u.ok("export", "--at", fmt.Sprint(u.revision())), withDates.Replace(fixture("export.yaml")))
		listed := u.ok("perms", "list", "--temporary", "--at", fmt.Sprint(u.revision()), "-o", "csv")
		equal(t, "the temporary values", listed, fixture("temporary.csv"))
		equal(t, "the timeline", u.ok("log", "--all", "--at", "2027-02-01T00:00:00Z", "-o", "json"), fixture("timeline.json"))
		for at, want := range map[string]string{"09": "yes\n", "10": "no\n", "11": "yes\n", "12": "no\n", "20": "yes\n"} {
			equal(t, "the answer on day "+at, u.run("can", "dev", "record.edit", "-w", "shop", "--at", "2027-01-"+at+"T12:00:00Z").out, want)
		}

		admin := u.with("PERMCTL_STORE="+u.serve().url, "PERMCTL_TOKEN="+strings.TrimSpace(fixture("token")))
		admin.ok("review", "apply", u.write("d.csv", "member,decision,revision\ndev@example.com,remove,1\n"), "--yes")
		match(t, admin.ok("log", "--all", "--limit", "1"), "remove dev@example.com")
	}
	openedAndRestored(t, fixture("store.db"), holdsEverything)
}

// The store was made by version 0.4.0. It has members with dates, a leave, a freeze that has reached a later member and a
// later workspace, and a review with remove-here. It is in format 3, with the tables that 0.3.0 can ignore.
func TestAStoreOfTheFourthReleaseOpensWhole(t *testing.T) {
	fixture := func(name string) string { return read(t, testdata("release-0.4.0/"+name)) }
	openedAndRestored(t, fixture("store.db"), func(t *testing.T, u user) {
		t.Helper()
		equal(t, "the team", u.ok("export", "--at", "9"), fixture("export.yaml"))
		equal(t, "what the members lack", lostFromCSV(fixture("members.csv"), u.ok("member", "list", "--at", "9", "-o", "csv")), "")
		timeline := u.ok("log", "--all", "--at", "2027-05-01T00:00:00Z", "-o", "csv")
		equal(t, "what the timeline lacks", lostFromCSV(fixture("timeline.csv"), timeline), "")
		for at, want := range map[string]string{"07": "no\n", "08": "yes\n"} {
			equal(t, "the answer on day "+at, u.run("can", "late", "record.edit", "-w", "birch", "--at", "2027-01-"+at+"T12:00:00Z").out, want)
		}
	})
}

// openedAndRestored runs a test on a copy of a store, and on that store restored into each engine.
func openedAndRestored(t *testing.T, content string, test func(*testing.T, user)) {
	t.Helper()
	t.Run("opened", func(t *testing.T) {
		u := newUser(t)
		test(t, u.with("PERMCTL_STORE="+u.write("store.db", content)))
	})
	for engine, store := range map[string]func(*testing.T) string{"sqlite": sqlite, "postgres": postgres} {
		t.Run("restored into "+engine, func(t *testing.T) {
			teamtest.Slow(t)
			u := newUser(t).with("PERMCTL_STORE=" + store(t))
			u.ok("restore", u.write("backup.db", content))
			test(t, u)
		})
	}
}
