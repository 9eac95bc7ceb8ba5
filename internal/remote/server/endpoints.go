package server

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/remote/api"
	"permctl/internal/storage/backend"
)

const maxSubjects = 10_000

func (h *Handler) endpoints() map[api.Route]endpoint {
	return map[api.Route]endpoint{
		api.HealthRoute:      func(*call) (any, error) { return rawReply{"text/plain", "ok\n"}, nil },
		api.OpenAPIRoute:     func(*call) (any, error) { return rawReply{"application/yaml", api.OpenAPI}, nil },
		api.ReadyRoute:       h.ready,
		api.MetricsRoute:     h.signedIn(h.serveMetrics),
		api.WhoamiRoute:      h.signedIn(func(c *call) (any, error) { return api.Token(c.token), nil }),
		api.CanRoute:         h.signedIn(h.can),
		api.StateRoute:       h.signedIn(h.state),
		api.HistoryRoute:     h.signedIn(h.history),
		api.EventsRoute:      h.signedIn(events),
		api.CommitRoute:      h.signedIn(commit),
		api.ListTokensRoute:  h.signedIn(listTokens),
		api.CreateTokenRoute: h.signedIn(h.createToken),
		api.RevokeTokenRoute: h.signedIn(h.revokeToken),
		api.CountTokensRoute: h.signedIn(countTokens),
		api.LastMarkRoute:    h.signedIn(lastMark),
		api.AddMarkRoute:     h.signedIn(addMark),
	}
}

// Routes lists what the handler serves.
func (h *Handler) Routes() []api.Route { return slices.Sorted(maps.Keys(h.endpoints())) }

// ready reads the store itself, and not the copy in memory.
func (h *Handler) ready(c *call) (any, error) {
	const wait = 3 * time.Second
	ctx, cancel := context.WithTimeout(c.Context(), wait)
	defer cancel()
	view, err := h.mirror.Current(ctx)
	if err == nil {
		err = view.Err()
	}
	if err == nil {
		_, err = h.store.Load(ctx, rbac.Only(), backend.Moment{})
	}
	if errors.Is(err, context.DeadlineExceeded) {
		const cause = "it is locked, or did not answer in time"
		err = fault.New(fault.Unavailable, "the store is not ready: %s", cause).WithPublic(cause)
	}
	return rawReply{"text/plain", "ok\n"}, err
}

// currentState returns a state that covers at least the scope. It returns the whole team from memory or, while the team
// is still loading, reads the scope from the store.
func (h *Handler) currentState(c *call, scope rbac.Scope) (*rbac.State, error) {
	if s := c.view.State(); s != nil {
		h.metrics.fromMemory.Add(1)
		return s, nil
	}
	h.metrics.fromStore.Add(1)
	return c.store.Load(c.Context(), scope, backend.Moment{})
}

func (h *Handler) state(c *call) (any, error) {
	req, err := readBody[api.StateRequest](c, api.MaxRequest)
	if err != nil {
		return nil, err
	}
	if rbac.Only(req.Scope.Members...).Everyone {
		req.Scope.Everyone, req.Scope.Members = true, nil
	}
	if req.IsHeavy() {
		if err := h.heavyReads.enter(c); err != nil {
			return nil, err
		}
	}
	var s *rbac.State
	scope, at := rbac.Scope(req.Scope), backend.Moment(req.At)
	if at.IsNow() {
		s, err = h.currentState(c, scope)
	} else {
		s, err = c.store.Load(c.Context(), scope, at)
	}
	if err != nil {
		return nil, err
	}
	return api.LevelOf(c.Header).Snapshot(s.Stored().SnapshotOf(scope))
}

func (h *Handler) history(c *call) (any, error) {
	q, err := readBody[api.Query](c, api.MaxRequest)
	if err != nil {
		return nil, err
	}
	if len(q.Subjects) > maxSubjects {
		return nil, fault.Invalidf("the query is past the limit of %d subjects", maxSubjects)
	}
	if q.IsHeavy() {
		if err := h.heavyReads.enter(c); err != nil {
			return nil, err
		}
	}
	entries, err := c.store.History(c.Context(), backend.Query(q))
	if err != nil {
		return nil, err
	}
	return api.LevelOf(c.Header).History(entries, q)
}

func events(c *call) (any, error) {
	q, err := readBody[backend.EventQuery](c, api.MaxRequest)
	if err != nil {
		return nil, err
	}
	found, err := c.store.Events(c.Context(), q)
	return append([]backend.Event{}, found...), err
}

func commit(c *call) (any, error) {
	// The store checks this again, inside the transaction. Checking here avoids reading a large body for nothing.
	if c.token.Scope != backend.WriteScope {
		return nil, c.token.CheckMayWrite()
	}
	wire, err := readBody[api.CommitRequest](c, api.MaxCommit)
	if err != nil {
		return nil, err
	}
	req := backend.Request{Reason: wire.Reason, IfRevision: wire.IfRevision, Review: wire.Review}
	if req.Edit, err = edit.Decode(wire.Kind, wire.Edit); err != nil {
		return nil, err
	}
	level := api.LevelOf(c.Header)
	req.Edit, req.HasOlderPreview = level.Edit(req.Edit), level.HasOlderPreview(wire)
	if wire.RequestID != "" {
		// Only the same edit from the same token is a repeat.
		same := fmt.Appendf(nil, "%s %q %s %s", c.token.ID, wire.RequestID, wire.Kind, wire.Edit)
		req.ID = backend.RequestID(fmt.Sprintf("%x", sha256.Sum256(same)))
	}
	outcome, err := c.store.Commit(c.Context(), req)
	return level.CommitReply(outcome), err
}

func lastMark(c *call) (any, error) {
	mark, err := c.store.LastMark(c.Context())
	return api.LastMark{Mark: (*api.Mark)(mark)}, err
}

func addMark(c *call) (any, error) {
	at, err := readBody[api.Moment](c, api.MaxRequest)
	if err != nil {
		return nil, err
	}
	mark, err := c.store.AddMark(c.Context(), backend.Moment(at), "")
	return api.Mark(mark), err
}
