package cmd

import (
	"permctl/internal/audit/review"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// changesOf reads the changes of one kind after a revision, up to a state's own.
func (a *app) changesOf(kind rbac.Kind, after rbac.Revision, s *rbac.State) ([]rbac.Entry, error) {
	if after >= s.Revision || a.accessFile() != "" {
		return nil, nil
	}
	return a.backend.History(a.ctx, backend.Query{From: after + 1, To: s.Revision, Kind: kind, Changes: true})
}

// eventsUpTo reads the latest events of one kind up to a state's time. A store that keeps no events has none.
func (a *app) eventsUpTo(s *rbac.State, kind backend.EventKind, limit int) ([]backend.Event, error) {
	events, ok := a.backend.(backend.Events)
	if !ok || !a.keepsEvents() {
		return nil, nil
	}
	q := backend.EventQuery{Kind: kind, Limit: limit}
	if !a.at.IsNow() {
		q.Until = s.Time
	}
	return events.Events(a.ctx, q)
}

// markAt returns the last mark that had been made at a state's time, or nil.
func (a *app) markAt(s *rbac.State) (*backend.Mark, error) {
	mark, err := backend.LastMark(a.ctx, a.backend)
	if mark == nil || mark.Revision <= s.Revision && (a.at.IsNow() || !mark.Marked.After(s.Time)) {
		return mark, err
	}
	events, err := a.eventsUpTo(s, backend.MarkEvent, 1)
	if len(events) == 0 || events[0].Revision > s.Revision {
		return nil, err
	}
	e := events[0]
	return &backend.Mark{Revision: e.Revision, Time: e.AsOf, Actor: e.Actor, Marked: e.Time}, nil
}

// reviewsUpTo reads the latest reviews on the record, newest first.
func (a *app) reviewsUpTo(s *rbac.State) ([]review.Applied, error) {
	const mostReviews = 100
	events, err := a.eventsUpTo(s, backend.ReviewEvent, mostReviews)
	applied := func(e backend.Event) review.Applied { return review.Applied{Time: e.Time, Record: e.Review} }
	return lists.Map(events, applied), err
}

// teamReviewedBy returns the team as a review saw it or, where its file did not say, as it was when it was applied.
func (a *app) teamReviewedBy(applied review.Applied) (*rbac.State, error) {
	at := backend.Moment{Revision: applied.Revision, Time: &applied.Time}
	if applied.Revision != nil && !applied.AsOf.IsZero() && applied.AsOf.Before(applied.Time) {
		at.Time = &applied.AsOf
	}
	return a.loadAt(rbac.Everything(), at)
}
