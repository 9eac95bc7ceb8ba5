//go:build unix

package e2e

import (
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	_ "modernc.org/sqlite"

	"permctl/internal/dev/teamtest"
	"permctl/internal/storage/accessfile"
)

// twoTeams returns access files of two teams that differ in thousands of values.
func twoTeams(u user) (files, exports [2]string) {
	for i := range files {
		team := teamtest.Must(teamtest.Size{Members: 300, Workspaces: 20 + i, Roles: 5, Overrides: 3000}.Team())(u.t)
		exports[i] = string(accessfile.Export(team).YAML())
		files[i] = u.write(fmt.Sprint(i, ".yaml"), exports[i])
	}
	return files, exports
}

// Half of the signals come at any moment, and half once the writer has opened its journal.
func TestAStoppedWriterLeavesAllOrNothing(t *testing.T) {
	teamtest.Slow(t)
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGINT} {
		t.Run(signal.String(), func(t *testing.T) {
			store, g := sqlite(t), teamtest.NewGenerator(1)
			u := newUser(t).with("PERMCTL_STORE=" + store)
			files, exports := twoTeams(u)
			u.ok("apply", "-f", files[1])
			started := time.Now()
			u.ok("apply", "-f", files[0], "--prune", "--yes")
			span, stopped := time.Since(started), 0
			for round := range 20 {
				before := u.revision()
				writer := u.command(binary, "apply", "-f", files[(before+1)%2], "--prune", "--yes")
				_ = os.Remove(store + "-journal") // one that was never synced is ignored and left
				if err := writer.Start(); err != nil {
					t.Fatal(err)
				}
				wait := time.Duration(g.Int64N(int64(span)))
				for until := time.Now().Add(span); round%2 == 0 && !exists(store+"-journal") && time.Now().Before(until); {
					time.Sleep(time.Millisecond)
				}
				time.Sleep(wait / time.Duration(2-round%2))
				_, _ = writer.Process.Signal(signal), writer.Wait()

				after, code := u.revision(), writer.ProcessState.ExitCode()
				if after == before {
					stopped++
				}
				if code == 0 && after != before+1 || code == 130 && after != before || code != 0 && code != 130 && code != -1 {
					t.Errorf("exit %d took the store from revision %d to %d", code, before, after)
				}
				if u.ok("export") != exports[after%2] || u.ok("export", "--at", fmt.Sprint(after-1)) != exports[(after-1)%2] {
					t.Fatalf("round %d left part of a change", round)
				}
			}
			if stopped == 0 {
				t.Error("no signal came in time to stop a write")
			}
		})
	}
}

func TestAStoreThatCannotGrowKeepsWhatItHad(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	files, _ := twoTeams(u)
	before, blocks := u.ok("export"), len(read(t, u.getenv("PERMCTL_STORE")))/512+16
	limited := func(blocks int, args string) {
		r := finish(u.command("sh", "-c", fmt.Sprintf("ulimit -f %d; exec permctl %s", blocks, args)))
		equal(t, r.err, r.code, 2)
		match(t, r.err, "Nothing was written. Check for free space")
	}
	limited(blocks, "apply -f "+files[0])
	equal(t, "the team", u.ok("export"), before)
	u.ok("apply", "-f", files[0])

	limited(8, "--store new.db workspace create shop")
	limited(8, "backup new.db")
	equal(t, "files left behind", len(teamtest.Must(os.ReadDir(u.home))(t)), len(files))
}

func TestFirstWritesRaceToMakeTheStore(t *testing.T) {
	teamtest.Slow(t)
	for engine, store := range map[string]func(*testing.T) string{"sqlite": sqlite, "postgres": postgres} {
		t.Run(engine, func(t *testing.T) {
			for range 5 {
				u := newUser(t).with("PERMCTL_STORE=" + store(t))
				for _, r := range together(6, func(i int) result { return u.run("workspace", "create", fmt.Sprint("w", i)) }) {
					equal(t, r.err, r.code, 0)
				}
				equal(t, "revision", u.revision(), 6)
				match(t, u.ok("workspace", "list"), `(?s)w0.*w1.*w2.*w3.*w4.*w5`)
			}
		})
	}
}

func TestABackupIsWholeWhileOthersWrite(t *testing.T) {
	teamtest.Slow(t)
	u := newUser(t).with("PERMCTL_STORE=" + sqlite(t))
	files, exports := twoTeams(u)
	u.ok("apply", "-f", files[1])
	const rounds = 6
	for _, failures := range together(2, func(worker int) (failures string) {
		for i := range rounds {
			failures += u.run([][]string{{"apply", "-f", files[i%2], "--prune", "--yes"}, {"backup", fmt.Sprint(i, ".db")}}[worker]...).err
		}
		return failures
	}) {
		equal(t, failures, strings.Contains(failures, "error"), false)
	}
	for i := range rounds {
		backup := u.with(fmt.Sprint("PERMCTL_STORE=", i, ".db"))
		equal(t, "the backup is the team of its revision", backup.ok("export") == exports[backup.revision()%2], true)
	}
}

func TestAStoreThatIsDamagedOrForeignIsRefusedAndLeftAlone(t *testing.T) {
	teamtest.Slow(t)
	sound := read(t, withSampleTeam(t, sqlite).getenv("PERMCTL_STORE"))
	altered := func(content, statement string) string {
		path := newUser(t).write("altered.db", content)
		db := teamtest.Must(sql.Open("sqlite", path))(t)
		teamtest.Must(db.ExecContext(t.Context(), statement))(t)
		_ = db.Close()
		return read(t, path)
	}
	for content, message := range map[string]string{
		"email,role\n":                                                      "not a permctl store",
		altered("", "CREATE TABLE t (x)"):                                   "not a permctl store",
		altered(sound, "PRAGMA application_id = 0"):                         "rebuilt from sqlite3's .dump",
		altered(sound, "PRAGMA application_id = 7"):                         "not a permctl store",
		sound[:len(sound)/2]:                                                "damaged",
		sound[:4096] + strings.Repeat("?", len(sound)-4096):                 "damaged",
		altered(sound, "UPDATE permctl SET format = 99"):                    "newer release",
		altered(sound, "DELETE FROM permctl"):                               "damaged",
		altered(sound, "DELETE FROM instance"):                              "damaged",
		altered(sound, "DROP TABLE workspace_layers"):                       "damaged",
		altered(sound, "DELETE FROM roles WHERE name = 'Support'"):          "damaged",
		altered(sound, "UPDATE workspace_layers SET overrides = 'files=X'"): "damaged",
	} {
		u := newUser(t)
		u = u.with("PERMCTL_STORE=" + u.write("s.db", content))
		u.fails(message, "can", "support", "read files", "-w", "shop")
		u.fails(message, "assign", "Billing", "support")
		u.fails(message, "restore", "s.db", "--store", "restored.db")
		equal(t, "the file is as it was", read(t, u.getenv("PERMCTL_STORE")) == content, true)
		equal(t, "files", len(teamtest.Must(os.ReadDir(u.home))(t)), 1)
	}
}

func TestAReadOnlyFolderCanBeReadButNotWritten(t *testing.T) {
	u := withSampleTeam(t, sqlite)
	store := u.getenv("PERMCTL_STORE")
	folder := filepath.Dir(store)
	equal(t, "the store's mode", teamtest.Must(os.Stat(store))(t).Mode(), 0o600)
	inWALMode := folder + "/wal.db"
	u.ok("backup", inWALMode)
	alter(t, inWALMode, walMode)
	for path, mode := range map[string]os.FileMode{store: 0o666, inWALMode: 0o666, folder: 0o555, filepath.Dir(folder): 0o755, u.home: 0o755} {
		if err := os.Chmod(path, mode); err != nil {
			t.Fatal(err)
		}
	}
	defer os.Chmod(folder, 0o755) //nolint:errcheck // so that it can be cleaned up
	run := func(args ...string) result {
		cmd := u.command(binary, args...)
		if os.Geteuid() == 0 { // whom no mode stops
			cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
		}
		return finish(cmd)
	}
	equal(t, "a read", run("can", "dev", "export", "-w", "shop"), result{out: "yes\n"})
	match(t, run("member", "list", "--store", inWALMode).err, "is in WAL mode", "journal_mode")
	for store, message := range map[string]string{store: "permission on both the file and its folder", folder + "/new.db": "cannot make the store"} {
		r := run("workspace", "create", "blog", "--store", store)
		equal(t, r.err, r.code, 2)
		match(t, r.err, message)
	}
}

func TestOutputThatCannotBeWritten(t *testing.T) {
	u := withSampleTeam(t, sqlite)
	reader, closed, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	_ = reader.Close()
	to := func(out *os.File, args ...string) result {
		cmd := u.command(binary, args...)
		cmd.Stdout = out
		return finish(cmd)
	}
	equal(t, "a long result into a closed pipe", to(closed, "matrix", "--all-members", "-o", "json"), result{})
	equal(t, "a no into a closed pipe", to(closed, "can", "finance", "export", "-w", "shop"), result{code: 1})
	equal(t, "a write into a closed pipe", to(closed, "workspace", "create", "blog"), result{})

	unwritable := teamtest.Must(os.Open(os.DevNull))(t)
	equal(t, "an export that is lost", to(unwritable, "export").code, 2)
	match(t, to(unwritable, "workspace", "create", "wiki").err, "cannot write the output", "Saved as revision 3")
}

func TestAnInputPastTheLimitIsRefusedUnread(t *testing.T) {
	u := withSampleTeam(t, sqlite)
	if err := os.Truncate(u.write("big", ""), 256<<20+1); err != nil {
		t.Fatal(err)
	}
	for _, args := range [][]string{{"apply", "-f"}, {"member", "import"}, {"can", "--batch"}} {
		u.fails("limit of 256 MiB", append(args, "big")...)
	}
}

func TestAPathGoesWhereTheSystemWouldTakeIt(t *testing.T) {
	u := newUser(t)
	u.shell("mkdir -p real/inner && ln -s real/inner link")
	u.shell("cd link && permctl --store ../s.db workspace create shop && permctl profile add p --store ../s.db && permctl --store ../s.db backup ../b.db")
	equal(t, "files", u.shell("ls . real"), ".:\nlink\nreal\n\nreal:\nb.db\ninner\ns.db\n")
	for _, flag := range []string{"--profile=p", "--store=link/../s.db"} {
		match(t, u.ok("workspace", "list", flag), "^shop")
	}
}

func TestTheConfigFileIsNeededOnlyForProfiles(t *testing.T) {
	u := withSampleTeam(t, sqlite)
	homeless := u.with("HOME=" + u.write("not-a-folder", ""))
	homeless.ok("role", "list", "--store", u.getenv("PERMCTL_STORE"))
	homeless.fails("cannot read the config file", "role", "list", "--profile", "p")
	homeless.fails("cannot read the config file", "profile", "list")

	config := u.write("config.yaml", "current: 007\nprofiles:\n- {name: 007, store: 1.10}\n- {name: no, store: "+u.getenv("PERMCTL_STORE")+"}\n")
	match(t, u.ok("--config", config, "profile", "use", "007"), `^007 +yes +none +1\.10$`)
	u.ok("--config", config, "--profile", "no", "role", "list")
}
