package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"time"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"permctl/internal/base/fault"
	"permctl/internal/base/input"
)

// applicationID is "perm", and marks a SQLite file's header as permctl's.
const applicationID = 0x7065726d

// OpenFile opens the SQLite store at a path. It refuses any other file without
// touching it, and makes nothing until the first write.
func OpenFile(path string, options Options) (*Store, error) {
	return fileAt(path).open(options)
}

func (f sqliteFile) open(options Options) (*Store, error) {
	f.makeFolder = options.MakeFolder
	if err := f.checkHeader(); err != nil {
		return nil, err
	}
	// The journal stays a rollback journal, so that a store at rest is one file
	// that can be read in a folder that cannot be written. Readers open it for
	// writing too, since one of them may have to roll back after a killed writer.
	// With cache_spill off, a writer keeps readers out only while it commits.
	db, err := sql.Open("sqlite", fileURL(f.path, "busy_timeout(25)", "foreign_keys(1)", "cache_spill(0)"))
	if err != nil {
		return nil, err
	}
	return newStore(db, f, options), nil
}

func fileAt(path string) sqliteFile {
	absolute, err := input.Absolute(path)
	if err != nil {
		absolute = path // whose folder is missing, which the first use reports
	}
	return sqliteFile{name: path, path: absolute, journals: &journals{path: absolute}}
}

func fileURL(absolute string, pragmas ...string) string {
	u := url.URL{
		Scheme:   "file",
		Path:     "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"),
		RawQuery: url.Values{"mode": {"rw"}, "_pragma": pragmas}.Encode(),
	}
	return u.String()
}

// sqliteFile is the SQLite engine.
type sqliteFile struct {
	name       string // as the user gave it
	path       string
	makeFolder bool
	journals   *journals
}

func (f sqliteFile) String() string { return f.name }

func (sqliteFile) isRemote() bool { return false }

func (sqliteFile) rewrite(query string) string { return query }

func (f sqliteFile) begin(t *tx, write bool) error {
	if write {
		return retryWhileLocked(t.ctx, t.firstBegan.Add(lockWait), func() error { return t.exec("BEGIN IMMEDIATE") })
	}
	return t.exec("BEGIN")
}

// commit waits for the readers under way, and SQLite lets no new one start meanwhile. So behind a long
// reader it waits only briefly, and then steps back and lets readers in before the transaction runs again.
// The wait grows with the work that would be lost, and with the time spent trying. The last try waits for all
// the time that is left.
func (sqliteFile) commit(t *tx, write bool) error {
	const shortest, lastTry = 25 * time.Millisecond, 5 * time.Second
	tried, giveUp := time.Since(t.firstBegan), t.firstBegan.Add(lockWait)
	wait := shortest + time.Since(t.began)/2 + tried/50
	if !write || time.Until(giveUp) < lastTry {
		return retryWhileLocked(t.ctx, time.Now().Add(lastTry), func() error { return t.exec("COMMIT") })
	}
	err := retryWhileLocked(t.ctx, time.Now().Add(wait), func() error { return t.exec("COMMIT") })
	if sqliteCode(err) == sqlite3.SQLITE_BUSY {
		return tryAgain(min(3*wait, time.Second))
	}
	return err
}

// tables is a reader's first statement, and so the statement that waits for a writer's commit.
func (sqliteFile) tables(t *tx) (names []string, err error) {
	err = retryWhileLocked(t.ctx, t.firstBegan.Add(lockWait), func() error {
		names, err = column[string](t, "SELECT name FROM sqlite_schema WHERE type = 'table'")
		return err
	})
	return names, err
}

func (sqliteFile) markAsStore(t *tx) error {
	return t.exec(fmt.Sprintf("PRAGMA application_id = %d", applicationID))
}

// retryWhileLocked repeats a step while the file is locked. SQLite's own wait is kept
// short, because nothing can interrupt it.
func retryWhileLocked(ctx context.Context, deadline time.Time, step func() error) error {
	for {
		err := step()
		if sqliteCode(err) != sqlite3.SQLITE_BUSY || time.Now().After(deadline) || ctx.Err() != nil {
			return err
		}
	}
}

func sqliteCode(err error) int {
	if e, ok := errors.AsType[*sqlite.Error](err); ok {
		return e.Code() & 0xff
	}
	return 0
}

// needsFolder reports whether SQLite failed to make or open a file beside the store.
func needsFolder(err error) bool {
	e, ok := errors.AsType[*sqlite.Error](err)
	return ok && (e.Code() == sqlite3.SQLITE_READONLY_DIRECTORY || sqliteCode(err) == sqlite3.SQLITE_CANTOPEN)
}

func (f sqliteFile) walNeedsFolder() error {
	return fault.New(fault.Unavailable, "the store at %s is in WAL mode, "+
		"so even a read needs to write its -wal and -shm files, and they cannot be written in that folder", f).
		WithHint("Nothing was written. Use a backup, which is never in WAL mode. Or, as a user who can write " +
			"in that folder, open the store with sqlite3 and run: PRAGMA journal_mode = delete;").
		WithPublic("it is in WAL mode, in a folder that cannot be written")
}

func (f sqliteFile) explain(err error) error {
	switch sqliteCode(err) {
	case 0:
		return err
	case sqlite3.SQLITE_BUSY:
		return busy(f)
	case sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM:
		if needsFolder(err) && f.journals.isInWALMode() {
			return f.walNeedsFolder()
		}
		return fault.New(fault.Unavailable, "cannot write to the store at %s: %v", f, err).
			WithHint("Nothing was written. A write needs permission on both the file and its folder.").
			WithPublic("it cannot open or write the file")
	case sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR:
		return fault.New(fault.Unavailable, "the disk failed the store at %s: %v", f, err).
			WithHint("Nothing was written. Check for free space and any limit on file size, then try again.").
			WithPublic("the disk is full, or failed")
	}
	return damaged(f, err)
}
