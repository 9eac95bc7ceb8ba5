package store

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// The table of due times is an index of the history. For each revision, it has the distinct seconds at which the
// temporary values that the revision wrote start or end. A timeline uses it to find an old value that has just ended
// without reading all the others.
//
// An earlier release writes revisions without adding to the table, so the table also says how far it is complete.
// A read takes in every revision after that point, and the next write adds those revisions to the table.

// completeUpTo is the due_at of a row which says that the table covers the row's revision and all before it.
const completeUpTo = 0

// lastCoveredRevision returns the revision up to which the table of due times is complete.
func (t *tx) lastCoveredRevision() (revision rbac.Revision, err error) {
	if t.has(dueTimesTable) {
		const query = "SELECT revision FROM due_times WHERE due_at = ? ORDER BY revision DESC LIMIT 1"
		err = t.query(query, args{completeUpTo}, args{&revision}, nil)
	}
	return revision, err
}

// recordDueTimes brings the table up to a revision that is about to be added to the history.
func (t *tx) recordDueTimes(next rbac.Revision, changes []rbac.Change) error {
	if !t.has(temporaryTable) {
		return nil
	}
	covered, err := t.lastCoveredRevision()
	if err != nil {
		return err
	}
	var entries []rbac.Entry
	if covered+1 < next {
		entries, err = t.history(backend.Query{From: covered + 1, Kind: rbac.KindTemporary, Changes: true})
		if err != nil {
			return err
		}
	}
	if err := t.ensureTable(dueTimesTable); err != nil {
		return err
	}
	rows := t.inserter(dueTimesTable)
	for _, e := range append(entries, rbac.Entry{Revision: next, Changes: changes}) {
		for second := range dueSeconds(e.Changes) {
			rows.add(second, e.Revision)
		}
	}
	rows.add(completeUpTo, next)
	return rows.finish()
}

// dueSeconds returns the starts and ends of the temporary values that some changes write. It leaves out the values
// that a write has ended, whose starts are under the revisions that set them.
func dueSeconds(changes []rbac.Change) map[int64]bool {
	seconds := map[int64]bool{}
	for i := range changes {
		value := changes[i].After.Temporary
		if value == nil || value.Early {
			continue
		}
		for _, at := range []time.Time{value.From, value.Until} {
			if at.Unix() > completeUpTo {
				seconds[at.Unix()] = true
			}
		}
	}
	return seconds
}

// maxDue is the most revisions or members that are looked up one by one. Beyond that, reading everything is as quick.
const maxDue = 1000

// narrowToDue narrows a filter of changes to the members who may have a temporary value that starts or ends in a
// period. It keeps all of such a member's changes, since any later revision may have moved or ended the value.
//
// Each step is a statement of its own. Given subqueries, PostgreSQL expects every revision to be as large as the
// average revision, and reads the whole history.
func (t *tx) narrowToDue(filter *conditions, since, until time.Time) error {
	covered, err := t.lastCoveredRevision()
	if err != nil {
		return err
	}
	revisions, err := column[int64](t, "SELECT DISTINCT revision FROM due_times WHERE due_at BETWEEN ? AND ? LIMIT ?",
		max(since.Unix(), completeUpTo+1), until.Unix(), maxDue+1)
	for revision := covered + 1; revision <= t.revision && len(revisions) <= maxDue; revision++ {
		revisions = append(revisions, int64(revision))
	}
	if err != nil || len(revisions) > maxDue {
		return err
	}
	members, err := column[int64](t,
		"SELECT subject_id FROM changes WHERE kind = 'temporary' AND revision IN "+numberList(revisions))
	if members = lists.Distinct(members); len(members) <= maxDue {
		filter.add("subject_id IN " + numberList(members))
	}
	return err
}

// numberList returns "(1, 2, 3)", or a list that nothing is in. SQLite's driver is slow to bind many parameters.
func numberList(numbers []int64) string {
	texts := lists.Map(numbers, func(n int64) string { return strconv.FormatInt(n, 10) })
	return "(" + cmp.Or(strings.Join(texts, ", "), "NULL") + ")"
}
