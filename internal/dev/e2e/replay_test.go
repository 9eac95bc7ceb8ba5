package e2e

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/storage/accessfile"
)

// checkReplay marks the team, and makes some changes. The commands of the steps must then take a backup from the mark to
// what is in force.
func (team *limitedTeam) checkReplay(change func()) {
	team.t.Helper()
	team.ok("xano", "done", "now")
	team.ok("backup", "mark.db")
	change()
	inForce := func() string { return string(accessfile.Export(team.load().InForce().AsLasting()).YAML()) }
	want := inForce()
	list := decode[struct{ Steps []struct{ Command []string } }](team.t, team.ok("xano", "steps", "-o", "json"))
	team.store = filepath.Join(team.home, "mark.db")
	team.user = team.with("PERMCTL_STORE=" + team.store)
	for _, step := range list.Steps {
		team.follow("step", step.Command)
	}
	if got := inForce(); got != want {
		team.fail("the steps give:\n%s\nwant:\n%s", got, want)
	}
}

func TestTheCommandsOfStepsLeadFromARandomMarkToWhatIsInForce(t *testing.T) {
	teamtest.Slow(t)
	teamtest.Seeds(t, 12, func(t *testing.T, g teamtest.Generator) {
		team := newLimitedTeam(t, g, "sqlite")
		marked := team.revision()
		team.checkReplay(func() {
			for range 8 {
				undo := []string{"undo", fmt.Sprint(2 + g.IntN(marked-1)), "--yes"}
				team.try(teamtest.Pick(g, team.limit(), team.change(), team.change(), undo)...)
			}
		})
	})
}

func TestTheCommandsOfStepsGetPastLimitsThatWereLiftedSinceTheMark(t *testing.T) {
	teamtest.Slow(t)
	const freeze = "perms bulk-edit live-datasource-=CUD --all-workspaces --for 9d "
	for name, c := range map[string]struct{ before, after string }{
		"a leave, and then another role": {"assign Suspended dev --for 9d", "undo 2; assign Readonly dev"},
		"a role on top of a leave":       {"assign Suspended dev --for 9d", "assign Readonly dev --for 1d"},
		"an early start in another role": {
			"member invite new@example.com --role Developer --starting monday",
			"assign Readonly new; member set new --starting now",
		},
		"a suspension in a tenant":    {"assign Suspended dev -w shop -t acme --for 9d", "undo 2"},
		"a joiner after a freeze":     {freeze + "--all-members", "undo 2; member invite new@example.com --role Developer"},
		"a workspace after a freeze":  {freeze + "--all-members", "undo 2; workspace create blog"},
		"a new holder after a freeze": {freeze + "--holders-of Developer", "undo 2; assign Developer finance"},
		"a copy of a member with a limit": {
			"perms set contractor files-=CUD -w sandbox --for 9d",
			"member invite new@example.com --like contractor; perms set new files-=CUD -w sandbox --for 9d",
		},
		"the role of a joiner is deleted": {
			"member invite new@example.com --role Support --starting monday", "role delete Support --reassign Readonly",
		},
	} {
		t.Run(name, func(t *testing.T) {
			u := withSampleTeam(t, sqlite)
			team := &limitedTeam{user: u, store: u.getenv("PERMCTL_STORE"), ran: map[string]int{}}
			u.ok(commandOf(c.before)...)
			team.checkReplay(func() {
				for command := range strings.SplitSeq(c.after, ";") {
					u.ok(commandOf(command, "--yes")...)
				}
			})
		})
	}
}
