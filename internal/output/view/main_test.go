package view_test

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

func TestMain(m *testing.M) {
	time.Local = time.UTC
	os.Exit(m.Run())
}

// golden gathers the sections of one golden file.
type golden struct {
	t        *testing.T
	sections []teamtest.Section
}

// newGolden returns a golden file that is checked when the test ends.
func newGolden(t *testing.T, subject string) *golden {
	g := &golden{t: t}
	t.Cleanup(func() {
		if !t.Failed() { // else sections are missing
			teamtest.Golden(t, subject, *update, g.sections)
		}
	})
	return g
}

func (g *golden) add(name, text string) {
	g.sections = append(g.sections, teamtest.Section{Name: name, Text: text})
}

// show adds all that a scene prints in each format.
func (g *golden) show(name string, s scene, formats ...ui.Format) {
	g.t.Helper()
	for _, format := range formats {
		g.add(name+" ("+string(format)+")", printed(g.t, s, format))
	}
}

// showOnly is show for a long listing. It leaves "[...]" in place of the lines that do not match a pattern.
func (g *golden) showOnly(name string, s scene, format ui.Format, pattern string) {
	g.t.Helper()
	keep, skipping := regexp.MustCompile(pattern), false
	var text strings.Builder
	for line := range strings.Lines(printed(g.t, s, format)) {
		kept := keep.MatchString(line)
		if kept {
			text.WriteString(line)
		} else if !skipping {
			text.WriteString("[...]\n")
		}
		skipping = !kept
	}
	g.add(name+" ("+string(format)+")", text.String())
}

// printed plays a scene from the sample team, and returns standard output and then standard error.
func printed(t *testing.T, s scene, format ui.Format) string {
	t.Helper()
	var out, errs strings.Builder
	if err := s(newStory(t), &ui.Printer{Streams: ui.Streams{Out: &out, Err: &errs}, Format: format}); err != nil {
		t.Fatal(err)
	}
	if errs.Len() > 0 {
		return out.String() + "[standard error]\n" + errs.String()
	}
	return out.String()
}
