package e2e

import (
	"encoding/json"
	"fmt"
	"net/http"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/accessfile"
)

func TestAPullFollowsRenamesAndIsTickedInTheSteps(t *testing.T) {
	x := newStandIn(t)
	x.set("/auth/me", replyWith(200, me("admin", nil, "[]", `[{"guid": "g", "id": 1}]`)))
	x.ok("member", "invite", owner, "--role", "Admin")
	x.ok("xano", "done", "now")
	x.ok("workspace", "create", "shop")
	equal(t, "a list of workspaces is taken for overrides", strings.Contains(x.run("xano", "pull").err, "overrides"), false)
	match(t, x.ok("xano", "steps", "--exit-code"), `^Nothing to do`, `^\[x\] \d+\. Create the workspace shop`, `^\[x\] \d+\. Invite pat@example.com as Admin`)
	x.ok("tenant", "set", "acme", "-w", "shop", "--rbac=false")
	match(t, x.ok("xano", "steps"), `^1 step since`, `\[x\].* add the tenant acme, with:\n +Tier +2\n +RBAC +Enabled`, `\[ \].*For the tenant acme of shop, set:\n +RBAC +Disabled`)

	x.set("/auth/me", replyWith(200, me("admin", nil, "[]", `{"id": [1, 4]}`)))
	x.set("/workspace", replyWith(200, `{"workspaces": [{"id": 1, "name": "vault"}, {"id": 4, "name": "shop"}]}`))
	match(t, x.run("xano", "verify").out, "workspace vault: name +shop +vault", "^Compared: 2 workspaces, 2 tenants", `^Not checked.*other members`)
	r := x.run("xano", "pull")
	equal(t, r.err, r.code == 0 && !strings.Contains(r.err, "overrides"), true)
	match(t, x.ok("workspace", "list"), `^vault +no +acme and globex +1$`, `^shop +no +4$`)

	match(t, x.ok("workspace", "list", "--at", "4"), `^shop +no +acme and globex +1$`)

	x.set("/workspace", replyWith(200, `{"items": [{"id": 1, "name": "local"}]}`))
	x.ok("workspace", "create", "local")
	x.fails(`Xano now calls workspace vault "local", and the store has another`, "xano", "pull")
}

func TestAnIdThatIsNotRecordedIsNoDifference(t *testing.T) {
	x := newStandIn(t)
	x.ok("xano", "pull")
	x.ok("workspace", "set", "shop", "--xano-id", "none")
	x.ok("xano", "verify")
}

func TestTheAuditLogIsHeldAgainstTheStore(t *testing.T) {
	x := newStandIn(t)
	x.ok("xano", "pull")
	x.ok("member", "invite", "was@example.com", "left@example.com", "--role", "Developer")
	x.ok("member", "invite", "reader@example.com", "now@example.com", "--role", "Readonly")
	during := time.Now().Add(time.Millisecond)
	time.Sleep(2 * time.Millisecond)
	x.ok("assign", "Readonly", "was")
	x.ok("assign", "Developer", "now")
	x.ok("member", "remove", "left", "--yes")
	id := 0
	entry := func(at any, kind, user string) string {
		if id++; strings.Contains(user, "@") {
			user = fmt.Sprintf(`{"id": 1, "email": %q}`, user)
		}
		return fmt.Sprintf(`{"id": %d, "created_at": %s, "type": %q, "msg": "m", "user": %s}`, id, teamtest.Must(json.Marshal(at))(t), kind, user)
	}
	daysAgo := func(n int) string { return time.Now().UTC().AddDate(0, 0, -n).Format("2006-01-02 15:04:05-0700") }
	page := func(next string, entries ...string) http.HandlerFunc {
		return replyWith(200, `{"curPage": 1, "nextPage": `+next+`, "items": [`+strings.Join(entries, ",")+`]}`)
	}
	ms := during.UnixMilli()
	x.set("/workspace/1/audit_log 1", page("2", entry(ms, "table:update", "was@example.com"), entry(ms, "table:update", "now@example.com"),
		entry(ms, "task:delete", "left@example.com"), entry(ms, "query:create", "Reader@example.com"), entry(ms, "apigroup:create", "reader@example.com"),
		entry(ms, "branch:merge", "reader@example.com"), entry(ms, "task:update", "null"), entry(ms, "task:update", `{"id": 2, "email": null}`)))
	second, refused := page("3", entry(daysAgo(2), "function:delete", "was@example.com"), entry(daysAgo(3), "release:create", "who@example.com"),
		entry(daysAgo(9), "addon:update", "reader@example.com")), false
	x.set("/workspace/1/audit_log 2", func(w http.ResponseWriter, r *http.Request) {
		if refused = !refused; refused {
			w.Header().Set("Retry-After", "0")
			w.WriteHeader(http.StatusTooManyRequests)
			return
		}
		second(w, r)
	})
	x.set("/workspace/2/audit_log 1", replyWith(200, "["+entry(ms, "branch:merge", "who@example.com")+"]"))
	x.set("/workspace/2/audit_log 2", replyWith(200, "[]"))
	x.set("/workspace/3/audit_log 1", page("null"))
	x.set("/workspace/4/audit_log 1", replyWith(403, "{}"))

	r := x.run("xano", "verify", "--activity", "-o", "csv")
	equal(t, "exit code", r.code, 1)
	equal(t, "findings", timeless(r.out), `kind,name,workspace,tenant,field,store,xano
activity,was@example.com,shop,,delete functions,cannot delete functions,function:delete on TIME TIME UTC
activity,Reader@example.com,shop,,create api,cannot create api,query:create on TIME TIME UTC
activity,reader@example.com,shop,,member,can only read,branch:merge on TIME TIME UTC
activity,who@example.com,shop,,create releases,,release:create on TIME TIME UTC
activity,who@example.com,Blog (2),,member,,branch:merge on TIME TIME UTC
`)
	match(t, strings.Join(strings.Fields(r.err), " "), "audit log of vault was not checked",
		"7 judged.* 2 only by who can enter; 2 with no user",
		`shop, the whole period; Blog \(2\), only back to .* UTC; blog \(3\), empty. Not read: vault.`)
	x.fails("goes with --activity", "xano", "verify", "--since", "3d")
	x.fails("not a time", "xano", "verify", "--activity", "--since", "3")
}

// logs gives some of the stand-in's workspaces the same reply for their audit logs.
func (x *standIn) logs(status int, body string, workspaces ...int) {
	reply := replyWith(status, `{"nextPage": null, "items": [`+body+`]}`)
	for _, id := range workspaces {
		x.set(fmt.Sprintf("/workspace/%d/audit_log 1", id), reply)
	}
}

func TestAnEntryOfAnyTypeTakesEnteringTheWorkspace(t *testing.T) {
	x := newStandIn(t)
	x.ok("xano", "pull")
	x.ok("member", "invite", "away@example.com", "--role", "Suspended")
	x.ok("member", "invite", "out@example.com", "in@example.com", "was@example.com", "--role", "Readonly")
	x.ok("perms", "set", "out", "workspace=none", "-w", "shop")
	during := time.Now().Add(time.Millisecond)
	time.Sleep(2 * time.Millisecond)
	x.ok("assign", "Suspended", "was")
	entry := func(at time.Time, kind, who string) string {
		return fmt.Sprintf(`{"created_at": %d, "type": %q, "user": {"email": "%s@example.com"}}`,
			at.UnixMilli(), kind, who)
	}
	x.logs(200, "", 2, 3, 4)
	x.logs(200, strings.Join([]string{
		entry(during, "table:truncate", "away"), entry(during, "branch:merge", "away"),
		entry(during, "workspace:read", "out"), entry(during, "workspace:read", "in"),
		entry(during, "workspace:read", "was"),
	}, ","), 1)
	r := x.run("xano", "verify", "--activity", "-o", "csv")
	equal(t, "exit code", r.code, 1)
	equal(t, "findings", timeless(r.out), `kind,name,workspace,tenant,field,store,xano
activity,away@example.com,shop,,delete content,cannot delete content,table:truncate on TIME TIME UTC
activity,away@example.com,shop,,read workspace,cannot read workspace,branch:merge on TIME TIME UTC
activity,out@example.com,shop,,read workspace,cannot read workspace,workspace:read on TIME TIME UTC
`)
}

func TestVerifyAgreesOnlyAboutTheLogsThatItRead(t *testing.T) {
	x := newStandIn(t)
	x.ok("xano", "pull")
	verify := []string{"xano", "verify", "--activity"}
	x.logs(403, "", 1, 2, 3, 4)
	x.fails(`no audit log could be read.*403(.|\n)*leave out --activity`, verify...)
	x.logs(200, "", 1, 2, 3)
	match(t, x.ok(verify...), `\ANo difference in what was read, but the activity in vault was not checked`)
	x.logs(200, "", 4)
	match(t, x.ok(verify...), `\ANo difference in what was read, but the audit logs have no entry to judge`)
	x.logs(200, `{"created_at": "2026-01-11 21:14:37+0000", "type": "x:read", "user": {"email": "pat@example.com"}}`, 1)
	match(t, strings.Join(strings.Fields(x.ok(append(verify, "--since", "2026-01-01")...)), " "),
		`\AThe store agrees`, "shop, only back to 2026-01-11 21:14 UTC")
}

func TestMarksNeedAWriteTokenAndAreInABackup(t *testing.T) {
	onEachEngine(t, func(t *testing.T, u user) {
		reader := u.serve().as("dev", "read")
		reader.fails("can only read", "xano", "done", "now")
		u.ok("workspace", "set", "shop", "--xano-id", "3")
		u.ok("xano", "done", "now")
		u.ok("assign", "Billing", "dev")
		u.ok("backup", "b.db")
		restored := u.with("PERMCTL_STORE=" + postgres(t))
		restored.ok("restore", "b.db")
		for _, who := range []user{reader, restored} {
			match(t, who.ok("xano", "steps")+who.ok("export"), "^1 step since .*owner@example.com", "xano_id: 3")
		}
	})
}

func TestTheFirstReleaseAndAStoreThatIsInStep(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	u.ok("workspace", "create", "a", "b")
	u.ok("workspace", "delete", "b", "--yes")
	u.first().ok("undo", "3", "--yes")
	client := u.serve().as(owner, "write").first()
	u.ok("workspace", "create", "blog", "--xano-id", "9")
	u.ok("workspace", "set", "shop", "--xano-id", "3")
	u.first().fails("newer", "member", "list")
	client.ok("log", "5")
	client.ok("apply", "-f", client.write("team.yaml", client.ok("export")))
	match(t, u.ok("export"), "xano_id: 3", "xano_id: 9")

	x := newStandIn(t)
	x.ok("member", "invite", owner, "--role", "Admin")
	r := x.first().serve().as(owner, "write").current().with("XANO_CONFIG="+filepath.Join(x.home, ".xano/credentials.yaml")).run("xano", "pull")
	equal(t, r.err, r.code, 0)
	match(t, r.err, "ids were not recorded")
}

func TestATeamGoesThroughItsOwnCSVIntoAnEmptyStore(t *testing.T) {
	teamtest.Seeds(t, 10, func(t *testing.T, g teamtest.Generator) {
		u, team := newUser(t).with("PERMCTL_STORE="+sqlite(t)), g.Team()
		u.ok("apply", "-f", u.write("team.yaml", string(accessfile.Export(team.Stored()).YAML())))
		for _, role := range team.Roles()[rbac.Suspended:] {
			u.ok("role", "set", string(role.Name), "--description", "") // which no table has
		}
		export, again := u.ok("export"), u.with("PERMCTL_STORE="+sqlite(t))
		again.ok("role", "import", u.write("roles.csv", u.ok("matrix", "-o", "csv")))
		again.ok("member", "import", u.write("members.csv", u.ok("member", "list", "-o", "csv")))
		places, _, _ := strings.Cut(export, "\nroles:")
		again.ok("apply", "-f", u.write("places.yaml", places))
		again.ok("perms", "import", u.write("perms.csv", u.ok("perms", "list", "-o", "csv")))
		equal(t, "the team", again.ok("export"), export)
	})
}
