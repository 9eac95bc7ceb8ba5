package e2e

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
)

const xanoToken = "eyJ-a-made-up-xano-token"

// standIn plays a Xano instance on loopback. Its routes are paths under /api:meta, with the page if there is one.
type standIn struct {
	user
	mu     sync.Mutex
	routes map[string]http.HandlerFunc
}

func replyWith(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

// me is a reply to /auth/me, for a role that has everything but what is changed.
func me(role string, changed map[string]int, scope, overrides string) string {
	numbers := map[string]int{"workspace:future": 15}
	for p := range rbac.Permissions() {
		numbers[p.Key()] = int(p.Full())
	}
	maps.Copy(numbers, changed)
	maps.DeleteFunc(numbers, func(_ string, n int) bool { return n < 0 })
	permissions, _ := json.Marshal(numbers)
	return fmt.Sprintf(`{"id": "7", "name": "Pat", "email": "pat@example.com", "extras": {"expires_at": "never", "access_token": {"scope": %s},
		"instance": {"membership": {"role": %q, "rolePermissions": %s, "workspace": %s, "permissions": null}}}}`, scope, role, permissions, overrides)
}

func newStandIn(t *testing.T) *standIn {
	t.Helper()
	x := &standIn{routes: map[string]http.HandlerFunc{}}
	for route, body := range map[string]string{
		"/auth/me":   me("admin", nil, "[]", "[]"),
		"/workspace": `[{"id": 1, "name": "shop"}, {"id": 2, "name": "Blog"}, {"id": "3", "name": "blog"}, {"id": 4, "name": "vault"}]`,
		// A page with nextPage; a bare array that ends empty; and an object that repeats.
		"/workspace/1/tenant 1": `{"curPage": 1, "nextPage": 2, "items": [{"name": "acme", "license": "tier2", "rbac": {"enabled": true}, "proxy": null}]}`,
		"/workspace/1/tenant 2": `{"curPage": 2, "nextPage": null, "items": [{"name": "globex", "license": "tier3", "proxy": "https://u:pw@p.example.com"}]}`,
		"/workspace/2/tenant 1": `[{"name": "one", "license": "tier1", "state": "paused"}]`,
		"/workspace/2/tenant 2": `[{"name": "two", "license": "tier9", "proxy": {"host": "p"}}]`,
		"/workspace/2/tenant 3": `[]`,
		"/workspace/3/tenant 1": `{"tenants": [{"name": "same", "license": "tier1"}]}`,
		"/workspace/3/tenant 2": `{"tenants": [{"name": "same", "license": "tier1"}]}`,
	} {
		x.set(route, replyWith(200, body))
	}
	x.set("/workspace/4/tenant 1", replyWith(403, `{"code": "ERROR_CODE_ACCESS_DENIED", "message": "no"}`))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		x.mu.Lock()
		handler := x.routes[strings.TrimSpace(strings.TrimPrefix(r.URL.Path, "/api:meta")+" "+r.URL.Query().Get("page"))]
		x.mu.Unlock()
		if handler == nil || r.Method != http.MethodGet || r.Header.Get("Authorization") != "Bearer "+xanoToken {
			t.Errorf("unexpected request: %s %s", r.Method, r.URL)
			handler = http.NotFound
		}
		handler(w, r)
	}))
	t.Cleanup(server.Close)
	x.user = newUser(t).with("PERMCTL_STORE=" + sqlite(t))
	x.write(".xano/credentials.yaml", fmt.Sprintf(
		"default: main\nprofiles:\n  main: {instance_origin: %q, access_token: %s, workspace: 1}\n  bare: {instance_origin: %[1]q, workspace: shop}\n",
		server.URL+"/", xanoToken))
	return x
}

func (x *standIn) set(route string, handler http.HandlerFunc) {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.routes[route] = handler
}

func TestXanoPullIsAnOrdinaryWrite(t *testing.T) {
	x := newStandIn(t)
	x.ok("member", "invite", owner, "--role", "Admin")
	x.ok("workspace", "create", "SHOP", "--marketplace")
	before := x.ok("export")
	equal(t, "verify before", x.run("xano", "verify").code, 1)
	match(t, x.ok("xano", "pull", "--dry-run"), "Dry run")
	match(t, x.run("xano", "pull").err, "Reading http://127.0.0.1", "tenants of vault were not read", `tier of Blog \(2\)/two is not known`)
	equal(t, "tenants", x.ok("tenant", "list", "-o", "csv"), `name,workspace,tier,rbac,proxy_url,active
one,Blog (2),1,false,,true
two,Blog (2),1,false,https://unknown.invalid,true
same,blog (3),1,false,,true
acme,SHOP,2,true,,true
globex,SHOP,3,false,https://p.example.com,true
`)
	match(t, x.ok("member", "list")+x.ok("workspace", "list"), "pat@example.com +Pat +Admin", "SHOP +yes", "vault")
	match(t, x.ok("xano", "pull"), "Nothing to change")
	match(t, x.run("xano", "verify").err, "tenants of vault were not read")
	equal(t, "verify after", x.ok("xano", "verify", "-o", "json"), "[]\n")
	x.ok("undo", "3", "--yes")
	equal(t, "the team after undo", x.ok("export"), before)
}

func TestXanoVerifyFindsEachDifference(t *testing.T) {
	x := newStandIn(t)
	x.ok("xano", "pull")
	x.ok("tenant", "create", "unseen", "-w", "vault")
	x.ok("xano", "verify")
	x.ok("tenant", "set", "acme", "-w", "shop", "--rbac=false")
	x.ok("workspace", "create", "local")
	x.set("/auth/me", replyWith(200, me("developer", nil, "{}", "[]")))
	r := x.run("xano", "verify", "-o", "csv")
	equal(t, "exit code", r.code, 1)
	equal(t, "differences", r.out, `kind,name,workspace,tenant,field,store,xano
tenant,acme,shop,acme,rbac,false,true
member,pat@example.com,,,role,Admin,Developer
workspace,local,local,,name,local,
`)
	match(t, r.err, "role Developer differs from the predefined one")
	x.fails("no Admin", "xano", "pull")
}

func TestXanoNamesTenantsAndTheirApprovals(t *testing.T) {
	x := newStandIn(t)
	x.set("/workspace/1/tenant 1", replyWith(200, `{"nextPage": null, "items": [
		{"name": "t4jk", "display": "Acme", "license": "tier1", "deploy_settings": {"required_reviewers": 2}},
		{"name": "b", "display": null, "license": "tier1", "deploy_settings": {"required_reviewers": 0}},
		{"name": "c", "display": "C", "license": "tier1", "deploy_settings": []}]}`))
	const approval = `^Deploys to shop/t4jk \(Acme\) need approval`
	match(t, x.run("xano", "pull").err, approval, `^Tenants in shop: t4jk \(Acme\), b and c\.$`)
	match(t, x.run("xano", "verify").err, approval)
}

func TestXanoVerifyDoesNotAgreeAboutWhatItCannotJudge(t *testing.T) {
	x := newStandIn(t)
	x.ok("xano", "pull")
	x.logs(404, "", 1, 2, 3, 4)
	x.fails("no audit log could be read.*404", "xano", "verify", "--activity")
	x.logs(200, `{"type": "widget:spin", "user": {"email": "pat@example.com"}}`, 1, 2, 3)
	r := x.run("xano", "verify", "--activity")
	equal(t, "exit code", r.code, 0)
	match(t, r.err, "audit log of vault was not checked: Xano answered 404")
	x.logs(200, "", 4)
	match(t, x.ok("xano", "verify", "--activity"), `\ANo difference was found, but`, `widget:spin`)
}

func TestXanoExplainRefusesAnExpiredToken(t *testing.T) {
	u := newUser(t)
	saved := u.write("me.json", strings.Replace(me("admin", nil, "{}", "[]"), "never", "2020-01-02 03:04:05+0000", 1))
	match(t, u.ok("xano", "explain", "read api", "--from", saved), `\ANo: the token has expired`, "2020-01-02 03:04 UTC")
	match(t, u.ok("xano", "whoami", "--from", saved), "The token expired on", `api +CRUD +· +----$`)
}

func TestXanoVerifyGoesByTheRoleInForce(t *testing.T) {
	x := newStandIn(t)
	x.ok("member", "invite", owner, "--role", "Admin")
	x.ok("xano", "pull")
	x.ok("assign", "Suspended", "pat", "--starting", "tomorrow", "--for", "1h")
	x.ok("xano", "verify")
	x.ok("assign", "Suspended", "pat", "--for", "1h")
	r := x.run("xano", "verify", "-o", "csv")
	equal(t, "exit code", r.code, 1)
	match(t, r.out, "^member,pat@example.com,,,role,Suspended,Admin$")
}

func TestXanoPullOfACustomRole(t *testing.T) {
	x := newStandIn(t)
	x.set("/auth/me", replyWith(200, me("editor", map[string]int{"workspace:content": 6, "workspace:file": 64, "release": -1}, "{}", `[{"id": 1, "content": 2}]`)))
	x.fails(`content=6(.|\n)*--assume-bit-order`, "xano", "pull")
	equal(t, "a store was made", exists(x.getenv("PERMCTL_STORE")), false)
	match(t, x.run("xano", "pull", "--assume-bit-order").err, "Assumed: .*content", "Not known: .*64 for files", "overrides in Xano that were not read")
	match(t, x.ok("role", "show", "editor", "-o", "json"), `"content": "RU"`, `"files": "none"`, `"releases": "none"`, `"api": "CRUD"`)
	match(t, x.run("xano", "verify").err, "not compared without --assume-bit-order")
}

func TestXanoExplainNamesTheCause(t *testing.T) {
	teamtest.Slow(t)
	x := newStandIn(t)
	reply := me("editor", map[string]int{"release": 0, "workspace:task": 2, "workspace:addon": -1, "workspace:tool": 31},
		`{"release": 0, "workspace:content": 0, "workspace:api": 15, "workspace:file": 6, "tenant_center": 15, "other": 1}`, "[]")
	x.set("/auth/me", replyWith(200, reply))
	saved := x.write("me.json", reply)
	for question, want := range map[string]string{
		"read api":        "allowed true, assumed false, causes [], failed , unknown ",
		"update settings": "allowed true, assumed false, causes [], failed , unknown ",
		"record.edit":     "allowed false, assumed false, causes [token_scope], failed token_scope, unknown ",
		"release.create":  "allowed false, assumed false, causes [role], failed grant, unknown token_scope",
		"POST /api:meta/workspace/3/table/1/content": "allowed false, assumed false, causes [token_scope], failed token_scope, unknown ",
		"POST /workspace/3/tenant/acme/deploy":       "allowed true, assumed true, causes [], failed , unknown tenant_slots",
		"read addons":                                "allowed false, assumed false, causes [role], failed grant, unknown ",
		"read tasks":                                 "allowed true, assumed true, causes [], failed , unknown ",
		"delete files":                               "allowed false, assumed true, causes [token_scope], failed token_scope, unknown ",
		"read ai-tools":                              "allowed false, assumed true, causes [role], failed grant, unknown ",
		"license.view":                               "allowed true, assumed true, causes [], failed , unknown tenant_slots tenant_tier",
		"workspace.delete":                           "allowed true, assumed false, causes [], failed , unknown no_active_tenants",
	} {
		e := x.explain("xano", "explain", question)
		equal(t, question, fmt.Sprintf("allowed %v, assumed %v, causes %v, failed %s, unknown %s", e.Allowed, e.Assumed, e.Causes, e.codes("false"), e.codes("null")), want)
		equal(t, "from a saved reply", newUser(t).ok("xano", "explain", question, "--from", saved), x.ok("xano", "explain", question))
	}
	match(t, x.ok("xano", "explain", "record.edit"), "^No: pat@example.com cannot edit records", "The cause is the token's scope")
	match(t, x.ok("xano", "explain", "read tasks"), "^Probably yes", "Assumed:")
	match(t, x.ok("xano", "whoami"), `content +CRUD +---- +----$`, `tasks +-R-- \? +· +-R-- \?`, `ai-tools +31 \?`, `workspace:future +15`, `other +· +1`)

	x.set("/auth/me", replyWith(200, me("admin", nil, "{}", `{"1": {}}`)))
	match(t, x.ok("xano", "explain", "read api"), "^Probably yes", "overrides in Xano that were not read")
}

func TestXanoFailuresLeaveTheStoreAlone(t *testing.T) {
	teamtest.Slow(t)
	x := newStandIn(t)
	x.ok("workspace", "create", "kept")
	elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a redirect was followed") }))
	defer elsewhere.Close()
	withHeader := func(name, value string, next http.HandlerFunc) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set(name, value)
			next(w, r)
		}
	}
	for message, handler := range map[string]http.HandlerFunc{
		`401 Unauthorized: bad \*\*\*\n.*sign in again`: replyWith(401, `{"message": "bad `+xanoToken+`"}`),
		"an HTML page":               replyWith(200, "<!doctype html><title>Sign in</title>"),
		"cut short":                  replyWith(200, `{"items": [{"name": "a"`),
		"was cut short":              withHeader("Content-Length", "999", replyWith(200, "[]")),
		"limit of 16 MiB":            replyWith(200, strings.Repeat(" ", 16<<20+1)),
		"500 Internal":               replyWith(500, ""),
		"shape":                      replyWith(200, `{"data": []}`),
		"do not advance":             replyWith(200, `{"items": [], "nextPage": 1}`),
		"never sent on":              withHeader("Location", elsewhere.URL, replyWith(302, "")),
		"429 Too Many":               withHeader("Retry-After", "0", replyWith(429, "")),
		"429 Too Many Requests\nTry": withHeader("Retry-After", "3600", replyWith(429, "")),
	} {
		x.set("/workspace/1/tenant 2", handler)
		for _, command := range []string{"pull", "verify"} {
			equal(t, "the token is shown", strings.Contains(x.fails(message, "xano", command).err, xanoToken), false)
		}
	}
	equal(t, "revision", x.revision(), 1)
}

func TestXanoBacksOffWhenTold(t *testing.T) {
	teamtest.Slow(t)
	x := newStandIn(t)
	var tries atomic.Int32
	x.set("/auth/me", func(w http.ResponseWriter, r *http.Request) {
		if try := tries.Add(1); try < 3 {
			w.Header().Set("Retry-After", map[int32]string{2: "0"}[try])
			w.WriteHeader(http.StatusTooManyRequests)
			return
		}
		replyWith(200, me("admin", nil, "{}", "[]"))(w, r)
	})
	match(t, x.ok("xano", "whoami"), "pat@example.com has the role admin")
}

func TestXanoCredentialsAndSavedReplies(t *testing.T) {
	x := newStandIn(t)
	newUser(t).fails(`credentials.yaml: no such file.*\nSign in`, "xano", "whoami")
	x.fails("Did you mean main", "xano", "whoami", "--xano-profile", "mian")
	x.with("XANO_PROFILE=bare").fails("has no access_token", "xano", "whoami")
	x.with("XANO_PROFILE=bare").ok("xano", "whoami", "--xano-profile", "main")
	broken := x.with("XANO_CONFIG="+x.write("broken.yaml", "profiles: "+xanoToken)).fails("not a Xano credentials file", "xano", "whoami")
	equal(t, "the token is shown", strings.Contains(broken.err, xanoToken[:6]), false)
	for content, message := range map[string]string{"<html>": "HTML", `{"id": 1`: "cut short", `{"id": 1, "email": "a@b"}`: "does not hold"} {
		x.fails(message, "xano", "whoami", "--from", x.write("me.json", content))
	}
}
