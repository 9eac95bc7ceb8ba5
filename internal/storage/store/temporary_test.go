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
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"permctl/internal/base/lists"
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

// values writes what an undo must put back: the stored values, and the dates that they stand for at a time.
func values(t *testing.T, s *rbac.State, at time.Time) string {
	t.Helper()
	snap := s.Stored().Snapshot()
	dates := lists.Map(snap.Members, func(m *rbac.Member) rbac.Dates {
		if d := m.Dates(at); !d.HasEnded() {
			return d
		}
		return rbac.Dates{Role: rbac.Suspended}
	})
	snap.Members = lists.Map(snap.Members, func(m *rbac.Member) *rbac.Member {
		m = m.Clone()
		m.Marks = rbac.Marks{}
		return m
	})
	snap.FreezeSteps = nil
	return fmt.Sprint(stored(t, teamtest.Must(rbac.NewStored(snap))(t).At(at), rbac.Everything()), dates)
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
				got, want := values(t, h.whole(), h.clock.Now()), values(t, before, h.clock.Now())
				if undone.Add(1); got != want {
					t.Fatalf("undo of %+v leaves:\n%s\nwant:\n%s", outcome.Changes, got, want)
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

// A client works out its previews from the copy in memory, so that copy needs the marks and the freezes too.
func TestAMirrorGivesThePreviewsThatTheStoreDoes(t *testing.T) {
	onEachEngine(t, 3, func(t *testing.T, g teamtest.Generator, h *history) {
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		mirror := h.Mirror(ctx, func(err error) { t.Error(err) })
		freeze := teamtest.Set("", "live-datasource-=CUD", "", teamtest.For(2*time.Hour))
		freeze.Selection, freeze.Workspaces, freeze.AllWorkspaces = edit.Selection{AllMembers: true}, nil, true
		teamtest.Must(h.commit(freeze))(t)
		for range teamtest.Scaled(60) {
			var s *rbac.State
			for ; s == nil; time.Sleep(time.Millisecond) {
				s = teamtest.Must(mirror.Current(ctx))(t).State()
			}
			whole := h.whole().Stored()
			next := teamtest.Pick[edit.Edit](g, g.Edit(), g.Timed(whole.Time), edit.Undo{Revision: whole.Revision})
			for _, e := range []edit.Edit{next, edit.CreateWorkspace{Name: "later"}} {
				got, _ := edit.Run(s.Stored(), e, backend.Past(ctx, h))
				want, _ := edit.Run(whole, e, backend.Past(ctx, h))
				if !reflect.DeepEqual(got.Outcome, want.Outcome) {
					t.Fatalf("%#v\nin memory: %+v\nin the store: %+v", e, got.Outcome, want.Outcome)
				}
			}
			_, _ = h.commit(next)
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
