package history

import (
	"cmp"
	"context"
	"slices"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// Instant is a point in a store's history at which access can change: when a revision was made, or when a temporary
// value started or ended by itself.
type Instant struct {
	Time     time.Time
	Revision rbac.Revision // for a start or an end, a revision that had planned it by then
	IsDate   bool          // it is a start or an end
}

// Compare orders instants by their time, and then by their revision.
func (i Instant) Compare(other Instant) int {
	return cmp.Or(i.Time.Compare(other.Time), cmp.Compare(i.Revision, other.Revision))
}

// Period is a stretch of a store's history, with all that it takes to work out the team at any instant of it.
type Period struct {
	Start, End Instant // both are included

	// These say that a bound was given as a revision, and not as a time.
	StartsAtRevision, EndsAtRevision bool

	earliest Instant      // where the walk stops, at or before Start
	team     *rbac.Stored // as it is now
	entries  []rbac.Entry // the revisions after the earliest instant, newest first
}

// Bounds say which period to read.
type Bounds struct {
	Since, Until backend.Moment

	// Back is a mark that may lie before Since. Spans that ended after that mark are then found too.
	Back *backend.Mark
}

// Instants returns where a period starts and ends, and refuses a period that ends before it starts.
func (bounds Bounds) Instants(ctx context.Context, b backend.Backend, team *rbac.Stored) (start, end Instant, _ error) {
	start, badStart := instantOf(ctx, b, team, bounds.Since)
	end, badEnd := instantOf(ctx, b, team, bounds.Until)
	if err := cmp.Or(badStart, badEnd); err != nil || end.Compare(start) >= 0 {
		return start, end, err
	}
	return start, end, fault.Invalidf("the period ends at %s, before it starts at %s",
		describe(bounds.Until, end), describe(bounds.Since, start)).
		WithHint("Give an earlier --since, or a later --until.")
}

// ReadPeriod reads the history of a period. The team is the present one. It must have every layer of its members, and
// only those members are followed unless it has everyone.
func ReadPeriod(ctx context.Context, b backend.Backend, team *rbac.Stored, bounds Bounds) (*Period, error) {
	p := &Period{team: team}
	p.StartsAtRevision, p.EndsAtRevision = bounds.Since.Revision != nil, bounds.Until.Revision != nil
	var err error
	if p.Start, p.End, err = bounds.Instants(ctx, b, team); err != nil {
		return nil, err
	}
	p.earliest = p.Start
	if !p.StartsAtRevision { // so that what began at the very start is seen to begin
		justBefore := p.Start.Time.Add(-time.Microsecond)
		if p.earliest, err = instantOf(ctx, b, team, backend.Moment{Time: &justBefore}); err != nil {
			return nil, err
		}
	}
	if mark := bounds.Back; mark != nil {
		p.earliest.Revision = min(p.earliest.Revision, mark.Revision)
		p.earliest.Time = slices.MinFunc([]time.Time{p.earliest.Time, mark.Time}, time.Time.Compare)
	}
	if p.earliest.Revision < team.Revision {
		p.entries, err = b.History(ctx, backend.Query{From: p.earliest.Revision + 1, To: team.Revision, Changes: true})
	}
	return p, err
}

// TimeOf returns the time of a moment. A revision has the time at which it was made.
func TimeOf(ctx context.Context, b backend.Backend, team *rbac.Stored, at backend.Moment) (time.Time, error) {
	if at.Time != nil {
		return *at.Time, nil
	}
	instant, err := instantOf(ctx, b, team, at)
	return instant.Time, err
}

func instantOf(ctx context.Context, b backend.Backend, team *rbac.Stored, at backend.Moment) (Instant, error) {
	switch {
	case at.IsNow():
		return Instant{Time: team.Time, Revision: team.Revision}, nil
	case at.Revision == nil:
		later, err := b.History(ctx, backend.Query{To: team.Revision, Since: at.Time.Add(time.Microsecond)})
		return Instant{Time: *at.Time, Revision: team.Revision - rbac.Revision(len(later))}, err
	case *at.Revision > team.Revision:
		return Instant{}, rbac.UnknownRevision(*at.Revision, team.Revision)
	case *at.Revision == 0:
		return Instant{}, nil
	}
	entries, err := b.History(ctx, backend.Query{From: *at.Revision, To: *at.Revision})
	if err != nil || len(entries) == 0 {
		return Instant{}, cmp.Or(err, rbac.UnknownRevision(*at.Revision, team.Revision))
	}
	return Instant{Time: entries[0].Time, Revision: *at.Revision}, nil
}

func describe(given backend.Moment, at Instant) string {
	if given.Revision != nil {
		return given.String()
	}
	return when.UTC(at.Time)
}

// Revisions returns the revisions that a walk goes back through, newest first, with their changes.
func (p *Period) Revisions() []rbac.Entry { return p.entries }

// HistoryBegins returns the time of the store's first revision, if that is after the time at which the period starts.
func (p *Period) HistoryBegins() (_ time.Time, isLater bool) {
	if p.StartsAtRevision || p.Start.Revision > 0 || len(p.entries) == 0 {
		return time.Time{}, false
	}
	return p.entries[len(p.entries)-1].Time, true
}

// isBeforeStart reports whether something that happened at an instant happened before the period. A period that
// starts at a revision starts from the state that the revision left.
func (p *Period) isBeforeStart(i Instant) bool {
	if p.StartsAtRevision {
		return i.Compare(p.Start) <= 0
	}
	return i.Time.Before(p.Start.Time)
}
