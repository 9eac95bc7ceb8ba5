package xano

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

const mockToken = "a-token-for-the-mock"

// replies holds what a mock of Xano answers, by route and page. A reply is a status, a space and a body.
type replies map[string]string

// sampleReplies match the sample team.
func sampleReplies() replies {
	return replies{
		"/auth/me":   `200 {"email": "dev@example.com", "extras": {"instance": {"membership": {"role": "Developer", "rolePermissions": {}}}}}`,
		"/workspace": `200 [{"id": 1, "name": "shop"}, {"id": "2", "name": " payroll "}, {"id": 3, "name": "sandbox"}]`,

		"/workspace/1/tenant 1": `200 {"items": [{"name": "acme", "license": "tier2", "rbac": {"enabled": true}}], "nextPage": 2}`,
		"/workspace/1/tenant 2": `200 {"tenants": [{"name": "globex", "license": "tier3", "proxy": "https://u:p@proxy.example.com"}], "nextPage": null}`,
	}
}

func readMock(t *testing.T, changed replies) (*Instance, error) {
	t.Helper()
	all := sampleReplies()
	maps.Copy(all, changed)
	mock := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet || r.Header.Get("Authorization") != "Bearer "+mockToken {
			t.Errorf("got %s with the headers %v", r.Method, r.Header)
		}
		route := strings.TrimSpace(strings.TrimPrefix(r.URL.Path, "/api:meta") + " " + r.URL.Query().Get("page"))
		status, body, _ := strings.Cut(cmp.Or(all[route], "200 []"), " ")
		code, _ := strconv.Atoi(status)
		w.Header().Set("Retry-After", "0")
		w.WriteHeader(code)
		_, _ = io.WriteString(w, body)
	}))
	defer mock.Close()
	profile := Profile{Origin: teamtest.Must(url.Parse(mock.URL))(t), Token: mockToken}
	return teamtest.Must(NewClient(profile, false))(t).Read(t.Context(), false)
}

func TestAReplyThatCannotBeTrustedIsAnError(t *testing.T) {
	for _, c := range []struct {
		route, reply string
		code         fault.Code
		has          string
	}{
		{"/auth/me", `401 {"message": "bad token ` + mockToken + `"}`, fault.Unauthenticated, "bad token ***"},
		{"/auth/me", `200 {"email": "dev@example.com"}`, fault.Unavailable, "does not hold"},
		{"/workspace", "403 {}", fault.Forbidden, "403"},
		{"/workspace", "404 {}", fault.Unavailable, "404"},
		{"/workspace", "429 {}", fault.Unavailable, "429"},
		{"/workspace", "200 <html>", fault.Unavailable, "HTML"},
		{"/workspace", `200 [{"id": 1`, fault.Unavailable, "cut short"},
		{"/workspace", `200 {"other": []}`, fault.Unavailable, "shape"},
		{"/workspace", `200 [{"name": "shop"}]`, fault.Unavailable, "shape"},
		{"/workspace/1/tenant 2", "500 {}", fault.Unavailable, "500"},
		{"/workspace/1/tenant 2", "200 null", fault.Unavailable, "shape"},
		{"/workspace/1/tenant 2", `200 {"items": [], "nextPage": 2}`, fault.Unavailable, "do not advance"},
	} {
		if _, err := readMock(t, replies{c.route: c.reply}); !fault.Is(err, c.code) || !strings.Contains(err.Error(), c.has) {
			t.Errorf("%s answers %s: got %v, want %s with %q", c.route, c.reply, err, c.code, c.has)
		}
	}
}

func TestWhatAComparisonWithXanoFinds(t *testing.T) {
	const shopTenants, workspaces = "/workspace/1/tenant 1", `[{"id": 1, "name": "shop"}, {"id": 2, "name": "payroll"}`
	acme := func(fields string) replies {
		return replies{shopTenants: `200 {"items": [{"name": "acme", ` + fields + `}], "nextPage": 2}`}
	}
	for name, c := range map[string]struct {
		xano replies
		edit edit.Edit
		want string
	}{
		"the same team":              {},
		"workspaces in pages":        {xano: replies{"/workspace": `200 {"items": [], "nextPage": 2}`, "/workspace 1": "200 " + workspaces + "]", "/workspace 2": `200 [{"id": 3, "name": "sandbox"}]`}},
		"a missing workspace":        {xano: replies{"/workspace": "200 " + workspaces + "]"}, want: "only here: sandbox"},
		"a missing tenant":           {xano: replies{"/workspace/1/tenant 2": "200 []"}, want: "only here: shop/globex"},
		"tenants that are hidden":    {xano: replies{shopTenants: "403 {}"}},
		"tenants that are not found": {xano: replies{shopTenants: "404 {}"}},
		"another tier and no RBAC":   {xano: acme(`"license": "tier1"`), want: "acme tier=1, acme rbac=false"},
		"what cannot be read":        {xano: acme(`"license": "gold", "rbac": 7, "proxy": {"a": 1}`), want: "acme proxy_url=https://unknown.invalid"},
		"another id":                 {edit: edit.SetWorkspace{Name: "shop", XanoID: new(rbac.XanoID(9))}, want: "shop xano_id=1"},
		"another role":               {edit: teamtest.Assign("Billing", "dev", edit.Term{}), want: "dev@example.com role=Developer"},
		"another role for now":       {edit: teamtest.Assign("Billing", "dev", teamtest.For(time.Hour)), want: "dev@example.com role=Developer"},
		"another role for later":     {edit: teamtest.Assign("Billing", "dev", teamtest.Days(3, 5))},
	} {
		s := teamtest.NewStory(t)
		if c.edit != nil {
			s.Do(c.edit)
		}
		v := teamtest.Must(teamtest.Must(readMock(t, c.xano))(t).Compare(s.Now()))(t)
		found := lists.Map(v.Changes, func(c rbac.Change) string { return fmt.Sprintf("%s %s=%s", c.Name, c.Field, c.After) })
		for _, place := range v.OnlyInStore {
			found = append(found, "only here: "+place.String())
		}
		if got := strings.Join(found, ", "); got != c.want || v.Agrees() != (c.want == "") {
			t.Errorf("%s: got %q, want %q, and Agrees is %t", name, got, c.want, v.Agrees())
		}
	}
}
