//go:build unix

package e2e

import (
	"database/sql"
	"fmt"
	"os"
	"testing"

	"permctl/internal/dev/teamtest"
)

const walMode = "PRAGMA journal_mode = wal"

// holdOpen keeps a store in WAL mode open as another program would, so that writes stay in its -wal file.
func holdOpen(t *testing.T, path string) (release func()) {
	t.Helper()
	db := teamtest.Must(sql.Open("sqlite", path))(t)
	teamtest.Must(db.ExecContext(t.Context(), "SELECT count(*) FROM members"))(t)
	t.Cleanup(func() { _ = db.Close() })
	return func() { _ = db.Close() }
}

func TestAStoreInWALModeIsWholeAfterEachCommand(t *testing.T) {
	u := withSampleTeam(t, sqlite)
	path := u.getenv("PERMCTL_STORE")
	alter(t, path, walMode)
	u.ok("assign", "Suspended", "dev")
	u.ok("backup", "backup.db")
	equal(t, "there is a -wal file", exists(path+"-wal"), false)
	u.shell("cp " + path + " copy.db")
	equal(t, "the copy's revision", u.with("PERMCTL_STORE=copy.db").revision(), 2)

	u.ok("assign", "Admin", "dev")
	u.shell("rm " + path)
	u.ok("restore", "backup.db")
	equal(t, "the restored team", u.ok("export"), u.ok("export", "--store", "copy.db"))
}

func TestAStoreIsNeverMixedWithAnotherFilesWAL(t *testing.T) {
	u := withSampleTeam(t, sqlite)
	path := u.getenv("PERMCTL_STORE")
	alter(t, path, walMode)
	u.ok("backup", "backup.db")
	holdOpen(t, path)
	u.ok("assign", "Admin", "dev")
	wal := read(t, path+"-wal")

	const refusal = "store.db-wal belongs to a file that was at"
	u.shell("mv " + path + " old.db")
	u.fails(refusal, "restore", "backup.db")
	u.fails(refusal, "restore", "backup.db", "--dry-run")
	u.fails(refusal, "member", "invite", "a@example.com", "--role", "Admin")
	u.fails(refusal, "backup", path, "--store", "backup.db")
	equal(t, "a store was made", exists(path), false)

	u.shell("cp backup.db " + path)
	u.fails(refusal, "can", "dev", "export", "-w", "shop")
	equal(t, "the -wal file is as it was", read(t, path+"-wal") == wal, true)
	u.shell("mv " + path + "-wal old.db-wal")
	equal(t, "the backup's revision", u.revision(), 1)
	equal(t, "the old file's revision", u.with("PERMCTL_STORE=old.db").revision(), 2)
}

func TestOnlyAStoresOwnJournalIsPlayedBack(t *testing.T) {
	u := withSampleTeam(t, sqlite)
	path := u.getenv("PERMCTL_STORE")
	u.ok("backup", "backup.db")
	for _, role := range []string{"Admin", "Billing", "Readonly"} {
		u.ok("assign", role, "dev")
	}
	before := u.ok("export")

	// With no room in its cache, SQLite writes to the file before the commit, as a writer that is killed during one has.
	db := teamtest.Must(sql.Open("sqlite", "file:"+path+"?_pragma=cache_size(1)"))(t)
	defer db.Close()
	tx := teamtest.Must(db.BeginTx(t.Context(), nil))(t)
	teamtest.Must(tx.ExecContext(t.Context(), "CREATE TABLE filler AS SELECT zeroblob(1000000); DELETE FROM members"))(t)
	u.shell(fmt.Sprintf("cp %[1]s own.db && cp %[1]s-journal own.db-journal && cp %[1]s-journal backup.db-journal", path))
	_ = tx.Rollback()

	equal(t, "the team after its own journal", u.ok("export", "--store", "own.db"), before)
	backup := read(t, u.home+"/backup.db")
	u.fails("backup.db-journal belongs to a file that was at", "export", "--store", "backup.db")
	equal(t, "the backup is as it was", read(t, u.home+"/backup.db") == backup, true)
}

func TestAServerFollowsAStoreInWALMode(t *testing.T) {
	teamtest.Slow(t)
	local := withSampleTeam(t, sqlite)
	path := local.getenv("PERMCTL_STORE")
	alter(t, path, walMode)
	reader := local.serve().as("support", "read")
	local.ok("perms", "set", "dev", "export=off", "-w", "shop")
	local.ok("backup", "backup.db")
	local.shell("cp " + path + " in-wal-mode.db")
	allow := func() {
		alter(t, path, walMode)
		reader.untilInMemory()
		local.ok("perms", "set", "dev", "export=on", "-w", "shop")
		equal(t, "after a write", reader.next(), "200 true")
		reader.untilInMemory()
	}
	for _, file := range []string{"backup.db", "in-wal-mode.db"} {
		moveIn := fmt.Sprintf("cp %s new.db && mv new.db %s", file, path)
		allow()
		local.shell(moveIn)
		equal(t, "after moving in "+file, reader.next(), "200 false")

		alter(t, path, walMode)
		release := holdOpen(t, path)
		allow()
		local.shell(moveIn)
		for range 2 {
			match(t, reader.next(), "^503 .*another file's journal")
		}
		release()
		local.shell("rm -f " + path + "-wal " + path + "-shm")
		equal(t, "once the -wal file is gone", reader.next(), "200 false")
	}
}

func TestACopyWithTheSameSizeAndTimeIsInTheVeryNextAnswer(t *testing.T) {
	local := withSampleTeam(t, sqlite)
	path := local.getenv("PERMCTL_STORE")
	reader := local.serve().as("support", "read")
	local.shell("cp " + path + " other.db")
	local.ok("perms", "set", "dev", "export=on", "-w", "shop")
	local.ok("perms", "set", "dev", "export=off", "-w", "shop", "--store", "other.db")
	local.shell(fmt.Sprintf("touch -t 202601010000 other.db %s", path))
	size := func(path string) int64 { return teamtest.Must(os.Stat(path))(t).Size() }
	equal(t, "size", size(local.home+"/other.db"), size(path))
	reader.untilInMemory()
	equal(t, "before", reader.next(), "200 true")
	local.shell("cp -p other.db " + path)
	equal(t, "after", reader.next(), "200 false")
}
