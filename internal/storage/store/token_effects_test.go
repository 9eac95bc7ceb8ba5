package store_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/store"
)

func TestWhatAWriteSaysOfTokens(t *testing.T) {
	remove := func(members ...rbac.MemberRef) edit.Edit { return edit.RemoveMembers{Members: members} }
	assign, lasting := teamtest.Assign, edit.Term{}
	const lost, again, readOnly, made = "for good", "will work again", "can only read", "made tokens"
	for name, c := range map[string]struct {
		edit edit.Edit
		held int
		want []string
	}{
		"a removal":                      {remove("ops"), 1, []string{lost, made}},
		"a removal of one who only made": {remove("ops"), 0, []string{made}},
		"a removal of the holder too":    {remove("ops", "ci"), 0, nil},
		"a suspension":                   {assign("Suspended", "ops", lasting), 1, []string{made}},
		"an Admin who is to leave":       {assign("Suspended", "ops", teamtest.Days(5, 0)), 1, []string{readOnly, made}},
		"a Developer who is to leave":    {assign("Suspended", "dev", teamtest.Days(5, 0)), 1, []string{made}},
		"a return":                       {assign("Billing", "on-leave", lasting), 1, []string{again}},
		"a return with no token":         {assign("Billing", "on-leave", lasting), 0, nil},
		"another role":                   {assign("Billing", "ops", lasting), 1, nil},
		"a suspension in one tenant": {edit.AssignInTenant{
			Selection: teamtest.Who("contractor"), Role: "Suspended", PlaceName: rbac.PlaceName{Workspace: "shop", Tenant: "acme"},
		}, 1, nil},
	} {
		s := teamtest.NewStory(t)
		before := s.Team
		count := func(members []rbac.ID) ([]backend.TokenCount, error) {
			return lists.Map(members, func(id rbac.ID) backend.TokenCount {
				return backend.TokenCount{Member: before.MemberByID(id).Email, Held: c.held, Made: []backend.TokenMade{{Member: "ci@example.com"}}}
			}), nil
		}
		got := teamtest.Must(store.TokenWarnings(s.Do(c.edit).Outcome, count))(t)
		if !slices.EqualFunc(got, c.want, strings.Contains) {
			t.Errorf("%s: got %q, want warnings with %q", name, got, c.want)
		}
	}
}

func TestARemovalRecordsTheLossOfOnlyThatMembersLiveTokens(t *testing.T) {
	ctx := t.Context()
	s, clock := withAdmins(t, "a@example.com", "b@example.com")
	create := func(member rbac.MemberRef, name string, lifetime int64) backend.TokenID {
		return teamtest.Must(s.CreateToken(ctx, backend.TokenRequest{Member: member, Scope: backend.ReadScope, Name: name, Lifetime: lifetime}))(t).ID
	}
	create("a", "another member's", 0)
	create("b", "live", 0)
	create("b", "expired", 60)
	teamtest.Must(s.RevokeToken(ctx, create("b", "revoked", 0), ""))(t)
	clock.Set(teamtest.Day(2))
	req := backend.Request{Edit: edit.RemoveMembers{Members: []rbac.MemberRef{"b"}}, Actor: "hr", Reason: "left"}
	if warnings := teamtest.Must(s.Commit(ctx, req))(t).Warnings; len(warnings) == 0 || !strings.Contains(warnings[0], " 1 token ") {
		t.Errorf("the warnings are %q", warnings)
	}
	events := lists.Map(teamtest.Must(s.Events(ctx, backend.EventQuery{Since: teamtest.Day(2)}))(t), func(e backend.Event) string {
		return fmt.Sprintf("%s was %s by %s in revision %d: %s", e.Token.Name, e.Token.Action, e.Actor, e.Revision, e.Reason)
	})
	if want := []string{"live was lost by hr in revision 3: left"}; !slices.Equal(events, want) {
		t.Errorf("got %q, want %q", events, want)
	}
	teamtest.Must(s.Commit(ctx, backend.Request{Edit: edit.Undo{Revision: 3}}))(t)
	if left := teamtest.Must(s.ListTokens(ctx))(t); len(left) != 1 || left[0].Member != "a@example.com" {
		t.Errorf("after an undo the tokens are %+v", left)
	}
}

func TestAReviewThatChangesNothingIsRecordedOnceWithNoRevision(t *testing.T) {
	s, _ := withAdmins(t, "a@example.com")
	req := backend.Request{Edit: teamtest.Assign("Admin", "a", edit.Term{}), Review: &signoff.Record{SHA256: strings.Repeat("a", 64)}}
	for _, req.ID = range []backend.RequestID{"first", "first", "second"} {
		if got := teamtest.Must(s.Commit(t.Context(), req))(t).Revision; got != 1 {
			t.Errorf("the store is at revision %d", got)
		}
	}
	events := teamtest.Must(s.Events(t.Context(), backend.EventQuery{}))(t)
	if len(events) != 2 || events[0].Revision != 0 {
		t.Errorf("got %+v, want an event for each of the two requests", events)
	}
}
