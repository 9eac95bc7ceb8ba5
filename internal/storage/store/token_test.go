package store_test

import (
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

func TestATokenWorksUntilItExpires(t *testing.T) {
	for name, c := range map[string]struct {
		lifetime, age time.Duration
		want          backend.TokenStatus
	}{
		"when it is new":      {time.Hour, 0, backend.Active},
		"just before its end": {time.Hour, time.Hour - time.Microsecond, backend.Active},
		"at its end":          {time.Hour, time.Hour, backend.Expired},
		"long after its end":  {time.Hour, 1000 * time.Hour, backend.Expired},
		"with no end":         {0, 1_000_000 * time.Hour, backend.Active},
	} {
		t.Run(name, func(t *testing.T) {
			ctx, works := t.Context(), c.want == backend.Active
			s, clock := withAdmins(t, "owner@example.com")
			req := backend.TokenRequest{Member: "owner", Scope: backend.WriteScope, Lifetime: int64(c.lifetime / time.Second)}
			secret := teamtest.Must(s.CreateToken(ctx, req))(t).Secret
			// The view is taken first: a server keeps one for as long as nothing is written.
			view := teamtest.Must(s.Mirror(ctx, func(error) {}).Current(ctx))(t)
			clock.Set(clock.Now().Add(c.age))

			if got := teamtest.Must(s.ListTokens(ctx))(t)[0].Status; got != c.want {
				t.Errorf("it is listed as %s, want %s", got, c.want)
			}
			owner := teamtest.Must(s.Load(ctx, rbac.Everything(), backend.Moment{}))(t).FindMember("owner@example.com")
			if counts := teamtest.Must(s.CountTokens(ctx, []rbac.ID{owner.ID}))(t); (len(counts) > 0) != works {
				t.Errorf("the live tokens are %+v", counts)
			}
			_, signIn := view.Authenticate(secret)
			_, write := s.As(secret).Commit(ctx, backend.Request{Edit: edit.Invite{Emails: []rbac.Email{"new@example.com"}, Role: "Billing"}})
			_, renew := s.As(secret).CreateToken(ctx, req)
			for use, err := range map[string]error{"signing in": signIn, "a write": write, "making a token": renew} {
				if works && err != nil || !works && !fault.Is(err, fault.Unauthenticated) {
					t.Errorf("%s with a token that is %s: %v", use, c.want, err)
				}
			}
		})
	}
}
