package explain

import (
	"fmt"
	"strings"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Group explains some topics once for all the places where the explanation is the same.
type Group struct {
	In           string // " in payroll and shop", or nothing for the instance
	Explanations []Explanation
}

// Groups explains rows of questions, where each row asks the same topics at one
// place, and merges the rows that would read the same.
func (x *Explainer) Groups(rows [][]rbac.Question) []Group {
	return lists.Map(lists.GroupBy(rows, x.signature), x.group)
}

// signature is the text of a row without the place's name. Rows with the same signature are grouped.
func (x *Explainer) signature(row []rbac.Question) string {
	var b strings.Builder
	for _, q := range row {
		w := x.wording(x.State.Decide(q), placeLabel{})
		fmt.Fprintln(&b, q.Topic, w.mainSource(), w.datasourceNote(), w.wayInNote(), w.taskNotes(),
			x.TimeNote(q), x.ReentryNote(q), x.XanoNote(q), x.TemporaryNote(q))
		for _, line := range w.mergedLines() {
			fmt.Fprintln(&b, line.Result, line.Label, line.Why, line.Origins)
		}
	}
	return b.String()
}

func (x *Explainer) group(rows [][]rbac.Question) Group {
	at := x.labelOf(lists.Map(rows, func(row []rbac.Question) rbac.PlaceName { return row[0].Place.Name() }))
	group := Group{In: at.in(rows[0][0].Place)}
	for i := range rows[0] {
		column := lists.Map(rows, func(row []rbac.Question) rbac.Question { return row[i] })
		group.Explanations = append(group.Explanations, x.explain(column, at))
	}
	return group
}

// Questions lists what the group explains, as asked in the first of its workspaces.
func (g Group) Questions() []rbac.Question {
	return lists.Map(g.Explanations, func(e Explanation) rbac.Question { return e.Decision.Question })
}
