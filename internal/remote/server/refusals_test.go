package server_test

import (
	"cmp"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/remote/api"
	"permctl/internal/storage/backend"
)

// request is a method and a target, as in "GET /healthz". With no level, it comes from this release.
type request struct {
	line, body    string
	authorization string
	level         api.Level
}

func (s *served) send(r request) *httptest.ResponseRecorder {
	method, target, _ := strings.Cut(r.line, " ")
	req, reply := httptest.NewRequestWithContext(s.t.Context(), method, target, strings.NewReader(r.body)), httptest.NewRecorder()
	req.Header.Set("Authorization", cmp.Or(r.authorization, "Bearer "+string(s.secret)))
	req.Header.Set("Permctl-Level", fmt.Sprint(cmp.Or(r.level, api.Current)))
	s.handler.ServeHTTP(reply, req)
	return reply
}

func TestTheStatusOfEachReply(t *testing.T) {
	s := newServed(t)
	bearer := func(token backend.IssuedToken) string { return "Bearer " + string(token.Secret) }
	reader, developer := bearer(s.token("owner", backend.ReadScope)), bearer(s.token("dev", backend.WriteScope))
	revoked := s.token("ops", backend.WriteScope)
	teamtest.Must(s.store.RevokeToken(t.Context(), revoked.ID, ""))(t)
	const (
		can, commit = "GET /v1/can?member=contractor&question=record.edit&workspace=shop", "POST /v1/commit"
		assign      = `{"kind": "assign", "edit": {"members": ["dev"], "role": "Billing"}`
		later       = `{"kind": "assign", "edit": {"members": ["dev"], "role": "Billing", "starting": "2027-01-05T00:00:00Z", "until": "2027-01-09T00:00:00Z"}}`
		contractor  = `{"kind": "invite", "edit": {"emails": ["c@example.com"], "role": "Billing", "until": "2027-01-09T00:00:00Z"}}`
		newRole     = `{"kind": "assign", "edit": {"members": ["c"], "role": "Readonly"}, "if_revision": 2}`
	)
	for _, c := range []struct {
		request
		status int
		has    string
	}{
		{request{line: "GET /healthz", authorization: "none"}, 200, "ok"},
		{request{line: "GET /readyz", authorization: "none"}, 200, "ok"},
		{request{line: "GET /v2/can"}, 404, "no such route"},
		{request{line: "DELETE /v1/tokens"}, 405, "method"},

		{request{line: can, authorization: reader}, 200, `"allowed": false`},
		{request{line: can, authorization: "bearer " + string(s.secret)}, 200, `"allowed": false`},
		{request{line: can + "&datasource=staging"}, 200, `"allowed": true`},
		{request{line: can + "&datasource=staging&tenant=acme"}, 200, `"allowed": false`},
		{request{line: "GET /v1/can?member=support&question=read%20content&workspace=shop&tenant=acme"}, 200, `"allowed": true`},
		{request{line: "GET /v1/can?member=support&question=read%20content&workspace=shop&tenant=acme&via=api"}, 200, `"allowed": false`},
		{request{line: can + "&indirect=true"}, 200, `"allowed": true`},
		{request{line: can + "&indirect=false"}, 200, `"allowed": false`},
		{request{line: can + "&indirect=yes"}, 400, "true or false"},
		{request{line: can + "&Tenant=acme"}, 400, "lower case"},
		{request{line: can + "&tenant="}, 400, "with a value"},
		{request{line: can + "&workspace=sandbox"}, 400, "once"},
		{request{line: can + "&tennant=acme"}, 400, "tennant"},
		{request{line: "GET /v1/can?member=dev"}, 400, "required"},
		{request{line: can + "&tenant=nowhere"}, 404, "nowhere"},

		{request{line: can, authorization: "Basic " + string(s.secret)}, 401, "no token"},
		{request{line: can, authorization: "Bearer mistyped"}, 401, "not one that this store knows"},
		{request{line: can, authorization: bearer(revoked)}, 401, "revoked"},
		{request{line: can, authorization: bearer(s.token("on-leave", backend.ReadScope))}, 401, "Suspended"},
		{request{line: commit, body: assign + "}", authorization: reader}, 403, "only read"},
		{request{line: commit, body: assign + "}", authorization: developer}, 403, "not an Admin"},
		{request{line: "GET /v1/tokens", authorization: reader}, 403, "only read"},
		{request{line: "POST /v1/tokens", body: `{"member": "dev", "scope": "read"}`, authorization: developer}, 403, "not an Admin"},
		{request{line: "POST /v1/tokens/revoke", body: `{"id": "x"}`, authorization: reader}, 403, "only read"},
		{request{line: "POST /v1/mark", body: "{}", authorization: reader}, 403, "only read"},

		{request{line: "POST /v1/tokens/revoke", body: `{"id": "x"}`}, 404, "no token"},
		{request{line: "POST /v1/tokens", body: `{"member": "dev", "scope": "read", "lifetime_seconds": -1}`}, 400, "lifetime"},
		{request{line: "POST /v1/tokens", body: `{"member": "dev", "scope": "admin"}`}, 400, "scope"},
		{request{line: "POST /v1/mark", body: `{"revision": 1}`}, 400, "both"},
		{request{line: "POST /v1/mark", body: `{"revision": 2, "time": "2027-01-01T00:00:00Z"}`}, 400, "future"},
		{request{line: "POST /v1/mark", body: `{"revision": 1, "time": "2027-01-01T00:00:01Z"}`}, 400, "future"},
		{request{line: "POST /v1/mark", body: `{"revision": 1, "time": "2026-01-01T00:00:00Z"}`}, 200, `"time":"2027-01-01T00:00:00Z"`},
		{request{line: "POST /v1/state", body: "{}" + strings.Repeat(" ", api.MaxRequest-1)}, 413, "limit"},
		{request{line: commit, body: assign + `, "actor": "x"}`}, 400, "actor"},
		{request{line: commit, body: assign + "} {}"}, 400, "one JSON object"},
		{request{line: commit, body: `{"kind": "promote", "edit": {}}`}, 400, "promote"},
		{request{line: commit, body: assign + `, "if_revision": 0}`}, 412, "revision 1"},
		{request{line: commit, body: `{"kind": "remove_members", "edit": {"members": ["owner", "ops"]}}`}, 409, "no Admin"},
		{request{line: commit, body: later, level: api.SecondRelease}, 426, "upgrade"},

		{request{line: commit, body: contractor}, 200, `"revision":2`}, // so none of the refused writes was made
		{request{line: "POST /v1/state", body: `{"scope": {"everyone": true}}`, level: api.FirstRelease}, 426, "upgrade"},
		{request{line: "POST /v1/history", body: `{"changes": true}`, level: api.FirstRelease}, 426, "upgrade"},
		{request{line: commit, body: newRole, level: api.ThirdRelease}, 426, "preview"},
		{request{line: commit, body: newRole}, 200, `"revision":3`},
		{request{line: "GET /metrics"}, 200, `{route="POST /v1/commit",status="426"} 2`},
	} {
		reply := s.send(c.request)
		if reply.Code != c.status || !strings.Contains(reply.Body.String(), c.has) {
			t.Errorf("%s %.200s\n got %d %.300s\nwant %d with %q", c.line, c.body, reply.Code, reply.Body, c.status, c.has)
		}
		header := reply.Header()
		asksForToken := header.Get("WWW-Authenticate") == "Bearer"
		if header.Get(api.VersionHeader) != api.Version || header.Get("Cache-Control") != "no-store" || asksForToken != (c.status == 401) {
			t.Errorf("%s has the headers %v", c.line, header)
		}
	}
}

func TestFailedSignInsAreThrottledAndAValidTokenStillWorks(t *testing.T) {
	s := newServed(t)
	const allowedFailures = 20
	for range allowedFailures {
		same(t, "a failure", s.send(request{line: "GET /metrics", authorization: "Bearer mistyped"}).Code, http.StatusUnauthorized)
	}
	reply := s.send(request{line: "GET /v1/whoami", authorization: "Bearer mistyped"})
	same(t, "one failure too many", fmt.Sprint(reply.Code, " ", reply.Header().Get("Retry-After")), "429 60")
	same(t, "a valid token", s.send(request{line: "GET /v1/whoami"}).Code, http.StatusOK)
}
