package store

import (
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"

	"permctl/internal/base/fault"
)

const (
	connectWait = 10 * time.Second
	silenceWait = lockWait + 5*time.Second // for an answer to a statement
	graceWait   = 2 * time.Second          // for a rollback, or for a commit after an interrupt

	// stallWait is how long the database lets a transaction stand still, as when its process is stopped,
	// before it ends the connection.
	stallWait = 45 * time.Second
)

// OpenPostgres opens the store in a PostgreSQL database's current schema.
// Messages call it by the name, which must not hold the password.
//
// Nothing is kept on a connection from one transaction to the next, neither a setting nor a
// prepared statement. That is what a pooler such as PgBouncer needs in transaction mode.
func OpenPostgres(url, name string, options Options) (*Store, error) {
	config, err := pgx.ParseConfig(url)
	if err != nil { // the parser's message could quote the password
		return nil, fault.Invalidf("%s is not a usable PostgreSQL URL", name).
			WithHint("Check its port, its parameters and any files that they name.")
	}
	if err := dropClientParameters(name, config.RuntimeParams); err != nil {
		return nil, err
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = connectWait
	}
	config.DefaultQueryExecMode = pgx.QueryExecModeExec
	config.RuntimeParams["client_encoding"] = "UTF8"
	p := postgres{name: name, settings: fmt.Sprintf("SET LOCAL lock_timeout = %d; ", lockWait.Milliseconds())}
	if path, given := config.RuntimeParams["search_path"]; given {
		delete(config.RuntimeParams, "search_path")
		escaped := strings.NewReplacer(`\`, `\\`, `'`, `''`).Replace(path)
		p.settings += "SELECT set_config('search_path', E'" + escaped + "', true); "
	}
	// Store.connect deals with dead connections.
	neverPing := stdlib.OptionShouldPing(func(context.Context, stdlib.ShouldPingParams) bool { return false })
	return newStore(stdlib.OpenDB(*config, neverPing), p, options), nil
}

// postgres is the PostgreSQL engine.
type postgres struct {
	name     string
	settings string // statements that start every transaction
}

func (p postgres) String() string { return p.name }

func (postgres) exists() bool { return true }

func (postgres) check() error { return nil }

func (postgres) close()                       {}
func (postgres) create(context.Context) error { return nil }
func (postgres) isRemote() bool               { return true }

// begin gives a reader one snapshot. A writer takes an advisory lock, and then sees every
// write before its own. Unlike a lock on a row, that also works before the tables exist.
func (p postgres) begin(t *tx, write bool) error {
	if !write {
		return t.exec(fmt.Sprintf("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; "+
			"%sSET LOCAL idle_in_transaction_session_timeout = %d", p.settings, stallWait.Milliseconds()))
	}
	// A writer may be stopped between statements, while it sends one, or while it reads the result.
	stall := fmt.Sprintf("SET LOCAL idle_in_transaction_session_timeout = %[1]d; "+
		"SET LOCAL statement_timeout = %[1]d; SET LOCAL tcp_user_timeout = %[1]d; ", stallWait.Milliseconds())
	return t.exec(fmt.Sprintf("BEGIN ISOLATION LEVEL READ COMMITTED; "+
		"%s%sSELECT pg_advisory_xact_lock(%d, hashtext(current_schema()))", p.settings, stall, applicationID))
}

func (p postgres) commit(t *tx, write bool) error {
	if !write || t.ctx.Err() != nil {
		return t.exec("COMMIT")
	}
	// After an interrupt the commit waits a little, to be able to say whether the change was made.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.ctx), silenceWait)
	defer cancel()
	defer context.AfterFunc(t.ctx, func() { time.AfterFunc(graceWait, cancel) })()
	_, err := t.conn.ExecContext(ctx, "COMMIT")
	refusal, ok := errors.AsType[*pgconn.PgError](err)
	if err != nil && (!ok || refusal.SeverityUnlocalized != "ERROR") {
		return fault.Uncertainf("the connection to %s broke during the commit: %v", p, err)
	}
	return err
}

// convertedMark is the comment on the head table of a store whose text is in the database's own encoding.
const convertedMark = "permctl store; text is in the encoding of the database"

func (postgres) markAsStore(t *tx) error {
	return t.exec("COMMENT ON TABLE permctl IS '" + convertedMark + "'")
}

// tables also picks the encoding. In a database that is not UTF-8, the first release stored its UTF-8
// bytes unconverted. A store that it made there must go on being read and written in that way.
func (postgres) tables(t *tx) (names []string, err error) {
	const query = `SELECT relname, CASE WHEN relname = 'permctl' AND getdatabaseencoding() <> 'UTF8'
			THEN CASE WHEN obj_description(c.oid, 'pg_class') = ? ` +
		`THEN '' ELSE getdatabaseencoding()::text END ELSE '' END
		FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace ` +
		`WHERE nspname = current_schema() AND relkind IN ('r', 'p')`
	var name, encoding, unconverted string
	err = t.query(query, args{convertedMark}, args{&name, &encoding}, func() error {
		names, unconverted = append(names, name), unconverted+encoding
		return nil
	})
	if err == nil && unconverted != "" {
		err = t.exec("SELECT set_config('client_encoding', ?, true)", unconverted)
	}
	return names, err
}

func (postgres) rewrite(query string) string {
	if strings.HasPrefix(query, "BEGIN") { // which has no parameter, and may have a ? in the search path
		return query
	}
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
	const lockNotAvailable, untranslatable = "55P03", "22P05"
	switch refusal, _ := errors.AsType[*pgconn.PgError](err); {
	case refusal != nil && refusal.Code == lockNotAvailable:
		return busy(p)
	case refusal != nil && refusal.Code == untranslatable:
		return fault.Invalidf("the database cannot hold this text: %s", refusal.Message).
			WithHint("Nothing was written. Spell it another way, or move the store to a UTF-8 database.")
	}
	return fault.New(fault.Unavailable, "cannot use the store at %s: %v", p, err).
		WithPublic("its database failed or did not answer").
		WithHint("Nothing was written. Check the URL, that the database is running, and the user's rights in it.")
}

// isBrokenConnection reports whether a statement failed only because its connection had died.
func isBrokenConnection(err error) bool {
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		return refusal.SeverityUnlocalized == "FATAL"
	}
	_, isNetwork := errors.AsType[*net.OpError](err)
	return isNetwork || errors.Is(err, driver.ErrBadConn) || errors.Is(err, io.ErrUnexpectedEOF) ||
		errors.Is(err, io.EOF) || errors.Is(err, pgconn.ErrConnClosed)
}

// databaseWatcher reads the store's fingerprint, in one round trip.
type databaseWatcher struct {
	store    *Store
	settings string
}

func (p postgres) watch(s *Store) watcher { return databaseWatcher{s, p.settings} }

func (databaseWatcher) close() {}

func (w databaseWatcher) poll(ctx context.Context, known fingerprint) (changeStatus, error) {
	var found fingerprint
	t := &tx{ctx: ctx, engine: w.store.engine}
	err := w.store.connect(t, func() error {
		ctx, _, done := t.statementContext()
		return done(t.conn.Raw(func(conn any) error {
			// Several statements in one message are one transaction, which the settings last for.
			results, err := conn.(*stdlib.Conn).Conn().PgConn().Exec(ctx, w.settings+fingerprintQuery).ReadAll()
			if err == nil && len(results[len(results)-1].Rows) == 1 {
				found = fingerprint(results[len(results)-1].Rows[0][0])
			}
			return err
		}))
	})
	const noSuchTableOrColumn = "42"
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && strings.HasPrefix(refusal.Code, noSuchTableOrColumn) {
		return maybeChanged, nil // reading the store properly says what is wrong with it
	}
	if err != nil {
		return maybeChanged, w.store.explain(ctx, err)
	}
	t.end(true)
	if found != known {
		return maybeChanged, nil
	}
	return unchanged, nil
}
