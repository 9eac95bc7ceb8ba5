// Package layering has no code: its tests hold the other packages to the layers in docs/architecture.md.
package layering

import (
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
)

// layers lists the packages from the bottom up. A package imports only those in the layers beneath its own.
var layers = []struct {
	pure     bool // no I/O and no clock
	packages string
}{
	{true, "english lists csvcell bitset"},
	{true, "fault"},
	{true, "when"},
	{true, "rbac"},
	{true, "impact indirect signoff"},
	{true, "cmdline expect search"},
	{true, "edit"},
	{true, "backend lint steps"},
	{true, "review"},
	{false, "input message ui"},
	{false, "history accessfile api bearer explain sheet store"},
	{false, "client config server ticket xano"},
	{false, "view"},
}

// These are outside the layers, and no package in the layers imports them.
var tools = []string{"e2e", "layering", "mangen", "teamtest"}

// pureLibraries is all that a pure package may import from outside the project.
var pureLibraries = strings.Fields(`
	bytes cmp context crypto/sha256 embed encoding/binary encoding/json errors fmt io iter maps math math/bits net/url reflect regexp
	slices strconv strings sync sync/atomic time unicode unicode/utf8
	github.com/agnivade/levenshtein golang.org/x/text/cases golang.org/x/text/unicode/norm`)

var clockOrOutput = regexp.MustCompile(`\b(time\.(Now|Since|Until|Sleep|After|Local)|fmt\.(Print|Scan)\w*)\b`)

func layerOf(name string) int {
	for i, layer := range layers {
		if slices.Contains(strings.Fields(layer.packages), name) {
			return i
		}
	}
	return -1
}

func TestImportsPointDownAndPurePackagesStayPure(t *testing.T) {
	files := append(teamtest.Must(filepath.Glob("../../*/*.go"))(t), teamtest.Must(filepath.Glob("../../*/*/*.go"))(t)...)
	for _, path := range files {
		name := filepath.Base(filepath.Dir(path))
		if strings.HasSuffix(path, "_test.go") || slices.Contains(tools, name) {
			continue
		}
		layer := layerOf(name)
		if layer < 0 {
			t.Fatalf("package %s is in no layer", name)
		}
		source := teamtest.Must(os.ReadFile(path))(t)
		if call := clockOrOutput.Find(source); call != nil && layers[layer].pure {
			t.Errorf("%s is pure, and uses %s", path, call)
		}
		file := teamtest.Must(parser.ParseFile(token.NewFileSet(), path, source, parser.ImportsOnly))(t)
		for _, spec := range file.Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			other := layerOf(filepath.Base(imported))
			switch isOurs := strings.HasPrefix(imported, "permctl/"); {
			case isOurs && (other < 0 || other >= layer):
				t.Errorf("%s imports %s, which is not beneath it", path, imported)
			case !isOurs && layers[layer].pure && !slices.Contains(pureLibraries, imported):
				t.Errorf("%s is pure, and imports %s", path, imported)
			}
		}
	}
}
