package view

import (
	"bytes"
	"cmp"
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
		d.Period = "Changes since " + english.Time(p.Then.Time)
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
		return fmt.Sprintf("Differs by %s from what was last marked, on %s", english.Count(p.OpenSteps, "step"), p.Mark.Marked.Format(time.DateOnly)), false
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

// heatMap is members against as many workspaces as fit across a sheet of paper.
type heatMap struct {
	Workspaces []rbac.Name
	Upright    bool // the headers are turned, to make room
	Groups     []heatGroup
}

type heatGroup struct {
	Role rbac.Name
	Rows []heatRow
}

type heatRow struct {
	*memberCard
	Cells template.HTML
}

// heatCell writes a cell itself, since a page has thousands and none holds a user's text.
func heatCell(anchor string, heat review.Heat) string {
	sign := [...]string{"–", "○", "●", "▲"}[heat]
	title := [...]string{"Closed", "Read only", "Can change", "Sensitive"}[heat]
	return fmt.Sprintf(`<td class="h%d"><a href="#%s" tabindex="-1" title="%s">%s</a></td>`, heat, anchor, title, sign)
}

func (p ReviewPage) heatMaps(cards []*memberCard) (maps []heatMap) {
	const across, roomy = 22, 6
	byRole := lists.GroupBy(cards, func(m *memberCard) rbac.ID { return m.person.Role.ID })
	roles := p.State.Roles()
	slices.SortFunc(byRole, func(a, b []*memberCard) int {
		return slices.Index(roles, a[0].person.Role) - slices.Index(roles, b[0].person.Role)
	})
	for workspaces := range slices.Chunk(p.Workspaces, across) {
		row := func(m *memberCard) heatRow {
			cells := lists.Map(workspaces, func(w *rbac.Workspace) string { return heatCell(m.Anchor, p.Heat(m.person, w)) })
			return heatRow{m, template.HTML(strings.Join(cells, ""))}
		}
		maps = append(maps, heatMap{
			Workspaces: lists.Map(workspaces, func(w *rbac.Workspace) rbac.Name { return w.Name }), Upright: len(workspaces) > roomy,
			Groups: lists.Map(byRole, func(holders []*memberCard) heatGroup {
				return heatGroup{holders[0].person.Role.Name, lists.Map(holders, row)}
			}),
		})
	}
	return maps
}

// sensitiveTask is who can do one sensitive thing.
type sensitiveTask struct {
	What, Permission string
	Count            int
	Groups           []holderGroup
}

type holderGroup struct {
	Where   string
	Members []*memberCard
}

func sensitiveTasks(cards []*memberCard) (tasks []sensitiveTask) {
	for permission := range rbac.Permissions() {
		if permission.Sensitive() == rbac.None {
			continue
		}
		task, groups := sensitiveTask{What: english.Capital(review.Task(permission)), Permission: permission.Title()}, map[string]int{}
		for _, m := range cards {
			var where []string
			for _, a := range m.person.Sensitive {
				if a.Permission == permission {
					where = append(where, a.Places.String()+a.Limit())
				}
			}
			if where == nil {
				continue
			}
			text := english.Capital(strings.Join(where, "; "))
			if task.Count++; groups[text] == 0 {
				task.Groups = append(task.Groups, holderGroup{Where: text})
				groups[text] = len(task.Groups)
			}
			task.Groups[groups[text]-1].Members = append(task.Groups[groups[text]-1].Members, m)
		}
		slices.SortStableFunc(task.Groups, func(a, b holderGroup) int { return len(b.Members) - len(a.Members) })
		tasks = append(tasks, task)
	}
	return tasks
}

// roleTable is permissions against as many roles as fit across a sheet of paper.
type roleTable struct {
	Roles  []rbac.Name
	Groups []roleGroup
}

type roleGroup struct {
	Title rbac.Group
	Rows  []roleRow
}

type roleRow struct {
	Title string
	Cells []roleCell
}

type roleCell struct {
	Text string
	Heat review.Heat
}

func roleTables(all []*rbac.Role) (tables []roleTable) {
	const across = 8
	groups := lists.GroupBy(slices.Collect(rbac.Permissions()), rbac.Permission.Group)
	for roles := range slices.Chunk(all, across) {
		row := func(p rbac.Permission) roleRow {
			return roleRow{p.Title(), lists.Map(roles, func(r *rbac.Role) roleCell {
				var alone rbac.Values
				alone[p] = r.Values[p]
				return roleCell{cmp.Or(alone[p].Letters(), "–"), review.HeatOf(alone)}
			})}
		}
		tables = append(tables, roleTable{
			Roles: lists.Map(roles, func(r *rbac.Role) rbac.Name { return r.Name }),
			Groups: lists.Map(groups, func(permissions []rbac.Permission) roleGroup {
				return roleGroup{permissions[0].Group(), lists.Map(permissions, row)}
			}),
		})
	}
	return tables
}
