package store

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"modernc.org/sqlite"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// Backup writes one snapshot of the store, with its history and tokens, as a new
// SQLite store. It never replaces a file, and returns the snapshot's revision.
// It first removes what killed backups have left in the folder.
func (s *Store) Backup(ctx context.Context, path string) (revision rbac.Revision, err error) {
	target := fileAt(path)
	_, err = os.Lstat(path)
	if err == nil {
		err = fs.ErrExist
	} else {
		s.removeStaleDrafts(filepath.Dir(target.path))
		err = target.build(func(empty string) error {
			if s.engine.isRemote() {
				return target.fill(ctx, empty, func(to *tx) error {
					revision, err = s.copyTo(to)
					return err
				})
			}
			revision, err = s.copyPages(ctx, target, empty)
			return err
		})
	}
	if errors.Is(err, fs.ErrExist) {
		return 0, fault.Refusedf("%s already exists", path).
			WithHint("A backup never replaces a file: choose another name.")
	}
	return revision, err
}

// copyPages copies a SQLite store page by page, which holds writers off far more briefly than copying rows would.
// The copy is checked and flushed to disk afterwards.
func (s *Store) copyPages(ctx context.Context, target sqliteFile, empty string) (revision rbac.Revision, err error) {
	type backuper interface {
		NewBackup(string) (*sqlite.Backup, error)
	}
	err = s.read(ctx, func(t *tx) error {
		revision = t.revision
		return t.conn.Raw(func(conn any) error {
			backup, err := conn.(backuper).NewBackup(fileURL(empty, "journal_mode(off)", "synchronous(off)"))
			if err == nil {
				_, err = backup.Step(-1)
				err = cmp.Or(err, backup.Finish())
			}
			if err != nil {
				return target.explain(err)
			}
			return nil
		})
	})
	if err != nil {
		return 0, err
	}
	if err := finishCopy(empty); err != nil {
		return 0, target.unusable("write", err)
	}
	copied, err := OpenFile(empty, Options{})
	if err != nil {
		return 0, err
	}
	defer copied.Close()
	return revision, copied.read(ctx, func(t *tx) error {
		verdict, err := column[string](t, "PRAGMA quick_check(1)")
		if err == nil && !slices.Equal(verdict, []string{"ok"}) {
			err = errors.New(strings.Join(verdict, "; "))
		}
		if err != nil && ctx.Err() == nil {
			return damaged(s.engine, err) // the copy has the original's pages
		}
		return err
	})
}

// finishCopy takes a copy out of WAL mode, so that it is always one file, and flushes it to disk.
func finishCopy(path string) error {
	const modeOffset, rollbackMode = 18, "\x01\x01"
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	_, err = file.WriteAt([]byte(rollbackMode), modeOffset)
	return errors.Join(err, file.Sync(), file.Close())
}

// Restore loads a backup into the store, which must be empty, and returns its
// revision. A dry run makes every check, and writes nothing.
func (s *Store) Restore(ctx context.Context, backup *Store, dryRun bool) (revision rbac.Revision, err error) {
	// The backup is read whole first, so that a bad one does not even make the store.
	err = backup.read(ctx, func(t *tx) error {
		revision = t.revision
		_, err := t.load(rbac.Everything())
		return err
	})
	if err != nil {
		return 0, err
	}
	if dryRun {
		if err := s.engine.check(); err != nil {
			return 0, err
		}
		if err := s.read(ctx, (*tx).checkEmpty); !errors.Is(err, errNoStore) {
			return revision, err
		}
		return revision, nil
	}
	err = s.write(ctx, func(to *tx) error {
		if err := to.checkEmpty(); err != nil {
			return err
		}
		revision, err = backup.copyTo(to)
		return err
	})
	return revision, err
}

func (t *tx) checkEmpty() error {
	if t.revision > 0 {
		return fault.Refusedf("the store at %s is not empty: it is at revision %d", t.engine, t.revision).
			WithHint("Restore into a new file or an empty database.")
	}
	return nil
}

// copyTo replaces every row of the target with the rows of one snapshot of this store. The target is migrated to this
// store's format. If the target has a later format already, its newer tables end up empty.
func (s *Store) copyTo(to *tx) (revision rbac.Revision, err error) {
	// Errors from the target are worded here, or they would be reported as the source's.
	ofTarget := func(err error) error { return (&Store{engine: to.engine}).explain(to.ctx, err) }
	err = s.read(to.ctx, func(from *tx) error {
		revision = from.revision
		if err := to.migrateTo(from.format); err != nil {
			return ofTarget(err)
		}
		// Make all the tables first: PostgreSQL cannot refer to a table that has rows waiting for their checks.
		for _, table := range dataTables() {
			if !from.has(table) {
				continue
			}
			if err := to.ensureTable(table); err != nil {
				return ofTarget(err)
			}
		}
		for _, table := range slices.DeleteFunc(dataTables(), func(table table) bool { return !to.has(table) }) {
			if err := to.exec("DELETE FROM " + table.name); err != nil {
				return ofTarget(err)
			}
			if !from.has(table) {
				continue
			}
			rows := to.inserter(table)
			readErr := copyRows(from, table, rows)
			if err := cmp.Or(ofTarget(rows.finish()), readErr); err != nil {
				return err
			}
		}
		return ofTarget(to.exec("UPDATE permctl SET revision = ?, next_id = ?", from.revision, from.nextID))
	})
	return revision, err
}

func copyRows(from *tx, table table, to *inserter) error {
	row, dest := make(args, table.width()), make(args, table.width())
	for i := range row {
		dest[i] = &row[i]
	}
	return from.query(table.selectAll(), nil, dest, func() error {
		to.add(row...)
		return nil
	})
}
