package explain

import (
	"fmt"
	"strings"

	"permctl/internal/english"
	"permctl/internal/lists"
	"permctl/internal/rbac"
)

const maxNamedWorkspaces = 6

// Group explains some topics once for all the workspaces in which they come out alike.
type Group struct {
	In           string // " in payroll and shop", or nothing for the instance
	Explanations []Explanation
}

// Groups explains rows of questions, where each row asks the same topics at one
// place, and merges the rows that would read the same.
func (x *Explainer) Groups(rows [][]rbac.Question) []Group {
	return lists.Map(lists.GroupBy(rows, x.signature), x.group)
}

// signature is the text of a row without the workspace's name. Rows with the same one are grouped.
func (x *Explainer) signature(row []rbac.Question) string {
	var b strings.Builder
	for _, q := range row {
		w := x.wording(x.State.Decide(q), "")
		fmt.Fprintln(&b, q.Topic, w.mainSource(), w.datasourceNote(), w.wayInNote(), w.taskNotes(), x.TimeNote(q), x.ReentryNote(q), x.XanoNote(q))
		for _, line := range w.fold() {
			fmt.Fprintln(&b, line.Outcome, line.Label, line.Why, line.Origins)
		}
	}
	return b.String()
}

func (x *Explainer) group(rows [][]rbac.Question) Group {
	names := lists.Map(rows, func(row []rbac.Question) rbac.Name { return row[0].Place.Name().Workspace })
	workspace := english.Some(names, maxNamedWorkspaces)
	group := Group{In: in(rows[0][0].Place, workspace)}
	for i := range rows[0] {
		column := lists.Map(rows, func(row []rbac.Question) rbac.Question { return row[i] })
		group.Explanations = append(group.Explanations, x.explain(column, workspace))
	}
	return group
}

// Questions lists what the group explains, as asked in the first of its workspaces.
func (g Group) Questions() []rbac.Question {
	return lists.Map(g.Explanations, func(e Explanation) rbac.Question { return e.Decision.Question })
}
