package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/store"
)

// limitedTeam is a small random team with dates, leaves and freezes. Its few names and permissions collide often.
type limitedTeam struct {
	user
	g     teamtest.Generator
	store string
	today time.Time

	log []string       // the writes so far, to show with a failure
	ran map[string]int // how many printed commands were run, by their source
}

func newLimitedTeam(t *testing.T, g teamtest.Generator, backend string) *limitedTeam {
	t.Helper()
	team := &limitedTeam{g: g, store: sqlite(t), today: time.Now().UTC().Truncate(time.Hour), ran: map[string]int{}}
	if backend == "postgres" {
		team.store = postgres(t)
	}
	team.user = newUser(t).with("PERMCTL_STORE=" + team.store)
	team.ok("apply", "-f", team.write("team.yaml", `version: 1
instance: {deployment: standalone}
workspaces: {shop: {tenants: {acme: {rbac: true}}}, blog: {}}
roles: {Editor: {permissions: {workspace: R, content: CRUD, live-datasource: RU, files: CRUD, tenant-center: R}}}
members:
  owner@example.com: {role: Admin}
  a@example.com: {role: Developer, workspaces: {shop: {permissions: {files: U, content: R}}}}
  b@example.com: {role: Developer, workspaces: {shop: {tenants: {acme: {permissions: {files: U, content: R}}}}}}
  c@example.com: {role: Readonly, workspaces: {shop: {permissions: {export: on, files: R}}}}
  d@example.com: {role: Editor}`))
	if backend == "server" {
		team.user = team.serve().as(owner, "write")
	}
	team.try(team.freeze()...)
	for range 4 {
		team.try(team.limit()...)
	}
	return team
}

func (team *limitedTeam) pick(words ...string) string { return teamtest.Pick(team.g, words...) }
func (team *limitedTeam) member() string              { return team.pick("a", "b", "c", "d") }
func (team *limitedTeam) role() string {
	return team.pick("Developer", "Developer", "Readonly", "Editor")
}
func (team *limitedTeam) newEmail() string { return team.pick("e", "f") + "@example.com" }

func (team *limitedTeam) place() string {
	return team.pick("-w shop", "-w shop", "-w shop -t acme", "-w blog")
}

// day returns a time that is from least to most days ahead.
func (team *limitedTeam) day(least, most int) string {
	return team.today.AddDate(0, 0, least+team.g.IntN(most-least+1)).Format(time.RFC3339)
}

func (team *limitedTeam) span() string {
	return team.pick("", "", "--starting "+team.day(1, 3)) + " --until " + team.day(4, 9)
}

func (team *limitedTeam) taking() string {
	return team.pick("live-datasource-=CUD", "live-datasource-=CUD", "content-=CUD", "content=none", "files-=R", "export=off", "tenant-secrets=none")
}

func commandOf(parts ...string) []string { return strings.Fields(strings.Join(parts, " ")) }

func (team *limitedTeam) freeze() []string {
	return commandOf("perms bulk-edit", team.taking(), team.taking(), team.pick("--all-members", "--holders-of Developer"),
		team.pick("--all-workspaces", "-w shop"), team.span())
}

// limit returns a write that sets a limit. It may well be refused.
func (team *limitedTeam) limit() []string {
	return teamtest.Pick(team.g,
		team.freeze(),
		commandOf("perms set", team.member(), team.pick(team.taking(), "content=R", "live-datasource=R"), team.place(), team.span()),
		commandOf("member set", team.member(), "--until", team.day(5, 20)),
		commandOf("member invite", team.newEmail(), "--role", team.role(), team.pick("--starting "+team.day(1, 3), team.span())),
		commandOf("assign Suspended", team.member(), team.pick("", "-w shop -t acme"), team.span()))
}

// change returns an everyday write, which may lift a limit. It may well be refused.
func (team *limitedTeam) change() []string {
	member := team.pick(team.member(), team.member(), team.newEmail())
	setting := team.pick("content+=U", "content=R", "content=inherit", "live-datasource+=RU", "live-datasource=CRUD", "files=U", "export=on")
	return teamtest.Pick(team.g,
		commandOf("perms set", member, setting, team.place()),
		commandOf("perms set", member, setting, team.place(), team.pick("", team.span())),
		commandOf("assign", team.role(), member),
		commandOf("assign", team.role(), member, team.pick("-w shop -t acme", team.span())),
		commandOf("member set", member, team.pick("--until never", "--until now", "--starting now", "--until "+team.day(5, 20))),
		teamtest.Pick(team.g,
			commandOf("perms copy", team.member(), member),
			commandOf("member invite", team.newEmail(), "--role", team.role()),
			commandOf("workspace create", team.pick("news", "wiki"))))
}

// question returns the arguments that ask about one of some topics.
func (team *limitedTeam) question(topics ...string) []string {
	return commandOf(team.member(), team.pick(topics...), team.place())
}

// try makes a write that may be refused, and returns its report.
func (team *limitedTeam) try(args ...string) string {
	r := team.run(args...)
	if r.code == 0 {
		team.log = append(team.log, strings.Join(args, " "))
	}
	return r.out
}

// follow runs some printed commands, which must work, and returns the team before and after them.
func (team *limitedTeam) follow(source string, commands ...[]string) (before, after *rbac.Stored) {
	team.t.Helper()
	before = team.load()
	for _, command := range commands {
		team.ran[source]++
		team.log = append(team.log, strings.Join(command, " ")+"  # from a "+source)
		if r := team.run(slices.Concat(command, []string{"--yes"})...); r.code != 0 {
			team.fail("%+v", r)
		}
	}
	return before, team.load()
}

func (team *limitedTeam) load() *rbac.Stored {
	team.t.Helper()
	open := store.OpenFile
	if strings.HasPrefix(team.store, "postgres") {
		open = func(url string, o store.Options) (*store.Store, error) { return store.OpenPostgres(url, "test", o) }
	}
	s := teamtest.Must(open(team.store, store.Options{}))(team.t)
	defer s.Close()
	return teamtest.Must(s.Load(team.t.Context(), rbac.Everything(), backend.Moment{}))(team.t).Stored()
}

func (team *limitedTeam) fail(format string, args ...any) {
	team.t.Helper()
	team.t.Fatalf("%s\nafter:\n%s", fmt.Sprintf(format, args...), strings.Join(team.log, "\n"))
}
