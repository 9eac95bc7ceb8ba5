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
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
)

// builds holds a function for each release that builds it once, and returns the binary.
var builds = map[teamtest.Release]func() (string, error){
	teamtest.FirstRelease:  buildOnce(teamtest.FirstRelease),
	teamtest.SecondRelease: buildOnce(teamtest.SecondRelease),
	teamtest.ThirdRelease:  buildOnce(teamtest.ThirdRelease),
}

func buildOnce(release teamtest.Release) func() (string, error) {
	return sync.OnceValues(func() (string, error) {
		program := filepath.Join(filepath.Dir(binary), "permctl-"+string(release))
		return program, release.Build(root, program)
	})
}

// on returns the user with a release's binary.
func (u user) on(release teamtest.Release) user {
	u.t.Helper()
	teamtest.Slow(u.t)
	program, err := builds[release]()
	if errors.Is(err, teamtest.ErrNoHistory) {
		teamtest.Skip(u.t, err.Error())
	} else if err != nil {
		u.t.Fatal(err)
	}
	u.program = program
	return u
}

func (u user) first() user  { return u.on(teamtest.FirstRelease) }
func (u user) second() user { return u.on(teamtest.SecondRelease) }
func (u user) third() user  { return u.on(teamtest.ThirdRelease) }

func (u user) current() user {
	u.program = binary
	return u
}

// firstReleaseScript uses each route and each kind of edit of the first release, and asks for JSON.
func firstReleaseScript(u user) []string {
	u.t.Helper()
	return u.inJSON(
		"role create Night files=R --from Billing", "role set Night api=R", "role rename Night Late", "member invite new@example.com --role Late",
		"member set new --name New", "member import "+testdata("people.csv"), "workspace create blog", "workspace rename blog news",
		"tenant create eu -w news --rbac", "tenant set eu -w news --tier 2", "instance set --clusters 1", "assign Readonly new", "assign Admin new -w news -t eu",
		"perms bulk-edit export=off --all-members -w shop", "perms copy contractor new --dry-run", "perms copy contractor new", "undo 16 --dry-run", "undo 16 --yes",
		"can contractor record.edit -w shop", "can --batch "+testdata("team-answers.csv"), "who-can export -w sandbox", "matrix -m new -w news -t eu", "diff dev new",
		"explain dev export -w shop", "explain dev export -w shop --at 3", "can nobody export -w shop", "member list --at 5", "perms list", "lint", "export", "export --at 2",
		"log", "log 15", "log -m new", "test -f "+testdata("team.yaml"), "plan --prune -f "+testdata("team.yaml"), "member remove new --dry-run",
		"member remove new --yes", "role delete Late --yes", "tenant delete eu -w news --yes", "workspace delete news --yes", "apply --prune --yes -f "+testdata("team.yaml"),
	)
}

// secondReleaseScript goes on to the routes and the kinds of edit that the second release added.
func secondReleaseScript(u user) []string {
	u.t.Helper()
	u.write("perms.csv", "member,workspace,logs\ndev,blog,R\n")
	return append(firstReleaseScript(u), u.inJSON(
		"workspace set shop --xano-id 3", "workspace create blog docs", "xano done now",
		"role import "+testdata("roles.csv"), "perms import perms.csv",
		"member import --new-only "+testdata("people.csv"),
		"perms set contractor live-datasource=RU -w shop --for 4h --dry-run",
		"perms set contractor live-datasource=RU -w shop --for 4h",
		"assign Admin dev --until tomorrow", "assign Billing dev -w shop -t acme --for 2d",
		"member invite intern@example.com --role Developer --for 3d",
		"can contractor record.edit -w shop", "explain contractor record.edit -w shop", "who-can record.edit -w shop",
		"member list", "perms list", "perms list --temporary", "export", "xano steps", "review", "diff dev --since 23",
		"assign Developer dev", "log 32", "undo 32 --dry-run", "undo 32 --yes", "undo 28 --yes",
	)...)
}

// thirdReleaseScript goes on to the routes and the kinds of edit that the third release added.
func thirdReleaseScript(u user) []string {
	u.t.Helper()
	u.write("decisions.csv", "member,decision,note\ndev,keep,\nsupport,change,no payroll\nfinance,remove,left\n")
	u.write("staff.csv", "email,role\nowner@example.com,Admin\nops@example.com,Admin\ndev@example.com,Developer\nsupport@example.com,Support\n")
	u.write("indirect.yaml", "version: 1\nworkspaces: {wiki: {}}\nexpect: [{member: owner, can: record.edit, workspace: shop, indirect: true}]")
	outputs := secondReleaseScript(u)
	before := u.revision() // log --all starts here, since only a server's store has a token before it
	return append(outputs, u.inJSON(
		"perms set dev live-datasource-=CUD -w shop --until "+day(10),
		"perms set dev live-datasource+=U -w shop --starting "+day(4)+" --for 2d --dry-run",
		"perms set dev live-datasource+=U -w shop --starting "+day(4)+" --for 2d",
		"assign Suspended ops --for 30d", "assign Readonly ops --for 1h",
		"assign Readonly support -w shop -t acme --starting "+day(4)+" --until "+day(6),
		"member invite joiner@example.com --role Developer --starting "+day(4), "assign Suspended contractor --starting "+day(4),
		"perms list --temporary", "member list", "member list --at "+day(5), "export", fmt.Sprint("log ", before+2),
		"can dev record.edit -w shop", "explain dev record.edit -w shop --at "+day(5), "can dev record.edit -w shop --at "+day(7),
		"can contractor record.edit -w shop --indirect", "explain dev record.edit -w shop --indirect", "who-can record.edit -w shop --indirect",
		"apply --yes -f indirect.yaml", "xano steps", "xano done now", "review", "review -w shop",
		"review apply decisions.csv --reviewer HR --dry-run", "review apply decisions.csv --reviewer HR --yes", "review", "xano steps",
		fmt.Sprint("undo ", before+2, " --yes"), "member import staff.csv --suspend-missing --yes",
		fmt.Sprint("log --all --since ", before), fmt.Sprint("log --all -m dev --since ", before, " --at ", day(11)),
	)...)
}

var testsBegan = time.Now().UTC()

// day returns the time n days after the tests began, which is the same for every command.
func day(n int) string { return testsBegan.AddDate(0, 0, n).Format(time.RFC3339) }

// inJSON runs command lines, and returns what each printed and its exit code.
func (u user) inJSON(lines ...string) (outputs []string) {
	for _, line := range lines {
		r := u.run(append(strings.Fields(line), "-o", "json")...)
		outputs = append(outputs, fmt.Sprintf("%s\n%s[%d]", line, timeless(r.out), r.code))
	}
	return outputs
}

// The second release gave no end to what a lasting write takes from a temporary value. Today's server tells it the right one.
var endOfAShift = regexp.MustCompile(`("via": "\w+",\s+)"until": (null|"TIME")`)

// A revision's summary is worded by the release that saves it, and the releases word a member's dates differently.
var summaryOfDates = regexp.MustCompile(`("summary": )"(import: |(add|change) member (joiner|contractor)@).*"`)

// withoutServersWords leaves out of a command's output what depends on the server's release.
func withoutServersWords(output string) string {
	return summaryOfDates.ReplaceAllString(endOfAShift.ReplaceAllString(output, "$1"), "$1")
}

// Whichever release the server is, a client prints what it does on a store of its own.
func TestEachReleaseWorksWithTheOthersServer(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	for name, c := range map[string]struct {
		client, server func(user) user
		script         func(user) []string
	}{
		"a client of the first release":  {user.first, user.current, firstReleaseScript},
		"a server of the first release":  {user.current, user.first, firstReleaseScript},
		"a client of the second release": {user.second, user.current, secondReleaseScript},
		"a server of the second release": {user.current, user.second, secondReleaseScript},
		"a client of the third release":  {user.third, user.current, thirdReleaseScript},
		"a server of the third release":  {user.current, user.third, thirdReleaseScript},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			remote := c.client(c.server(withSampleTeam(t, sqlite)).serve().as(owner, "write"))
			want := c.script(c.client(withSampleTeam(t, sqlite)))
			for i, got := range c.script(remote) {
				equal(t, "the output", withoutServersWords(got), withoutServersWords(want[i]))
				equal(t, "an error in "+got, strings.HasSuffix(got, "[2]"), strings.Contains(got, "can nobody"))
			}
			id := decode[struct{ ID string }](t, remote.ok("token", "create", "dev", "--scope", "read", "-o", "json")).ID
			remote.ok("token", "revoke", id)
			match(t, remote.ok("token", "list"), id+" .*revoked")
		})
	}
}

func TestWhatAnOldServerLacksIsRefusedAsThat(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite).first().serve().as(owner, "write").current()
	u.fails("from an earlier release.*\n.*Upgrade permctl on the server", "member", "import", testdata("people.csv"), "--new-only")
	u.fails("Upgrade permctl on the server", "apply", "-f", u.write("a.yaml", "version: 1\nworkspaces: {salaries: {renamed_from: payroll}}"))
	u.fails("Upgrade permctl on the server", "member", "remove", "dev", "nobody", "--if-exists", "--yes")
	equal(t, "revision", u.revision(), 1)
}

func TestAnOldServerNeverTakesAnIndirectQuestionForADirectOne(t *testing.T) {
	teamtest.Slow(t)
	const file = "version: 1\nworkspaces: {blog: {}}\nexpect: [{member: contractor, cannot: record.edit, workspace: shop, indirect: true}]"
	for _, release := range []func(user) user{user.first, user.second} {
		u := release(withSampleTeam(t, sqlite)).serve().as(owner, "write").current()
		u.fails("would break 1 expectation", "apply", "-f", u.write("a.yaml", file))
		u.fails("Upgrade permctl on the server", "apply", "-f", u.write("b.yaml", strings.Replace(file, "cannot:", "can:", 1)))
		equal(t, "revision", u.revision(), 1)
		status, _ := u.request("GET", "/v1/can?member=contractor&question=record.edit&workspace=shop&indirect=true", "")
		equal(t, "the status", status, http.StatusBadRequest)

		// The client works these out itself.
		u.ok("can", "contractor", "record.edit", "-w", "shop", "--indirect")
		u.ok("role", "create", "Cutter", "--can", "release.create")
	}
}

func TestTheFirstReleaseSharesAStore(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	onEachEngine(t, func(t *testing.T, local user) {
		old, admin := local.first().serve().as("ops", "write"), local.serve().as(owner, "write")
		admin.ok("token", "create", "dev", "--scope", "read")
		firstReleaseScript(admin)
		old.ok("perms", "set", "dev", "export=off", "-w", "shop")
		equal(t, "the new server's next answer", admin.run("can", "dev", "export", "-w", "shop").out, "no\n")
		agree(old, admin, "export")
		old.ok("member", "remove", "dev", "--yes")
		match(t, admin.ok("token", "list", "-o", "csv"), `ops@example.com,.*,active,$`, `,active,owner@example.com$`)

		// A backup by either is whole to the other, and can be written to.
		for i, pair := range [][2]user{{local.first(), local}, {local, local.first()}} {
			pair[0].ok("backup", fmt.Sprint(i, ".db"))
			restored := pair[1].with("PERMCTL_STORE=" + sqlite(t))
			restored.ok("restore", fmt.Sprint(i, ".db"))
			equal(t, "the restored team", restored.ok("export"), pair[1].ok("export"))
			restored.ok("workspace", "create", "blog")
		}
	})
}

func TestTheSecondReleaseSharesAStore(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	onEachEngine(t, func(t *testing.T, local user) {
		old := local.second()
		secondReleaseScript(local)
		old.ok("perms", "set", "dev", "export=off", "-w", "shop", "--for", "1h")
		agree(old, local, "export", "member list", "log", "matrix -m dev -w shop")
		agreeIn("csv", old, local, "member list", "log", "matrix -m dev -w shop")

		// A backup by either is whole to the other, and can be written to.
		for i, pair := range [][2]user{{old, local}, {local, old}} {
			pair[0].ok("backup", fmt.Sprint(i, ".db"))
			restored := pair[1].with("PERMCTL_STORE=" + sqlite(t))
			restored.ok("restore", fmt.Sprint(i, ".db"))
			equal(t, "the restored members", restored.ok("member", "list"), pair[1].ok("member", "list"))
			restored.ok("assign", "Billing", "ci", "--for", "1h")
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
