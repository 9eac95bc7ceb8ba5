// Package history answers questions about a store's past, through any backend: the log, the timeline of
// everything that happened, and who had left the team before.
package history

import (
	"context"
	"slices"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// Item is one entry of a timeline.
type Item struct {
	backend.Event
	Summary string      // of a revision
	Values  []rbac.Life // the temporary values that start or end; one revision set them all
}

// LogQuery picks revisions, or the entries of a timeline.
type LogQuery struct {
	backend.Query
	Actor rbac.Actor // as it was recorded, or the part before the @
	Until time.Time  // for a timeline; zero for the present, so that no event hides behind a clock that was set back
}

func (q LogQuery) isBy(actor rbac.Actor) bool {
	return q.Actor == "" || rbac.MemberRef(q.Actor).Matches(rbac.Email(actor))
}

// Log returns revisions, newest first. It picks by actor itself, so that a server of any release can answer.
func Log(ctx context.Context, b backend.Backend, q LogQuery) ([]rbac.Entry, error) {
	if q.Actor == "" {
		return b.History(ctx, q.Query)
	}
	all := q.Query
	all.Limit = 0
	entries, err := b.History(ctx, all)
	entries = slices.DeleteFunc(entries, func(e rbac.Entry) bool { return !q.isBy(e.Actor) })
	return when.Newest(entries, func(e rbac.Entry) time.Time { return e.Time }, q.Limit), err
}

// Timeline returns all that has happened, newest first: revisions, events, marks, and the starts and ends of
// temporary values. A value that starts as it is written, or that a write ends, has no entry for that start or
// end: the revision stands for it.
func Timeline(
	ctx context.Context, b backend.Backend, events backend.Events, q LogQuery, now time.Time,
) ([]Item, error) {
	revisions, err := Log(ctx, b, q)
	if err != nil {
		return nil, err
	}
	period := backend.EventQuery{Since: q.Since, Until: q.Until}
	if q.Limit > 0 && len(revisions) == q.Limit {
		period.Since = revisions[q.Limit-1].Time // whatever is older would be cut anyway
	} else if q.From > 0 {
		if period.Since, err = startOf(ctx, b, q.From, q.To); err != nil {
			return nil, err
		}
	}
	all, err := q.events(ctx, events, period)
	if err != nil {
		return nil, err
	}
	period.Until = now
	scheduled, err := q.startsAndEnds(ctx, b, period)
	if err != nil {
		return nil, err
	}
	all = append(all, scheduled...)
	for _, e := range revisions { // added last, so that an event is listed above the revision that it made
		all = append(all, Item{Event: eventOf(&e, backend.RevisionEvent, e.Time), Summary: e.Summary})
	}
	return when.Newest(all, func(h Item) time.Time { return h.Time }, q.Limit), nil
}

// startOf returns the time of a revision or, if that is still to be made, the moment after the last revision.
func startOf(ctx context.Context, b backend.Backend, revision, last rbac.Revision) (time.Time, error) {
	entries, err := b.History(ctx, backend.Query{To: min(revision, last), Limit: 1})
	if err != nil || len(entries) == 0 {
		return time.Time{}, err
	}
	if revision > last {
		return entries[0].Time.Add(time.Microsecond), nil
	}
	return entries[0].Time, nil
}

func (q LogQuery) events(
	ctx context.Context, events backend.Events, period backend.EventQuery,
) (picked []Item, _ error) {
	if q.Actor == "" && len(q.Subjects) == 0 && q.Workspace == 0 {
		period.Limit = q.Limit
	}
	all, err := events.Events(ctx, period)
	for _, e := range all {
		if e.Review != nil && len(q.Subjects) > 0 {
			e.Review = new(e.Review.About(q.Subjects))
		}
		if q.isBy(e.Actor) && q.isAbout(e) {
			picked = append(picked, Item{Event: e})
		}
	}
	return picked, err
}

// isAbout reports whether an event concerns the query's members and workspace.
func (q LogQuery) isAbout(e backend.Event) bool {
	anyMember, anywhere := len(q.Subjects) == 0, q.Workspace == 0
	switch {
	case e.Review != nil:
		hasMembers := len(e.Review.Decisions)+len(e.Review.Undecided) > 0
		return (anyMember || hasMembers) && (anywhere || e.Review.Covers(q.Workspace))
	case e.Token != nil:
		return anywhere && (anyMember || slices.Contains(q.Subjects, e.Token.MemberID))
	}
	return anyMember && anywhere
}

func (q LogQuery) startsAndEnds(ctx context.Context, b backend.Backend, period backend.EventQuery) ([]Item, error) {
	history, err := b.History(ctx, backend.Query{
		To: q.To, Subjects: q.Subjects, Workspace: q.Workspace, Kind: rbac.KindTemporary, Changes: true,
		DueSince: period.Since, DueUntil: period.Until,
	})
	var each []Item
	add := func(kind backend.EventKind, at time.Time, l rbac.Life) {
		event := eventOf(l.Set, kind, at)
		if period.Picks(event) && q.isBy(event.Actor) {
			each = append(each, Item{Event: event, Values: []rbac.Life{l}})
		}
	}
	for _, l := range rbac.Lives(history) {
		if l.From.After(l.Began.Time) {
			add(backend.StartEvent, l.From, l)
		}
		if !l.Early {
			add(backend.EndEvent, l.Until, l)
		}
	}
	together := lists.GroupBy(each, func(h Item) backend.Event { return h.Event })
	return lists.Map(together, func(alike []Item) Item {
		values := lists.Map(alike, func(h Item) rbac.Life { return h.Values[0] })
		return Item{Event: alike[0].Event, Values: values}
	}), err
}

// eventOf returns an event that a revision caused.
func eventOf(e *rbac.Entry, kind backend.EventKind, at time.Time) backend.Event {
	details := backend.Details{Reason: e.Reason}
	return backend.Event{Kind: kind, Time: at, Actor: e.Actor, Revision: e.Revision, Details: details}
}
