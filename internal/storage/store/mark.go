package store

import (
	"context"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// LastMark implements backend.Marks.
func (s *Store) LastMark(ctx context.Context) (mark *backend.Mark, err error) {
	err = s.read(ctx, func(t *tx) error {
		mark, err = t.lastMark()
		return err
	})
	if s.readsAsEmpty(err) {
		return nil, nil
	}
	return mark, err
}

func (t *tx) lastMark() (last *backend.Mark, _ error) {
	if !t.has(xanoMarksTable) {
		return nil, nil
	}
	var mark backend.Mark
	var marked, asOf int64
	query := xanoMarksTable.selectAll() + " ORDER BY made_at DESC LIMIT 1"
	err := t.query(query, nil, args{&marked, &mark.Actor, &mark.Revision, &asOf}, func() error {
		mark.Marked, mark.Time, last = timeOf(marked), timeOf(asOf), &mark
		return nil
	})
	return last, err
}

// AddMark implements backend.Marks.
func (s *Store) AddMark(ctx context.Context, at backend.Moment, direct rbac.Actor) (mark backend.Mark, err error) {
	if (at.Revision == nil) != (at.Time == nil) {
		return mark, fault.Invalidf("a mark has both a revision and a time").
			WithHint("Leave out both to mark the present.")
	}
	if err := rbac.CheckLine("actor", string(direct)); err != nil {
		return mark, err
	}
	err = s.writeAs(ctx, direct, func(t *tx, actor rbac.Actor) error {
		now := timeOf(t.now.UnixMicro())
		mark = backend.Mark{Revision: t.revision, Time: now.Truncate(time.Second), Actor: actor, Marked: now}
		if !at.IsNow() {
			mark.Revision, mark.Time = *at.Revision, at.Time.UTC()
		}
		if mark.Revision < 0 || mark.Revision > t.revision || mark.Time.After(now) {
			present := backend.Mark{Revision: t.revision, Time: now}
			return fault.Invalidf("the mark %s is from the future: the store is at %s", mark, present).
				WithHint("Nothing was written. Take the mark from the last line of:").WithCommand("xano", "steps")
		}
		madeAt, err := t.madeAt(mark.Revision)
		if err != nil {
			return err
		}
		// A mark is never earlier than its revision, or values that had ended by then would count as in force.
		if earliest := timeOf(madeAt).Truncate(time.Second); mark.Time.Before(earliest) {
			mark.Time = earliest
		}
		last, err := t.lastMark()
		if err != nil {
			return err
		}
		if last != nil && !mark.Marked.After(last.Marked) { // the clock was set back
			mark.Marked = last.Marked.Add(time.Microsecond)
		}
		return t.insert(xanoMarksTable, mark.Marked.UnixMicro(), actor, mark.Revision, mark.Time.UnixMicro())
	})
	return mark, err
}
