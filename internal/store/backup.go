package store

import (
	"context"
	"errors"
	"io/fs"
	"os"

	"permctl/internal/fault"
	"permctl/internal/rbac"
)

// Backup writes one snapshot of the store, with its history and tokens, as a new
// SQLite store. It never replaces a file, and returns the snapshot's revision.
func (s *Store) Backup(ctx context.Context, path string) (revision rbac.Revision, err error) {
	if _, err = os.Lstat(path); err == nil {
		err = fs.ErrExist
	} else {
		err = sqliteFile{path: path}.build(ctx, func(to *tx) error {
			revision, err = s.copyTo(to)
			return err
		})
	}
	if errors.Is(err, fs.ErrExist) {
		return 0, fault.Refusedf("%s already exists", path).WithHint("A backup never replaces a file: choose another name.")
	}
	return revision, err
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

// copyTo replaces every row of another store with those of one snapshot of this.
func (s *Store) copyTo(to *tx) (revision rbac.Revision, err error) {
	tables := []table{
		headTable, instanceTable, workspacesTable, tenantsTable, rolesTable, membersTable,
		workspaceLayersTable, tenantLayersTable, revisionsTable, changesTable, tokensTable,
	}
	err = s.read(to.ctx, func(from *tx) error {
		revision = from.revision
		for _, table := range tables {
			if err := copyTable(from, to, table); err != nil {
				return err
			}
		}
		return nil
	})
	return revision, err
}

func copyTable(from, to *tx, table table) error {
	// Errors from the target are worded here, or they would be reported as the source's.
	if err := to.exec("DELETE FROM " + table.name); err != nil {
		return to.engine.explain(err)
	}
	row, dest := make(args, table.width()), make(args, table.width())
	for i := range row {
		dest[i] = &row[i]
	}
	rows := to.inserter(table)
	readErr := from.query(table.selectAll(), nil, dest, func() error {
		rows.add(row...)
		return nil
	})
	if err := rows.finish(); err != nil {
		return to.engine.explain(err)
	}
	return readErr
}
