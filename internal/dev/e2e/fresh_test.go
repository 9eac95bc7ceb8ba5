package e2e

import (
	"database/sql"
	"fmt"
	"os"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"permctl/internal/dev/teamtest"
)

const devExports = "/v1/can?member=dev&question=export&workspace=shop"

// next returns the status of the server's very next answer about dev, and that answer.
func (u user) next() string {
	u.t.Helper()
	status, body := u.request("GET", devExports, "")
	if status != 200 {
		return fmt.Sprint(status, " ", decode[struct{ Error struct{ Message string } }](u.t, body).Error.Message)
	}
	return fmt.Sprint(status, " ", decode[explanation](u.t, body).Allowed)
}

// untilInMemory waits until the server answers from memory, which is when it could be stale.
func (u user) untilInMemory() {
	u.t.Helper()
	count := func() string {
		_, metrics := u.request("GET", "/metrics", "")
		return regexp.MustCompile(`from="memory"} \d+`).FindString(metrics)
	}
	before := count()
	eventually(u.t, func() bool { u.next(); return count() != before }, count)
}

// keepBusy asks from several clients until the test ends.
func (u user) keepBusy() {
	const clients, mostRequests = 4, 100_000
	var done atomic.Bool
	var group sync.WaitGroup
	for range clients {
		group.Go(func() {
			for n := 0; n < mostRequests && !done.Load(); n++ {
				_, _, _ = u.tryRequest("GET", devExports, "")
			}
		})
	}
	u.t.Cleanup(func() { done.Store(true); group.Wait() })
}

func TestEveryChangeIsInTheVeryNextAnswer(t *testing.T) {
	teamtest.Slow(t)
	onEachEngine(t, func(t *testing.T, local user) {
		s := local.serve()
		reader, second := s.as("support", "read"), local.serve().as(owner, "write")
		s.as("ci", "read").keepBusy()
		for i := range 8 {
			reader.untilInMemory()
			writer, allowed := []user{local, second}[i/2%2], i%2 == 1
			writer.ok("perms", "set", "dev", fmt.Sprint("export=", allowed), "-w", "shop")
			equal(t, "after a write", reader.next(), fmt.Sprint("200 ", allowed))
			equal(t, "the state route", reader.ok("export"), local.ok("export"))
		}
		for _, writer := range []user{local, second} {
			brief := s.as("finance", "read")
			brief.untilInMemory()
			writer.ok("token", "revoke", decode[struct{ Token struct{ ID string } }](t, brief.ok("whoami", "-o", "json")).Token.ID)
			equal(t, "after a revocation", brief.next(), "401 the token was revoked")

			reader.untilInMemory()
			writer.ok("assign", "Suspended", "support", "dev")
			equal(t, "after a suspension", reader.next(), "401 the token belongs to a Suspended member")
			writer.ok("assign", "Support", "support")
			equal(t, "about a Suspended member", reader.next(), "200 false")
			writer.ok("assign", "Developer", "dev")
		}
	})
}

// Both stores are at the same revision, and have the same size and the same count of commits.
func TestARestoreInPlaceIsInTheVeryNextAnswer(t *testing.T) {
	teamtest.Slow(t)
	local := withSampleTeam(t, sqlite)
	path, s := local.getenv("PERMCTL_STORE"), local.serve()
	reader, busy := s.as("support", "read"), s.as("ci", "read")
	for _, allowed := range []bool{false, true} {
		local.ok("backup", fmt.Sprint(allowed, "-work.db"))
		work := local.with(fmt.Sprint("PERMCTL_STORE=", allowed, "-work.db"))
		work.ok("perms", "set", "dev", fmt.Sprint("export=", allowed), "-w", "shop")
		work.ok("backup", fmt.Sprint(allowed, ".db"))
	}
	busy.keepBusy()
	for i := range 12 {
		reader.untilInMemory()
		backup := fmt.Sprint(i%2 == 1, ".db")
		switch i / 4 {
		case 0:
			local.shell("mv " + path + " aside.db")
			equal(t, "while it is gone", reader.next(), "503 the server could not use its store: it is gone")
			local.ok("restore", backup)
		case 1:
			local.shell("cp " + backup + " new.db && mv new.db " + path)
		default:
			local.shell("cp " + backup + " " + path)
		}
		equal(t, fmt.Sprint("after restore ", i), reader.next(), fmt.Sprint("200 ", i%2 == 1))
		equal(t, "revision", reader.revision(), 2)
	}
}

func alter(t *testing.T, path, statement string) {
	t.Helper()
	db := teamtest.Must(sql.Open("sqlite", "file:"+path+"?_pragma=busy_timeout(10000)"))(t)
	defer db.Close()
	teamtest.Must(db.ExecContext(t.Context(), statement))(t)
}

func TestAStoreThatCannotBeUsedIsNeverAnsweredFromMemory(t *testing.T) {
	local := withSampleTeam(t, sqlite)
	path, s := local.getenv("PERMCTL_STORE"), local.serve()
	reader := s.as("support", "read")
	sound := read(t, path)
	for _, c := range []struct {
		spoil func()
		cause string
	}{
		{func() { alter(t, path, "UPDATE permctl SET format = 99") }, "Upgrade permctl"},
		{func() { alter(t, path, "UPDATE workspace_layers SET overrides = 'teleport=on'") }, "Upgrade permctl"},
		{func() { _ = os.WriteFile(path, []byte(strings.Repeat("other ", 1000)), 0o600) }, "damaged"},
		{func() { _ = os.Remove(path) }, "gone"},
	} {
		reader.untilInMemory()
		status, _ := reader.request("GET", "/readyz", "")
		equal(t, "ready", status, 200)
		c.spoil()
		match(t, reader.next(), "^503 .*"+c.cause)
		equal(t, "the path is in the error", strings.Contains(reader.fails(c.cause, "can", "dev", "export", "-w", "shop").err, path), false)
		eventually(t, func() bool { status, _ := reader.request("GET", "/readyz", ""); return status == 503 }, s.log.String)
		if c.cause == "Upgrade permctl" {
			local.fails(c.cause, "can", "dev", "export", "-w", "payroll") // where dev has an override
		}
		if err := os.WriteFile(path, []byte(sound), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	match(t, s.log.String(), `"level":"ERROR".*store.db is from a newer release`)
}

func TestAServerGoesOnSuggestingNames(t *testing.T) {
	teamtest.Slow(t)
	reader := withSampleTeam(t, sqlite).serve().as("support", "read")
	reader.untilInMemory()
	for range 120 {
		_, body := reader.request("GET", "/v1/can?member=deb&question=export&workspace=shop", "")
		match(t, body, "Did you mean dev@")
	}
	status, metrics := reader.request("GET", "/metrics", "")
	equal(t, "status", status, 200)
	match(t, metrics, `^permctl_http_requests_total{route="GET /v1/can",status="404"} 120$`, `^permctl_store_revision 1$`, `_bucket{route="GET /v1/can",le="\+Inf"} \d+$`)
	status, _ = reader.with("PERMCTL_TOKEN=").request("GET", "/metrics", "")
	equal(t, "status without a token", status, 401)
}

func TestReadersGoOnWhileAWriterWaitsForALongRead(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	db := teamtest.Must(sql.Open("sqlite", u.getenv("PERMCTL_STORE")))(t)
	defer db.Close()
	long := teamtest.Must(db.BeginTx(t.Context(), nil))(t)
	teamtest.Must(long.ExecContext(t.Context(), "SELECT count(*) FROM members"))(t)
	written := make(chan result, 1)
	go func() { written <- u.run("perms", "set", "dev", "export=off", "-w", "shop") }()
	for range 30 { // were they held up until the writer gave up, it would fail
		u.ok("can", "dev", "export", "-w", "shop")
	}
	_ = long.Rollback()
	match(t, (<-written).out, "Saved as revision 2")
}

func TestWhoMadeATokenIsKept(t *testing.T) {
	teamtest.Slow(t)
	onEachEngine(t, func(t *testing.T, local user) {
		s := local.serve()
		leaver := s.as("ops", "write")
		id := decode[struct{ ID string }](t, leaver.ok("token", "create", owner, "--scope", "write", "-o", "json")).ID
		match(t, local.ok("token", "list", "-o", "csv"), "^"+id+",owner@example.com,.*,ops@example.com$")
		match(t, local.run("member", "remove", "ops", "--yes").err, "ops@example.com made tokens that go on working.*"+id+` \(write, for owner@example.com\)`)
		match(t, local.ok("token", "list"), "made by ops@example.com")
		s.as(owner, "write").ok("token", "revoke", id)
		match(t, s.log.String(), `"token created","token_id":"`+id+`".*"by":"ops@example.com"`, `"token revoked","token_id":"`+id+`".*"by":"owner@example.com"`)
	})
}
