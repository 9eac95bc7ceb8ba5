package guess_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"permctl/cmd"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/guess"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

var shellWord = regexp.MustCompile(`'[^']*'|\S+`)

func words(line string) []string {
	return lists.Map(shellWord.FindAllString(line, -1), func(word string) string { return strings.Trim(word, "'") })
}

// Each row of the table has a guess about the sample team, and then every command that is suggested for it.
func TestSuggestions(t *testing.T) {
	team := teamtest.Must(teamtest.Sample(t).Load(t.Context(), rbac.Everything(), backend.Moment{}))(t)
	table := teamtest.Must(os.ReadFile(teamtest.Testdata(t, "guesses/more.tsv")))(t)
	syntax := cmd.NewSyntax()
	for _, row := range slices.Collect(strings.Lines(string(table)))[1:] {
		cells := strings.Split(strings.TrimSpace(row), "\t")
		got := guess.Suggest(words(cells[0]), syntax, func() *rbac.State { return team })
		same := func(command fault.Command, want string) bool { return slices.Equal(command, words(want)) }
		if !slices.EqualFunc(got, cells[1:], same) {
			t.Errorf("%s: got %v, want %q", cells[0], got, cells[1:])
		}
	}
}

func TestRealNames(t *testing.T) {
	for typed, want := range map[string]string{
		"users":                  "member list",
		"roles -o json":          "role list -o json",
		"users rm dev":           "member remove dev",
		"user create a@b.c":      "member invite a@b.c",
		"role get add":           "role show add",
		"tenants new users":      "tenant create users",
		"permissions":            "catalog",
		"permissions list":       "perms list",
		"perms add dev":          "perms add dev",
		"profile add users":      "profile add users",
		"why users":              "explain users",
		"history --limit 1":      "log --limit 1",
		"workspace edit history": "workspace set history",
	} {
		if got := guess.RealNames(words(typed)); !slices.Equal(got, words(want)) {
			t.Errorf("%s: got %q, want %s", typed, got, want)
		}
	}
}
