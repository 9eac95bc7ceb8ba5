package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"slices"
	"strings"

	"permctl/internal/fault"
	"permctl/internal/lists"
	"permctl/internal/rbac"
)

// tx is one transaction. It is begun and ended with plain statements, not as a
// sql.Tx, so that a COMMIT that finds SQLite busy can be tried again.
type tx struct {
	ctx    context.Context
	conn   *sql.Conn
	engine engine

	// The head row, as the transaction found it. Format 0 is a store with no tables yet.
	format   int
	revision rbac.Revision
	nextID   rbac.ID
}

// args are the parameters of a statement, or the values of a row.
type args = []any

func (s *Store) transact(ctx context.Context, write bool, f func(*tx) error) (err error) {
	defer func() { err = s.explain(ctx, err) }()
	conn, err := s.db.Conn(ctx)
	if err != nil {
		return err
	}
	t := &tx{ctx: ctx, conn: conn, engine: s.engine}
	committed := false
	defer func() { t.end(committed) }()

	if err := s.engine.begin(t, write); err != nil {
		return err
	}
	if err := t.readHead(); err != nil {
		return err
	}
	if err := f(t); err != nil {
		return err
	}
	if err := s.engine.commit(t, write); err != nil {
		return err
	}
	committed = true
	return nil
}

func (s *Store) explain(ctx context.Context, err error) error {
	if _, worded := errors.AsType[*fault.Error](err); err == nil || worded {
		return err
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return s.engine.explain(err)
}

// end gives the connection back, or discards it if it may still be in a transaction.
func (t *tx) end(committed bool) {
	if !committed {
		if _, err := t.conn.ExecContext(context.WithoutCancel(t.ctx), "ROLLBACK"); err != nil {
			_ = t.conn.Raw(func(any) error { return driver.ErrBadConn })
		}
	}
	_ = t.conn.Close()
}

// exec, like query, looks for cancellation before a statement and never during
// one, so that there is no doubt about whether it ran.
func (t *tx) exec(query string, params ...any) error {
	if err := t.ctx.Err(); err != nil {
		return err
	}
	_, err := t.conn.ExecContext(context.WithoutCancel(t.ctx), t.engine.rewrite(query), params...)
	return err
}

// query scans each row into dest, and then calls each, which may be nil.
func (t *tx) query(query string, params, dest args, each func() error) error {
	if err := t.ctx.Err(); err != nil {
		return err
	}
	rows, err := t.conn.QueryContext(context.WithoutCancel(t.ctx), t.engine.rewrite(query), params...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(dest...); err != nil {
			return damaged(t.engine, err)
		}
		if each == nil {
			continue
		}
		if err := each(); err != nil {
			return err
		}
	}
	return rows.Err()
}

// collect returns a copy of *row for each row of a query that scans into it.
func collect[T any](t *tx, query string, params args, row *T, dest ...any) ([]*T, error) {
	var rows []*T
	err := t.query(query, params, dest, func() error {
		rows = append(rows, new(*row))
		return nil
	})
	return rows, err
}

// column returns the values of a query's only column.
func column[T any](t *tx, query string, params ...any) ([]T, error) {
	var values []T
	var value T
	err := t.query(query, params, args{&value}, func() error {
		values = append(values, value)
		return nil
	})
	return values, err
}

// deleteWhere deletes the rows whose column is one of the ids.
func (t *tx) deleteWhere(from table, column string, ids []rbac.ID) error {
	for chunk := range slices.Chunk(ids, paramsPerStatement) {
		if err := t.exec("DELETE FROM "+from.name+" WHERE "+column+" IN "+marks(len(chunk)), toArgs(chunk)...); err != nil {
			return err
		}
	}
	return nil
}

// marks returns "(?, ?, ?)".
func marks(n int) string { return "(?" + strings.Repeat(", ?", n-1) + ")" }

func toArgs[T any](values []T) args { return lists.Map(values, func(v T) any { return v }) }

// conditions builds a WHERE clause.
type conditions struct {
	tests  []string
	params args
}

func (c *conditions) add(test string, params ...any) {
	c.tests, c.params = append(c.tests, test), append(c.params, params...)
}

func (c *conditions) where() string {
	if len(c.tests) == 0 {
		return ""
	}
	return " WHERE " + strings.Join(c.tests, " AND ")
}
