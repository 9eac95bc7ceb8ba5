package store

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"

	"permctl/internal/fault"
)

const connectWait = 10 * time.Second

// OpenPostgres opens the store in a PostgreSQL database's current schema.
// Messages call it by the name, which must not hold the password.
func OpenPostgres(url, name string, options Options) (*Store, error) {
	config, err := pgx.ParseConfig(url)
	if err != nil { // which could quote the password
		return nil, fault.Invalidf("%s is not a usable PostgreSQL URL", name).WithHint("Check its port, its parameters and any files that they name.")
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = connectWait
	}
	return newStore(stdlib.OpenDB(*config), postgres{name}, options), nil
}

// postgres is the PostgreSQL engine.
type postgres struct{ name string }

func (p postgres) String() string { return p.name }

func (postgres) exists() bool                 { return true }
func (postgres) create(context.Context) error { return nil }
func (postgres) claim(*tx) error              { return nil }

// begin gives a reader one snapshot. A writer takes an advisory lock, which
// unlike a row's lock also serves before the tables exist, and then sees all that came before it.
func (postgres) begin(t *tx, write bool) error {
	if !write {
		return t.exec("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
	}
	_, err := t.conn.ExecContext(t.ctx, fmt.Sprintf(
		"BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = %d; SELECT pg_advisory_xact_lock(%d, hashtext(current_schema()))",
		lockWait.Milliseconds(), applicationID))
	return err
}

func (p postgres) commit(t *tx, write bool) error {
	if err := t.ctx.Err(); err != nil {
		return err
	}
	_, err := t.conn.ExecContext(context.WithoutCancel(t.ctx), "COMMIT")
	if refusal, ok := errors.AsType[*pgconn.PgError](err); err != nil && write && (!ok || refusal.Severity != "ERROR") {
		return fault.Uncertainf("the connection to %s broke during the commit: %v", p, err)
	}
	return err
}

func (postgres) tables(t *tx) ([]string, error) {
	return column[string](t, "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()")
}

func (postgres) rewrite(query string) string {
	var b strings.Builder
	for n, part := range strings.Split(strings.ReplaceAll(query, ") WITHOUT ROWID", ")"), "?") {
		if n > 0 {
			b.WriteString("$" + strconv.Itoa(n))
		}
		b.WriteString(part)
	}
	return b.String()
}

func (p postgres) explain(err error) error {
	const lockNotAvailable = "55P03"
	if e, ok := errors.AsType[*pgconn.PgError](err); ok && e.Code == lockNotAvailable {
		return busy(p)
	}
	return fault.New(fault.Unavailable, "cannot use the store at %s: %v", p, err).
		WithHint("Nothing was written. Check the URL, that the database is running, and the user's rights in it.")
}
