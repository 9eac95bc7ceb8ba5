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

	"permctl/internal/fault"
)

// applicationID is "perm", and marks a SQLite file's header as permctl's.
const applicationID = 0x7065726d

// OpenFile opens the SQLite store at a path. It refuses any other file without
// touching it, and makes nothing until the first write.
func OpenFile(path string, options Options) (*Store, error) {
	engine := sqliteFile{path, options.MakeFolder}
	if err := engine.checkHeader(); err != nil {
		return nil, err
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	// The journal stays a rollback journal, so that a store at rest is one file
	// that can be read in a folder that cannot be written. Readers open it for
	// writing too, since one of them may have to roll back after a killed writer.
	// With cache_spill off, a writer keeps readers out only while it commits.
	dsn := url.URL{
		Scheme:   "file",
		Path:     "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"),
		RawQuery: url.Values{"mode": {"rw"}, "_pragma": {"busy_timeout(100)", "foreign_keys(1)", "cache_spill(0)"}}.Encode(),
	}
	db, err := sql.Open("sqlite", dsn.String())
	if err != nil {
		return nil, err
	}
	return newStore(db, engine, options), nil
}

// sqliteFile is the SQLite engine.
type sqliteFile struct {
	path       string
	makeFolder bool
}

func (f sqliteFile) String() string { return f.path }

func (sqliteFile) rewrite(query string) string { return query }

func (f sqliteFile) begin(t *tx, write bool) error {
	if write {
		return untilFree(t.ctx, func() error { return t.exec("BEGIN IMMEDIATE") })
	}
	return t.exec("BEGIN")
}

func (sqliteFile) commit(t *tx, _ bool) error {
	return untilFree(t.ctx, func() error { return t.exec("COMMIT") })
}

// tables is a reader's first statement, and so the one that waits for a writer's commit.
func (sqliteFile) tables(t *tx) (names []string, err error) {
	err = untilFree(t.ctx, func() error {
		names, err = column[string](t, "SELECT name FROM sqlite_schema WHERE type = 'table'")
		return err
	})
	return names, err
}

func (sqliteFile) claim(t *tx) error {
	return t.exec(fmt.Sprintf("PRAGMA application_id = %d", applicationID))
}

// untilFree repeats a step while the file is locked. SQLite's own wait is kept
// short, because nothing can interrupt it.
func untilFree(ctx context.Context, step func() error) error {
	deadline := time.Now().Add(lockWait)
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

func (f sqliteFile) explain(err error) error {
	switch sqliteCode(err) {
	case 0:
		return err
	case sqlite3.SQLITE_BUSY:
		return busy(f)
	case sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM:
		return fault.New(fault.Unavailable, "cannot write to the store at %s: %v", f, err).
			WithHint("Nothing was written. A write needs permission on both the file and its folder.")
	case sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR:
		return fault.New(fault.Unavailable, "the disk failed the store at %s: %v", f, err).
			WithHint("Nothing was written. Check for free space and any limit on file size, then try again.")
	}
	return damaged(f, err)
}
