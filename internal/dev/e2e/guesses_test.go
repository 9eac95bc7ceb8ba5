package e2e

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"permctl/internal/base/lists"
)

// A guess either does what was meant, or writes nothing and prints the command that does.
func TestAFirstGuessWorksOrLeadsToWhatDoes(t *testing.T) {
	split := func(line string) []string {
		words := regexp.MustCompile(`'[^']*'|\S+`).FindAllString(line, -1)
		return lists.Map(words, func(word string) string { return strings.Trim(word, "'") })
	}
	u := withSampleTeam(t, sqlite)
	sample := read(t, u.getenv("PERMCTL_STORE"))
	fresh := func() user { return u.with("PERMCTL_STORE=" + u.write(filepath.Base(t.TempDir())+".db", sample)) }
	for _, row := range slices.Collect(strings.Lines(read(t, testdata("guesses/first.tsv"))))[1:] {
		typed, meant, _ := strings.Cut(strings.TrimSpace(row), "\t")
		guesser := fresh()
		got := guesser.run(split(typed)...)
		if got.code != 0 {
			equal(t, typed+": exit code", got.code, 2)
			equal(t, typed+": the store is unchanged", read(t, guesser.getenv("PERMCTL_STORE")) == sample, true)
			_, suggested, _ := strings.Cut(got.err, "Did you mean this?\n")
			equal(t, typed, strings.TrimSpace(suggested), "permctl "+meant)
			continue
		}
		knower := fresh()
		equal(t, typed, timeless(got.out), timeless(knower.ok(split(meant)...)))
		equal(t, typed+": team", guesser.ok("export"), knower.ok("export"))
	}
}
