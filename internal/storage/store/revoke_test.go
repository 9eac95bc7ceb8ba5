package store_test

import (
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

func TestRevokingATokenAgainRecordsNothing(t *testing.T) {
	ctx := t.Context()
	s, clock := withAdmins(t, "owner@example.com")
	id := teamtest.Must(s.CreateToken(ctx, backend.TokenRequest{Member: "owner", Scope: backend.ReadScope}))(t).ID
	for _, actor := range []rbac.Actor{"first", "second"} {
		clock.Set(clock.Now().Add(time.Hour))
		if got := teamtest.Must(s.RevokeToken(ctx, id, actor))(t).Status; got != backend.Revoked {
			t.Errorf("after %s revoked the token, it is %s", actor, got)
		}
	}
	events := teamtest.Must(s.Events(ctx, backend.EventQuery{Kind: backend.TokenEvent}))(t)
	if len(events) != 2 || events[0].Actor != "first" || events[0].Token.Action != backend.TokenWasRevoked {
		t.Errorf("want the token made, and then revoked by first, and got %+v", events)
	}
}
