package e2e

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
)

// A guess either does what was meant, or writes nothing and prints the command that does.
func TestAFirstGuessWorksOrLeadsToWhatDoes(t *testing.T) {
	split := func(line string) []string {
		words := regexp.MustCompile(`'[^']*'|"[^"]*"|\S+`).FindAllString(line, -1)
		return lists.Map(words, func(word string) string { return strings.Trim(word, `'"`) })
	}
	u := withSampleTeam(t, sqlite)
	sample := read(t, u.getenv("PERMCTL_STORE"))
	fresh := func() user { return u.with("PERMCTL_STORE=" + u.write(filepath.Base(t.TempDir())+".db", sample)) }
	rows := func(file string) []string {
		return slices.Collect(strings.Lines(read(t, testdata("guesses/"+file))))[1:]
	}
	later := rows("later.tsv") // these were written without a look at the table of words
	for _, row := range append(rows("first.tsv"), later[:teamtest.Scaled(len(later))]...) {
		typed, meant, _ := strings.Cut(strings.TrimSpace(row), "\t")
		guesser := fresh()
		got := guesser.run(split(typed)...)
		if got.code != 0 {
			equal(t, typed+": exit code", got.code, 2)
			equal(t, typed+": the store is unchanged", read(t, guesser.getenv("PERMCTL_STORE")) == sample, true)
			match(t, got.err, `Did you mean (this\?|one of these\?(\n.*)*)\n  permctl `+regexp.QuoteMeta(meant)+"$")
			continue
		}
		knower := fresh()
		equal(t, typed, timeless(got.out), timeless(knower.ok(split(meant)...)))
		equal(t, typed+": team", guesser.ok("export"), knower.ok("export"))
	}
}
