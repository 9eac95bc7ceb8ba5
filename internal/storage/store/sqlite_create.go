package store

import (
	"context"
	"database/sql"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"permctl/internal/base/fault"
)

// checkHeader refuses a file that is not a store before SQLite can touch it. An
// empty file passes: the first write makes a store of it.
//
// It must run before this process connects, because closing a file drops every
// POSIX lock that the process holds on it.
func (f sqliteFile) checkHeader() error {
	const hint = "It was left untouched. " +
		"A store is a file that permctl made, or an access file named *.yaml, *.yml or *.json."
	info, err := os.Stat(f.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return f.unusable("read", err)
	case !info.Mode().IsRegular():
		return notAStore(f).WithHint(hint)
	case info.Size() == 0:
		return nil
	}
	file, err := os.Open(f.path)
	if err != nil {
		return f.unusable("read", err)
	}
	defer file.Close()
	var header fileHeader
	switch _, err := io.ReadFull(file, header[:]); {
	case err == nil && header.isStore():
		return nil
	case err == nil && header.isOfApplication(0) && f.hasStoreTables():
		return fault.New(fault.Unavailable, "%s has the tables of a permctl store, but not its application id, "+
			"which is lost when a store is rebuilt from sqlite3's .dump", f).
			WithHint("It was left untouched. Next time, copy a store with permctl backup. "+
				"If the whole dump was loaded, open the file with sqlite3 and run: PRAGMA application_id = %d;",
				applicationID).
			WithPublic("it has lost its application id")
	}
	return notAStore(f).WithHint(hint)
}

// hasStoreTables looks into a SQLite file as immutable, so that it takes no lock and plays no journal back.
func (f sqliteFile) hasStoreTables() bool {
	db, err := sql.Open("sqlite", fileURL(f.path)+"&immutable=1")
	if err != nil {
		return false
	}
	defer db.Close()
	const query = "SELECT count(*) = 3 FROM sqlite_schema WHERE type = 'table' AND name IN (?, ?, ?)"
	var has bool
	row := db.QueryRowContext(context.Background(), query, headTable.name, membersTable.name, revisionsTable.name)
	return row.Scan(&has) == nil && has
}

func (f sqliteFile) unusable(verb string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fault.New(fault.Unavailable, "cannot %s the store at %s: %v", verb, f, err).
		WithHint("Check that its folder exists, and your permissions there.")
}

func (f sqliteFile) exists() bool { return hasContent(f.path) }
func (f sqliteFile) create(ctx context.Context) error {
	info, err := os.Stat(f.path)
	switch {
	case err == nil && info.Size() > 0:
		return nil
	case err == nil:
		_ = os.Chmod(f.path, 0o600) // it may be someone else's to change
		return nil
	case f.makeFolder:
		if err := os.MkdirAll(filepath.Dir(f.path), 0o700); err != nil {
			return f.unusable("make", err)
		}
	}
	withNoRows := func(empty string) error { return f.fill(ctx, empty, func(*tx) error { return nil }) }
	if err := f.build(withNoRows); !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil // another writer got there first
}

// build makes a store under another name and links it into place, so that the
// path never holds half a store, and an existing file is never replaced: then
// the error is fs.ErrExist.
func (f sqliteFile) build(fill func(empty string) error) error {
	if err := f.check(); err != nil {
		return err
	}
	draft, discard, err := newDraft(filepath.Dir(f.path))
	if err != nil {
		return f.unusable("make", err)
	}
	defer discard()
	if err := fill(string(draft)); err != nil {
		return err
	}
	if err := os.Link(string(draft), f.path); err == nil || errors.Is(err, fs.ErrExist) {
		return err
	}
	// The file system has no hard links: claim the name, and fill the file under SQLite's own lock.
	claim, err := os.OpenFile(f.path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if err == nil {
		err = claim.Close()
	}
	if err != nil {
		return errors.Join(f.unusable("make", err), err)
	}
	return fill(f.path)
}

// fill makes a store of an empty file.
func (f sqliteFile) fill(ctx context.Context, empty string, rows func(*tx) error) error {
	file := fileAt(empty)
	file.name = f.name // so that errors name the path that the user gave
	s, err := file.open(Options{})
	if err != nil {
		return err
	}
	defer s.Close()
	return s.transact(ctx, true, func(t *tx) error {
		if err := t.migrateTo(firstFormat); err != nil {
			return err
		}
		return rows(t)
	})
}
