package sheet

import (
	"cmp"
	"strings"

	"permctl/internal/backend"
	"permctl/internal/fault"
	"permctl/internal/rbac"
	"permctl/internal/review"
)

// Decisions reads a reviewer's decisions, one for each member in it, and returns warnings of what it did not use. The team must hold everyone.
func Decisions(table Table, team *rbac.State) (verdicts []review.Verdict, warnings []string, _ error) {
	const member, decision, note, revision = 0, 1, 2, 3
	want := layout{maxRows: MaxMembers, example: "member,decision", columns: []column{
		member:   memberOfRow(),
		decision: {names: []string{"decision"}, loosely: []string{"decisions", "verdict"}, need: required},
		note:     {names: []string{"note", "notes"}, loosely: []string{"comment", "comments"}, need: optional},
		revision: {names: []string{"revision"}, need: optional},
	}}
	for _, forTheReviewer := range []string{"name", "role", "workspaces", "sensitive", "flags"} {
		want.columns = append(want.columns, column{names: []string{forTheReviewer}})
	}
	var problems fault.Problems
	type earlier struct{ index, row int }
	seen := map[rbac.ID]earlier{}
	t, err := read(table, want, func(r *row) {
		v := review.Verdict{Note: r.text(note)}
		var badMember, badDecision, badRevision error
		v.Member, badMember = team.Member(memberRef(r.raw(member)))
		v.Decision, badDecision = review.ParseDecision(r.text(decision))
		v.Revision, badRevision = reviewedRevision(r.text(revision), team.Revision)
		for _, err := range []error{badMember, badDecision, badRevision} {
			problems.Add(r.at, err)
		}
		if cmp.Or(badMember, badDecision, badRevision) != nil {
			return
		}
		switch first, repeated := seen[v.Member.ID]; {
		case !repeated:
			seen[v.Member.ID], verdicts = earlier{len(verdicts), r.at.Row}, append(verdicts, v)
		case v.Decision == "":
		case verdicts[first.index].Decision == "":
			seen[v.Member.ID], verdicts[first.index] = earlier{first.index, r.at.Row}, v
		default:
			problems.Add(r.at, fault.Invalidf("%s has two decisions: %s here, and %s in row %d", v.Member.Email, v.Decision, verdicts[first.index].Decision, first.row).
				WithHint("Keep one row."))
		}
	})
	if err != nil {
		return nil, nil, err
	}
	return verdicts, t.warnings, append(problems, t.problems...).Err()
}

func reviewedRevision(cell string, head rbac.Revision) (*rbac.Revision, error) {
	if cell == "" {
		return nil, nil
	}
	revision, err := backend.ParseRevision(strings.TrimSuffix(cell, ".0"))
	if err == nil && revision > head {
		err = fault.Invalidf("the row is of revision %d, and the store is at revision %d", revision, head).WithHint("Check that it is the store that was reviewed.")
	}
	return &revision, err
}
