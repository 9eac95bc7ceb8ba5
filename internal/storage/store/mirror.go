package store

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// Mirror keeps a store's team and tokens in memory for a server, and is never stale: each
// caller gets a view that was checked against the store after they asked. Callers that wait together share one check.
type Mirror struct {
	store  *Store
	failed func(error) // is called when the team cannot be loaded

	mu      sync.Mutex
	waiting *freshnessCheck // the next check to start, or nil

	wake   chan struct{} // there is a check waiting
	toLoad chan *View    // holds the newest view that lacks its team
}

// freshnessCheck is one comparison of the mirror with the store. All the callers who wait for it share its result.
type freshnessCheck struct {
	done chan struct{}
	view *View
	err  error
}

// View is the store as it was at a freshness check, or later.
type View struct {
	fingerprint fingerprint
	revision    rbac.Revision
	tokens      map[tokenHash]storedToken
	clock       func() time.Time

	loaded atomic.Pointer[loadedTeam] // nil while the team loads
}

// fingerprint differs whenever the team or the tokens do. It has the revision's
// time as well as its number, which a restored store may use again.
type fingerprint string

const fingerprintQuery = `SELECT format || ' ' || revision || ' ' || next_id
	|| ' ' || coalesce((SELECT made_at FROM revisions WHERE revision = permctl.revision), 0)
	|| ' ' || (SELECT count(*) || ' ' || ` +
	`coalesce(sum(created_at % 1000000007 + (revoked_at + expires_at) % 999999937), 0) FROM tokens)
	FROM permctl`

// watcher tells cheaply whether the store has changed.
type watcher interface {
	poll(ctx context.Context, known fingerprint) (changeStatus, error)
	close()
}

type changeStatus int

const (
	unchanged    changeStatus = iota
	maybeChanged              // the fingerprint decides
	written                   // something was written, whatever the fingerprint says
)

// Mirror starts a mirror, which lasts until the context ends.
func (s *Store) Mirror(ctx context.Context, failed func(error)) *Mirror {
	m := &Mirror{store: s, failed: failed, wake: make(chan struct{}, 1), toLoad: make(chan *View, 1)}
	go m.runChecks(ctx)
	go m.runLoads(ctx)
	m.joinNextCheck() // so that the team starts to load before the first request
	return m
}

// Current returns a view that is at least as new as this call.
func (m *Mirror) Current(ctx context.Context) (*View, error) {
	c := m.joinNextCheck()
	select {
	case <-c.done:
		return c.view, c.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// joinNextCheck returns a check that has not started yet. A check that is under way may have read the store already.
func (m *Mirror) joinNextCheck() *freshnessCheck {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.waiting == nil {
		m.waiting = &freshnessCheck{done: make(chan struct{})}
		m.wake <- struct{}{}
	}
	return m.waiting
}

func (m *Mirror) takeWaitingCheck() *freshnessCheck {
	m.mu.Lock()
	defer m.mu.Unlock()
	c := m.waiting
	m.waiting = nil
	return c
}

func (m *Mirror) runChecks(ctx context.Context) {
	w := m.store.engine.watch(m.store)
	defer w.close()
	var view *View
	for {
		select {
		case <-m.wake:
		case <-ctx.Done():
			return
		}
		c, started := m.takeWaitingCheck(), time.Now()
		view, c.err = m.renew(ctx, w, view)
		c.view = view
		close(c.done)
		if c.err != nil && time.Since(started) >= lockWait {
			m.failWaiting(c.err)
		}
	}
}

// failWaiting passes the error of a check that timed out to the callers who arrived during that check. They would
// otherwise wait just as long again.
func (m *Mirror) failWaiting(err error) {
	select {
	case <-m.wake:
		c := m.takeWaitingCheck()
		c.err = err
		close(c.done)
	default:
	}
}

// renew returns the known view if the store has not changed, and otherwise a new view. It returns no view with an
// error.
func (m *Mirror) renew(ctx context.Context, w watcher, known *View) (*View, error) {
	const retryWait = 5 * time.Second
	var knownFingerprint fingerprint
	if known != nil {
		knownFingerprint = known.fingerprint
	}
	status, err := w.poll(ctx, knownFingerprint)
	if err != nil {
		return nil, err
	}
	if known != nil && known.Err() != nil && time.Since(known.loaded.Load().tried) > retryWait {
		known = nil
	}
	if known != nil && status == unchanged {
		return known, nil
	}
	view := &View{tokens: map[tokenHash]storedToken{}, clock: m.store.options.Clock}
	if err := m.store.read(ctx, view.fill); err != nil {
		return nil, err
	}
	if known != nil && status == maybeChanged && view.fingerprint == knownFingerprint {
		return known, nil
	}
	select {
	case <-m.toLoad: // drop the older view, which is out of date
	default:
	}
	m.toLoad <- view
	return view, nil
}

func (v *View) fill(t *tx) error {
	tokens, err := t.tokens("")
	if err != nil {
		return err
	}
	for _, token := range tokens {
		v.tokens[token.hash] = token
	}
	v.revision = t.revision
	return t.query(fingerprintQuery, nil, args{&v.fingerprint}, nil)
}

func (m *Mirror) runLoads(ctx context.Context) {
	last := &loadedTeam{}
	for {
		select {
		case view := <-m.toLoad:
			next := &loadedTeam{tried: time.Now()}
			next.err = m.store.read(ctx, func(t *tx) error { return next.load(t, last) })
			if next.err != nil {
				next.state = nil
			}
			if next.state == nil || next.state.Revision == view.revision { // else the next check makes a newer view
				view.loaded.Store(next)
			}
			if next.err != nil && ctx.Err() == nil {
				m.failed(next.err)
			}
			last = next
		case <-ctx.Done():
			return
		}
	}
}

// Revision returns the store's revision.
func (v *View) Revision() rbac.Revision { return v.revision }

// State returns the whole team as it is in force now, or nil if it is not in memory yet.
func (v *View) State() *rbac.State {
	if loaded := v.loaded.Load(); loaded != nil && loaded.state != nil {
		return loaded.at(v.clock())
	}
	return nil
}

// Err returns why the team could not be loaded, or nil.
func (v *View) Err() error {
	if loaded := v.loaded.Load(); loaded != nil {
		return loaded.err
	}
	return nil
}

// Authenticate returns the token that a secret belongs to, if that works now.
func (v *View) Authenticate(secret backend.Secret) (backend.Token, error) {
	token, known := v.tokens[hash(secret)]
	if !known {
		return backend.Token{}, unknownToken()
	}
	return token.signIn(v.clock())
}
