// Package store keeps a team, its history and its tokens in SQLite or PostgreSQL.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// lockWait is how long a writer waits for its turn.
const lockWait = 30 * time.Second

// maxConnections matters only to a server.
const maxConnections = 16

// errNoStore means that nothing has been written to the file or database yet.
var errNoStore = errors.New("no store")

// Options say how a store is used.
type Options struct {
	// MissingIsEmpty lets reads see an empty team instead of failing.
	MissingIsEmpty bool
	// MakeFolder lets the first write make the folder of a SQLite file too.
	MakeFolder bool
	// LongLived is for a server, under which a SQLite file may be replaced. Each transaction then opens the file anew.
	LongLived bool
	// Clock stands in for time.Now.
	Clock func() time.Time
}

// Store is a SQL backend. It is safe for concurrent use.
type Store struct {
	db        *sql.DB
	engine    engine
	options   Options
	caller    *backend.Secret // see As
	writeLock chan struct{}   // lets this process's writers queue, rather than poll the database
}

// engine is all that differs between SQLite and PostgreSQL.
type engine interface {
	fmt.Stringer // the store's location, without secrets

	// exists is false only if there is no store, so that a connection is sure to fail.
	exists() bool
	// create makes an empty store, if exists is false.
	create(ctx context.Context) error
	// check refuses a store that a connection would harm.
	check() error
	// close releases what the engine holds, once the connections are closed.
	close()

	begin(t *tx, write bool) error
	commit(t *tx, write bool) error
	tables(t *tx) ([]string, error)
	// markAsStore marks a database, whose tables were just made, as a store.
	markAsStore(t *tx) error

	// rewrite turns the shared SQL, with ? for parameters, into the engine's own.
	rewrite(query string) string
	// explain words one of the driver's errors for the user.
	explain(err error) error

	// isRemote is true if statements cross a network. They can then hang, and connections can die while idle.
	isRemote() bool
	// watch returns a way to tell cheaply that the store has not changed.
	watch(s *Store) watcher
}

func newStore(db *sql.DB, e engine, options Options) *Store {
	db.SetMaxOpenConns(maxConnections)
	db.SetMaxIdleConns(maxConnections)
	if options.LongLived && !e.isRemote() {
		db.SetMaxIdleConns(0)
	}
	if options.Clock == nil {
		options.Clock = time.Now
	}
	return &Store{db: db, engine: e, options: options, writeLock: make(chan struct{}, 1)}
}

// Close releases the store's connections.
func (s *Store) Close() error {
	defer s.engine.close()
	return s.db.Close()
}

// Load implements backend.Backend.
func (s *Store) Load(ctx context.Context, scope rbac.Scope, at backend.Moment) (state *rbac.State, err error) {
	err = s.read(ctx, func(t *tx) error {
		state, err = t.loadAt(scope, at)
		return err
	})
	if s.readsAsEmpty(err) {
		return rbac.Empty().At(s.options.Clock()), checkRevision(at, 0)
	}
	return state, err
}

// History implements backend.Backend.
func (s *Store) History(ctx context.Context, q backend.Query) (entries []rbac.Entry, err error) {
	err = s.read(ctx, func(t *tx) error {
		entries, err = t.history(q)
		return err
	})
	if s.readsAsEmpty(err) {
		return nil, nil
	}
	return entries, err
}

func (s *Store) readsAsEmpty(err error) bool {
	return s.options.MissingIsEmpty && errors.Is(err, errNoStore)
}

func (s *Store) missing() error {
	return errors.Join(errNoStore, fault.New(fault.Unavailable, "there is no store at %s", s.engine).
		WithHint("Check the location. The first write makes a store, for example:").
		WithCommand("member", "invite", "you@example.com", "--role", "Admin").WithPublic("it is gone"))
}

// read runs f on one snapshot. It neither migrates nor takes the write lock.
func (s *Store) read(ctx context.Context, f func(*tx) error) error {
	if !s.engine.exists() {
		return s.missing()
	}
	return s.transact(ctx, false, func(t *tx) error {
		if t.format == 0 {
			return s.missing()
		}
		return f(t)
	})
}

// write runs f under the write lock, and keeps all that it did or nothing. It may run f more than once.
func (s *Store) write(ctx context.Context, f func(*tx) error) error {
	select {
	case s.writeLock <- struct{}{}:
		defer func() { <-s.writeLock }()
	case <-time.After(lockWait):
		return busy(s.engine)
	case <-ctx.Done():
		return ctx.Err()
	}
	if s.caller != nil && !s.engine.exists() { // a server never makes a store
		return s.missing()
	}
	if err := s.engine.create(ctx); err != nil {
		return err
	}
	return s.transact(ctx, true, func(t *tx) error {
		if err := t.migrateTo(firstFormat); err != nil {
			return err
		}
		return f(t)
	})
}
