package view

import (
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// RoleDesign is the extra section in the report of a role that is made from its tasks.
type RoleDesign record.RoleDesign

// Report implements ExtraSection. If the role existed already, the design is left out.
func (d RoleDesign) Report(p *ui.Printer, o edit.Outcome, last func(*ui.Page)) error {
	if len(o.Changes) == 0 {
		d = RoleDesign{Grants: []indirect.GrantReason{}, Beyond: []indirect.ExtraAccess{}}
	}
	if p.ForScripts() {
		result := record.DesignOutcome{Outcome: record.OutcomeOf(o), RoleDesign: record.RoleDesign(d)}
		return printOutcome(p, result, o)
	}
	return Report(p, o, func(page *ui.Page) {
		if len(o.Changes) > 0 {
			d.Draw(page)
		}
		last(page)
	})
}

// Draw says which task called for each grant, and what else the role can reach.
func (d RoleDesign) Draw(page *ui.Page) {
	page.Heading("What each grant is for")
	page.List(ui.List{Rows: d.grantRows(page.Verbose())})
	page.Gap()
	if len(d.Beyond) == 0 {
		page.Say(ui.Plain, "By the ways that permctl knows, it reaches no live records or secrets beyond its tasks.")
	} else {
		page.Say(ui.Warn, "Beyond its tasks, a holder can also")
	}
	type row struct {
		inTenants bool
		ways      string
	}
	alike := lists.GroupBy(d.Beyond, func(b indirect.ExtraAccess) row { return row{b.InTenants, wayNames(b.Ways)} })
	page.List(ui.List{Rows: lists.Map(alike, func(same []indirect.ExtraAccess) []ui.Cell {
		what := indirect.Words(lists.Map(same, func(b indirect.ExtraAccess) indirect.DataOutcome { return b.Outcome }))
		if same[0].InTenants {
			what += " in tenants"
		}
		return ui.Row(what + " (by " + wayNames(same[0].Ways) + ")")
	})})
	page.Gap()
}

// grantRows has a row for each grant or, in short, a row for the grants that the same tasks need.
func (d RoleDesign) grantRows(isVerbose bool) [][]ui.Cell {
	tasksOf := func(r indirect.GrantReason) string { return english.And(lists.Map(r.Tasks, rbac.Topic.String)) }
	grantOf := func(r indirect.GrantReason) string { return r.Grant.String() }
	if isVerbose {
		return lists.Map(d.Grants, func(r indirect.GrantReason) []ui.Cell { return ui.Row(grantOf(r), tasksOf(r)) })
	}
	return lists.Map(lists.GroupBy(d.Grants, tasksOf), func(alike []indirect.GrantReason) []ui.Cell {
		return ui.Row(tasksOf(alike[0]), english.And(lists.Map(alike, grantOf)))
	})
}
