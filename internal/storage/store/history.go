package store

import (
	"database/sql"
	"slices"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

func (t *tx) history(q backend.Query) ([]rbac.Entry, error) {
	if q.Kind == rbac.KindTemporary && !t.has(temporaryTable) {
		return nil, nil
	}
	matching := changeFilter(q)
	if !q.DueUntil.IsZero() && t.has(dueTimesTable) {
		if err := t.narrowToDue(&matching, q.DueSince, q.DueUntil); err != nil {
			return nil, err
		}
	}
	return t.historyMatching(q, matching)
}

// historyMatching is history with any condition on the changes.
func (t *tx) historyMatching(q backend.Query, matching conditions) ([]rbac.Entry, error) {
	var filter conditions
	if q.From > 0 {
		filter.add("revision >= ?", q.From)
	}
	if q.To > 0 {
		filter.add("revision <= ?", q.To)
	}
	if !q.Since.IsZero() {
		filter.add("made_at >= ?", q.Since.UnixMicro())
	}
	if len(matching.tests) > 0 {
		filter.add("revision IN (SELECT revision FROM changes"+matching.where()+")", matching.params...)
	}
	kind := "''"
	if t.has(revisionEditsTable) {
		kind = "coalesce((SELECT edit FROM revision_edits e WHERE e.revision = revisions.revision), '')"
	}
	query := "SELECT revision, made_at, actor, reason, summary, undoes, " + kind +
		" FROM revisions" + filter.where() + " ORDER BY revision DESC"
	if q.Limit > 0 {
		query, filter.params = query+" LIMIT ?", append(filter.params, q.Limit)
	}
	var entries []rbac.Entry
	var e rbac.Entry
	var madeAt int64
	dest := args{&e.Revision, &madeAt, &e.Actor, &e.Reason, &e.Summary, &e.Undoes, &e.Edit}
	err := t.query(query, filter.params, dest, func() error {
		e.Time = timeOf(madeAt)
		entries = append(entries, e)
		return nil
	})
	if err != nil || !q.Changes || len(entries) == 0 {
		return entries, err
	}
	return entries, t.addChanges(entries, matching)
}

// indexTemporaryChanges lets a timeline find the few changes to temporary values among a great many others. Any release
// keeps an index up to date without knowing of it. PostgreSQL is quick enough without the index.
func (t *tx) indexTemporaryChanges() error {
	if t.engine.isRemote() {
		return nil
	}
	return t.exec("CREATE INDEX IF NOT EXISTS temporary_changes " +
		"ON changes (revision, position) WHERE kind = 'temporary'")
}

func changeFilter(q backend.Query) (filter conditions) {
	if len(q.Subjects) > 0 {
		filter.add("subject_id IN "+placeholders(len(q.Subjects)), toArgs(q.Subjects)...)
	}
	if q.Workspace != 0 {
		filter.add("workspace_id = ?", q.Workspace)
	}
	if q.Kind != "" {
		filter.add("kind = ?", searchKey(q.Kind))
	}
	return filter
}

func (t *tx) addChanges(entries []rbac.Entry, filter conditions) error {
	byNumber := map[rbac.Revision]*rbac.Entry{}
	for i := range entries {
		byNumber[entries[i].Revision] = &entries[i]
	}
	filter.add("revision BETWEEN ? AND ?", entries[len(entries)-1].Revision, entries[0].Revision)
	query := changesTable.selectAll() + filter.where() + " ORDER BY revision, position"
	return t.eachChange(query, filter.params, func(c revisionChange) {
		if e := byNumber[c.revision]; e != nil {
			if len(e.Changes) == cap(e.Changes) {
				// Double the room: append would grow a long list by a quarter at a time.
				e.Changes = slices.Grow(e.Changes, len(e.Changes))
			}
			e.Changes = append(e.Changes, c.Change)
		}
	})
}

// revisionChange is a row of the table of changes.
type revisionChange struct {
	rbac.Change
	revision rbac.Revision
	position int
}

// eachChange runs a query that selects every column of the table of changes.
func (t *tx) eachChange(query string, params args, each func(revisionChange)) error {
	// database/sql scans into plain types without reflection.
	var revision, position, subject, workspace, tenant, oldRole, newRole int64
	var kind, field, name, workspaceName, tenantName string
	var before, after sql.NullString
	dest := args{
		&revision, &position, &kind, &subject, &workspace, &tenant, &field,
		&name, &workspaceName, &tenantName, &before, &oldRole, &after, &newRole,
	}
	return t.query(query, params, dest, func() error {
		c, err := rbac.Change{
			Address: rbac.Address{
				Kind: rbac.Kind(kind), Subject: rbac.ID(subject),
				Place: rbac.PlaceID{Workspace: rbac.ID(workspace), Tenant: rbac.ID(tenant)}, Field: rbac.Field(field),
			},
			Name:   rbac.Name(name),
			Where:  rbac.PlaceName{Workspace: rbac.Name(workspaceName), Tenant: rbac.Name(tenantName)},
			Before: rbac.Recorded{Set: before.Valid, Text: before.String, Role: rbac.ID(oldRole)},
			After:  rbac.Recorded{Set: after.Valid, Text: after.String, Role: rbac.ID(newRole)},
		}.Decode()
		if err != nil {
			return unreadable(t.engine, err)
		}
		each(revisionChange{revision: rbac.Revision(revision), position: int(position), Change: c})
		return nil
	})
}

// madeAt returns a revision's time in microseconds, or 0 if there is no such revision.
func (t *tx) madeAt(revision rbac.Revision) (madeAt int64, err error) {
	err = t.query("SELECT made_at FROM revisions WHERE revision = ?", args{revision}, args{&madeAt}, nil)
	return madeAt, err
}

// record adds the next revision to the history.
func (t *tx) record(req backend.Request, result edit.Result) error {
	// Times only go up, even if the clock is set back, so that each time names one revision.
	last, err := t.madeAt(t.revision)
	if err != nil {
		return err
	}
	t.revision++
	revisions := t.inserter(revisionsTable)
	revisions.add(t.revision, max(t.now.UnixMicro(), last+1), req.Actor, req.Reason,
		result.Summary, result.Undoes, nullable(string(req.ID), req.ID != ""))
	if err := revisions.finish(); err != nil {
		return err
	}
	if err := t.insert(revisionEditsTable, t.revision, edit.KindOf(req.Edit)); err != nil {
		return err
	}
	rows := t.inserter(changesTable)
	for i, c := range result.Changes {
		c = c.Encode()
		rows.add(int64(t.revision), int64(i), string(c.Kind),
			int64(c.Subject), int64(c.Place.Workspace), int64(c.Place.Tenant),
			string(c.Field), string(c.Name), string(c.Where.Workspace), string(c.Where.Tenant),
			nullable(c.Before.Text, c.Before.Set), int64(c.Before.Role),
			nullable(c.After.Text, c.After.Set), int64(c.After.Role))
	}
	return rows.finish()
}

func nullable[T any](value T, present bool) any {
	if !present {
		return nil
	}
	return value
}
