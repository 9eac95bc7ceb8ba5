package review

import (
	"context"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
	"permctl/internal/storage/backend"
)

// usualDays is the length of a review's period, unless another start is given.
const usualDays = 90

// Source reads from a store all that a review needs besides the team itself.
type Source struct {
	Backend backend.Backend
	Team    *rbac.State // the whole team, as it is reviewed
	IsPast  bool        // the team was read at a given moment, so later marks and reviews do not count
	IsFile  bool        // the store is an access file, which has no history
}

// Review reviews the team, in some workspaces or in all. Its period starts at since, unless that is the zero Moment.
func (s Source) Review(ctx context.Context, since backend.Moment, workspaces []rbac.Name) (_ *Review, err error) {
	in := Input{State: s.Team}
	if in.Only, err = lists.Resolve(workspaces, s.Team.Workspace); err != nil {
		return nil, err
	}
	if err := s.readPeriod(ctx, &in, since); err != nil {
		return nil, err
	}
	if in.Mark, err = s.lastMark(ctx); err != nil {
		return nil, err
	}
	if in.Mark != nil {
		if in.InXano, err = s.Backend.Load(ctx, rbac.EveryoneIn(""), in.Mark.Moment()); err != nil {
			return nil, err
		}
	}
	return New(in)
}

// readPeriod adds to a review's input the team at the start of its period, and what has happened since.
func (s Source) readPeriod(ctx context.Context, in *Input, since backend.Moment) (err error) {
	switch {
	case s.IsFile && since.IsNow():
		return nil
	case s.IsFile:
		return fault.Invalidf("an access file has no history for --since").
			WithHint("Review the store that it is applied to.")
	case since.IsNow():
		in.Then, err = s.usualStart(ctx)
	default:
		in.Then, err = s.Backend.Load(ctx, rbac.Everything(), since)
	}
	if err != nil {
		return err
	}
	if err := since.CheckPast(s.Team.Time); err != nil {
		return err
	}
	if in.Then.Revision > s.Team.Revision {
		return fault.Invalidf("--since %s is after the revision that is reviewed, %d", since, s.Team.Revision).
			WithHint("Give an earlier one.")
	}
	// The first revision only adds members, and may add a great many.
	if in.MemberHistory, err = s.changesAfter(ctx, rbac.KindMember, max(in.Then.Revision, 1)); err != nil {
		return err
	}
	if in.Had, err = ReadHad(ctx, s.Backend, in.Then, s.Team, in.Only); err != nil {
		return err
	}
	in.TemporaryHistory, err = s.changesAfter(ctx, rbac.KindTemporary, 0)
	return err
}

// usualStart returns the team of 90 days ago. A younger store had no team then, so its period starts with the team
// that the first recorded review looked at, if there was such a review.
func (s Source) usualStart(ctx context.Context) (*rbac.State, error) {
	start := backend.Moment{Time: new(s.Team.Time.AddDate(0, 0, -usualDays))}
	then, err := s.Backend.Load(ctx, rbac.Everything(), start)
	if err != nil || then.Revision > 0 {
		return then, err
	}
	reviews, err := s.appliedReviews(ctx)
	if err != nil || len(reviews) == 0 {
		return then, err
	}
	return s.teamReviewedBy(ctx, reviews[len(reviews)-1])
}

// Background is what a reviewer is shown besides each person's access.
type Background struct {
	History    []rbac.Entry // of the people under review, newest first
	HasRecords bool         // the store keeps a record of reviews
	Earlier    []Applied    // the reviews of any of the same workspaces, newest first
	Requests   Requests
}

// Background reads who gave the people in a review their access, and what earlier reviews decided about them.
func (s Source) Background(ctx context.Context, r *Review) (b Background, err error) {
	b.HasRecords = backend.KeepsEvents(s.Backend)
	if subjects := lists.Map(r.People, func(p *Person) rbac.ID { return p.ID }); len(subjects) > 0 {
		q := backend.Query{To: s.Team.Revision, Subjects: subjects, Changes: true}
		if b.History, err = s.Backend.History(ctx, q); err != nil {
			return b, err
		}
	}
	if b.Earlier, err = s.appliedReviews(ctx); err != nil {
		return b, err
	}
	b.Earlier = slices.DeleteFunc(b.Earlier, func(applied Applied) bool { return !r.Overlaps(applied) })
	b.Requests, err = r.StandingRequests(b.Earlier, func(applied Applied) (*rbac.State, error) {
		return s.teamReviewedBy(ctx, applied)
	})
	return b, err
}

// Roster reads who had each email at each revision.
func (s Source) Roster(ctx context.Context) (*Roster, error) {
	history, err := s.changesAfter(ctx, rbac.KindMember, 0)
	if err != nil {
		return nil, err
	}
	return NewRoster(s.Team, history), nil
}

// Act works out what the verdicts in a file do to the team, and warns if the same file was applied before.
func (s Source) Act(ctx context.Context, file []byte, verdicts []Verdict, reviewer string) (Action, error) {
	action, err := Act(s.Team, verdicts, reviewer, backend.Past(ctx, s.Backend))
	if err != nil {
		return Action{}, err
	}
	action.Record.SHA256 = signoff.Digest(file)
	earlier, err := s.appliedReviews(ctx)
	isSameFile := func(applied Applied) bool { return applied.SHA256 == action.Record.SHA256 }
	if i := slices.IndexFunc(earlier, isSameFile); i >= 0 {
		action.Warnings = append(action.Warnings, "this file was applied before, on "+when.UTC(earlier[i].Time))
	}
	return action, err
}

// changesAfter reads the changes of one kind after a revision, up to the team's own.
func (s Source) changesAfter(ctx context.Context, kind rbac.Kind, after rbac.Revision) ([]rbac.Entry, error) {
	if after >= s.Team.Revision {
		return nil, nil
	}
	return s.Backend.History(ctx, backend.Query{From: after + 1, To: s.Team.Revision, Kind: kind, Changes: true})
}

// latestEvents reads the latest events of one kind up to the team's time. A store that keeps no events has none.
func (s Source) latestEvents(ctx context.Context, kind backend.EventKind, limit int) ([]backend.Event, error) {
	events, ok := s.Backend.(backend.Events)
	if !ok || !events.KeepsEvents() {
		return nil, nil
	}
	q := backend.EventQuery{Kind: kind, Limit: limit}
	if s.IsPast {
		q.Until = s.Team.Time
	}
	return events.Events(ctx, q)
}

// lastMark returns the last mark that had been made at the team's time, or nil.
func (s Source) lastMark(ctx context.Context) (*backend.Mark, error) {
	mark, err := backend.LastMark(ctx, s.Backend)
	if mark == nil || mark.Revision <= s.Team.Revision && (!s.IsPast || !mark.Marked.After(s.Team.Time)) {
		return mark, err
	}
	events, err := s.latestEvents(ctx, backend.MarkEvent, 1)
	if len(events) == 0 || events[0].Revision > s.Team.Revision {
		return nil, err
	}
	e := events[0]
	return &backend.Mark{Revision: e.Revision, Time: e.AsOf, Actor: e.Actor, Marked: e.Time}, nil
}

// appliedReviews reads the latest reviews on the record, newest first.
func (s Source) appliedReviews(ctx context.Context) ([]Applied, error) {
	const mostReviews = 100
	events, err := s.latestEvents(ctx, backend.ReviewEvent, mostReviews)
	return lists.Map(events, func(e backend.Event) Applied { return Applied{e.Time, e.Review} }), err
}

// teamReviewedBy returns the team as a review saw it. If the review's file did not say when that was, it returns the
// team as it was when the review was applied.
func (s Source) teamReviewedBy(ctx context.Context, applied Applied) (*rbac.State, error) {
	at := backend.Moment{Revision: applied.Revision, Time: &applied.Time}
	if applied.Revision != nil && !applied.AsOf.IsZero() && applied.AsOf.Before(applied.Time) {
		at.Time = &applied.AsOf
	}
	return s.Backend.Load(ctx, rbac.Everything(), at)
}
