package teamtest

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// Section is one case of a golden file. Its text is whole lines.
type Section struct{ Name, Text string }

// Golden holds testdata/SUBJECT.txtar to exactly these sections or, with update, rewrites it.
// The flag is the caller's, since one declared here would clash with those of the tests that import this package.
func Golden(tb testing.TB, subject string, update bool, sections []Section) {
	tb.Helper()
	path := filepath.Join("testdata", subject+".txtar")
	if update {
		var archive txtar.Archive
		for _, s := range sections {
			archive.Files = append(archive.Files, txtar.File{Name: s.Name, Data: []byte(s.Text)})
		}
		if err := os.WriteFile(path, txtar.Format(&archive), 0o644); err != nil {
			tb.Fatal(err)
		}
	}
	files := Must(txtar.ParseFile(path))(tb).Files
	for _, s := range sections {
		i := slices.IndexFunc(files, func(f txtar.File) bool { return f.Name == s.Name })
		if i < 0 {
			tb.Errorf("%s has no section %q; -update adds it", path, s.Name)
			continue
		}
		if want := string(files[i].Data); s.Text != want {
			line, got, want := firstDifference(s.Text, want)
			tb.Errorf("%s, %q, line %d (-update rewrites it):\n got %q\nwant %q", path, s.Name, line, got, want)
		}
		files = slices.Delete(files, i, i+1)
	}
	for _, f := range files {
		tb.Errorf("%s has a section %q that no case prints; -update removes it", path, f.Name)
	}
}

// firstDifference takes two texts that differ. A line past the end of one is "".
func firstDifference(a, b string) (number int, inA, inB string) {
	as, bs := strings.SplitAfter(a, "\n"), strings.SplitAfter(b, "\n")
	for as[number] == bs[number] {
		number++
	}
	return number + 1, as[number], bs[number]
}
