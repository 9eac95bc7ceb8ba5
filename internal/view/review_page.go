package view

import (
	"bytes"
	"embed"
	"fmt"
	"html/template"
	"slices"
	"strings"
	"time"

	"permctl/internal/backend"
	"permctl/internal/english"
	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/review"
	"permctl/internal/ui"
)

// MaxPageMembers is the most that the review's page holds.
const MaxPageMembers = 2000

//go:embed page/*
var pageFiles embed.FS

// ReviewPage is a review as one HTML file, which asks the network for nothing.
type ReviewPage struct {
	*review.Review
	History []rbac.Entry // of its members, newest first

	Mark      *backend.Mark
	OpenSteps int // since the mark
}

// pageData is all that the template shows, in words.
type pageData struct {
	Revision            rbac.Revision
	Date, Time          string
	Period, Scope, Xano string
	InStep              bool
	Totals              []total
	First, FirstRest    []*memberCard
	Members             []*memberCard
	Maps                []heatMap
	Tasks               []sensitiveTask
	Roles               []roleTable
	CSVHeader           string
	Style               template.CSS
	Script              template.JS
}

type total struct {
	Count int
	Label string
}

// HTML draws the page.
func (p ReviewPage) HTML() ([]byte, error) {
	layout, err := template.ParseFS(pageFiles, "page/review.html")
	if err != nil {
		return nil, err
	}
	style, _ := pageFiles.ReadFile("page/review.css") // both are embedded
	script, _ := pageFiles.ReadFile("page/review.js")
	data := p.data()
	data.Style, data.Script = template.CSS(style), template.JS(script)
	var page, safe bytes.Buffer
	if err := layout.Execute(&page, data); err != nil {
		return nil, err
	}
	// The template escapes markup. This shows the characters that would reorder a name or steer a terminal.
	for line := range strings.Lines(page.String()) {
		safe.WriteString(ui.Clean(strings.TrimSpace(line)) + "\n")
	}
	return safe.Bytes(), nil
}

func (p ReviewPage) data() pageData {
	const shownFirst = 8
	s := p.State
	d := pageData{
		Revision: s.Revision, Date: s.Time.UTC().Format(time.DateOnly), Time: english.Time(s.Time), Scope: english.Count(len(p.Workspaces), "workspace") + ", with their tenants",
		Period: "No history: the team was read from an access file", Members: p.cards(), CSVHeader: ui.CSVHeader[ReviewedInWords](),
	}
	if p.IsPartial {
		d.Scope = "Only " + english.And(lists.Map(p.Workspaces, func(w *rbac.Workspace) rbac.Name { return w.Name })) + ", and the people who can enter"
	}
	if p.Then != nil {
		d.Period = "Since " + english.Time(p.Then.Time)
	}
	if p.startsEmpty() {
		d.Period = "Since the store was made, so everyone counts as new"
	}
	d.Xano, d.InStep = p.xanoStatus()
	d.First = slices.DeleteFunc(slices.Clone(d.Members), func(m *memberCard) bool { return m.weight == 0 })
	slices.SortStableFunc(d.First, func(a, b *memberCard) int { return b.weight - a.weight })
	if len(d.First) > shownFirst+2 {
		d.First, d.FirstRest = d.First[:shownFirst], d.First[shownFirst:]
	}
	d.Totals, d.Maps, d.Tasks, d.Roles = p.totals(), p.heatMaps(d.Members), sensitiveTasks(d.Members), roleTables(s.Roles())
	return d
}

func (p ReviewPage) startsEmpty() bool { return p.Then != nil && len(p.Then.Members()) == 0 }

func (p ReviewPage) xanoStatus() (text string, inStep bool) {
	switch {
	case p.Mark == nil:
		return "Never marked as matching, so Xano may differ", false
	case p.OpenSteps > 0:
		return fmt.Sprintf("%s still to do there, since %s", english.Count(p.OpenSteps, "step"), p.Mark.Marked.Format(time.DateOnly)), false
	}
	return fmt.Sprintf("Marked as matching by %s on %s", p.Mark.Actor, p.Mark.Marked.Format(time.DateOnly)), true
}

func (p ReviewPage) totals() (totals []total) {
	add := func(one, many string, holds func(*review.Person) bool) {
		n := len(slices.DeleteFunc(slices.Clone(p.People), func(person *review.Person) bool { return !holds(person) }))
		totals = append(totals, total{n, english.Plural(n, one, many)})
	}
	add("person", "people", func(*review.Person) bool { return true })
	add("Admin", "Admins", func(m *review.Person) bool { return m.Role.ID == rbac.Admin })
	add("has sensitive access", "have sensitive access", func(m *review.Person) bool { return len(m.Sensitive) > 0 })
	if p.Then != nil {
		add("is new", "are new", func(m *review.Person) bool { return m.IsNew })
		add("gained access", "gained access", func(m *review.Person) bool { return m.Gained })
	}
	add("has temporary access", "have temporary access", func(m *review.Person) bool { return len(m.Temporary) > 0 })
	return totals
}
