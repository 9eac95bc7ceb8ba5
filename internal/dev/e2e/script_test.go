package e2e

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"

	"github.com/rogpeppe/go-internal/testscript"
)

// transcripts holds all that each script's commands printed, by the script's name.
type transcripts struct {
	mu sync.Mutex
	by map[string]string
}

// runScripts runs a folder of scripts, each with the environment that prepare returns. They can use:
//
//	permctl ARGS          which must exit 0
//	exits N permctl ARGS  which must exit N, and for 2 leave standard output empty
//	compact               which puts the JSON on standard output on one line
//	$DATA                 the testdata folder
//	$YEAR                 a year that is still to come
func runScripts(t *testing.T, name, folder string, prepare func(*testing.T) user) map[string]string {
	t.Helper()
	all := &transcripts{by: map[string]string{}}
	t.Run(name, func(t *testing.T) {
		prepare(t) // which may skip
		testscript.Run(t, testscript.Params{
			Dir:           testdata("script/" + folder),
			UpdateScripts: *update,
			Setup: func(env *testscript.Env) error {
				env.Vars = append(append(env.Vars, prepare(t).env...), "HOME="+env.WorkDir, "DATA="+testdata(""))
				env.Setenv("YEAR", strconv.Itoa(time.Now().Year()+2))
				return nil
			},
			Cmds: map[string]func(*testscript.TestScript, bool, []string){
				"permctl": func(ts *testscript.TestScript, _ bool, args []string) { all.run(ts, 0, args) },
				"exits": func(ts *testscript.TestScript, _ bool, args []string) {
					code, err := strconv.Atoi(args[0])
					ts.Check(err)
					all.run(ts, code, args[2:])
				},
				"compact": func(ts *testscript.TestScript, _ bool, _ []string) {
					var line bytes.Buffer
					ts.Check(json.Compact(&line, []byte(ts.ReadFile("stdout"))))
					_, _ = fmt.Fprintln(ts.Stdout(), line.String())
				},
			},
		})
	})
	return all.by
}

func (all *transcripts) run(ts *testscript.TestScript, want int, args []string) {
	code := 0
	err := ts.Exec(binary, args...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	out, errOut := ts.ReadFile("stdout"), ts.ReadFile("stderr")
	if code != want || code == 2 && (out != "" || !strings.Contains(errOut, "error: ")) {
		ts.Fatalf("exit %d, want %d", code, want)
	}
	all.mu.Lock()
	defer all.mu.Unlock()
	all.by[ts.Name()] += timeless(fmt.Sprintf("$ %q\n%s%s[%d]\n", args, out, errOut, code))
}

// The scripts in "any" start from a store whose revision 1 made the owner its Admin.
func TestCommandsAreTheSameOnEveryBackend(t *testing.T) {
	seeded := func(store func(*testing.T) string) func(*testing.T) user {
		return func(t *testing.T) user {
			t.Helper()
			u := newUser(t).with("PERMCTL_STORE=" + store(t))
			u.ok("member", "invite", owner, "--role", "Admin")
			return u
		}
	}
	served := func(t *testing.T) user {
		t.Helper()
		teamtest.Slow(t)
		local := seeded(sqlite)(t)
		return local.serve().as(owner, "write").with("PERMCTL_ACTOR=ignored")
	}
	want := runScripts(t, "sqlite", "any", seeded(sqlite))
	for backend, got := range map[string]map[string]string{
		"postgres": runScripts(t, "postgres", "any", seeded(postgres)),
		"server":   runScripts(t, "server", "any", served),
	} {
		for script, transcript := range got {
			if want[script] != "" {
				equal(t, script+" on "+backend, firstDifference(transcript, want[script]), "")
			}
		}
	}
}

func firstDifference(got, want string) string {
	wanted := strings.Split(want, "\n$ ")
	for i, command := range strings.Split(got, "\n$ ") {
		if other := wanted[min(i, len(wanted)-1)]; command != other {
			return command + "\nbut on SQLite:\n" + other
		}
	}
	return ""
}

// The scripts in "local" start with no store at all.
func TestLocalCommands(t *testing.T) { runScripts(t, "local", "local", newUser) }
