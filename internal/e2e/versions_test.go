package e2e

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"permctl/internal/teamtest"
)

var buildFirstRelease = sync.OnceValue(func() error { return teamtest.BuildFirstRelease(root, firstRelease()) })

func firstRelease() string { return filepath.Join(filepath.Dir(binary), "permctl-1") }

// old returns the user with the first release's binary.
func (u user) old() user {
	u.t.Helper()
	if err := buildFirstRelease(); errors.Is(err, teamtest.ErrNoHistory) {
		teamtest.Skip(u.t, err.Error())
	} else if err != nil {
		u.t.Fatal(err)
	}
	u.program = firstRelease()
	return u
}

func (u user) current() user {
	u.program = binary
	return u
}

// firstReleaseScript uses each route and each kind of edit of the first release, and asks for JSON.
func firstReleaseScript(u user) (outputs []string) {
	u.t.Helper()
	for _, line := range []string{
		"role create Night files=R --from Billing", "role set Night api=R", "role rename Night Late", "member invite new@example.com --role Late",
		"member set new --name New", "member import " + testdata("people.csv"), "workspace create blog", "workspace rename blog news",
		"tenant create eu -w news --rbac", "tenant set eu -w news --tier 2", "instance set --clusters 1", "assign Readonly new", "assign Admin new -w news -t eu",
		"perms bulk-edit export=off --all-members -w shop", "perms copy contractor new --dry-run", "perms copy contractor new", "undo 16 --dry-run", "undo 16 --yes",
		"can contractor record.edit -w shop", "can --batch " + testdata("team-answers.csv"), "who-can export -w sandbox", "matrix -m new -w news -t eu", "diff dev new",
		"explain dev export -w shop", "explain dev export -w shop --at 3", "can nobody export -w shop", "member list --at 5", "perms list", "lint", "export", "export --at 2",
		"log", "log 15", "log -m new", "test -f " + testdata("team.yaml"), "plan --prune -f " + testdata("team.yaml"), "member remove new --dry-run",
		"member remove new --yes", "role delete Late --yes", "tenant delete eu -w news --yes", "workspace delete news --yes", "apply --prune --yes -f " + testdata("team.yaml"),
	} {
		r := u.run(append(strings.Fields(line), "-o", "json")...)
		outputs = append(outputs, fmt.Sprintf("%s\n%s[%d]", line, timeless(r.out), r.code))
	}
	return outputs
}

// Whichever release the server is, a client prints what it does on a store of its own.
func TestEachReleaseWorksWithTheOthersServer(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ client, server func(user) user }{
		"an old client": {user.old, user.current},
		"an old server": {user.current, user.old},
	} {
		t.Run(name, func(t *testing.T) {
			remote := c.client(c.server(withSampleTeam(t, sqlite)).serve().as(owner, "write"))
			want := firstReleaseScript(c.client(withSampleTeam(t, sqlite)))
			for i, got := range firstReleaseScript(remote) {
				equal(t, "the output", got, want[i])
				equal(t, "an error in "+got, strings.HasSuffix(got, "[2]"), strings.Contains(got, "can nobody"))
			}
			id := decode[struct{ ID string }](t, remote.ok("token", "create", "dev", "--scope", "read", "-o", "json")).ID
			remote.ok("token", "revoke", id)
			match(t, remote.ok("token", "list"), id+" .*revoked")
		})
	}
}

func TestWhatAnOldServerLacksIsRefusedAsThat(t *testing.T) {
	u := withSampleTeam(t, sqlite).old().serve().as(owner, "write").current()
	u.fails("from an earlier release.*\n.*Upgrade permctl on the server", "member", "import", testdata("people.csv"), "--new-only")
	u.fails("Upgrade permctl on the server", "apply", "-f", u.write("a.yaml", "version: 1\nworkspaces: {salaries: {renamed_from: payroll}}"))
	equal(t, "revision", u.revision(), 1)
}

func TestBothReleasesShareOneStore(t *testing.T) {
	t.Parallel()
	onEachEngine(t, func(t *testing.T, local user) {
		old, admin := local.old().serve().as("ops", "write"), local.serve().as(owner, "write")
		admin.ok("token", "create", "dev", "--scope", "read")
		firstReleaseScript(admin)
		old.ok("perms", "set", "dev", "export=off", "-w", "shop")
		equal(t, "the new server's next answer", admin.run("can", "dev", "export", "-w", "shop").out, "no\n")
		equal(t, "the team", old.ok("export"), admin.ok("export"))
		old.ok("member", "remove", "dev", "--yes")
		match(t, admin.ok("token", "list", "-o", "csv"), `ops@example.com,.*,active,$`, `,active,owner@example.com$`)

		// A backup by either is whole to the other, and can be written to.
		for i, pair := range [][2]user{{local.old(), local}, {local, local.old()}} {
			pair[0].ok("backup", fmt.Sprint(i, ".db"))
			restored := pair[1].with("PERMCTL_STORE=" + sqlite(t))
			restored.ok("restore", fmt.Sprint(i, ".db"))
			equal(t, "the restored team", restored.ok("export"), local.ok("export"))
			restored.ok("workspace", "create", "blog")
		}
	})
}

// behind returns the user behind a proxy that passes each reply through change.
func behind(u user, change func(*http.Response, []byte) []byte) user {
	proxy := httputil.NewSingleHostReverseProxy(teamtest.Must(url.Parse(u.getenv("PERMCTL_STORE")))(u.t))
	proxy.ModifyResponse = func(res *http.Response) error {
		body, err := io.ReadAll(res.Body)
		res.Header.Del("Content-Length")
		res.Body, res.ContentLength = io.NopCloser(bytes.NewReader(change(res, body))), -1
		return err
	}
	front := httptest.NewServer(proxy)
	u.t.Cleanup(front.Close)
	return u.with("PERMCTL_STORE=" + front.URL)
}

func TestAStateThatTheClientDoesNotUnderstandIsNoAnswer(t *testing.T) {
	reader := withSampleTeam(t, sqlite).serve().as("support", "read")
	for old, replacement := range map[string]string{
		`"email":`: `"locked":true,"email":`, `"admins":`: `"denials":[1],"admins":`, `"place":{`: `"until":1,"place":{`, `"export":"off"`: `"exports":"off"`,
	} {
		behind(reader, func(_ *http.Response, body []byte) []byte {
			return bytes.ReplaceAll(body, []byte(old), []byte(replacement))
		}).
			fails("Upgrade permctl", "can", "contractor", "read files", "-w", "shop")
	}
}

func TestAProxysRefusalIsNamed(t *testing.T) {
	admin := withSampleTeam(t, sqlite).serve().as(owner, "write")
	for status, cause := range map[int]string{413: "too large", 429: "limits the rate", 403: "refused access"} {
		r := behind(admin, func(res *http.Response, _ []byte) []byte {
			res.StatusCode, res.Header = status, http.Header{}
			return nil
		}).fails(cause, "role", "list")
		equal(t, r.err, strings.Contains(r.err, "serve is running"), false)
	}
}
