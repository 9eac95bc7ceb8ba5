package store

import (
	"embed"
	"errors"
	"io/fs"
	"slices"

	"permctl/internal/fault"
)

// Format is the store format that this release writes: the number of its migrations.
const Format = 1

//go:embed migrations/*.sql
var migrations embed.FS

// readHead finds out what the store is, and refuses one that is not permctl's or is too new.
func (t *tx) readHead() error {
	tables, err := t.engine.tables(t)
	if err != nil || len(tables) == 0 {
		return err
	}
	if !slices.Contains(tables, headTable.name) {
		return notAStore(t.engine).WithHint("It holds other tables, and was left untouched. Give permctl a place of its own.")
	}
	if err := t.query(headTable.selectAll(), nil, args{&t.format, &t.revision, &t.nextID}, nil); err != nil {
		return err
	}
	switch {
	case t.format < 1:
		return damaged(t.engine, errors.New("it does not say which format it has"))
	case t.format > Format:
		return fault.Invalidf("the store at %s has format %d, from a newer release of permctl", t.engine, t.format).
			WithHint("It was left untouched. Upgrade permctl: this release knows format %d.", Format)
	}
	return nil
}

// migrate brings the store to the current format. It runs inside a write's own
// transaction, so two first writers cannot race, and a failed write migrates nothing.
func (t *tx) migrate() error {
	if t.format == Format {
		return nil
	}
	if err := t.engine.claim(t); err != nil {
		return err
	}
	files, err := fs.Glob(migrations, "migrations/*.sql")
	if err != nil {
		return err
	}
	for _, file := range files[t.format:] {
		script, err := migrations.ReadFile(file)
		if err != nil {
			return err
		}
		if err := t.exec(string(script)); err != nil {
			return err
		}
	}
	if err := t.exec("UPDATE permctl SET format = ?", Format); err != nil {
		return err
	}
	return t.readHead()
}
