//go:build unix

package e2e

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	"permctl/internal/dev/teamtest"
)

// relay stands between permctl and the test's database, to go silent or drop connections.
type relay struct {
	url string

	mu       sync.Mutex
	conns    []net.Conn
	stopAt   string // from a statement with this text on, a connection passes nothing
	silenced int
}

func newRelay(t *testing.T, database, network, address string) *relay {
	t.Helper()
	u := teamtest.Must(url.Parse(database))(t)
	target, listener := u.Host, teamtest.Must(net.Listen(network, address))(t)
	u.Host = listener.Addr().String()
	r := &relay{url: u.String()}
	t.Cleanup(func() { _ = listener.Close(); r.dropAll() })
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			if server, err := net.Dial("tcp", target); err == nil {
				r.locked(func() { r.conns = append(r.conns, client, server) })
				go func() { _, _ = io.Copy(client, server); _ = client.Close() }()
				go r.pass(client, server)
			}
		}
	}()
	return r
}

func (r *relay) locked(f func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	f()
}

func (r *relay) pass(client, server net.Conn) {
	for buffer := make([]byte, 1<<16); ; {
		n, err := client.Read(buffer)
		stop := false
		r.locked(func() {
			if stop = r.stopAt != "" && bytes.Contains(buffer[:n], []byte(r.stopAt)); stop {
				r.silenced++
			}
		})
		if stop {
			return // and the database's side stays open
		}
		if _, _ = server.Write(buffer[:n]); err != nil {
			_ = server.Close()
			return
		}
	}
}

func (r *relay) dropAll() {
	r.locked(func() {
		for _, conn := range r.conns {
			_ = conn.Close()
		}
	})
}

// silentWriter starts a write whose database goes silent at a statement, and returns once it has.
func silentWriter(t *testing.T, u user, at string) (process *os.Process, wait func() result) {
	t.Helper()
	r := newRelay(t, u.getenv("PERMCTL_STORE"), "tcp", "127.0.0.1:0")
	r.locked(func() { r.stopAt = at })
	cmd, errOut := u.command(binary, "workspace", "create", "blog", "--store", r.url), &sharedBuffer{}
	if cmd.Stderr = errOut; cmd.Start() != nil {
		t.Fatal("cannot start")
	}
	eventually(t, func() (silent bool) { r.locked(func() { silent = r.silenced > 0 }); return silent }, errOut.String)
	return cmd.Process, func() result {
		_ = cmd.Wait()
		return result{code: cmd.ProcessState.ExitCode(), err: errOut.String()}
	}
}

func TestASilentDatabaseCanBeInterrupted(t *testing.T) {
	teamtest.Slow(t)
	for at, want := range map[string]result{"INSERT INTO revisions": {code: 130, err: "nothing was written"}, "COMMIT\x00": {code: 2, err: "unknown whether"}} {
		u := withSampleTeam(t, postgres)
		process, wait := silentWriter(t, u, at)
		_ = process.Signal(syscall.SIGTERM)
		r := wait()
		equal(t, r.err, r.code, want.code)
		match(t, r.err, want.err)
		equal(t, "revision", u.revision(), 1)
	}
}

func TestASecondSignalEndsTheProcess(t *testing.T) {
	teamtest.Slow(t)
	process, wait := silentWriter(t, withSampleTeam(t, postgres), "COMMIT\x00")
	ended := make(chan result, 1)
	go func() { ended <- wait() }()
	eventually(t, func() bool { _ = process.Signal(syscall.SIGTERM); return len(ended) > 0 }, func() string { return "still running" })
	equal(t, "the exit code of a process that a signal ended", (<-ended).code, -1)
}

// This waits out the real limits, beside the other tests.
func TestAStalledWriterIsEndedAndOthersAreToldMeanwhile(t *testing.T) {
	t.Parallel()
	u := withSampleTeam(t, postgres)
	_, wait := silentWriter(t, u, "INSERT INTO revisions")
	u.ok("can", "dev", "export", "-w", "shop")
	u.fails("stayed locked", "workspace", "create", "wiki")
	match(t, wait().err, "no answer for", "Nothing was written")
	match(t, u.ok("workspace", "create", "wiki"), "Saved as revision 2")
}

func TestALockedTableIsAnErrorAndNotAHang(t *testing.T) {
	t.Parallel()
	u := withSampleTeam(t, postgres)
	reader := u.serve().as("support", "read")
	conn := teamtest.Must(pgx.Connect(t.Context(), u.getenv("PERMCTL_STORE")))(t)
	defer conn.Close(t.Context())
	teamtest.Must(conn.Exec(t.Context(), "BEGIN; LOCK TABLE permctl, members"))(t)
	answers := together(3, func(i int) string {
		if i == 0 {
			return u.run("can", "dev", "export", "-w", "shop").err
		}
		_, body := reader.request("GET", []string{1: devExports, 2: "/readyz"}[i], "")
		return body
	})
	for _, answer := range answers {
		match(t, answer, "locked")
	}
}

func TestDeadConnectionsAreReplacedBeforeARequestFails(t *testing.T) {
	u := withSampleTeam(t, postgres)
	r := newRelay(t, u.getenv("PERMCTL_STORE"), "tcp", "127.0.0.1:0")
	admin := u.with("PERMCTL_STORE="+r.url).serve().as(owner, "write")
	for i := range 3 {
		together(8, func(int) int { status, _ := admin.request("POST", "/v1/history", "{}"); return status }) // which fills the pool
		admin.untilInMemory()
		r.dropAll()
		equal(t, "the next answer", admin.next(), "200 true")
		status, body := admin.request("POST", "/v1/commit", fmt.Sprintf(`{"kind": "create_workspace", "edit": {"name": "w%d"}}`, i))
		equal(t, body, status, 200)
	}
}

func TestPgBouncerNeedsNoFlag(t *testing.T) {
	pooled := func(t *testing.T) string { t.Helper(); return teamtest.PgBouncerURL(t) }
	u, other := withSampleTeam(t, pooled), withSampleTeam(t, pooled)
	want := firstReleaseScript(withSampleTeam(t, sqlite))
	for i, got := range firstReleaseScript(u.serve().as(owner, "write")) {
		equal(t, "the output", got, want[i])
	}
	equal(t, "the revision of a store that shares the pool", other.revision(), 1)
	files, exports := twoTeams(u)
	u.ok("apply", "-f", files[0], "--prune", "--yes")
	u.ok("backup", "b.db")
	restored := u.with("PERMCTL_STORE=" + pooled(t))
	restored.ok("restore", "b.db")
	equal(t, "the restored team is the same", restored.ok("export") == exports[0], true)
}

func latin1(t *testing.T) string {
	t.Helper()
	u := teamtest.Must(url.Parse(postgres(t)))(t)
	conn := teamtest.Must(pgx.Connect(t.Context(), u.String()))(t)
	defer conn.Close(t.Context())
	name := "test_" + strings.ToLower(rand.Text())
	teamtest.Must(conn.Exec(t.Context(), "CREATE DATABASE "+name+" ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0"))(t)
	query := u.Query()
	query.Del("search_path")
	u.Path, u.RawQuery = "/"+name, query.Encode()
	return u.String()
}

func TestALatin1Database(t *testing.T) {
	u := newUser(t).with("PERMCTL_STORE=" + latin1(t))
	u.ok("workspace", "create", "Zürich")
	u.fails("cannot hold this text", "workspace", "create", "東京")
	conn := teamtest.Must(pgx.Connect(t.Context(), u.getenv("PERMCTL_STORE")))(t)
	defer conn.Close(t.Context())
	var letters int
	if err := conn.QueryRow(t.Context(), "SELECT length(name) FROM workspaces").Scan(&letters); err != nil || letters != 6 {
		t.Errorf("the database holds a name of %d letters: %v", letters, err)
	}
	match(t, u.ok("workspace", "list"), "^Zürich ")

	// What the first release stored there is still read as it was written.
	u = newUser(t).with("PERMCTL_STORE=" + latin1(t))
	u.first().ok("workspace", "create", "東京")
	u.ok("workspace", "create", "Zürich")
	match(t, u.ok("workspace", "list"), "^東京 ", "^Zürich ")
	agree(u.first(), u, "export")
}

func TestURLsThatPsqlTakes(t *testing.T) {
	u := withSampleTeam(t, postgres)
	database := teamtest.Must(url.Parse(u.getenv("PERMCTL_STORE")))(t)
	folder := teamtest.Must(os.MkdirTemp("", "socket"))(t) //nolint:usetesting // a socket's path must be short
	defer os.RemoveAll(folder)
	newRelay(t, database.String(), "unix", folder+"/.s.PGSQL.5432")
	closed := teamtest.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	_ = closed.Close()
	password, _ := database.User.Password()
	for _, hosts := range []string{url.QueryEscape(folder), closed.Addr().String() + "," + database.Host} {
		shown := u.ok("whoami", "-o", "json", "--store", strings.Replace(database.String(), database.Host, hosts, 1))
		match(t, shown, `"revision": 1`, "@"+hosts+"/")
		equal(t, "the password is shown", password != "" && strings.Contains(shown, password), false)
	}
}

func TestParametersThatAreForLibpqAreNotSentToTheServer(t *testing.T) {
	u := withSampleTeam(t, postgres)
	with := func(parameters string) user {
		database := teamtest.Must(url.Parse(u.getenv("PERMCTL_STORE")))(t)
		database.RawQuery = strings.TrimPrefix(database.RawQuery+"&"+parameters, "&")
		return u.with("PERMCTL_STORE=" + database.String())
	}
	equal(t, "the revision", with("keepalives=1&keepalives_idle=30&gssencmode=disable").revision(), 1)
	with("gssencmode=require").fails("the parameter gssencmode", "member", "list")
}
