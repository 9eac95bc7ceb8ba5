package view

import (
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/explain"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// drawMember draws all of a member's access: their role, and then each place where they differ from it.
func (v Explanations) drawMember(page *ui.Page, q rbac.Question) {
	o := v.Overview(q)
	exceptions := "There are no exceptions" + datasourceAndVia(q) + "."
	if n := o.PlaceCount(); n > 0 {
		exceptions = "There are exceptions in " + english.Count(n, "place") + datasourceAndVia(q) + "."
	}
	headline := fmt.Sprintf("%s has the role %s.", q.Member.Email, describeRole(v.State, q.Member))
	page.Lead(ui.Info, headline+" "+exceptions)
	drawXanoNote(page, v.XanoPlacesNote(q))
	list := ui.List{Stack: true, MergeFirst: true}
	for _, shared := range o.Exceptions {
		places := strings.Join(lists.Map(shared.Places, rbac.PlaceName.String), ", ")
		for _, e := range shared.Exceptions {
			what := ui.Cell{Text: e.What, Tone: ui.Warn}
			if e.GivesUp {
				what.Tone = ui.Bad
			}
			list.Rows = append(list.Rows, []ui.Cell{{Text: places, Tone: ui.Bold}, what, {Text: e.How}})
		}
	}
	page.List(list)
	page.Gap()
	role := v.State.RoleByID(q.Member.Role).Name
	usual := fmt.Sprintf("Apart from that they have what %s gives: %s.", role, o.Usual)
	if len(o.Exceptions) == 0 {
		usual = fmt.Sprintf("In every workspace they have what %s gives: %s.", role, o.Usual)
	} else if len(o.Plain) > 0 {
		plain := english.And(lists.Map(o.Plain, rbac.PlaceName.String))
		usual = fmt.Sprintf("In %s they have what %s gives: %s.", plain, role, o.Usual)
	}
	page.Say(ui.Plain, strings.Join(append([]string{usual}, o.Notes...), " "))
	v.drawNotesOnTime(page, q, slices.Concat(v.Rows...))
	page.Gap()
	page.Say(ui.Dim, "For one workspace add -w. For every row add --verbose.")
}

// drawNotesOnTime draws what is planned for a member, and what has changed lately or since the time asked about.
func (v Explanations) drawNotesOnTime(page *ui.Page, q rbac.Question, all []rbac.Question) {
	var workspace rbac.ID
	if v.NamesWorkspace {
		workspace = q.Place.Workspace.ID
	}
	notes := []string{v.PlannedNote(q.Member, workspace), v.TimeNote(all...), v.ReentryNote(all...)}
	drawNote(page, strings.Join(slices.DeleteFunc(notes, func(note string) bool { return note == "" }), " "))
}

// drawSuspended draws the one cause of every no for a Suspended member.
func (v Explanations) drawSuspended(page *ui.Page, q rbac.Question) {
	headline := fmt.Sprintf("%s has no access anywhere.", q.Member.Email)
	if role := describeRole(v.State, q.Member); role != "Suspended" {
		headline += " Role: " + role + "."
	}
	page.Lead(ui.Bad, headline)
	drawXanoNote(page, v.XanoPlacesNote(q))
	page.Say(ui.Plain, v.Suspension(q.Member))
	v.drawNotesOnTime(page, q, slices.Concat(v.Rows...))
	page.Say(ui.Dim, "For every row add --verbose.")
}

// drawPlace draws every permission at one workspace or tenant, grouped by its reason and its value.
func (v Explanations) drawPlace(page *ui.Page, q rbac.Question) {
	r := v.Reasons(q)
	if r.Closed != "" {
		v.drawClosedPlace(page, q, r)
		return
	}
	headline := fmt.Sprintf("%s has the role %s, with %s%s%s.",
		q.Member.Email, describeRole(v.State, q.Member), countExceptions(r), r.In, datasourceAndVia(q))
	if limit := explain.LiveLimit(r.Values); limit != "" {
		headline += " They " + limit + "."
	}
	page.Lead(ui.Info, headline)
	drawXanoNote(page, v.XanoNote(v.Rows[0]...))
	for _, reason := range r.Reasons {
		page.Gap()
		page.Say(ui.Plain, reason.Why+":")
		page.List(ui.List{Rows: lists.Map(reason.Groups, func(g explain.ValueGroup) []ui.Cell {
			names := strings.Join(lists.Map(g.Permissions, rbac.Permission.String), ", ")
			if g.Beneath != "" {
				names += " (" + g.Beneath + ")"
			}
			value := levelsCell(g.Permissions[0], r.Values[g.Permissions[0]])
			hasLevels := func(p rbac.Permission) bool { return !p.IsToggle() }
			if r.Values[g.Permissions[0]] == rbac.None && slices.ContainsFunc(g.Permissions, hasLevels) {
				value.Text = "none"
			}
			value.Text, value.Whole = fmt.Sprintf("%-4s", value.Text), true
			return []ui.Cell{value, {Text: names}}
		})})
	}
	v.drawNotesOnTime(page, q, v.Rows[0])
	page.Gap()
	hint := "For a row for each permission add --verbose."
	if tenants := tenantsWithOwnValues(v.State, q); len(tenants) > 0 {
		hint = fmt.Sprintf("They have other values in %s: add -t. %s", english.And(tenants), hint)
	}
	page.Say(ui.Dim, hint)
}

func (v Explanations) drawClosedPlace(page *ui.Page, q rbac.Question, r explain.PlaceReasons) {
	headline := fmt.Sprintf("%s cannot enter %s, and has nothing there.", q.Member.Email, q.Place.Workspace.Name)
	page.Lead(ui.Bad, headline)
	drawXanoNote(page, v.XanoNote(v.Rows[0]...))
	why := r.Closed
	if r.Values != (rbac.Values{}) {
		kept := explain.DescribeValues(r.Values, slices.Collect(rbac.Permissions()))
		why += " For the instance they have " + kept + "."
	}
	page.Say(ui.Plain, why)
	v.drawNotesOnTime(page, q, v.Rows[0])
	page.Say(ui.Dim, "For every row add --verbose.")
}

func countExceptions(r explain.PlaceReasons) string {
	n := 0
	for _, reason := range r.Reasons {
		for _, g := range reason.Groups {
			if reason.IsException && !g.IsInherited {
				n += len(g.Permissions)
			}
		}
	}
	if n == 0 {
		return "no exceptions"
	}
	return english.Count(n, "exception")
}

// tenantsWithOwnValues names the tenants of a workspace in which the member has a role or an override that is in force.
func tenantsWithOwnValues(s *rbac.State, q rbac.Question) (names []string) {
	for _, tenant := range s.Tenants(q.Place.Workspace) {
		place := rbac.Place{Workspace: q.Place.Workspace, Tenant: tenant}
		layer := q.Member.Layer(place.ID())
		if q.Place.Tenant == nil && tenant.RBAC && (layer.Role != 0 || !layer.Overrides.IsZero()) {
			names = append(names, "tenant "+string(tenant.Name))
		}
	}
	return names
}
