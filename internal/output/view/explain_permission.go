package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/explain"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// drawPermission draws the four levels of one permission: yes or no, and what each controls. The reasons come under
// the table, each once.
func (v Explanations) drawPermission(page *ui.Page, groups []explain.Group) {
	for _, group := range groups {
		v.drawPermissionHeadline(page, group)
		onLive := v.onLive(group)
		list := ui.List{Header: []string{"Level", "Has it", "Controls"}}
		if onLive != nil {
			list.Header = []string{"Level", "Live", "Other", "Controls"}
		}
		for i, e := range group.Explanations {
			row := []ui.Cell{{Text: e.Question.Grant.Level.Words(), Whole: true}}
			if onLive != nil {
				row = append(row, yesNoCell(onLive[i].Allowed))
			}
			row = append(row, yesNoCell(e.Allowed), ui.Cell{Text: record.Controls(e.Question.Grant)})
			list.Rows = append(list.Rows, row)
		}
		page.List(list)
		page.Gap()
		drawLevelReasons(page, group.Explanations, onLive)
		drawLevelNotes(page, group.Explanations)
	}
	drawNote(page, v.TimeNote(slices.Concat(v.Rows...)...))
	page.Say(ui.Dim, "For a fix, ask about one level. For every reason in full, add --verbose.")
}

func yesNoCell(allowed bool) ui.Cell { return outcomeCell(outcomeOf(allowed), english.YesNo(allowed)) }

// onLive explains a group's levels on the live datasource, if any of their answers is different there.
func (v Explanations) onLive(group explain.Group) []explain.Explanation {
	if !slices.ContainsFunc(group.Explanations, func(e explain.Explanation) bool { return e.LiveNote != "" }) {
		return nil
	}
	return lists.Map(group.Explanations, v.OnLive)
}

func (v Explanations) drawPermissionHeadline(page *ui.Page, group explain.Group) {
	q, levels := group.Explanations[0].Decision.Question, allowedLevels(group.Explanations)
	held := map[rbac.Levels]string{rbac.None: "no level", rbac.CRUD: "all four levels"}[levels]
	held = cmp.Or(held, "only "+explain.LevelWords(levels))
	title, tone := q.Topic.Grant.Permission.Title(), ui.Good
	headline := fmt.Sprintf("%s has %s of %s%s%s.", q.Member.Email, held, title, group.In, datasourceAndVia(q))
	if onLive := v.onLive(group); onLive != nil {
		values := rbac.Values{rbac.PermContent: levels, rbac.PermLiveDatasource: allowedLevels(onLive)}
		headline = fmt.Sprintf("%s%s, %s %s. On other datasources they have %s.", english.Capital(group.In[1:]),
			datasourceAndVia(rbac.Question{Via: q.Via}), q.Member.Email, explain.LiveLimit(values), held)
		tone = ui.Warn
	} else if levels == rbac.None {
		tone = ui.Bad
	} else if levels != rbac.CRUD {
		tone = ui.Warn
	}
	page.Lead(tone, headline)
	drawXanoNote(page, v.XanoNote(group.Questions()...))
}

// drawLevelReasons says why the levels are allowed, and then why the others are not.
func drawLevelReasons(page *ui.Page, levels, onLive []explain.Explanation) {
	type reason struct {
		allowed bool
		text    string
	}
	var found []reason
	for _, e := range slices.Concat(levels, onLive) {
		for _, line := range e.Lines {
			isOwn := line.IsAbout(e.Question.Grant.Permission)
			if e.Allowed && isOwn || line.Result == explain.Failed {
				found = append(found, reason{e.Allowed, line.Cause()})
			}
		}
	}
	slices.SortStableFunc(found, func(a, b reason) int {
		return cmp.Compare(outcomeOf(b.allowed), outcomeOf(a.allowed))
	})
	for _, r := range lists.Distinct(found) {
		page.Point("", outcomeCell(outcomeOf(r.allowed), ""), r.text)
	}
}

// drawLevelNotes says each note once. A note that is about only some of the levels follows their names.
func drawLevelNotes(page *ui.Page, levels []explain.Explanation) {
	var notes []string
	for _, e := range levels {
		for _, note := range otherNotes(e, e.TimeNote) {
			if with := levelsWith(levels, note); with != rbac.CRUD && !slices.Contains(e.TaskNotes, note) {
				note = with.Words() + ": " + note
			}
			notes = append(notes, note)
		}
	}
	if len(notes) > 0 {
		page.Say(ui.Plain, strings.Join(lists.Distinct(notes), " "))
	}
}

func levelsWith(explanations []explain.Explanation, note string) (levels rbac.Levels) {
	for _, e := range explanations {
		if slices.Contains(e.Notes, note) {
			levels |= e.Question.Grant.Level
		}
	}
	return levels
}

func allowedLevels(explanations []explain.Explanation) (levels rbac.Levels) {
	for _, e := range explanations {
		if e.Allowed {
			levels |= e.Question.Grant.Level
		}
	}
	return levels
}
