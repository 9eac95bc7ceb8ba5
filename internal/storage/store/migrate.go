package store

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"permctl/internal/model/rbac"
)

// A store's format is the number of migrations that it has had.
const (
	firstFormat = 1
	// stackFormat is the first format in which temporary values can stack, start later, or be a += or -=.
	stackFormat = 3

	// Format is the newest format that this release knows.
	Format = 3
)

//go:embed migrations/*.sql
var migrations embed.FS

// readHead finds out what the store is, and refuses a store that is not permctl's or is too new.
func (t *tx) readHead() (err error) {
	t.tables, err = t.engine.tables(t)
	if err != nil || len(t.tables) == 0 {
		return err
	}
	if !t.has(headTable) {
		return notAStore(t.engine).
			WithHint("It holds other tables, and was left untouched. Give permctl a place of its own.")
	}
	if err := t.query("SELECT format FROM permctl", nil, args{&t.format}, nil); err != nil {
		return err
	}
	switch {
	case t.format < firstFormat:
		return damaged(t.engine, errors.New("it does not say which format it has"))
	case t.format > Format:
		return tooNew(t.engine, fmt.Sprintf("format %d, and this release knows format %d", t.format, Format))
	}
	return t.query("SELECT revision, next_id FROM permctl", nil, args{&t.revision, &t.nextID}, nil)
}

// has reports whether the store is meant to have a table.
func (t *tx) has(table table) bool {
	if table.format > firstFormat {
		return t.format >= table.format
	}
	return table.format == firstFormat && t.format > 0 || slices.Contains(t.tables, table.name)
}

// ensureTable creates a table that the store lacks, either directly or by migrating the store.
func (t *tx) ensureTable(table table) error {
	if table.create != "" && !t.has(table) {
		t.tables = append(t.tables, table.name)
		return t.exec(table.create)
	}
	return t.migrateTo(table.format)
}

// migrateTo brings the store up to a format. It runs inside a write's own
// transaction, so two first writers cannot race, and a failed write migrates nothing.
func (t *tx) migrateTo(format int) error {
	if t.format >= format {
		return nil
	}
	files, err := fs.Glob(migrations, "migrations/*.sql")
	if err != nil {
		return err
	}
	for _, file := range files[t.format:format] {
		script, err := migrations.ReadFile(file)
		if err != nil {
			return err
		}
		if err := t.exec(string(script)); err != nil {
			return err
		}
	}
	if t.format == 0 {
		if err := t.engine.markAsStore(t); err != nil {
			return err
		}
	}
	if err := t.exec("UPDATE permctl SET format = ?", format); err != nil {
		return err
	}
	return t.readHead()
}

// formatFor returns the oldest format that can hold some changes, and what they leave in the store.
func formatFor(changes []rbac.Change) int {
	format := firstFormat
	for i := range changes {
		switch c := &changes[i]; {
		case !c.IsPlain():
			format = max(format, stackFormat)
		case c.Kind == rbac.KindTemporary:
			format = max(format, temporaryTable.format)
		case c.Field == rbac.FieldXanoID:
			format = max(format, xanoWorkspacesTable.format)
		}
	}
	return format
}
