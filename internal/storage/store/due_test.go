package store_test

import (
	"context"
	"database/sql"
	"path/filepath"
	"reflect"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
	timeline "permctl/internal/storage/history"
	"permctl/internal/storage/store"
)

// neverNarrows is a backend that passes over a query's due period, as an older server does.
type neverNarrows struct{ backend.Backend }

func (b neverNarrows) History(ctx context.Context, q backend.Query) ([]rbac.Entry, error) {
	q.DueSince, q.DueUntil = time.Time{}, time.Time{}
	return b.Backend.History(ctx, q)
}

func TestATimelineIsTheSameWithAndWithoutTheDueTimes(t *testing.T) {
	onEachEngine(t, 4, func(t *testing.T, g teamtest.Generator, h *history) {
		for range 40 {
			_, _ = h.commit(teamtest.Pick(g, g.Edit(), g.Timed(h.clock.Now()), g.Timed(h.clock.Now())))
		}
		team := h.whole()
		times := g.SomeTimes(team.Stored(), 6)
		for _, now := range times {
			q := timeline.LogQuery{Query: backend.Query{
				To: team.Revision, Limit: g.IntN(8), Since: teamtest.Pick(g, time.Time{}, now, teamtest.Pick(g, times...)),
			}}
			got := teamtest.Must(timeline.Timeline(t.Context(), h, h, q, now))(t)
			want := teamtest.Must(timeline.Timeline(t.Context(), neverNarrows{h}, h, q, now))(t)
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("%+v at %s:\n%+v\nwant:\n%+v", q, now, got, want)
			}
		}
	})
}

func TestOnlyTheValuesThatAreDueAreReadWhicheverReleaseWroteThem(t *testing.T) {
	path, clock := filepath.Join(t.TempDir(), "s.db"), teamtest.NewClock()
	s := teamtest.Must(store.OpenFile(path, store.Options{Clock: clock.Now}))(t)
	defer s.Close()
	commit := func(e edit.Edit) { teamtest.Must(s.Commit(t.Context(), backend.Request{Edit: e, Actor: "ops"}))(t) }
	end := clock.Now().Add(time.Hour)
	check := func(when string, want ...rbac.Revision) {
		t.Helper()
		var got []rbac.Revision
		q := backend.Query{Kind: rbac.KindTemporary, DueSince: end, DueUntil: end}
		for _, e := range teamtest.Must(s.History(t.Context(), q))(t) {
			got = append(got, e.Revision)
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got the revisions %v, want %v", when, got, want)
		}
	}
	commit(edit.Apply{Team: teamtest.Sample(t).Team})
	commit(teamtest.Assign("Readonly", "finance", teamtest.For(24*time.Hour)))
	commit(teamtest.Assign("Readonly", "dev", teamtest.For(time.Hour)))
	commit(teamtest.Assign("Readonly", "support", teamtest.For(24*time.Hour)))
	check("as this release wrote them", 3)

	db := teamtest.Must(sql.Open("sqlite", path))(t)
	defer db.Close()
	teamtest.Must(db.ExecContext(t.Context(), "DELETE FROM due_times WHERE revision > 2"))(t)
	check("as if an earlier release wrote the last two", 4, 3)
	commit(teamtest.Assign("Billing", "contractor", edit.Term{}))
	check("after the next write", 3)
}
