//go:build linux || darwin

package e2e

import (
	"os/exec"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
)

// markingPager shows which lines went through it.
const markingPager = "sed 's/^/paged: /'"

func (u user) atSmallTerminal(args ...string) *terminal { return u.atTerminalOf(10, args...) }

// printed waits for the command to succeed, and returns all that it sent to the terminal.
func (term *terminal) printed() string {
	term.t.Helper()
	term.exits(0)
	return strings.ReplaceAll(term.raw.String(), "\r", "")
}

func TestOnlyATallReadIsPaged(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite).with("PAGER=" + markingPager)
	for line, want := range map[string]bool{
		"matrix": true, "catalog": true, "export": true, "member list -o json": true, "xano steps --since 0": true,
		"can dev export -w shop": false, "workspace list": false, "completion bash": false,
		"assign Admin support --dry-run --verbose": false, "assign Admin finance --verbose": false,
	} {
		equal(t, line, strings.Contains(u.atSmallTerminal(strings.Fields(line)...).printed(), "paged: "), want)
	}
	equal(t, "paged in a pipe", strings.Contains(u.ok("matrix"), "paged: "), false)
	equal(t, "paged when turned off", strings.Contains(u.with("PERMCTL_PAGER=").atSmallTerminal("matrix").printed(), "paged: "), false)
	match(t, u.with("PERMCTL_PAGER=echo $LESS; cat").atSmallTerminal("matrix").printed(), `\AFRX$`, "\x1b\\[32")
	match(t, u.with("PERMCTL_PAGER=echo $LESS", "LESS=S").atSmallTerminal("matrix").printed(), `\AS\n\z`)
}

func TestAPagerLosesNothing(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite).with("NO_COLOR=1")
	long := []string{"matrix", "--all-members", "-o", "json"} // more than a pipe holds
	for _, args := range [][]string{{"matrix"}, long} {
		for _, pager := range []string{"no-such-pager", "cat >/dev/null; exit 3"} {
			shown := u.with("PAGER=" + pager).atSmallTerminal(args...).printed()
			match(t, shown, `^warning: the pager .* failed`)
			equal(t, "the output is whole after "+pager, strings.HasSuffix(shown, u.ok(args...)), true)
		}
	}
	equal(t, "after quitting early", u.with("PAGER=head -1").atSmallTerminal(long...).printed(), "[\n")
	for _, pager := range []string{"head -1", "false"} {
		u.with("PAGER="+pager).atSmallTerminal("lint", "--fail-on", "info", "-o", "json").exits(1)
	}
	u.ok("assign", "Admin", "dev", "--for", "1h")
	match(t, u.with("PAGER="+markingPager).atSmallTerminal("export").printed(), `^paged: warning: an access file has only`)
}

func TestCtrlCBelongsToThePager(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	term := u.with("PAGER=sh -c 'echo ready; exec sleep 60'").atSmallTerminal("matrix")
	term.waitFor("ready")
	_, _ = term.keyboard.WriteString(ctrlC)
	match(t, term.printed(), `\A(ready)\n(\^C)?\s*\z`)

	if _, err := exec.LookPath("less"); err != nil {
		teamtest.Skip(t, "there is no less on the PATH")
	}
	term = u.with("PAGER=cat | less", "LESS=-R -Pat-the-prompt").atSmallTerminal("matrix")
	term.answer("at-the-prompt", "")
	for range 2 { // the second would end a process that handles only the first
		term.answer("at-the-prompt", "/").answer(`\n/`, ctrlC)
	}
	shown := term.answer("at-the-prompt", "q").printed()
	equal(t, "says that it was interrupted", strings.Contains(shown, "Interrupted"), false)
	equal(t, "less put the screen back", strings.Contains(shown, "\x1b[?1049l"), true)
}
