//go:build linux || darwin

package e2e

import (
	"bufio"
	"database/sql"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/hinshun/vt10x"
	"golang.org/x/sys/unix"

	"permctl/internal/dev/teamtest"
)

const (
	enter = "\r"
	down  = "\x1b[B"
	ctrlC = "\x03"
	ctrlD = "\x04"
)

// terminal is permctl on a pseudo-terminal of 80 columns, behind an emulator that answers as a real one would.
type terminal struct {
	t        *testing.T
	cmd      *exec.Cmd
	keyboard *os.File
	screen   vt10x.Terminal
	reports  reports
	raw      sharedBuffer
	drained  chan struct{}
}

func (u user) atTerminal(args ...string) *terminal {
	u.t.Helper()
	return u.with("PERMCTL_PAGER=").atTerminalOf(200, args...)
}

func (u user) atTerminalOf(rows int, args ...string) *terminal {
	u.t.Helper()
	const columns = 80
	term := &terminal{t: u.t, cmd: u.with("TERM=xterm").command(binary, args...), reports: make(reports, 8), drained: make(chan struct{})}
	term.keyboard = teamtest.Must(pty.StartWithSize(term.cmd, &pty.Winsize{Rows: uint16(rows), Cols: columns}))(u.t)
	term.screen = vt10x.New(vt10x.WithSize(columns, rows), vt10x.WithWriter(term.reports))
	go func() {
		defer close(term.drained)
		for output := bufio.NewReader(io.TeeReader(term.keyboard, &term.raw)); term.screen.Parse(output) == nil; { //nolint:revive // Parse does the work
		}
	}()
	u.t.Cleanup(func() { _, _ = term.cmd.Process.Kill(), term.keyboard.Close() })
	return term
}

func (term *terminal) waitFor(pattern string) {
	term.t.Helper()
	shown := regexp.MustCompile("(?s)" + pattern)
	eventually(term.t, func() bool { return shown.MatchString(term.screen.String()) }, term.screen.String)
}

// answer types once the screen shows a prompt, and the terminal has stopped taking whole lines.
func (term *terminal) answer(prompt, keys string) *terminal {
	term.t.Helper()
	term.waitFor(prompt)
	eventually(term.t, func() bool {
		mode, err := unix.IoctlGetTermios(int(term.keyboard.Fd()), getTermios)
		return err == nil && mode.Lflag&unix.ICANON == 0
	}, term.screen.String)
	if _, err := term.keyboard.WriteString(keys); err != nil {
		term.t.Fatal(err)
	}
	return term
}

// line types at a prompt that first asks twice where the cursor is. Keys that
// came just after the second answer could be dropped with it, so they go before it.
func (term *terminal) line(prompt, keys string) *terminal {
	term.t.Helper()
	for _, keys := range []string{"", keys} {
		eventually(term.t, func() bool { return len(term.reports) > 0 }, term.screen.String)
		term.answer(prompt, keys+<-term.reports)
	}
	return term
}

// reports are the emulator's answers about its cursor, waiting to be sent.
type reports chan string

func (r reports) Write(p []byte) (int, error) {
	r <- string(p)
	return len(p), nil
}

func (term *terminal) exits(code int, patterns ...string) {
	term.t.Helper()
	eventually(term.t, func() bool {
		select {
		case <-term.drained:
			return true
		default:
			return false
		}
	}, term.screen.String)
	_ = term.cmd.Wait()
	equal(term.t, term.screen.String(), term.cmd.ProcessState.ExitCode(), code)
	match(term.t, term.screen.String(), patterns...)
}

const confirm, howLong, startingWhen = `Make this change\?`, `For how long\?`, `Starting when\?`

func TestMissingArgumentsAreAskedFor(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	u.atTerminal("role", "create").
		line("Name of the new role", "Night Shift"+enter).answer("Start from:.*no permissions", "Billing"+enter).
		answer("Row to change:.*Done", "live-data"+enter).answer(`Live Datasource:.*Some levels`, "Some"+enter).
		answer("Levels:.*Delete", down+" "+enter).answer(`> Done.*Live Datasource +Read`, enter).
		line("Description", enter).line(confirm, "y"+enter).
		exits(0, "Saved as revision 2", `permctl role create 'Night Shift' live-datasource=R --from Billing`)
	u.atTerminal("assign").
		answer("Role to give:.*Night", "Night"+enter).answer("Give it to:.*finance", "finance"+enter+enter).
		line(howLong, enter).line(confirm, "y"+enter).
		exits(0, "Billing → Night Shift", `permctl assign 'Night Shift' finance@example.com`)
	u.atTerminal("perms", "copy").
		answer("Copy from:.*support", "support"+enter).answer("Copy to:.*finance", "finance"+enter+enter).
		answer("Only in these.*payroll", "shop"+enter+enter).line(confirm, "y"+enter).
		exits(0, `permctl perms copy support@example.com finance@example.com -w shop`)
	u.atTerminal("perms", "bulk-edit").
		answer("Members:.*dev", "dev"+enter+enter).answer("Workspaces:.*shop", "shop"+enter+enter).
		answer("Row to change:.*Database +Unmodified", "Run & Debug"+enter).answer("Run & Debug:.*Inherit", "Off"+enter).
		answer("Debug: Off.*> Done", enter).line(howLong, "4h"+enter).line(startingWhen, enter).line(confirm, "y"+enter).
		exits(0, "Temporary, until", `permctl perms bulk-edit run-debug=off --for 4h -m dev@example.com -w shop`)
	u.atTerminal("explain").
		answer("Member:.*contractor", "contr"+enter).line("What about", "roll back to a backup"+enter).answer("Which of these.*> backup.restore", enter).answer("Tenant:.*acme", enter).
		exits(0, "^No: contractor@example.com cannot restore", `permctl explain contractor@example.com backup.restore -t acme -w shop`)
	equal(t, "revision", u.revision(), 5)
}

func TestASpaceContinuesATypedName(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	u.ok("workspace", "create", "Shop Staging")
	u.atTerminal("perms", "bulk-edit", "files=R", "-m", "dev").
		answer("Workspaces:.*Ticked: nothing", enter).answer("Tick at least 1", "Shop Staging"+enter).
		answer(`\[ \] shop .*> \[x\] Shop Staging.*Ticked: Shop Staging`, "pay").
		answer(`> \[ \] payroll\s+Ticked: Shop Staging`, enter+enter).line(howLong, enter).line(confirm, "y"+enter).
		exits(0, `files=R -m dev -w payroll -w 'Shop Staging'`)
}

func TestMembersAreFoundByDisplayName(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	u.ok("member", "set", "finance", "--name", "Ada Byron")
	u.atTerminal("perms", "copy").
		answer(`Copy from:.*owner@example.com \(Instance owner\)`, "instance o"+enter).
		answer("Copy to:.*Ticked", "Ada Byron"+enter+enter).answer("Only in these.*Ticked", enter).
		line(confirm, enter).exits(2, "permctl perms copy owner@example.com finance@example.com")
}

func TestANewRolesRowsShowWhatItStartsWith(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	for flag, rows := range map[string]string{
		"--empty":      `Database +None.*Database Content +None`,
		"--from=Admin": `Database +Full.*Database Content +Full`,
	} {
		u.atTerminal("role", "create", flag).line("Name of the new role", "QA"+enter).answer(rows, ctrlC).exits(130)
	}
	u.atTerminal("role", "create").
		line("Name of the new role", "QA"+enter).answer("Start from:.*Support", "Support"+enter).
		answer(`Database +Read .*Database Content +Read, Update`, "content"+enter).
		answer("> Read, Update.*Full", enter).
		answer("Content: Read, Update.*> Done", "files"+enter).answer("> Read .*Some levels", "Some"+enter).
		answer("Levels:.*Ticked", "Create"+enter+"Read"+enter+enter).answer("> Done.*files .* Create, Read", enter).
		line("Description", enter).line(confirm, "y"+enter).exits(0, "permctl role create QA files=CR --from Support")
}

func TestANewRoleCanStartFromItsTasks(t *testing.T) {
	teamtest.Slow(t)
	withSampleTeam(t, sqlite).atTerminal("role", "create").
		line("Name of the new role", "QA"+enter).answer("Start from:.*Support", "need to do"+enter).
		line("What must they do", "roll back to a backup"+enter).answer("Which of these.*> backup.restore", enter).
		line("What else", enter).answer("By which way in.*API", "API"+enter).line("Description", enter).line(confirm, "y"+enter).
		exits(0, "a holder can also|no live records", "permctl role create QA --can backup.restore --via api")
}

func TestThePromptsTakeAStartAndAnEnd(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	u.atTerminal("assign", "Readonly").answer("Give it to:.*dev", "dev"+enter+enter).
		line(howLong, "soon"+enter).line("is not a time", "friday 18:00"+enter).line(startingWhen, "monday"+enter).line(confirm, "y"+enter).
		exits(0, "permctl undo 2", `permctl assign Readonly dev@example.com --starting monday --until 'friday`)
	u.atTerminal("assign", "Suspended").answer("Give it to:.*finance", "finance"+enter+enter).
		line(howLong, enter).line(startingWhen, "tomorrow"+enter).line(confirm, "y"+enter).
		exits(0, `permctl assign Suspended finance@example.com --starting tomorrow`)
	u.ok("can", "finance", "workspace.enter", "-w", "shop")
}

func TestAnyTimeAnswersHowLong(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	date := time.Now().UTC().AddDate(0, 0, 9).Format(time.DateOnly)
	for answer, flag := range map[string]string{
		date:                     "--until " + date,
		date + " 18:00":          "--until '" + date + " 18:00'",
		date + "T18:00:00+09:00": "--until " + date + "T18:00:00+09:00",
		"Until tomorrow":         "--until tomorrow",
		"for 2d":                 "--for 2d",
	} {
		u.atTerminal("assign", "Readonly").answer("Give it to:.*dev", "dev"+enter+enter).
			line(howLong, answer+enter).line(startingWhen, enter).line(confirm, enter).exits(2, regexp.QuoteMeta(flag))
	}
}

func TestOnlyYesWrites(t *testing.T) {
	u := withSampleTeam(t, sqlite)
	for keys, code := range map[string]int{enter: 2, "n" + enter: 2, ctrlD: 2, ctrlC: 130} {
		u.atTerminal("member", "remove", "dev").line(confirm, keys).exits(code, "Removed +dev@example.com", "nothing was written")
	}
	for keys, code := range map[string]int{ctrlD: 2, ctrlC: 130} {
		u.atTerminal("assign").answer("Role to give:.*Admin", keys).exits(code, "nothing was written")
	}
	u.atTerminal("assign", "Billing").answer("Give it to:.*dev", "dev"+enter+enter).
		line(howLong, enter).line(confirm, enter).exits(2, "permctl assign Billing dev@example.com")
	u.serve().as(owner, "read").atTerminal("assign").exits(2, `\Aerror: the token can only read`)
	equal(t, "revision", u.revision(), 1)
	u.atTerminal("perms", "set", "dev", "files=R", "-w", "shop").exits(0, "Saved as revision 2")
	u.atTerminal("member", "remove", "dev", "--yes").exits(0, "Saved as revision 3")
}

func TestTheSummaryStandsRightAboveTheQuestion(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	term := u.atTerminal("perms", "bulk-edit", "all=full", "--all-members", "--all-workspaces")
	term.waitFor(confirm)
	lines := strings.Split(strings.TrimSpace(term.screen.String()), "\n")
	match(t, strings.Join(lines[len(lines)-12:], "\n"), `^Total: \d+ changed; 5 gain access \(5 sensitive\)`, `^  Sensitive .*live-datasource=CRUD`)
	term.line(confirm, enter).exits(2)
}

func TestAConfirmedPreviewFailsIfTheStoreMoved(t *testing.T) {
	local := withSampleTeam(t, sqlite)
	for _, u := range []user{local, local.serve().as(owner, "write")} {
		term := u.atTerminal("perms", "bulk-edit", "files=none", "--all-members", "-w", "shop")
		term.waitFor(confirm)
		local.ok("member", "set", "dev", "--name", u.getenv("PERMCTL_STORE")) // which a held lock would block
		term.line(confirm, "y"+enter).exits(2, "the store is at revision")
	}
	equal(t, "revision", local.revision(), 3)
}

func TestColourIsOnlyForTerminals(t *testing.T) {
	u := withSampleTeam(t, sqlite)
	for _, args := range [][]string{{"matrix", "-w", "payroll"}, {"explain", "contractor", "record.edit"}} {
		coloured, plain := u.atTerminal(args...), u.with("NO_COLOR=1").atTerminal(args...)
		coloured.exits(0)
		plain.exits(0)
		match(t, coloured.raw.String(), "\x1b\\[31")
		equal(t, "the screen in colour", coloured.screen.String(), plain.screen.String())
		equal(t, "the output under NO_COLOR", strings.ReplaceAll(plain.raw.String(), "\r", ""), u.ok(args...))
	}
}

func TestAWaitingWriterShowsProgressAndCanBeInterrupted(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	other := teamtest.Must(sql.Open("sqlite", "file:"+u.getenv("PERMCTL_STORE")+"?_txlock=immediate"))(t)
	defer other.Close()
	lock := teamtest.Must(other.BeginTx(t.Context(), nil))(t)
	patient, impatient := u.atTerminal("workspace", "create", "blog"), u.atTerminal("workspace", "create", "wiki")
	patient.waitFor("Writing the change…")
	impatient.waitFor("Writing the change…")
	_, _ = impatient.keyboard.WriteString(ctrlC)
	impatient.exits(130, "nothing was written")
	_ = lock.Rollback()
	patient.exits(0, `\ATotal: 1 added`, "Saved as revision 2")
}
