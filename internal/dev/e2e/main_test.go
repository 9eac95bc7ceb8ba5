// Package e2e tests the real binary, as users and scripts meet it.
package e2e

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
)

var (
	update = flag.Bool("update", false, "rewrite the generated files and the scripts' expected output")

	root   string // of the repository
	binary string
)

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "permctl-test")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	if root, err = filepath.Abs("../../.."); err != nil {
		panic(err)
	}
	binary = filepath.Join(folder, "permctl")
	// Without debug information the link takes less time.
	if out, err := exec.Command("go", "build", "-ldflags=-s -w", "-o", binary, root).CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, out))
	}
	_ = os.Chmod(folder, 0o755) // one test runs it as another user
	m.Run()
}

func testdata(name string) string { return filepath.Join(root, "testdata", name) }

// user runs permctl with a home of their own, and no other setting from outside.
type user struct {
	t    *testing.T
	home string
	env  []string

	program string // today's permctl, or an earlier release
}

const owner = "owner@example.com"

func newUser(t *testing.T) user {
	t.Helper()
	home := t.TempDir()
	path := filepath.Dir(binary) + string(os.PathListSeparator) + os.Getenv("PATH")
	return user{t, home, []string{"HOME=" + home, "PATH=" + path, "TZ=UTC", "PERMCTL_ACTOR=" + owner}, binary}
}

// withSampleTeam returns a user whose store has the sample team as its revision 1.
func withSampleTeam(t *testing.T, store func(*testing.T) string) user {
	t.Helper()
	u := newUser(t).with("PERMCTL_STORE=" + store(t))
	u.ok("apply", "-f", testdata("team.yaml"))
	return u
}

func sqlite(t *testing.T) string   { t.Helper(); return filepath.Join(t.TempDir(), "store.db") }
func postgres(t *testing.T) string { t.Helper(); return teamtest.PostgresURL(t) }

func onEachEngine(t *testing.T, test func(*testing.T, user)) {
	t.Helper()
	for engine, store := range map[string]func(*testing.T) string{"sqlite": sqlite, "postgres": postgres} {
		t.Run(engine, func(t *testing.T) { test(t, withSampleTeam(t, store)) })
	}
}

func (u user) with(env ...string) user {
	u.env = append(u.env[:len(u.env):len(u.env)], env...)
	return u
}

func (u user) getenv(name string) (value string) {
	for _, pair := range u.env {
		if v, ok := strings.CutPrefix(pair, name+"="); ok {
			value = v
		}
	}
	return value
}

func (u user) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env = u.home, u.env
	return cmd
}

type result struct {
	code     int
	out, err string
}

func (u user) run(args ...string) result { return finish(u.command(u.program, args...)) }

func finish(cmd *exec.Cmd) result {
	var out, errOut strings.Builder
	if cmd.Stderr = &errOut; cmd.Stdout == nil {
		cmd.Stdout = &out
	}
	if err := cmd.Run(); cmd.ProcessState == nil {
		return result{code: -1, err: err.Error()}
	}
	return result{cmd.ProcessState.ExitCode(), out.String(), errOut.String()}
}

// ok returns the output of a command that must succeed.
func (u user) ok(args ...string) string {
	u.t.Helper()
	r := u.run(args...)
	if r.code != 0 {
		u.t.Fatalf("%q: %+v", args, r)
	}
	return r.out
}

// fails runs a command that must be an error, with a message that matches and nothing on standard output.
func (u user) fails(message string, args ...string) result {
	u.t.Helper()
	r := u.run(args...)
	if r.code != 2 || r.out != "" {
		u.t.Fatalf("%q: %+v, want exit 2 and no output", args, r)
	}
	match(u.t, r.err, message)
	return r
}

func (u user) revision() int {
	u.t.Helper()
	return decode[struct{ Revision int }](u.t, u.ok("instance", "show", "-o", "json")).Revision
}

func (u user) write(name, content string) string {
	u.t.Helper()
	path := filepath.Join(u.home, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		u.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		u.t.Fatal(err)
	}
	return path
}

func read(t *testing.T, path string) string {
	t.Helper()
	return string(teamtest.Must(os.ReadFile(path))(t))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in:\n%s", err, text)
	}
	return value
}

func match(t *testing.T, text string, patterns ...string) {
	t.Helper()
	for _, pattern := range patterns {
		if !regexp.MustCompile("(?m)" + pattern).MatchString(text) {
			t.Errorf("no match for %q in:\n%s", pattern, text)
		}
	}
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s:\n%v\nwant:\n%v", what, got, want)
	}
}

// eventually waits for what is sure to happen. Its limit only keeps a broken test from hanging.
func eventually(t *testing.T, happened func() bool, state func() string) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !happened(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting:\n%s", state())
		}
	}
}

// sharedBuffer is output that is read while it is written.
type sharedBuffer struct {
	mu sync.Mutex
	b  bytes.Buffer
}

func (s *sharedBuffer) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.b.Write(p)
}

func (s *sharedBuffer) String() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.b.String()
}

// together runs n functions at once, and returns their results.
func together[T any](n int, f func(i int) T) []T {
	results := make([]T, n)
	var group sync.WaitGroup
	for i := range n {
		group.Go(func() { results[i] = f(i) })
	}
	group.Wait()
	return results
}

// timeless replaces the times in output, which differ from run to run.
func timeless(text string) string {
	return regexp.MustCompile(`\d{4}-\d\d-\d\d(T[\d:.]+Z)?|\b\d\d:\d\d\b|\w+day\b|\b\d\d?\s+[A-Z][a-z]+\s+\d{4}`).ReplaceAllString(text, "TIME")
}
