package view

import (
	"fmt"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// drawSummary fits on a small screen, however large the change is.
func (r *report) drawSummary(page *ui.Page) {
	page.Line(ui.Bold, r.totals())
	for _, note := range r.notes {
		page.Say(note.Tone, note.Text)
	}
	list := ui.List{Stack: true}
	for _, alike := range lists.GroupBy(r.alerts, func(a alert) alertKind { return a.kind }) {
		names := lists.Map(alike, func(a alert) string { return a.name })
		list.Rows = append(list.Rows, []ui.Cell{alike[0].kind.cell(), {Text: english.Some(names, 2)}})
	}
	add := func(label string, tone ui.Tone, entry string, shifts []impact.Shift) {
		if len(shifts) > 0 {
			text := summarize(shifts, entry)
			list.Rows = append(list.Rows, []ui.Cell{{Text: label, Tone: tone, Whole: true}, {Text: text}})
		}
	}
	addFirst := func(label string, tone ui.Tone, remarks []edit.Remark) {
		if len(remarks) == 0 {
			return
		}
		text := cutMemberLists(remarks[0].String(), fewNames)
		if len(remarks) > 1 {
			text += fmt.Sprintf(" (and %s more above)", english.Number(len(remarks)-1))
		}
		list.Rows = append(list.Rows, []ui.Cell{{Text: label, Tone: tone, Whole: true}, {Text: text}})
	}
	addFirst("Limit lifted", ui.Bad, r.lifted)
	addFirst("Check", ui.Bad, r.checks)
	addFirst("Also", ui.Warn, r.remarks)
	add("Sensitive", ui.Warn, "", r.sensitive)
	add("Gained", ui.Good, "entry", r.gained)
	add("Lost", ui.Bad, "entry", r.lost)
	page.List(list)
}

// summarize gives "content=CU and export=on, for 25 members in 3 workspaces".
// Entry is the word for entering a workspace, or "" to spell its levels.
func summarize(shifts []impact.Shift, entry string) string {
	var levels rbac.Values
	var what []string
	workspaces := map[rbac.Name]bool{}
	for _, s := range shifts {
		for _, p := range s.Sensitive {
			levels[p] |= p.Sensitive()
		}
		if entry != "" && s.IsEntry() {
			what = []string{entry}
		} else if s.Permission != nil {
			levels[*s.Permission] |= s.Levels
		}
		for _, place := range s.Places.Names() {
			workspaces[place.Workspace] = true
		}
	}
	for p, levels := range levels.Held() {
		what = append(what, p.String()+"="+levels.Letters())
	}
	text := english.Some(what, 5) + ", for " + english.Count(countMembers(shifts), "member")
	delete(workspaces, "")
	if len(workspaces) > 0 {
		text += " in " + english.Count(len(workspaces), "workspace")
	}
	return text
}
