package scenes

import (
	"flag"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/output/ui"
)

var update = flag.Bool("update", false, "rewrite the golden files in testdata")

// Main runs a package's tests with UTC as the local time zone.
func Main(m *testing.M) {
	time.Local = time.UTC
	os.Exit(m.Run())
}

// Golden gathers the sections of one golden file.
type Golden struct {
	t        *testing.T
	sections []teamtest.Section
}

// NewGolden returns a golden file that is checked when the test ends.
func NewGolden(t *testing.T, subject string) *Golden {
	g := &Golden{t: t}
	t.Cleanup(func() {
		if !t.Failed() { // else sections are missing
			teamtest.Golden(t, subject, *update, g.sections)
		}
	})
	return g
}

// Add adds a section.
func (g *Golden) Add(name, text string) {
	g.sections = append(g.sections, teamtest.Section{Name: name, Text: text})
}

// Show adds all that a scene prints in each format.
func (g *Golden) Show(name string, s Scene, formats ...ui.Format) {
	g.t.Helper()
	for _, format := range formats {
		g.Add(name+" ("+string(format)+")", Printed(g.t, s, format))
	}
}

// ShowOnly is Show for a long listing. It leaves "[...]" in place of the lines that do not match a pattern.
func (g *Golden) ShowOnly(name string, s Scene, format ui.Format, pattern string) {
	g.t.Helper()
	keep, skipping := regexp.MustCompile(pattern), false
	var text strings.Builder
	for line := range strings.Lines(Printed(g.t, s, format)) {
		kept := keep.MatchString(line)
		if kept {
			text.WriteString(line)
		} else if !skipping {
			text.WriteString("[...]\n")
		}
		skipping = !kept
	}
	g.Add(name+" ("+string(format)+")", text.String())
}

// Printed plays a scene from the sample team, and returns standard output and then standard error.
func Printed(t *testing.T, s Scene, format ui.Format) string {
	t.Helper()
	var out, errs strings.Builder
	if err := s(NewStory(t), &ui.Printer{Streams: ui.Streams{Out: &out, Err: &errs}, Format: format}); err != nil {
		t.Fatal(err)
	}
	if errs.Len() > 0 {
		return out.String() + "[standard error]\n" + errs.String()
	}
	return out.String()
}
