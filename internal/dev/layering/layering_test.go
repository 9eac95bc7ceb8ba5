// Package layering has no code: its tests hold the other packages to the layout in docs/architecture.md.
package layering

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
)

// folders lists the folders under internal from the bottom up. A package imports only from its own folder and from
// the folders before it, so there is no cycle between folders. The folder dev is last: the binary has none of it.
var folders = []string{"base", "model", "storage", "audit", "remote", "sheet", "explain", "xano", "output", "dev"}

// pure lists the folders and packages that do no I/O of their own and never read the clock.
var pure = []string{
	"base/bitset", "base/csvcell", "base/english", "base/fault", "base/lists", "base/when",
	"model", "storage/backend", "storage/history", "audit", "xano/steps",
}

// pureLibraries is all that a pure package may import from outside the project.
var pureLibraries = strings.Fields(`
	bytes cmp context crypto/sha256 embed encoding/binary encoding/json errors fmt io iter maps math math/bits net/url reflect
	regexp slices sort strconv strings sync sync/atomic time time/tzdata unicode unicode/utf8
	github.com/agnivade/levenshtein golang.org/x/text/cases golang.org/x/text/unicode/norm`)

var clockOrOutput = regexp.MustCompile(`\b(time\.(Now|Since|Until|Sleep|After|Local)|fmt\.(Print|Scan)\w*)\b`)

// mustNotImport has the rules within a folder. Go itself refuses a cycle, but not these.
var mustNotImport = map[string][]string{
	"model/rbac":        {"model"},                                         // the heart depends on no other rule
	"storage/backend":   {"storage"},                                       // it is only the interface
	"output/record":     {"output/ui", "output/view", "output/reviewpage"}, // so that rewording cannot break a script
	"output/reviewpage": {"output/view"},
}

const internal = "permctl/internal/"

// isIn reports whether a package is one of some packages, or lies in one of some folders.
func isIn(pkg string, places []string) bool {
	return slices.ContainsFunc(places, func(place string) bool { return strings.HasPrefix(pkg+"/", place+"/") })
}

func rankOf(pkg string) int {
	folder, _, _ := strings.Cut(pkg, "/")
	return slices.Index(folders, folder)
}

// source is one file of the product.
type source struct {
	path, pkg string // from the repository's root, and from internal
	text      []byte
	imports   []string
}

func sourcesIn(t *testing.T, folder string) (sources []source) {
	t.Helper()
	root := os.DirFS(filepath.Dir(teamtest.Testdata(t, "")))
	err := fs.WalkDir(root, folder, func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		s := source{path: name, pkg: strings.TrimPrefix(path.Dir(name), "internal/"), text: teamtest.Must(fs.ReadFile(root, name))(t)}
		for _, spec := range teamtest.Must(parser.ParseFile(token.NewFileSet(), name, s.text, parser.ImportsOnly))(t).Imports {
			s.imports = append(s.imports, strings.Trim(spec.Path.Value, `"`))
		}
		sources = append(sources, s)
		return nil
	})
	if err != nil || len(sources) == 0 {
		t.Fatalf("found %d files in %s: %v", len(sources), folder, err)
	}
	return sources
}

func TestImportsPointDown(t *testing.T) {
	for _, s := range sourcesIn(t, "internal") {
		if rankOf(s.pkg) < 0 {
			t.Fatalf("%s is in none of the folders %v", s.path, folders)
		}
		for _, imported := range s.imports {
			other, isOurs := strings.CutPrefix(imported, internal)
			if imported == "permctl/cmd" && !isIn(s.pkg, []string{"dev"}) ||
				isOurs && (rankOf(other) > rankOf(s.pkg) || isIn(other, mustNotImport[s.pkg])) {
				t.Errorf("%s imports %s, which is not beneath it", s.path, imported)
			}
		}
	}
}

func TestTheBinaryHasNothingFromDev(t *testing.T) {
	for _, s := range sourcesIn(t, "cmd") {
		if slices.ContainsFunc(s.imports, func(imported string) bool { return isIn(imported, []string{internal + "dev"}) }) {
			t.Errorf("%s imports a package of dev", s.path)
		}
	}
}

func TestPurePackagesStayPure(t *testing.T) {
	for _, s := range sourcesIn(t, "internal") {
		if !isIn(s.pkg, pure) {
			continue
		}
		if call := clockOrOutput.Find(s.text); call != nil {
			t.Errorf("%s is pure, and uses %s", s.path, call)
		}
		for _, imported := range s.imports {
			other, isOurs := strings.CutPrefix(imported, internal)
			if (!isOurs || !isIn(other, pure)) && !slices.Contains(pureLibraries, imported) {
				t.Errorf("%s is pure, and imports %s", s.path, imported)
			}
		}
	}
}
