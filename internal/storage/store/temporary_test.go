package store_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/remote/api"
	"permctl/internal/remote/server"
	"permctl/internal/storage/backend"
)

// stored writes a state with its temporary values, but not its time or revision.
func stored(t *testing.T, s *rbac.State, scope rbac.Scope) string {
	t.Helper()
	state := api.NewState(s.Stored().SnapshotOf(scope))
	state.Time, state.Revision, state.NextID, state.Admins = time.Time{}, 0, 0, 0
	return string(teamtest.Must(json.Marshal(state))(t))
}

// Each commit is also held to its preview.
func TestTemporaryValuesAreKeptAndUndoneAndSeenInThePast(t *testing.T) {
	var undone atomic.Int64
	t.Cleanup(func() {
		if undone.Load() < int64(teamtest.Scaled(10)) {
			t.Errorf("only %d temporary writes were undone", undone.Load())
		}
	})
	onEachEngine(t, 4, func(t *testing.T, g teamtest.Generator, h *history) {
		var states []*rbac.State
		for range 70 {
			before := h.whole()
			outcome, err := h.commit(teamtest.Pick(g, g.Edit(), g.Timed(h.clock.Now())))
			if err != nil || len(outcome.Changes) == 0 {
				continue
			}
			now := h.whole()
			if states = append(states, now); h.load(rbac.Only(g.Member()), backend.Moment{}).Stored().Snapshot().Admins != now.Stored().Snapshot().Admins {
				t.Fatal("a scoped load counts other Admins")
			}
			if !g.Chance(3) || !slices.ContainsFunc(outcome.Changes, func(c rbac.Change) bool { return c.Kind == rbac.KindTemporary }) {
				continue
			}
			if _, err := h.commit(edit.Undo{Revision: outcome.Revision}); err == nil {
				if undone.Add(1); stored(t, h.whole(), rbac.Everything()) != stored(t, before, rbac.Everything()) {
					t.Fatalf("undo of %+v leaves something else", outcome.Changes)
				}
			}
		}
		for _, want := range states {
			for _, scope := range []rbac.Scope{rbac.Everything(), rbac.Only(g.Member()), rbac.EveryoneIn(""), rbac.EveryoneIn(g.Workspace())} {
				if got := h.load(scope, backend.Moment{Revision: &want.Revision}); stored(t, got, scope) != stored(t, want, scope) || !got.Time.Equal(want.Time) {
					t.Fatalf("%+v at revision %d, %s:\n%s\nwant:\n%s", scope, want.Revision, got.Time, stored(t, got, scope), stored(t, want, scope))
				}
			}
		}
	})
}

func TestAServersVeryNextAnswerAfterAnEndIsTheNewOne(t *testing.T) {
	var turned atomic.Int64
	t.Cleanup(func() {
		if turned.Load() < int64(teamtest.Scaled(10)) {
			t.Errorf("only %d answers turned", turned.Load())
		}
	})
	onEachEngine(t, 4, func(t *testing.T, g teamtest.Generator, h *history) {
		for range 30 {
			_, _ = h.commit(g.Timed(h.clock.Now()))
		}
		_, _ = h.commit(edit.Invite{Emails: []rbac.Email{"asker@example.com"}, Role: "Billing"})
		token := teamtest.Must(h.CreateToken(t.Context(), backend.TokenRequest{Member: "asker", Scope: backend.ReadScope}))(t).Secret
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		handler := server.NewHandler(ctx, h.Store, slog.New(slog.DiscardHandler))
		get := func(target string) string {
			req, reply := httptest.NewRequestWithContext(ctx, http.MethodGet, target, nil), httptest.NewRecorder()
			req.Header.Set("Authorization", "Bearer "+string(token))
			handler.ServeHTTP(reply, req)
			return reply.Body.String()
		}
		for n := 0; n < 10_000 && strings.Contains(get("/metrics"), `from="memory"} 0`); n++ {
			get("/v1/can?member=asker&question=cluster.list")
			time.Sleep(time.Millisecond)
		}
		team := h.whole().Stored()
		for _, end := range slices.DeleteFunc(team.Times(), team.Time.After) {
			for n, s := 0, team.At(end.Add(-time.Microsecond)); n < 300; n++ {
				q := g.Question(s)
				if q.Via, q.Datasource = "", ""; s.Allows(q) == teamtest.AllowsAt(s, q, end) {
					continue
				}
				query := url.Values{"member": {string(q.Member.Email)}, "question": {q.Topic.String()}, "workspace": {string(q.Place.Name().Workspace)}, "tenant": {string(q.Place.Name().Tenant)}}
				maps.DeleteFunc(query, func(_ string, values []string) bool { return values[0] == "" })
				for _, at := range []time.Time{s.Time, end} {
					h.clock.Set(at)
					if reply := get("/v1/can?" + query.Encode()); !strings.Contains(reply, fmt.Sprint(`"allowed": `, teamtest.AllowsAt(s, q, at))) {
						t.Fatalf("at %s: %s", at, reply)
					}
				}
				turned.Add(1)
			}
		}
	})
}
