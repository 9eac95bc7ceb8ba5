package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/explain"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// drawPermissionInFull draws a row for each level of one permission, with all the reasons for that level.
func (v Explanations) drawPermissionInFull(page *ui.Page, groups []explain.Group) {
	first := groups[0].Explanations[0].Decision
	for _, group := range groups {
		v.drawPermissionHeadline(page, group)
		page.List(levelList(group.Explanations))
		page.Gap()
		drawLevelNotes(page, group.Explanations)
	}
	v.drawFooter(page, first)
}

func levelList(levels []explain.Explanation) ui.List {
	list := ui.List{Header: []string{"Level", "Why", "What it controls"}}
	firstWith := map[string]rbac.Levels{}
	for _, e := range levels {
		g, why := e.Question.Grant, reasons(e)
		key := strings.Join(why, "\n")
		if same, said := firstWith[key]; said && len(why) > 1 {
			why = []string{"as for " + same.Words()}
		} else {
			firstWith[key] = g.Level
		}
		controls := ui.Cell{Text: record.Controls(g)}
		list.Rows = append(list.Rows, []ui.Cell{levelAnswer(g.Level, e.Allowed), linesCell(why), controls})
	}
	return list
}

func levelAnswer(level rbac.Levels, allowed bool) ui.Cell {
	return outcomeCell(outcomeOf(allowed), fmt.Sprintf("%-6s %s", level.Words(), english.YesNo(allowed)))
}

// reasons gives every cause of a no, or where a yes comes from, and who set those values.
func reasons(e explain.Explanation) (why []string) {
	for _, line := range e.Lines {
		own := line.IsAbout(e.Question.Grant.Permission)
		if !own && line.Result == explain.Failed {
			why = append(why, "stopped by "+line.Label)
		}
		if own && e.Allowed || line.Result == explain.Failed {
			why = append(why, line.Details()...)
		}
	}
	return why
}

func datasourceAndVia(d rbac.Question) (text string) {
	if d.Datasource != "" {
		text += fmt.Sprintf(" on the %s datasource", d.Datasource)
	}
	if d.Via == rbac.API {
		text += " through the Metadata API"
	}
	return text
}

// drawEverything draws a row for each permission, after the closed gates that many of them share.
func (v Explanations) drawEverything(page *ui.Page, groups []explain.Group) {
	first := groups[0].Explanations[0].Decision
	for _, group := range groups {
		where := cmp.Or(group.In, " in the instance as a whole")
		page.Heading(fmt.Sprintf("%s%s%s", first.Member.Email, where, datasourceAndVia(first.Question)))
		drawXanoNote(page, v.XanoNote(group.Questions()...))
		gates, list := ui.List{}, ui.List{Header: []string{"Permission", "Has", "Why"}}
		var seen []string
		for _, levels := range byPermission(group.Explanations) {
			row, closed := permissionRow(levels)
			for _, gate := range closed {
				if !slices.Contains(seen, gate.Label) {
					seen = append(seen, gate.Label)
					gates.Rows = append(gates.Rows, lineRow(gate))
				}
			}
			list.Rows = append(list.Rows, row)
		}
		page.Gap()
		page.List(gates)
		page.Gap()
		page.List(list)
		page.Gap()
		if v.Present != nil {
			page.Say(ui.Plain, v.ReentryNote(group.Questions()...))
		}
	}
	v.drawFooter(page, first)
}

func byPermission(explanations []explain.Explanation) (runs [][]explain.Explanation) {
	for len(explanations) > 0 {
		n := len(explanations[0].Question.Grant.Permission.Topics())
		runs, explanations = append(runs, explanations[:n]), explanations[n:]
	}
	return runs
}

// permissionRow also returns the lines of the gates that are closed to the permission.
func permissionRow(levels []explain.Explanation) (row []ui.Cell, closed []explain.Line) {
	e := levels[0]
	p, allowed, why := e.Question.Grant.Permission, allowedLevels(levels), e.Source
	for _, e := range levels {
		for _, line := range e.Lines {
			if line.Result == explain.Failed && !line.IsAbout(p) {
				closed = append(closed, line)
			}
		}
	}
	if isBlockedByGate(p, e.Decision.Standing.Granted(p).Levels, allowed) {
		why += "; see ✗ above"
	}
	return []ui.Cell{{Text: p.String()}, levelsCell(p, allowed), {Text: why}}, closed
}

func (v Explanations) drawFooter(page *ui.Page, d rbac.Decision) {
	page.Gap()
	page.Say(ui.Dim, "For every check and a fix, ask about one level, as in: "+d.Topic.String())
	drawNote(page, v.TimeNote(slices.Concat(v.Rows...)...))
}
