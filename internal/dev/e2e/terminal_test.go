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

const (
	confirm, why          = `Make this change\?`, `Why\?`
	howLong, startingWhen = `For how long\?`, `Starting when\?`
	roleName, description = "new role called", "What is it for"
)

func TestMissingArgumentsAreAskedFor(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	u.atTerminal("role", "create").
		line(roleName, "Night Shift"+enter).answer("start from.*No permissions", "Billing"+enter).
		answer("Change any permission.*Done", "production"+enter).
		answer(`access to Live Datasource.*No access.*Read only.*Full access.*Choose levels`, "read only"+enter).
		answer(`> Done.*Live Datasource +Read only`, enter).
		line(description, enter).line(why, enter).line(confirm, "y"+enter).
		exits(0, "revision 2", `permctl role create 'Night Shift' live-datasource=R --from Billing *$`)
	u.atTerminal("assign").
		answer("Which role.*> Readonly +Looks at.*Night Shift +Holds 2 permissions.*Admin", "Night"+enter).
		answer("Who should get it.*finance@example.com +Billing", "finance"+enter+enter).
		line(howLong, enter).line(why, "moved"+enter).line(confirm, "y"+enter).
		exits(0, `permctl assign 'Night Shift' finance@example.com --reason moved`)
	match(t, u.ok("log", "3"), "moved")
	u.atTerminal("perms", "copy").
		answer("Whose access.*support", "support"+enter).answer("Who should get.*finance", "finance"+enter+enter).
		answer("Where.*> Everywhere", down+enter).answer("In which workspaces.*payroll", "shop"+enter+enter).
		line(why, enter).line(confirm, "y"+enter).
		exits(0, `permctl perms copy support@example.com finance@example.com -w shop`)
	u.atTerminal("perms", "bulk-edit").
		answer("Whose access.*dev", "dev"+enter+enter).answer("In which workspaces.*shop", "shop"+enter+enter).
		answer("Which permission.*Database +unchanged", "Run & Debug"+enter).answer("access to Run & Debug.*Inherit", "Off"+enter).
		answer("Debug\\? Off.*> Done", enter).line(howLong, "4h"+enter).line(startingWhen, enter).line(why, enter).line(confirm, "y"+enter).
		exits(0, `permctl perms bulk-edit run-debug=off --for 4h -m dev@example.com -w shop`)
	u.atTerminal("explain").
		answer("Whose access.*contractor", "contr"+enter).line("For which task", "roll back to a backup"+enter).
		answer("Which of these.*> Restore", enter).answer("In which tenant.*> All tenants.*acme", "acme"+enter).
		exits(0, "^No: contractor@example.com cannot restore", `permctl explain contractor@example.com backup.restore -t acme -w shop`)
	equal(t, "revision", u.revision(), 5)
}

func TestASpaceContinuesATypedName(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	u.ok("workspace", "create", "Shop Staging")
	u.atTerminal("perms", "bulk-edit", "files=R", "-m", "dev").
		answer("In which workspaces.*Ticked: nothing", enter).answer("Tick at least one", "Shop Staging"+enter).
		answer(`\[ \] shop .*> \[x\] Shop Staging.*Ticked: Shop Staging`, "pay").
		answer(`> \[ \] payroll\s+Ticked: Shop Staging`, enter+enter).line(howLong, enter).line(why, enter).line(confirm, "y"+enter).
		exits(0, `files=R -m dev -w payroll -w 'Shop Staging'`)
}

func TestMembersAreFoundByDisplayName(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	u.ok("member", "set", "finance", "--name", "Ada Byron")
	u.atTerminal("perms", "copy").
		answer(`Whose access.*owner@example.com +Admin +Instance owner`, "instance o"+enter).
		answer("Who should get.*Ticked", "Ada Byron"+enter+enter).answer("Where.*Everywhere", enter).
		line(why, enter).line(confirm, enter).exits(2, "permctl perms copy owner@example.com finance@example.com")
}

func TestABulkEditAddsAndTakesAwayLevels(t *testing.T) {
	teamtest.Slow(t)
	withSampleTeam(t, sqlite).atTerminal("perms", "bulk-edit", "-m", "support", "-w", "shop", "--dry-run").
		answer("Which permission.*Files", "upload"+enter).answer("access to Files.*Add levels", "add"+enter).
		answer("Add which.*Create +upload files", " "+enter).answer("> Done.*Files +Add Create", "content"+enter).
		answer("access to Database Content.*Take away", "take"+enter).answer("Take away which.*Ticked", "edit"+enter+enter).
		answer("> Done.*Content +Take away Update", enter).line(howLong, enter).
		exits(0, `permctl perms bulk-edit content-=U files\+=C --dry-run -m support -w shop`)
}

func TestExplainAsksForAWorkspaceOnlyAfterOtherQuestions(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	for keys, flag := range map[string]string{enter: "", "pay" + enter: " -w payroll"} {
		u.atTerminal("explain").answer("Whose access.*dev", "dev"+enter).line("For which task", enter).
			answer("In which workspace.*> All workspaces.*shop", keys).exits(0, "permctl explain dev@example.com"+flag+" *$")
	}
	u.atTerminal("explain", "dev").exits(0)
}

func TestANewRoleIsOfferedTheEntryThatItNeeds(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	for answer, settings := range map[string]string{"Yes": `files=R workspace\+=R`, "No": "files=R"} {
		u.atTerminal("role", "create", "--empty", "--dry-run").line(roleName, "QA"+enter).
			answer("Change any.*Files", "files"+enter).answer("access to Files.*Read only", "read only"+enter).answer("> Done: no more", enter).
			answer("cannot enter any workspace.*override", answer+enter).line(description, enter).
			exits(0, "permctl role create QA "+settings+" --dry-run")
	}
}

func TestANewRolesRowsShowWhatItStartsWith(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	for flag, rows := range map[string]string{
		"--empty":      `Database +No access.*Database Content +No access`,
		"--from=Admin": `Database +Full.*Database Content +Full`,
	} {
		u.atTerminal("role", "create", flag).line(roleName, "QA"+enter).answer(rows, ctrlC).exits(130)
	}
	u.atTerminal("role", "create").
		line(roleName, "QA"+enter).answer("start from.*Support", "Support"+enter).
		answer(`Database +Read only .*Database Content +Read, Update`, "content"+enter).
		answer("> Leave it as it is +Read, Update.*Full", enter).
		answer("Content\\? Leave it.*> Done", "files"+enter).answer("access to Files.*Choose levels", "Choose"+enter).
		answer("Which levels.*Ticked", "Create"+enter+"Read"+enter+enter).answer("> Done.*Files +Create, Read", enter).
		line(description, enter).line(why, enter).line(confirm, "y"+enter).exits(0, "permctl role create QA files=CR --from Support")
}

func TestANewRoleCanStartFromItsTasks(t *testing.T) {
	teamtest.Slow(t)
	withSampleTeam(t, sqlite).atTerminal("role", "create").
		line(roleName, "QA"+enter).answer("start from.*Support", "need to do"+enter).
		line("What must they do", "files"+enter).answer("Which of these.*None of", "none of"+enter).
		line("other words.*What must they do", "roll back to a backup"+enter).answer("Which of these.*> Restore", enter).
		line("What else", enter).answer("How will they work.*API", "API"+enter).line(description, enter).line(why, enter).line(confirm, "y"+enter).
		exits(0, "a holder can also|no live records", "permctl role create QA --can backup.restore --via api")
}

func TestThePromptsTakeAStartAndAnEnd(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	u.atTerminal("assign", "Readonly").answer("Who should get it.*dev", "dev"+enter+enter).
		line(howLong, "soon"+enter).line("is not a time", "friday 18:00"+enter).line(startingWhen, "monday"+enter).line(why, enter).line(confirm, "y"+enter).
		exits(0, "permctl undo 2", `permctl assign Readonly dev@example.com --starting monday --until 'friday`)
	u.atTerminal("assign", "Suspended").answer("Who should get it.*finance", "finance"+enter+enter).
		line(howLong, enter).line(startingWhen, "tomorrow"+enter).line(why, enter).line(confirm, "y"+enter).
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
		u.atTerminal("assign", "Readonly").answer("Who should get it.*dev", "dev"+enter+enter).
			line(howLong, answer+enter).line(startingWhen, enter).line(why, enter).line(confirm, enter).exits(2, regexp.QuoteMeta(flag))
	}
}

func TestOnlyYesWrites(t *testing.T) {
	u := withSampleTeam(t, sqlite)
	for keys, code := range map[string]int{enter: 2, "n" + enter: 2, ctrlD: 2, ctrlC: 130} {
		u.atTerminal("member", "remove", "dev").line(confirm, keys).exits(code, "Would remove dev@example.com", "nothing was written")
	}
	for keys, code := range map[string]int{ctrlD: 2, ctrlC: 130} {
		u.atTerminal("assign").answer("Which role.*Admin", keys).exits(code, "nothing was written")
	}
	u.atTerminal("assign", "Billing").answer("Who should get it.*dev", "dev"+enter+enter).
		line(howLong, enter).line(why, enter).line(confirm, enter).exits(2, "permctl assign Billing dev@example.com")
	u.serve().as(owner, "read").atTerminal("assign").exits(2, `\Aerror: the token can only read`)
	equal(t, "revision", u.revision(), 1)
	u.atTerminal("perms", "set", "dev", "files=R", "-w", "shop").exits(0, "Saved as revision 2")
	u.atTerminal("member", "remove", "dev", "--yes").exits(0, "Saved as revision 3")
}

func TestTheSummaryStandsRightAboveTheQuestion(t *testing.T) {
	teamtest.Slow(t)
	u := withSampleTeam(t, sqlite)
	term := u.atTerminal("perms", "bulk-edit", "all=full", "--all-members", "--all-workspaces", "--verbose")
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
	patient.exits(0, `\ACreated the workspace`, "Saved as revision 2")
}
