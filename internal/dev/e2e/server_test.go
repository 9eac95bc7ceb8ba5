package e2e

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
)

// server is permctl serve, running on a user's store.
type server struct {
	local user
	url   string
	log   *sharedBuffer
	cmd   *exec.Cmd
}

func (u user) serve(flags ...string) server {
	u.t.Helper()
	s := server{local: u, log: &sharedBuffer{}, cmd: u.command(u.program, append([]string{"serve", "--listen", "127.0.0.1:0"}, flags...)...)}
	s.cmd.Stderr = s.log
	if err := s.cmd.Start(); err != nil {
		u.t.Fatal(err)
	}
	u.t.Cleanup(func() { _, _ = s.cmd.Process.Kill(), s.cmd.Wait() })
	listening := regexp.MustCompile(`listening on (\S+)\n`)
	eventually(u.t, func() bool { return listening.MatchString(s.log.String()) }, s.log.String)
	s.url = listening.FindStringSubmatch(s.log.String())[1]
	return s
}

// as returns a user of the server, with a new token.
func (s server) as(member, scope string, flags ...string) user {
	s.local.t.Helper()
	token := s.local.ok(append([]string{"token", "create", member, "--scope", scope}, flags...)...)
	return s.local.with("PERMCTL_STORE="+s.url, "PERMCTL_TOKEN="+strings.TrimSpace(token))
}

// request is what a script with only curl would send.
func (u user) request(method, path, body string) (int, string) {
	u.t.Helper()
	status, reply, err := u.tryRequest(method, path, body)
	if err != nil {
		u.t.Fatal(err)
	}
	return status, reply
}

func (u user) tryRequest(method, path, body string) (int, string, error) {
	req, err := http.NewRequestWithContext(u.t.Context(), method, u.getenv("PERMCTL_STORE")+path, strings.NewReader(body))
	if err != nil {
		return 0, "", err
	}
	if token := u.getenv("PERMCTL_TOKEN"); token != "" {
		req.Header.Set("Authorization", "Bearer "+token)
	}
	res, err := http.DefaultClient.Do(req)
	if err != nil {
		return 0, "", err
	}
	defer res.Body.Close()
	reply, err := io.ReadAll(res.Body)
	return res.StatusCode, string(reply), err
}

func TestTwentyWritersLoseNoUpdate(t *testing.T) {
	teamtest.Slow(t)
	permissions := []string{"files", "api", "tasks", "addons", "logs"}
	onEachEngine(t, func(t *testing.T, local user) {
		writers := []user{local.serve().as(owner, "write"), local.serve().as("ops", "write"), local}
		for _, r := range together(20, func(i int) result {
			return writers[i%3].run("perms", "set", "finance", permissions[i/4]+"+="+"CRUD"[i%4:i%4+1], "-w", "shop")
		}) {
			equal(t, r.err, r.code, 0)
		}
		equal(t, "revision", local.revision(), 21)
		equal(t, "overrides with every level", strings.Count(local.ok("perms", "list", "-m", "finance"), "CRUD"), len(permissions))
	})
}

func TestTwoAdminsDemotedAtOnceLeaveOne(t *testing.T) {
	teamtest.Slow(t)
	onEachEngine(t, func(t *testing.T, local user) {
		admins := []string{"owner", "ops"}
		users := []user{local.serve().as(admins[0], "write"), local.serve().as(admins[1], "write")}
		for round := range 6 { // each demotes the other, or themselves
			results := together(2, func(i int) result { return users[i].run("assign", "Readonly", admins[(i+round)%2]) })
			equal(t, fmt.Sprint("exit codes of ", results), results[0].code+results[1].code, 2)
			equal(t, "Admins", strings.Count(local.ok("member", "list", "--role", "Admin"), "@"), 1)
			local.ok("assign", "Admin", admins[0], admins[1])
		}
	})
}

// throughProxy returns the user behind a proxy that drops the replies to their first n commits.
func throughProxy(u user, drops int32) user {
	proxy := httputil.NewSingleHostReverseProxy(teamtest.Must(url.Parse(u.getenv("PERMCTL_STORE")))(u.t))
	var commits atomic.Int32
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/v1/commit" && commits.Add(1) <= drops {
			proxy.ServeHTTP(httptest.NewRecorder(), r)
			panic(http.ErrAbortHandler)
		}
		proxy.ServeHTTP(w, r)
	}))
	u.t.Cleanup(front.Close)
	return u.with("PERMCTL_STORE=" + front.URL)
}

func TestADroppedReplyDoesNotApplyTwice(t *testing.T) {
	teamtest.Slow(t)
	onEachEngine(t, func(t *testing.T, local user) {
		admin := local.serve().as(owner, "write")
		match(t, throughProxy(admin, 1).ok("workspace", "create", "blog", "--if-revision", "1"), "Created the workspace blog", "Saved as revision 2")
		throughProxy(admin, 99).fails("unknown whether the change was made", "workspace", "create", "wiki")
		equal(t, "revision", local.revision(), 3)
		match(t, throughProxy(admin, 1).ok("assign", "Readonly", owner), "now has the role Readonly, in place of Admin", "Saved as revision 4")
	})
}

func TestAChangeShowsAtOnceOnASecondServer(t *testing.T) {
	teamtest.Slow(t)
	onEachEngine(t, func(t *testing.T, local user) {
		admin, support := local.serve().as(owner, "write"), local.serve().as("support", "read")
		for _, value := range []string{"off", "on", "off", "on"} {
			admin.ok("perms", "set", "dev", "export="+value, "-w", "shop")
			status, body := support.request("GET", "/v1/can?member=dev&question=export&workspace=shop", "")
			equal(t, "status", status, 200)
			equal(t, "allowed", decode[explanation](t, body).Allowed, value == "on")
			equal(t, "the reply", body, local.run("can", "dev", "export", "-w", "shop", "-o", "json").out)
		}
	})
}

func TestHandMadeRequestsChangeNothing(t *testing.T) {
	local := withSampleTeam(t, sqlite)
	admin, before := local.serve().as(owner, "write"), local.ok("export")
	for body, want := range map[string]int{
		`{"kind":"assign","edit":{"holders_of":"Admin","role":"Readonly"}}`:                                                                                     409,
		`{"kind":"remove_members","edit":{"members":["owner","ops"]}}`:                                                                                          409,
		`{"kind":"apply","edit":{"members":[],"prune":true}}`:                                                                                                   409,
		`{"kind":"undo","edit":{"revision":1}}`:                                                                                                                 409,
		`{"kind":"set_role","edit":{"name":"Readonly","settings":["all=full"]}}`:                                                                                409,
		`{"kind":"delete_role","edit":{"name":"Support"}}`:                                                                                                      409,
		`{"kind":"delete_workspace","edit":{"name":"shop"}}`:                                                                                                    409,
		`{"kind":"set_member","edit":{"member":"dev","email":"OPS@example.com"}}`:                                                                               409,
		`{"kind":"copy","edit":{"from":"on-leave","to":["dev"],"workspaces":["shop"]}}`:                                                                         409,
		`{"kind":"create_role","edit":{"name":"inherit"}}`:                                                                                                      400,
		`{"kind":"create_workspace","edit":{"name":"a\u001b[2J"}}`:                                                                                              400,
		`{"kind":"create_tenant","edit":{"workspace":"shop","tenant":"x","tier":9}}`:                                                                            400,
		`{"kind":"set_instance","edit":{"tenant_slots":-1}}`:                                                                                                    400,
		`{"kind":"set_overrides","edit":{"members":["dev"],"workspaces":["shop"],"settings":["clusters=R"]}}`:                                                   400,
		`{"kind":"set_overrides","edit":{"members":["dev"],"workspaces":["shop"],"settings":["export=CRUD"]}}`:                                                  400,
		`{"kind":"assign_in_tenant","edit":{"members":["dev"],"role":"Admin","workspace":"shop"}}`:                                                              400,
		`{"kind":"apply","edit":{"roles":[{"name":"Admin"}]}}`:                                                                                                  400,
		`{"kind":"create_workspace","edit":{"name":"x"},"actor":"ops@example.com"}`:                                                                             400,
		`{"kind":"create_workspace","edit":{"name":"x"},"if_revision":0}`:                                                                                       412,
		`{"kind":"create_workspace","edit":{"name":"x"}} {}`:                                                                                                    400,
		`{"kind":"create_workspace","edit":{"name":`:                                                                                                            400,
		`{"kind":"drop_everything","edit":{}}`:                                                                                                                  400,
		`{"kind":"set_instance","edit":null}`:                                                                                                                   400,
		`{"kind":"undo","edit":{"revision":-1}}`:                                                                                                                404,
		`{"kind":"apply","edit":{"members":[{"email":"a@b","role":{"name":"Billing"},"layers":[{"workspace":{"name":"shop"},"role":{"name":"Admin"}}]}]}}`:      400,
		`{"kind":"apply","edit":{"members":[{"email":"a@b","role":{"name":"Billing"},"layers":[{"workspace":{"name":"shop"},"overrides":{"clusters":"R"}}]}]}}`: 400,
	} {
		status, reply := admin.request("POST", "/v1/commit", body)
		equal(t, body+" gives "+reply, status, want)
		match(t, reply, `^{"error":{"code":"\w+","message":"`)
	}
	for request, want := range map[string]int{
		"GET /v1/can?member=dev&question=export&workspace=shop&datasorce=live": 400,
		"GET /v1/can?member=dev&question=export&workspace=shop&tenant=":        400,
		"GET /v1/can?member=dev&member=ops&question=export&workspace=shop":     400,
		"GET /v1/can?member=dev&question=export":                               400,
		"GET /v1/can?member=deb&question=export&workspace=shop":                404,
		"GET /v1/can?member=%00&question=export&workspace=shop":                404,
		"GET /v1/can?member=dev&question=exprot&workspace=shop":                404,
		"GET /v1/commit": 405, "GET /v2/can": 404, "POST /v1/state": 413,
	} {
		method, path, _ := strings.Cut(request, " ")
		status, reply := admin.request(method, path, map[string]string{"POST": strings.Repeat(" ", 1<<20+1)}[method])
		equal(t, request+" gives "+reply, status, want)
	}
	equal(t, "the team", local.ok("export"), before)
}

func TestTheCanRouteCountsEveryWayOnlyIfAsked(t *testing.T) {
	reader := withSampleTeam(t, sqlite).serve().as("support", "read")
	const about = "/v1/can?member=contractor&workspace=shop&question="
	for query, want := range map[string]string{
		"record.edit":                                      "200 " + reader.run("can", "contractor", "record.edit", "-w", "shop", "-o", "json").out,
		"record.edit&indirect=false":                       `200 {`,
		"record.edit&indirect=true":                        "200 " + reader.ok("can", "contractor", "record.edit", "-w", "shop", "-o", "json", "--indirect"),
		"record.edit&indirect=ture":                        "400 ",
		"POST+/api:meta/workspace/3/release&indirect=true": "400 ",
	} {
		status, body := reader.request("GET", about+query, "")
		equal(t, query+" gave "+body, strings.HasPrefix(fmt.Sprint(status, " ", body), want), true)
	}
}

func TestWhatATokenCanDo(t *testing.T) {
	onEachEngine(t, func(t *testing.T, local user) {
		s := local.serve()
		admin, reader, developer, brief := s.as(owner, "write"), s.as("ops", "read"), s.as("dev", "write"), s.as("ci", "read", "--expires", "1s")
		reader.ok("plan", "-f", testdata("team.yaml"))
		reader.ok("workspace", "create", "blog", "--dry-run")
		for _, args := range [][]string{{"workspace", "create", "blog"}, {"token", "list"}, {"token", "create", "ops", "--scope", "write"}, {"token", "revoke", "x"}} {
			reader.fails("can only read", args...)
			developer.fails("not an Admin", args...)
		}
		admin.fails("directly on a SQLite file", "backup", "b.db")

		admin.ok("assign", "Suspended", "dev")
		developer.fails("Suspended", "role", "list")
		admin.ok("undo", "2", "--yes")
		developer.ok("role", "list")
		admin.ok("member", "remove", "dev", "--yes")
		admin.ok("undo", "4", "--yes")
		developer.fails("not one that this store knows", "role", "list")

		admin.ok("token", "revoke", decode[struct{ Token struct{ ID string } }](t, reader.ok("whoami", "-o", "json")).Token.ID)
		reader.fails("revoked\nIt came from PERMCTL_TOKEN", "role", "list")
		eventually(t, func() bool { return strings.Contains(brief.run("whoami").err, "expired") }, s.log.String)
		match(t, admin.ok("token", "list"), "owner@example.com +write +active", "ops@example.com +read +revoked", "ci@example.com +read +expired")
		equal(t, "revisions, which tokens are outside of", local.revision(), 5)

		local.ok("backup", "b.db")
		kept := read(t, local.home+"/b.db") + s.log.String() + admin.ok("token", "list", "-o", "json") + admin.ok("whoami")
		equal(t, "a token is in the store, the log or the output", strings.Contains(kept, "permctl_"), false)
	})
}

func TestFailedSignInsAreBrakedButValidOnesAreNot(t *testing.T) {
	admin := withSampleTeam(t, sqlite).serve().as(owner, "write")
	statuses := ""
	for i := range 25 {
		status, body := admin.with("PERMCTL_TOKEN="+[]string{"", "wrong"}[i%2]).request("POST", "/v1/state", `{"scope":{"everyone":true}}`)
		statuses += fmt.Sprint(status, " ")
		equal(t, "a member is in "+body, strings.Contains(body, "@"), false)
	}
	match(t, statuses, `^(401 ){20}(429 ){5}$`)
	admin.ok("role", "list")
}

// newCertificate writes cert.pem and key.pem for loopback, and returns the path of a copy of the certificate.
func (u user) newCertificate() string {
	u.t.Helper()
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{IPAddresses: []net.IP{{127, 0, 0, 1}}, NotAfter: time.Now().Add(time.Hour)}
	certificate := string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: teamtest.Must(x509.CreateCertificate(rand.Reader, template, template, public, private))(u.t)}))
	u.write("key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: teamtest.Must(x509.MarshalPKCS8PrivateKey(private))(u.t)})))
	u.write("cert.pem", certificate)
	return u.write(rand.Text()+".pem", certificate)
}

func (s server) signal(signal os.Signal, logged string) {
	s.local.t.Helper()
	if err := s.cmd.Process.Signal(signal); err != nil {
		s.local.t.Fatal(err)
	}
	eventually(s.local.t, func() bool { return strings.Contains(s.log.String(), logged) }, s.log.String)
}

func TestTLSAndACleanStop(t *testing.T) {
	teamtest.Slow(t)
	local := withSampleTeam(t, sqlite)
	cert := local.newCertificate()
	s := local.serve("--tls-cert", "cert.pem", "--tls-key", "key.pem")
	reader := s.as("support", "read")
	reader.fails("certificate", "role", "list")
	reader = reader.with("PERMCTL_CA_FILE=" + cert)
	match(t, reader.ok("whoami"), "https://127.0.0.1", "support@example.com")
	reader.fails("it speaks TLS", "whoami", "--store", strings.Replace(s.url, "https", "http", 1))
	reader.fails("it speaks plain HTTP", "whoami", "--store", strings.Replace(local.serve().url, "http", "https", 1))

	local.write("cert.pem", "half a file")
	s.signal(syscall.SIGHUP, "kept the old certificate")
	reader.ok("whoami")
	renewed := local.newCertificate()
	s.signal(syscall.SIGHUP, "reloaded the certificate")
	reader.fails("certificate", "whoami")
	reader.with("PERMCTL_CA_FILE=" + renewed).ok("whoami")

	if err := s.cmd.Process.Signal(syscall.SIGTERM); err != nil || s.cmd.Wait() != nil {
		t.Errorf("the server did not stop cleanly: %v\n%s", s.cmd.ProcessState, s.log)
	}
	match(t, s.log.String(), `"route":"GET /v1/whoami","status":200`, `"msg":"stopping"`)
	reader.fails("cannot use the server", "can", "dev", "export", "-w", "shop")
}

func TestAProfilesTokenGoesToItsURLAlone(t *testing.T) {
	s := withSampleTeam(t, sqlite).serve()
	var visits atomic.Int32
	other := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		visits.Add(1)
		_, _ = io.WriteString(w, "{}")
	}))
	defer other.Close()
	redirecting := httptest.NewServer(http.RedirectHandler(other.URL, http.StatusTemporaryRedirect))
	defer redirecting.Close()

	u := newUser(t)
	add := u.command(binary, "profile", "add", "prod", "--store", s.url, "--token-stdin")
	add.Stdin = strings.NewReader(s.as("support", "read").getenv("PERMCTL_TOKEN") + "\n")
	match(t, finish(add).out, "prod +no +stored")
	u.ok("profile", "use", "prod")
	match(t, u.ok("whoami"), "current profile prod", "support@example.com")
	match(t, u.with("PERMCTL_STORE="+other.URL, "PERMCTL_TOKEN=theirs").ok("whoami", "--profile", "prod"), "support@example.com")
	u.fails("no token", "role", "list", "--store", other.URL)
	u.ok("profile", "add", "moved", "--store", redirecting.URL, "--token-command", "echo secret")
	u.fails("redirects", "role", "list", "--profile", "moved")
	equal(t, "requests that reached the other server", visits.Load(), 0)
	u.with("PERMCTL_TOKEN=x").fails("other than permctl", "workspace", "create", "x", "--store", other.URL)
}

func TestBackupMovesATeamBetweenEngines(t *testing.T) {
	first := withSampleTeam(t, sqlite)
	second, third := first.with("PERMCTL_STORE="+postgres(t)), first.with("PERMCTL_STORE="+sqlite(t))
	first.ok("member", "remove", "contractor", "--yes")
	token := strings.TrimSpace(first.ok("token", "create", owner, "--scope", "write"))
	for i, step := range [][2]user{{first, second}, {second, third}} {
		step[0].ok("backup", fmt.Sprint(i, ".db"))
		step[1].ok("restore", fmt.Sprint(i, ".db"))
		step[1].fails("not empty", "restore", fmt.Sprint(i, ".db"))
		for _, args := range [][]string{{"export"}, {"export", "--at", "1"}, {"log", "-o", "json"}, {"log", "2"}, {"token", "list"}} {
			equal(t, fmt.Sprint(args), step[1].ok(args...), first.ok(args...))
		}
	}
	second.with("PERMCTL_STORE="+second.serve().url, "PERMCTL_TOKEN="+token).ok("undo", "2", "--yes")
}

func TestADatabasePasswordIsNeverShown(t *testing.T) {
	database := teamtest.Must(url.Parse(postgres(t)))(t)
	password, has := database.User.Password()
	if !has {
		password = "hunter2"
		database.User = url.UserPassword(database.User.Username(), password)
	}
	u, store := newUser(t), "--store="+database.String()
	u.ok(store, "apply", "-f", testdata("team.yaml"))
	shown := u.ok(store, "explain", "contractor", "record.edit", "-w", "shop") + u.ok(store, "whoami") + u.ok(store, "profile", "add", "db")
	shown += u.fails("unknown member", store, "can", "zzzzzzzz", "export").err + u.fails("cannot use the store", store+"&nonsense=1", "role", "list").err
	match(t, shown, "permctl --store 'postgres://")
	equal(t, "the password is in "+shown, strings.Contains(shown, password), false)
}
