// Package reviewpage draws an access review as one HTML page, on which a manager decides who keeps their access.
package reviewpage

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"html/template"
	"slices"
	"strings"
	"time"

	"permctl/internal/audit/review"
	"permctl/internal/base/english"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// MaxMembers is the largest number of members that a page holds.
const MaxMembers = 2000

//go:embed page/*
var pageFiles embed.FS

// Page is a review as one HTML file, which asks the network for nothing.
type Page struct {
	*review.Review
	review.Background
	OpenSteps int // the steps to do in Xano since the last mark

	// HTML fills these in.
	setters map[rbac.Address]*rbac.Entry
	limits  review.SharedLimits
}

// pageData is all that the template shows, in words.
type pageData struct {
	Revision                        rbac.Revision
	Date, Time                      string
	Period, Scope, Xano, LastReview string
	Only                            string // the workspaces that the review is limited to
	InStep, HasTenants              bool
	LastingAdmins                   int // in the whole team
	Limits                          []exception
	Totals                          []total
	StillInXano, MoreInXano, Left   []review.Leaver
	First, Rest                     []*card
	Grids                           []grid
	Tasks                           []sensitiveTask
	Roles                           []roleTable

	CSVHeader, CSVScope string
	Key                 string // the key under which a browser stores the decisions
	Style               template.CSS
	Script              template.JS
}

type total struct {
	Count int
	Label string
}

// HTML draws the page.
func (p Page) HTML() ([]byte, error) {
	layout, err := template.ParseFS(pageFiles, "page/review.html", "page/card.html")
	if err != nil {
		return nil, err
	}
	p.setters, p.limits = p.lastSetBy(), p.SharedLimits()
	data := p.data()
	data.Style = template.CSS(joinFiles("review.css"))
	data.Script = template.JS(joinFiles("choices.js", "search.js", "save.js", "events.js"))
	var page, safe bytes.Buffer
	if err := layout.Execute(&page, data); err != nil {
		return nil, err
	}
	// The template escapes markup. ui.Clean makes visible the characters that would reorder a name or
	// control a terminal.
	for line := range strings.Lines(page.String()) {
		if text := strings.TrimSpace(line); text != "" {
			safe.WriteString(ui.Clean(text) + "\n")
		}
	}
	return safe.Bytes(), nil
}

// joinFiles returns the text of some of the page's files, one after another.
func joinFiles(names ...string) string {
	var text strings.Builder
	for _, name := range names {
		content, _ := pageFiles.ReadFile("page/" + name) // reading an embedded file cannot fail
		text.Write(content)
	}
	return text.String()
}

func (p Page) data() pageData {
	s, cards := p.State, p.cards()
	d := pageData{
		Revision: s.Revision, Date: when.Day(s.Time), Time: when.UTC(s.Time),
		Period: p.period(), LastReview: p.lastReview(), Only: english.And(record.ReviewScope(p.Review)),
		Scope:  english.Count(len(p.Workspaces), "workspace"),
		Totals: p.totals(cards), StillInXano: p.StillInXano(), Left: p.Leavers[len(p.StillInXano()):],
		Grids: p.grids(cards), Tasks: sensitiveTasks(cards), Roles: roleTables(p.rolesInUse()),
		CSVHeader: ui.CSVHeader[record.ReviewedInWords](),
		CSVScope:  csvCells(review.ScopeText(record.ReviewScope(p.Review))),
	}
	if shown := 4; len(d.StillInXano) > shown+1 { // so that the first decision stays near the top
		d.StillInXano, d.MoreInXano = d.StillInXano[:shown], d.StillInXano[shown:]
	}
	if p.IsPartial() {
		d.Scope = "Only " + d.Only + ", with the people who can enter and the Admins"
	}
	d.HasTenants = slices.ContainsFunc(p.Workspaces, func(w *rbac.Workspace) bool { return len(s.Tenants(w)) > 0 })
	d.Xano, d.InStep = p.xanoStatus()
	d.LastingAdmins, d.Limits = len(s.Stored().Holders(rbac.Admin)), p.sharedLimits()
	identity := sha256.New()
	for _, c := range cards {
		if len(c.Reasons) > 0 {
			d.First = append(d.First, c)
		} else {
			d.Rest = append(d.Rest, c)
		}
		for _, person := range c.People {
			fmt.Fprintln(identity, c.Anchor, person.Anchor, person.Email, d.CSVScope)
		}
	}
	d.Key = fmt.Sprintf("permctl review %d %s %x",
		s.Revision, record.ReviewTime(p.Review).Format(time.RFC3339), identity.Sum(nil)[:12])
	return d
}

func (p Page) period() string {
	switch {
	case p.Then == nil:
		return "No history: the team was read from a file"
	case p.StartsEmpty():
		return "Since the records began, so who is new or has gained access is not shown"
	}
	return "Since " + when.UTC(p.Then.Time)
}

func (p Page) lastReview() string {
	switch {
	case !p.HasRecords:
		return "Not known: reviews are not recorded where this team is kept"
	case len(p.Earlier) == 0:
		return "None on record"
	}
	last := p.Earlier[0]
	text := when.Day(last.Time)
	if len(last.Scope) > 0 {
		text += ", of " + english.And(record.ReviewedWorkspaces(last.Record))
	}
	if last.Reviewer != "" {
		text += ", by " + last.Reviewer
	}
	return text + ": " + last.Tally()
}

func (p Page) xanoStatus() (text string, inStep bool) {
	if p.Mark == nil {
		return "Never marked as matching, so Xano may differ", false
	}
	day := p.Mark.Marked.Format(time.DateOnly)
	if p.OpenSteps > 0 {
		return fmt.Sprintf("%s still to do there, since %s", english.Count(p.OpenSteps, "step"), day), false
	}
	return fmt.Sprintf("Marked as matching by %s on %s", p.Mark.Actor, day), true
}

func (p Page) totals(cards []*card) (totals []total) {
	add := func(one, many string, holds func(*review.Person) bool) {
		n := 0
		for _, person := range p.People {
			if holds(person) {
				n++
			}
		}
		totals = append(totals, total{n, english.Plural(n, one, many)})
	}
	add("person", "people", func(*review.Person) bool { return true })
	totals = append(totals, total{len(cards), english.Plural(len(cards), "card to decide", "cards to decide")})
	add("Admin", "Admins", (*review.Person).IsAdmin)
	add("with sensitive access", "with sensitive access", func(m *review.Person) bool { return len(m.Sensitive) > 0 })
	if p.Then != nil && !p.StartsEmpty() {
		add("new", "new", func(m *review.Person) bool { return m.IsNew })
		add("gained access", "gained access", func(m *review.Person) bool { return m.Gained })
	}
	return totals
}

// rolesInUse lists the roles that any of the people has or will have, as a tenant role too.
func (p Page) rolesInUse() []*rbac.Role {
	return slices.DeleteFunc(p.State.Roles(), func(role *rbac.Role) bool {
		holds := func(person *review.Person) bool {
			return p.State.AsStored(person.Member).Holds(role.ID, p.State.Time)
		}
		return role.ID == rbac.Suspended || !slices.ContainsFunc(p.People, holds)
	})
}
