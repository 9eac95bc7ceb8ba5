package store

import (
	"cmp"
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// tx is one transaction. It is begun and ended with plain statements, not as a
// sql.Tx, so that a COMMIT that finds SQLite busy can be tried again.
type tx struct {
	ctx    context.Context
	conn   *sql.Conn
	engine engine
	now    time.Time // by the store's clock, once the transaction has begun

	// began is when this try began, and firstBegan is when the first try began.
	began, firstBegan time.Time

	// What the transaction found. Format 0 is a store with no tables yet.
	tables   []string
	format   int
	revision rbac.Revision
	nextID   rbac.ID
}

// args are the parameters of a statement, or the values of a row.
type args = []any

// tryAgain is returned by a commit that stepped back, to have the whole transaction run again after a pause.
type tryAgain time.Duration

func (tryAgain) Error() string { return "the transaction must run again" }

func (s *Store) transact(ctx context.Context, write bool, f func(*tx) error) error {
	for firstBegan := time.Now(); ; {
		err := s.transactOnce(&tx{ctx: ctx, engine: s.engine, firstBegan: firstBegan}, write, f)
		pause, again := errors.AsType[tryAgain](err)
		if !again {
			return s.explain(ctx, err)
		}
		select {
		case <-time.After(time.Duration(pause)):
		case <-ctx.Done():
		}
	}
}

func (s *Store) transactOnce(t *tx, write bool, f func(*tx) error) error {
	if err := s.engine.check(); err != nil {
		return err
	}
	if err := s.connect(t, func() error { return s.engine.begin(t, write) }); err != nil {
		return err
	}
	committed := false
	defer func() { t.end(committed) }()
	if err := t.readHead(); err != nil {
		return err
	}
	t.began, t.now = time.Now(), s.options.Clock()
	if err := f(t); err != nil {
		return err
	}
	if err := s.engine.commit(t, write); err != nil {
		return err
	}
	committed = true
	return nil
}

// connect gives a transaction its connection, and runs its first statement. After the database restarts, every idle
// connection is dead: each is dropped in turn, until a connection works or a new connection is made.
func (s *Store) connect(t *tx, first func() error) (err error) {
	for range maxConnections + 1 {
		ctx, _, done := t.statementContext()
		t.conn, err = s.db.Conn(ctx)
		if err = done(err); err != nil {
			return err
		}
		err = first()
		if err == nil {
			return nil
		}
		t.end(false)
		if t.ctx.Err() != nil || !isBrokenConnection(err) {
			break
		}
	}
	return err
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
		ctx := context.WithoutCancel(t.ctx)
		if t.engine.isRemote() {
			var cancel func()
			ctx, cancel = context.WithTimeout(ctx, graceWait)
			defer cancel()
		}
		if _, err := t.conn.ExecContext(ctx, "ROLLBACK"); err != nil {
			_ = t.conn.Raw(func(any) error { return driver.ErrBadConn })
		}
	}
	_ = t.conn.Close()
}

// errSilent means that the database stopped answering.
var errSilent = fmt.Errorf("no answer for %s", silenceWait)

// statementContext returns the context for one statement. Call progress as rows arrive,
// and pass the statement's error through done.
//
// A remote statement ends with the transaction's context, or when the database stays silent. That closes
// the connection, and so rolls back. A statement on a file always runs to its end, so that there is no doubt
// about whether it ran.
func (t *tx) statementContext() (_ context.Context, progress func(), done func(error) error) {
	if !t.engine.isRemote() {
		return context.WithoutCancel(t.ctx), func() {}, func(err error) error { return err }
	}
	ctx, cancel := context.WithCancelCause(t.ctx)
	timer := time.AfterFunc(silenceWait, func() { cancel(errSilent) })
	return ctx, func() { timer.Reset(silenceWait) }, func(err error) error {
		timer.Stop()
		cancel(nil)
		if err != nil && errors.Is(context.Cause(ctx), errSilent) {
			return errSilent
		}
		return err
	}
}

func (t *tx) exec(query string, params ...any) error {
	if err := t.ctx.Err(); err != nil {
		return err
	}
	ctx, _, done := t.statementContext()
	_, err := t.conn.ExecContext(ctx, t.engine.rewrite(query), t.plainParams(params)...)
	return done(err)
}

// plainParams turns parameters of named types into strings and numbers. PostgreSQL's driver is not told
// their types by a prepared statement, and would otherwise use whatever String method they have.
func (t *tx) plainParams(params args) args {
	if !t.engine.isRemote() {
		return params
	}
	return lists.Map(params, func(param any) any {
		if value, err := driver.DefaultParameterConverter.ConvertValue(param); err == nil {
			return value
		}
		return param
	})
}

// query scans each row into dest, and then calls each, which may be nil.
func (t *tx) query(query string, params, dest args, each func() error) (err error) {
	if err := t.ctx.Err(); err != nil {
		return err
	}
	ctx, progress, done := t.statementContext()
	defer func() { err = done(err) }()
	rows, err := t.conn.QueryContext(ctx, t.engine.rewrite(query), t.plainParams(params)...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for n := 1; rows.Next(); n++ {
		if err := rows.Scan(dest...); err != nil {
			return cmp.Or(ctx.Err(), damaged(t.engine, err))
		}
		if each != nil {
			err = each()
		}
		if n%1024 == 0 && err == nil {
			progress()
			err = t.ctx.Err()
		}
		if err != nil {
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
		statement := "DELETE FROM " + from.name + " WHERE " + column + " IN " + placeholders(len(chunk))
		if err := t.exec(statement, toArgs(chunk)...); err != nil {
			return err
		}
	}
	return nil
}

// placeholders returns "(?, ?, ?)".
func placeholders(n int) string { return "(?" + strings.Repeat(", ?", n-1) + ")" }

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
