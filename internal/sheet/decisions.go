package sheet

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"permctl/internal/audit/review"
	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
)

// The columns of a file of decisions.
const (
	reviewedMemberColumn = iota
	decisionColumn
	noteColumn
	revisionColumn
	asOfColumn
	reviewerColumn
	scopeColumn
)

func decisionsLayout() layout {
	member := memberColumnSpec()
	member.lastResortNames = signInHeaders()
	want := layout{maxRows: MaxMembers, example: "member,decision", columns: []column{
		reviewedMemberColumn: member,
		decisionColumn: {
			names: []string{"decision"}, otherNames: []string{"decisions", "verdict"},
			fallbackNames: []string{"reviewdecision", "reviewerdecision", "reviewresult"}, need: required,
		},
		noteColumn: {
			names: []string{"note", "notes"}, otherNames: []string{"comment", "comments"},
			fallbackNames: []string{"justification"}, lastResortNames: []string{"reason", "remarks"}, need: optional,
		},
		revisionColumn: {names: []string{"revision"}, need: optional, isNumeric: true},
		asOfColumn:     {names: []string{"asof"}, need: mustBeUnique},
		reviewerColumn: {
			names: []string{"reviewer"}, otherNames: []string{"reviewedby", "decidedby"}, need: mustBeUnique,
		},
		scopeColumn: {names: []string{"scope"}, need: mustBeUnique},
	}}
	want.meanings = []string{"member", "decision", "note", "reviewer", "revision", "as_of", "scope"}
	for _, ignoredHeader := range []string{"name", "role", "workspaces", "sensitive", "flags", "lastingrole", "had"} {
		want.columns = append(want.columns, column{names: []string{ignoredHeader}})
	}
	return want
}

// Decisions reads a reviewer's decisions, one for each person in the table. It warns of what it did not use.
func Decisions(table Table, roster *review.Roster) (_ []review.Verdict, warnings []string, _ error) {
	if len(table.Data) > maxDecisionsBytes {
		return nil, nil, pastLimit(table.Name, maxDecisionsBytes>>20, "MiB")
	}
	d := &decisionReader{roster: roster, seen: map[rbac.ID]firstRow{}}
	t, err := read(table, decisionsLayout(), d.readRow)
	if err != nil {
		return nil, nil, err
	}
	if len(d.badAsOfRows) > 0 {
		t.warn("the as_of of %s is not a time such as 2026-12-21T09:00:00Z, and was not used", rowList(d.badAsOfRows))
	}
	if len(d.reusedEmails) > 0 {
		t.warn("more than one person has been %s; with no revision, a row means the one who is now",
			english.Some(lists.Distinct(d.reusedEmails), 5))
	}
	return d.verdicts, t.warnings, append(d.problems, t.problems...).Err()
}

// decisionReader holds the state of reading a file of decisions.
type decisionReader struct {
	roster       *review.Roster
	verdicts     []review.Verdict
	seen         map[rbac.ID]firstRow
	problems     fault.Problems
	badAsOfRows  []int
	reusedEmails []rbac.MemberRef
}

// firstRow has the index of a person's verdict, and the number of the row that it came from.
type firstRow struct {
	index, number int
	notesTooLong  bool // an error has said so already
}

func (d *decisionReader) readRow(r *row) {
	v := review.Verdict{Scope: r.text(scopeColumn)}
	v.Note, v.Reviewer = r.text(noteColumn), fault.Redact(r.text(reviewerColumn))
	ref := memberRef(r.raw(reviewedMemberColumn))
	var badMember, badDecision, badRevision error
	v.Revision, badRevision = reviewedRevision(r.text(revisionColumn), d.roster.Now.Revision)
	v.Subject, badMember = d.roster.Find(ref, v.Revision)
	v.Decision, badDecision = parseDecision(r.text(decisionColumn))
	errs := []error{
		badMember, badDecision, badRevision, rbac.CheckText("note", v.Note), rbac.CheckText("reviewer", v.Reviewer),
	}
	for _, err := range errs {
		d.problems.Add(r.at, err)
	}
	if cmp.Or(errs...) != nil {
		return
	}
	if asOf, err := time.Parse(time.RFC3339, r.text(asOfColumn)); err == nil {
		v.AsOf = asOf.UTC()
	} else if r.text(asOfColumn) != "" {
		d.badAsOfRows = append(d.badAsOfRows, r.at.Row)
	}
	if v.Revision == nil && d.roster.WasShared(ref) {
		d.reusedEmails = append(d.reusedEmails, ref)
	}
	d.problems.Add(r.at, v.CheckScope())
	d.problems.Add(r.at, d.add(v, r.at.Row))
}

// add keeps one verdict for each person. A second row may repeat the decision, or leave it empty.
func (d *decisionReader) add(v review.Verdict, number int) error {
	first, repeated := d.seen[v.ID]
	if !repeated {
		d.seen[v.ID] = firstRow{index: len(d.verdicts), number: number}
		d.verdicts = append(d.verdicts, v)
		return nil
	}
	kept := &d.verdicts[first.index]
	note := kept.Note
	switch {
	case v.Decision == signoff.RemoveHere && kept.Decision == v.Decision && kept.Scope != v.Scope:
		return fault.Invalidf("%s is marked remove-here with another scope in row %d", v.Email, first.number).
			WithHint("Keep one row, with all the workspaces in its scope.")
	case v.Decision == "" || v.Decision == kept.Decision:
	case kept.Decision == "":
		*kept, first.number = v, number
	default:
		return fault.Invalidf("%s has two decisions: %s here, and %s in row %d",
			v.Email, v.Decision, kept.Decision, first.number).WithHint("Keep one row.")
	}
	var err error
	if !first.notesTooLong {
		note = joinNotes(note, v.Note)
		if first.notesTooLong = rbac.CheckText("note", note) != nil; first.notesTooLong {
			err = fault.Invalidf("the notes on %s are together past the limit of %d characters",
				v.Email, rbac.MaxTextLength).WithHint("Shorten them.")
		}
	}
	kept.Note, d.seen[v.ID] = note, first
	return err
}

// parseDecision also accepts the words that other tools for access reviews write.
func parseDecision(cell string) (signoff.Decision, error) {
	switch strings.ReplaceAll(strings.ReplaceAll(strings.ToLower(cell), " ", ""), "_", "") {
	case "retain", "retained", "certify", "certified":
		return signoff.Keep, nil
	case "modify", "modified", "reduce", "reduced":
		return signoff.Change, nil
	case "notreviewed", "reviewfurther", "dontknow", "don'tknow", "don’tknow", "undecided", "pending":
		return "", nil
	}
	return signoff.ParseDecision(cell)
}

func joinNotes(first, second string) string {
	if first == "" || strings.Contains(first, second) {
		return cmp.Or(first, second)
	}
	return fmt.Sprintf("%s; %s", first, second)
}

// reviewedRevision reads a row's revision. It is nil if the cell is empty or not valid.
func reviewedRevision(cell string, head rbac.Revision) (*rbac.Revision, error) {
	if cell == "" {
		return nil, nil
	}
	revision, err := rbac.ParseRevision(strings.TrimSuffix(cell, ".0"))
	if err != nil {
		return nil, err
	}
	if revision > head {
		return nil, fault.Invalidf("the row is of revision %d, and the store is at revision %d", revision, head).
			WithHint("Check that it is the store that was reviewed.")
	}
	return &revision, nil
}
