package history_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/history"
	"permctl/internal/storage/store"
)

// past is a store whose revision 1 is the sample team. Each revision comes a minute after the last.
type past struct {
	*store.Store
	t     *testing.T
	clock *teamtest.Clock
}

func newPast(t *testing.T) past {
	t.Helper()
	clock := teamtest.NewClock()
	p := past{teamtest.Must(store.OpenFile(filepath.Join(t.TempDir(), "s.db"), store.Options{Clock: clock.Now}))(t), t, clock}
	t.Cleanup(func() { _ = p.Close() })
	p.commit("owner@example.com", edit.Apply{Team: teamtest.Sample(t).Team})
	return p
}

func (p past) wait(length time.Duration) { p.clock.Set(p.clock.Now().Add(length)) }

func (p past) commit(actor rbac.Actor, e edit.Edit) edit.Outcome {
	p.t.Helper()
	p.wait(time.Minute)
	return teamtest.Must(p.Commit(p.t.Context(), backend.Request{Edit: e, Actor: actor}))(p.t)
}

func (p past) team() *rbac.State {
	return teamtest.Must(p.Load(p.t.Context(), rbac.Everything(), backend.Moment{}))(p.t)
}

func TestWhatATimelinePicks(t *testing.T) {
	p := newPast(t)
	p.commit("ops@example.com", teamtest.Set("dev", "content=R files=R", "shop", teamtest.For(time.Hour)))
	later := teamtest.For(24 * time.Hour)
	later.Starting = new(p.clock.Now().Add(10 * time.Minute))
	p.commit("owner@example.com", teamtest.Assign("Readonly", "finance", later))
	p.wait(time.Minute)
	token := backend.TokenRequest{Member: "ci", Scope: backend.ReadScope, Actor: "ops@example.com"}
	teamtest.Must(p.CreateToken(t.Context(), token))(t)
	p.wait(2 * time.Hour)
	about := func(member rbac.MemberRef) backend.Query {
		return backend.Query{Subjects: []rbac.ID{teamtest.Must(p.team().Member(member))(t).ID}}
	}
	shop := teamtest.Must(p.team().Workspace("shop"))(t).ID
	for _, c := range []struct {
		query history.LogQuery
		want  string
	}{
		{history.LogQuery{}, "end 2, start 3, token 0, revision 3, revision 2, revision 1"},
		{history.LogQuery{Query: backend.Query{Limit: 2}}, "end 2, start 3"},
		{history.LogQuery{Query: backend.Query{From: 3}}, "end 2, start 3, token 0, revision 3"},
		{history.LogQuery{Query: backend.Query{From: 4}}, "end 2, start 3, token 0"},
		{history.LogQuery{Query: backend.Query{Workspace: shop}}, "end 2, revision 2, revision 1"},
		{history.LogQuery{Query: about("ci")}, "token 0, revision 1"},
		{history.LogQuery{Query: about("finance")}, "start 3, revision 3, revision 1"},
		{history.LogQuery{Actor: "ops"}, "end 2, token 0, revision 2"},
	} {
		c.query.To = 3
		items := teamtest.Must(history.Timeline(t.Context(), p, p, c.query, p.clock.Now()))(t)
		words := lists.Map(items, func(i history.Item) string { return fmt.Sprintf("%s %d", i.Kind, i.Revision) })
		if got := strings.Join(words, ", "); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.query, got, c.want)
		}
	}
	lastByOps := history.LogQuery{Query: backend.Query{Limit: 1}, Actor: "ops"}
	if got := teamtest.Must(history.Log(t.Context(), p, lastByOps))(t); len(got) != 1 || got[0].Revision != 2 {
		t.Errorf("the limit must count only the actor's revisions, and got %+v", got)
	}
}

func TestAWriteThatBringsALeaverBackSaysWhenTheyLeft(t *testing.T) {
	p := newPast(t)
	assign := func(role rbac.Name, member rbac.MemberRef) edit.Edit {
		return teamtest.Assign(role, member, edit.Term{})
	}
	invite := func(email rbac.Email) edit.Edit { return edit.Invite{Emails: []rbac.Email{email}, Role: "Billing"} }
	for _, c := range []struct {
		edit edit.Edit
		want string
	}{
		{assign("Suspended", "dev"), ""},
		{assign("Billing", "dev"), "suspended by ops on 2027-01-01 00:02 UTC, in revision 2"},
		{assign("Readonly", "dev"), ""},
		{assign("Suspended", "dev"), ""},
		{assign("Billing", "dev"), "suspended by ops on 2027-01-01 00:05 UTC, in revision 5"},
		{edit.RemoveMembers{Members: []rbac.MemberRef{"finance"}}, ""},
		{invite("Finance@example.com"), "removed by ops on 2027-01-01 00:07 UTC, in revision 7"},
		{invite("new@example.com"), ""},
		{assign("Billing", "on-leave"), "added as Suspended by owner@example.com on 2027-01-01 00:01 UTC, in revision 1"},
		{edit.SetMember{Member: "support", Until: edit.On(p.clock.Now().Add(time.Hour))}, ""},
		{assign("Suspended", "support"), ""},
		{assign("Billing", "support"), "suspended by ops on 2027-01-01 00:12 UTC, in revision 12"},
		{edit.SetMember{Member: "support", Until: edit.On(p.clock.Now().Add(14 * time.Minute))}, ""},
		{assign("Billing", "support"), "Suspended since their end on 2027-01-01 00:15 UTC"},
	} {
		remarks := teamtest.Must(history.Comebacks(t.Context(), p, p.commit("ops", c.edit)))(t)
		if got := strings.Join(lists.Map(remarks, func(r edit.Remark) string { return r.Text }), "\n"); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.edit, got, c.want)
		}
	}
}

func TestANameThatIsGoneMeansTheLastWhoHadIt(t *testing.T) {
	p := newPast(t)
	remove := edit.RemoveMembers{Members: []rbac.MemberRef{"finance"}}
	p.commit("ops", remove)
	p.commit("ops", edit.Invite{Emails: []rbac.Email{"finance@example.com"}, Role: "Billing"})
	second := teamtest.Must(p.team().Member("finance"))(t).ID
	p.commit("ops", remove)
	for _, name := range []rbac.MemberRef{"finance", "FINANCE@example.com"} {
		if got, err := history.MemberID(t.Context(), p, p.team(), name); got != second || err != nil {
			t.Errorf("%s: got %d, %v, want %d", name, got, err, second)
		}
	}
	if _, err := history.WorkspaceID(t.Context(), p, p.team(), "finance"); !fault.Is(err, fault.NotFound) {
		t.Errorf("a member's name as a workspace: got %v", err)
	}
}
