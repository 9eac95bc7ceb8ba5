package period

import (
	"context"
	"slices"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/history"
)

// Lag says how long access that has ended here went on in Xano, where someone has to end it by hand.
type Lag struct {
	Until *time.Time // when the first mark that covers the end was made; nil if there is none yet

	// MayNotHaveReachedXano says that the span began and ended between two marks.
	MayNotHaveReachedXano bool
}

// reaches reports whether the access was still in Xano after a time.
func (l *Lag) reaches(t time.Time) bool { return l != nil && (l.Until == nil || l.Until.After(t)) }

// markList has a store's marks, in the order in which they were made.
type markList []backend.Mark

// readMarks reads all of a store's marks. A server that is too old to list them is refused only if it has any.
func readMarks(ctx context.Context, b backend.Backend) (markList, error) {
	events, keepsEvents := b.(backend.Events)
	if last, err := backend.LastMark(ctx, b); last == nil || !keepsEvents {
		return nil, err
	}
	made, err := events.Events(ctx, backend.EventQuery{Kind: backend.MarkEvent})
	slices.Reverse(made)
	return lists.Map(made, func(e backend.Event) backend.Mark {
		return backend.Mark{Revision: e.Revision, Time: e.AsOf, Actor: e.Actor, Marked: e.Time}
	}), err
}

// settledBy returns a mark such that whatever it covers has no lag that reaches a time. That is the last mark made
// by that time, or else the first mark, since nothing that ended before the first mark has a lag.
func (marks markList) settledBy(t time.Time) *backend.Mark {
	if len(marks) == 0 {
		return nil
	}
	later := slices.IndexFunc(marks, func(m backend.Mark) bool { return m.Marked.After(t) })
	if later < 0 {
		later = len(marks)
	}
	return &marks[max(0, later-1)]
}

// covers reports whether Xano, when it matched a mark, had whatever happened at an instant.
func covers(m backend.Mark, i history.Instant) bool {
	// A mark's time is spelled in whole seconds, so a revision is covered by its number alone.
	return m.Revision >= i.Revision && (!i.IsDate || !m.Time.Before(i.Time))
}

func (marks markList) lagOf(s span, now time.Time) *Lag {
	if len(marks) == 0 || s.Ended == nil || s.Ended.Time.After(now) || covers(marks[0], *s.Ended) {
		return nil
	}
	lag := &Lag{MayNotHaveReachedXano: true}
	for _, m := range marks {
		if covers(m, *s.Ended) {
			lag.Until = &m.Marked
			break
		}
		if covers(m, s.Began) {
			lag.MayNotHaveReachedXano = false
		}
	}
	return lag
}
