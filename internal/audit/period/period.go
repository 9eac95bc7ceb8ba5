// Package period answers who could do something at any time during a period, here or in Xano, which lags behind.
package period

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"time"

	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/history"
)

// Query asks who could do something during a period.
type Query struct {
	rbac.Ask
	Since, Until backend.Moment
	Indirect     bool
}

// Answer is who could, and when.
type Answer struct {
	*history.Period
	Topic     rbac.Topic
	Questions []rbac.Question // as they are asked now, at each place and without a member
	Place     rbac.PlaceName
	Now       time.Time
	Holdings  []Holding // by place, then by member, and then in the order of time

	// HasNamesake says that another place had the name that was asked about, and was removed after the period began.
	HasNamesake bool
}

// Holding is an unbroken span during which a member could, at one place. Its names are the latest ones.
type Holding struct {
	Member    rbac.Email
	IsRemoved bool
	Place     rbac.PlaceName
	Role      rbac.Name
	How

	From  *history.Instant // nil if the span began before the period
	Until *history.Instant // nil if the span outlasts the period
	Lag   *Lag             // nil if the span has not ended, or ended before the store's first mark

	EndedBeforePeriod bool // so only the lag reaches into the period
}

// How says what gave a member a yes, as at the span's first instant in the period.
type How struct {
	Source, SpecificSource rbac.Source
	Ways                   []indirect.Way // only if indirect ways are counted

	role rbac.ID
}

// WhoCould answers a query. The state is the whole team as it is now.
func WhoCould(ctx context.Context, b backend.Backend, now *rbac.State, q Query) (Answer, error) {
	marks, err := readMarks(ctx, b)
	if err != nil {
		return Answer{}, err
	}
	located, err := now.Locate(q.Ask)
	if err != nil {
		return Answer{}, err
	}
	question, err := now.Situation(rbac.PlaceName{}, located.Via, located.Datasource)
	if err != nil {
		return Answer{}, err
	}
	question.Topic = located.Topic
	named, err := history.PlaceID(ctx, b, now, located.PlaceName)
	if err != nil {
		return Answer{}, err
	}
	since, err := history.TimeOf(ctx, b, now.Stored(), q.Since)
	if err != nil {
		return Answer{}, err
	}
	bounds := history.Bounds{Since: q.Since, Until: q.Until, Back: marks.settledBy(since)}
	p, err := history.ReadPeriod(ctx, b, now.Stored(), bounds)
	if err != nil {
		return Answer{}, err
	}
	spans, names, err := history.Spans(p, observer(question, named, q.Indirect))
	if err != nil {
		return Answer{}, err
	}
	a := Answer{Period: p, Topic: question.Topic, Place: names.Place(named), Now: now.Time}
	if named.Workspace != 0 && a.Place.Workspace == "" { // it was removed before the period
		a.Place = located.PlaceName
	}
	for _, question.Place = range now.PlacesToAsk(question.Topic, now.PlaceByID(named)) {
		a.Questions = append(a.Questions, question)
	}
	a.HasNamesake = names.HasNamesake(named)
	slices.SortFunc(spans, func(a, b span) int { return a.Began.Compare(b.Began) })
	for _, s := range spans {
		lag := marks.lagOf(s, now.Time)
		if s.TouchesPeriod || lag.reaches(since) {
			a.Holdings = append(a.Holdings, holdingOf(s, lag, names))
		}
	}
	slices.SortStableFunc(a.Holdings, func(a, b Holding) int {
		return cmp.Or(
			cmp.Compare(rbac.KeyOf(a.Place.Workspace), rbac.KeyOf(b.Place.Workspace)),
			cmp.Compare(rbac.KeyOf(a.Place.Tenant), rbac.KeyOf(b.Place.Tenant)),
			cmp.Compare(rbac.KeyOf(a.Member), rbac.KeyOf(b.Member)),
		)
	})
	return a, nil
}

type span = history.Span[rbac.PlaceID, How]

// observer asks the question at the named place or, if the question needs a narrower place, at each such place in it.
func observer(q rbac.Question, named rbac.PlaceID, countsIndirect bool) history.Observer[rbac.PlaceID, How] {
	return func(s *rbac.State, m *rbac.Member) iter.Seq2[rbac.PlaceID, How] {
		return func(yield func(rbac.PlaceID, How) bool) {
			if !s.HasPlace(named) {
				return
			}
			q.Member = m
			for _, q.Place = range s.PlacesToAsk(q.Topic, s.PlaceByID(named)) {
				if how, isYes := howAllowed(s, q, countsIndirect); isYes && !yield(q.Place.ID(), how) {
					return
				}
			}
		}
	}
}

func howAllowed(s *rbac.State, q rbac.Question, countsIndirect bool) (how How, isYes bool) {
	if countsIndirect {
		how.Ways = indirect.Ways(s, q)
	}
	if len(how.Ways) == 0 && (countsIndirect || !s.Allows(q)) {
		return How{}, false
	}
	how.Source, how.SpecificSource, how.role = s.MainSource(q), s.SpecificSource(q), q.Member.Role
	return how, true
}

func holdingOf(s span, lag *Lag, names *history.Names) Holding {
	h := Holding{
		Place: names.Place(s.Key), Role: names.Role(s.Value.role), How: s.Value,
		Until: s.Ended, Lag: lag, EndedBeforePeriod: !s.TouchesPeriod,
	}
	h.Member, h.IsRemoved = names.Member(s.Member)
	if s.BeganInPeriod {
		h.From = &s.Began
	}
	return h
}

// IsThroughout reports whether a holding covers all of the answer's period that the store has a history of.
func (a Answer) IsThroughout(h Holding) bool {
	if h.Until != nil || h.From == nil {
		return h.Until == nil
	}
	if _, isLater := a.HistoryBegins(); isLater {
		return h.From.Revision == 1 && !h.From.IsDate
	}
	return h.From.Time.Equal(a.Start.Time) && h.From.Revision <= a.Start.Revision
}
