package server_test

import (
	"log/slog"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
	"permctl/internal/remote/client"
	"permctl/internal/remote/server"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/store"
)

// served is a store whose revision 1 is the sample team, behind a server, with a client that has the owner's token.
type served struct {
	t       *testing.T
	clock   *teamtest.Clock
	store   *store.Store
	handler *server.Handler
	secret  backend.Secret
	client  *client.Client
}

func newServed(t *testing.T) *served {
	t.Helper()
	s := &served{t: t, clock: teamtest.NewClock()}
	s.store = teamtest.Must(store.OpenFile(filepath.Join(t.TempDir(), "s.db"), store.Options{Clock: s.clock.Now}))(t)
	t.Cleanup(func() { _ = s.store.Close() })
	teamtest.Must(s.store.Commit(t.Context(), backend.Request{Edit: edit.Apply{Team: teamtest.Sample(t).Team}}))(t)
	s.secret = s.token("owner", backend.WriteScope).Secret
	s.handler = server.NewHandler(t.Context(), s.store, slog.New(slog.DiscardHandler))
	listener := httptest.NewServer(s.handler)
	t.Cleanup(listener.Close)
	s.client = teamtest.Must(client.New(client.Options{URL: listener.URL, Token: s.secret}))(t)
	return s
}

func (s *served) token(member rbac.MemberRef, scope backend.TokenScope) backend.IssuedToken {
	s.t.Helper()
	return teamtest.Must(s.store.CreateToken(s.t.Context(), backend.TokenRequest{Member: member, Scope: scope}))(s.t)
}

func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if got, want := teamtest.Dump(got), teamtest.Dump(want); got != want {
		t.Fatalf("%s\n got %s\nwant %s", what, got, want)
	}
}

// values returns what a team holds. It leaves out what a store does not give for the past, or keeps only while it
// matters: the next id, the marks and the steps of freezes. Those show in the outcomes of later writes.
func values(team *rbac.Stored) rbac.Snapshot {
	snapshot := team.Snapshot()
	snapshot.FreezeSteps, snapshot.NextID = nil, 0
	snapshot.Members = lists.Map(snapshot.Members, func(m *rbac.Member) *rbac.Member {
		m = m.Clone()
		m.Marks = rbac.Marks{}
		return m
	})
	return snapshot
}

func TestAMonthThroughAServerIsTheSameAsInMemory(t *testing.T) {
	ctx, s, memory := t.Context(), newServed(t), teamtest.MonthStory(t)
	var teams []*rbac.Stored
	for _, p := range teamtest.Month() {
		s.clock.Set(teamtest.Day(p.Day))
		req := backend.Request{Edit: p.Edit, Actor: "ignored", Reason: p.Name, IfRevision: new(memory.Team.Revision)}
		got, want := teamtest.Must(s.client.Commit(ctx, req))(t), memory.Play(p).Outcome
		want.Revision++
		same(t, p.Name, got, want)
		memory.History[0].Actor, memory.History[0].Reason = "owner@example.com", p.Name
		if got.Revision%4 != 0 { // loading the whole team is what takes the time
			continue
		}
		teams = append(teams, memory.Team)

		sent := teamtest.Must(s.client.Load(ctx, rbac.Everything(), backend.Moment{}))(t).Stored()
		stored := teamtest.Must(s.store.Load(ctx, rbac.Everything(), backend.Moment{}))(t).Stored()
		same(t, "the client's team after "+p.Name, sent.Snapshot(), stored.Snapshot())
		same(t, "the stored team after "+p.Name, values(stored.AsOf(memory.Team.Time)), values(memory.Team))
	}

	entries := teamtest.Must(s.client.History(ctx, backend.Query{Changes: true}))(t)
	same(t, "the number of revisions", len(entries), len(memory.History))
	for i, e := range entries {
		e.Time = e.Time.Truncate(time.Second) // a store sets the revisions of one instant a microsecond apart
		same(t, "revision "+e.Revision.String(), e, memory.History[i])
	}
	for _, want := range teams {
		got := teamtest.Must(s.client.Load(ctx, rbac.Everything(), backend.Moment{Revision: &want.Revision}))(t).Stored()
		same(t, "the team at revision "+want.Revision.String(), values(got.AsOf(want.Time)), values(want))
	}

	team := memory.Team
	for want, q := range map[string]backend.Query{
		"6 5 4":    {From: 4, To: 6},
		"28 27":    {Limit: 2},
		"28 27 26": {Since: teamtest.Day(22)},
		"5 1":      {Kind: rbac.KindRole},
		"22":       {Workspace: team.FindWorkspace("blog").ID},
		"24 20 1":  {Subjects: []rbac.ID{team.FindMember("finance@example.com").ID}},
	} {
		found := lists.Map(teamtest.Must(s.client.History(ctx, q))(t), func(e rbac.Entry) string {
			return e.Revision.String() + strings.Repeat(" change", len(e.Changes))
		})
		same(t, teamtest.Dump(q), strings.Join(found, " "), want)
	}
}

func TestTokensMarksAndReviewsReachTheClientWhole(t *testing.T) {
	ctx, s, owner := t.Context(), newServed(t), rbac.Actor("owner@example.com")
	team := teamtest.Must(s.store.Load(ctx, rbac.Everything(), backend.Moment{}))(t)
	ci, ownerID := team.FindMember("ci@example.com").ID, team.FindMember("owner@example.com").ID

	s.clock.Set(teamtest.Day(2))
	req := backend.TokenRequest{Member: "ci", Scope: backend.ReadScope, Name: "deploys", Lifetime: 10 * 24 * 60 * 60}
	issued := teamtest.Must(s.client.CreateToken(ctx, req))(t)
	token := backend.Token{
		ID: issued.ID, Member: "ci@example.com", Role: "Release Bot", Scope: backend.ReadScope, Name: "deploys",
		Created: teamtest.Day(2), Expires: new(teamtest.Day(12)), Status: backend.Active, CreatedBy: &owner,
	}
	same(t, "the new token", issued.Token, token)
	tokens := teamtest.Must(s.client.ListTokens(ctx))(t)
	same(t, "the list of tokens", tokens, []backend.Token{teamtest.Must(s.client.Whoami(ctx))(t), token})
	same(t, "the counts", teamtest.Must(s.client.CountTokens(ctx, []rbac.ID{ownerID, ci}))(t), []backend.TokenCount{
		{Member: "owner@example.com", Held: 1, Made: []backend.TokenMade{{ID: token.ID, Member: token.Member, Scope: token.Scope}}},
		{Member: "ci@example.com", Held: 1},
	})

	s.clock.Set(teamtest.Day(3))
	token.Status = backend.Revoked
	same(t, "the revoked token", teamtest.Must(s.client.RevokeToken(ctx, token.ID, "ignored"))(t), token)

	s.clock.Set(teamtest.Day(4))
	same(t, "no mark", teamtest.Must(s.client.LastMark(ctx))(t), nil)
	mark := backend.Mark{Revision: 1, Time: teamtest.Day(2), Actor: owner, Marked: teamtest.Day(4)}
	same(t, "the new mark", teamtest.Must(s.client.AddMark(ctx, backend.Moment{Revision: &mark.Revision, Time: &mark.Time}, ""))(t), mark)
	same(t, "the last mark", teamtest.Must(s.client.LastMark(ctx))(t), &mark)

	s.clock.Set(teamtest.Day(5))
	review := &signoff.Record{
		Reviewer: "HR", SHA256: strings.Repeat("a", 64), Revision: new(rbac.Revision(1)), AsOf: teamtest.Day(4),
		Scope:     []signoff.Workspace{{ID: team.FindWorkspace("shop").ID, Name: "shop"}},
		Decisions: []signoff.Decided{{Subject: signoff.Subject{ID: ci, Email: "ci@example.com"}, Decision: signoff.Remove, Note: "unused", Reviewer: "IT"}},
		Undecided: []signoff.Decided{{Subject: signoff.Subject{ID: ownerID, Email: "owner@example.com"}}},
	}
	teamtest.Must(s.client.Commit(ctx, backend.Request{Edit: teamtest.Assign("Suspended", "ci", edit.Term{}), Reason: "Q1", Review: review}))(t)

	details := func(action backend.TokenAction) backend.Details {
		return backend.Details{Token: &backend.TokenDetails{
			Action: action, ID: token.ID, MemberID: ci, Member: token.Member, Scope: token.Scope, Name: token.Name, Expires: token.Expires,
		}}
	}
	events := []backend.Event{
		{Kind: backend.ReviewEvent, Time: teamtest.Day(5), Actor: owner, Revision: 2, Details: backend.Details{Reason: "Q1", Review: review}},
		{Kind: backend.MarkEvent, Time: teamtest.Day(4), Actor: owner, Revision: 1, Details: backend.Details{AsOf: teamtest.Day(2)}},
		{Kind: backend.TokenEvent, Time: teamtest.Day(3), Actor: owner, Details: details(backend.TokenWasRevoked)},
		{Kind: backend.TokenEvent, Time: teamtest.Day(2), Actor: owner, Details: details(backend.TokenWasMade)},
	}
	for q, want := range map[backend.EventQuery][]backend.Event{
		{Since: teamtest.Day(2)}:                         events,
		{Since: teamtest.Day(3), Until: teamtest.Day(4)}: events[1:3],
		{Limit: 2}:                           events[:2],
		{Kind: backend.TokenEvent, Limit: 1}: events[2:3],
		{Kind: backend.MarkEvent}:            events[1:2],
	} {
		same(t, teamtest.Dump(q), teamtest.Must(s.client.Events(ctx, q))(t), want)
	}
}
