package view_test

import (
	"path/filepath"
	"testing"
	"time"

	"permctl/internal/audit/review"
	"permctl/internal/dev/scenes"
	"permctl/internal/dev/teamtest"
	"permctl/internal/explain"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/store"
)

func TestAccessThatCameAndWent(t *testing.T) {
	clock := teamtest.NewClock()
	s := teamtest.Must(store.OpenFile(filepath.Join(t.TempDir(), "s.db"), store.Options{Clock: clock.Now}))(t)
	t.Cleanup(func() { _ = s.Close() })
	commit := func(e edit.Edit, reason string) {
		teamtest.Must(s.Commit(t.Context(), backend.Request{Edit: e, Actor: "alice", Reason: reason}))(t)
		clock.Set(clock.Now().Add(24 * time.Hour))
	}
	commit(edit.Apply{Team: teamtest.Sample(t).Team}, "")
	commit(teamtest.Set("contractor", "live-datasource+=U", "shop", teamtest.For(4*time.Hour)), "Mend the orders")
	commit(teamtest.Set("contractor", "live-datasource+=CUD export=on", "shop", teamtest.Days(5, 6)), "Move the data")
	commit(teamtest.Set("finance", "export=on", "sandbox", edit.Term{}), "Yearly accounts")
	commit(edit.RemoveMembers{Members: []rbac.MemberRef{"ci", "dev", "ops"}}, "")
	commit(edit.DeleteWorkspace{Name: "sandbox"}, "")
	now := teamtest.Must(s.Load(t.Context(), rbac.Everything(), backend.Moment{}))(t)
	since := backend.Moment{Revision: new(rbac.Revision(1))}
	r := teamtest.Must(review.Source{Backend: s, Team: now}.Review(t.Context(), since, nil))(t)
	contractor := teamtest.Must(now.Member("contractor"))(t)
	shop := teamtest.Must(now.Workspace("shop"))(t)
	changes := teamtest.Must(explain.ReadAccessChanges(t.Context(), s, now, contractor, shop.ID, since))(t)

	g := scenes.NewGolden(t, "tables_had")
	g.Show("a review", func(_ *scenes.Story, p *ui.Printer) error { return view.Review(p, r) }, ui.Table)
	g.Show("one member over time", func(_ *scenes.Story, p *ui.Printer) error { return view.DiffSince(p, changes) }, ui.Table)
}
