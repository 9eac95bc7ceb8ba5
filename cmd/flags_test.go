package cmd_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"permctl/cmd"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/output/ui"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/store"
)

var update = flag.Bool("update", false, "rewrite the golden files in testdata")

// Each section of testdata/flags.txtar is named by a command line, which runs on 15 January 2027 after the first half
// of teamtest.Month. The section holds the exit code and what a script would read. To add a case, add an empty section
// and run the test with -update. A | in the command line stands for a line break, and what follows < is standard input.
func TestWhatEachFlagDoes(t *testing.T) {
	home := t.TempDir()
	for name, value := range map[string]string{
		"HOME": home, "XDG_CONFIG_HOME": home, "TZ": "UTC", "PERMCTL_ACTOR": "ops@example.com",
	} {
		t.Setenv(name, value)
	}
	path, cases := filepath.Join(home, "s.db"), teamtest.Must(txtar.ParseFile("testdata/flags.txtar"))(t).Files
	writeHalfAMonth(t, path)
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(time.Until(teamtest.Day(15))) // on the clock of synctest, which takes no time
		teamtest.Golden(t, "flags", *update, lists.Map(cases, func(c txtar.File) teamtest.Section {
			return teamtest.Section{Name: c.Name, Text: run(t, path, c.Name)}
		}))
	})
}

func writeHalfAMonth(t *testing.T, path string) {
	t.Helper()
	clock := teamtest.NewClock()
	s := teamtest.Must(store.OpenFile(path, store.Options{Clock: clock.Now}))(t)
	defer s.Close()
	teamtest.Must(s.Commit(t.Context(), backend.Request{Edit: edit.Apply{Team: teamtest.Sample(t).Team}, Actor: "ops@example.com"}))(t)
	for _, p := range teamtest.Month() {
		if p.Day < 15 {
			clock.Set(teamtest.Day(p.Day))
			teamtest.Must(s.Commit(t.Context(), backend.Request{Edit: p.Edit, Actor: "owner@example.com", Reason: p.Name}))(t)
		}
	}
}

func run(t *testing.T, path, line string) (printed string) {
	t.Helper()
	line, input, _ := strings.Cut(strings.ReplaceAll(line, "|", "\n"), " < ")
	var out, errOut strings.Builder
	streams := ui.Streams{In: strings.NewReader(input), Out: &out, Err: &errOut}
	cmd.Run(t.Context(), "", append([]string{"--store", path}, strings.Fields(line)...), streams, func(code cmd.ExitCode) {
		if code != cmd.ExitDone {
			printed = fmt.Sprintf("exit %d\n", code)
		}
	})
	if strings.Contains(errOut.String(), "internal error") || strings.Contains(errOut.String(), "unknown flag") {
		t.Errorf("%s: %s", line, &errOut)
	}
	return printed + strings.NewReplacer("@example.com", "", "T00:00:00Z", "").Replace(changesOf(out.String()))
}

// changesOf cuts a write's JSON down to a line for each change, and leaves other output as it is.
func changesOf(output string) string {
	var write struct {
		Changes []struct{ Kind, Name, Workspace, Tenant, Field, Before, After string }
	}
	if json.Unmarshal([]byte(output), &write) != nil || write.Changes == nil {
		return output
	}
	var lines strings.Builder
	for _, c := range write.Changes {
		words := []string{c.Kind, c.Name, c.Workspace, c.Tenant, c.Field + ":", c.Before, "->", c.After}
		lines.WriteString(strings.Join(strings.Fields(strings.Join(words, " ")), " ") + "\n")
	}
	return lines.String()
}
