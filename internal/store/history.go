package store

import (
	"database/sql"
	"time"

	"permctl/internal/backend"
	"permctl/internal/edit"
	"permctl/internal/rbac"
)

func (t *tx) history(q backend.Query) ([]rbac.Entry, error) {
	matching := changeFilter(q)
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
	query := "SELECT revision, made_at, actor, reason, summary, undoes FROM revisions" + filter.where() + " ORDER BY revision DESC"
	if q.Limit > 0 {
		query, filter.params = query+" LIMIT ?", append(filter.params, q.Limit)
	}
	var entries []rbac.Entry
	var e rbac.Entry
	var madeAt int64
	err := t.query(query, filter.params, args{&e.Revision, &madeAt, &e.Actor, &e.Reason, &e.Summary, &e.Undoes}, func() error {
		e.Time = time.UnixMicro(madeAt).UTC()
		entries = append(entries, e)
		return nil
	})
	if err != nil || !q.Changes || len(entries) == 0 {
		return entries, err
	}
	return entries, t.addChanges(entries, matching)
}

func changeFilter(q backend.Query) (filter conditions) {
	if len(q.Subjects) > 0 {
		filter.add("subject_id IN "+marks(len(q.Subjects)), toArgs(q.Subjects)...)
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
	byRevision := map[rbac.Revision]*rbac.Entry{}
	for i := range entries {
		byRevision[entries[i].Revision] = &entries[i]
	}
	filter.add("revision BETWEEN ? AND ?", entries[len(entries)-1].Revision, entries[0].Revision)
	var c rbac.Change
	var revision rbac.Revision
	var position int
	var before, after sql.NullString
	dest := args{
		&revision, &position, &c.Kind, &c.Subject, &c.Place.Workspace, &c.Place.Tenant, &c.Field,
		&c.Name, &c.Where.Workspace, &c.Where.Tenant, &before, &c.Before.Role, &after, &c.After.Role,
	}
	return t.query(changesTable.selectAll()+filter.where()+" ORDER BY revision, position", filter.params, dest, func() error {
		c.Before.Set, c.Before.Text = before.Valid, before.String
		c.After.Set, c.After.Text = after.Valid, after.String
		if e := byRevision[revision]; e != nil {
			e.Changes = append(e.Changes, c)
		}
		return nil
	})
}

// record adds the next revision to the history.
func (t *tx) record(req backend.Request, result edit.Result) error {
	// Times only go up, even if the clock is set back, so that each names one revision.
	var last int64
	if err := t.query("SELECT made_at FROM revisions WHERE revision = ?", args{t.revision}, args{&last}, nil); err != nil {
		return err
	}
	t.revision++
	revisions := t.inserter(revisionsTable)
	revisions.add(t.revision, max(time.Now().UnixMicro(), last+1), req.Actor, req.Reason,
		result.Summary, result.Undoes, nullable(string(req.ID), req.ID != ""))
	if err := revisions.finish(); err != nil {
		return err
	}
	rows := t.inserter(changesTable)
	for i, c := range result.Changes {
		rows.add(int64(t.revision), int64(i), string(c.Kind), int64(c.Subject), int64(c.Place.Workspace), int64(c.Place.Tenant),
			string(c.Field), string(c.Name), string(c.Where.Workspace), string(c.Where.Tenant),
			nullable(c.Before.Text, c.Before.Set), int64(c.Before.Role), nullable(c.After.Text, c.After.Set), int64(c.After.Role))
	}
	return rows.finish()
}

func nullable[T any](value T, present bool) any {
	if !present {
		return nil
	}
	return value
}
