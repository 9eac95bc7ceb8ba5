package review

import (
	"cmp"
	"context"
	"slices"
	"time"

	"permctl/internal/base/bitset"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/history"
)

// Had is some sensitive access that a member held without a break during a period, and that is not in force now.
type Had struct {
	Permission rbac.Permission
	Levels     rbac.Levels
	Places     FormerPlaces
	From       time.Time // zero if they had it before the period
	Until      time.Time
	Reason     string // why it was given, if that is known
}

// HadByMember has what each member had, the earliest first. It includes members who have been removed.
type HadByMember map[rbac.ID][]Had

// ReadHad finds the sensitive access that members held at some time since an earlier team, and hold no longer.
// It follows the members that the present team has loaded. It looks at the instance and at some workspaces or, if none
// is given, at all workspaces, including those that have been deleted.
func ReadHad(
	ctx context.Context, b backend.Backend, then, now *rbac.State, only []*rbac.Workspace,
) (HadByMember, error) {
	if now.Revision == 0 {
		return nil, nil
	}
	// Nobody had anything before the first revision, which may be very large. So the walk stops there.
	first := max(then.Revision, 1)
	period, err := history.ReadPeriod(ctx, b, now.Stored(), history.Bounds{Since: backend.Moment{Revision: &first}})
	if err != nil {
		return nil, err
	}
	finder := newLossFinder(now, only, period.Revisions())
	spans, names, err := history.Spans(period, finder.observe)
	if err != nil {
		return nil, err
	}
	spans = slices.DeleteFunc(spans, func(s lossSpan) bool { return s.Ended == nil || isBefore(*s.Ended, then) })
	if len(spans) == 0 {
		return nil, nil
	}
	reasons, err := readReasons(ctx, b, now, first)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(spans, func(a, b lossSpan) int {
		return cmp.Or(a.Began.Compare(b.Began), a.Ended.Compare(*b.Ended))
	})
	had := HadByMember{}
	for _, ofMember := range lists.GroupBy(spans, func(s lossSpan) rbac.ID { return s.Member }) {
		for _, s := range unbrokenSpans(ofMember) {
			pattern := Had{Until: s.Ended.Time.UTC()}
			if !isBefore(s.Began, then) {
				pattern.From = s.Began.Time.UTC()
			}
			pattern.Reason = reasons.of(s, !pattern.From.IsZero())
			had[s.Member] = append(had[s.Member], finder.byPermission(pattern, s.Value, names)...)
		}
	}
	return had, nil
}

// isBefore reports whether what happened at an instant is already part of a team.
func isBefore(i history.Instant, team *rbac.State) bool {
	if i.IsDate {
		return !i.Time.After(team.Time)
	}
	return i.Revision <= team.Revision
}

// A lossSpan is a time during which a member had some grants that they lack now. Its value is the set of those grants.
type lossSpan = history.Span[string, bitset.Set]

// unbrokenSpans takes the spans during which all that a member has lost stayed the same, in order. It returns a span
// for each set of grants that began together and ended together.
func unbrokenSpans(steady []lossSpan) (unbroken []lossSpan) {
	follows := func(i int) bool { return 0 < i && i < len(steady) && *steady[i-1].Ended == steady[i].Began }
	for first, s := range steady {
		held := s.Value
		if follows(first) {
			held = held.Without(steady[first-1].Value)
		}
		for last := first; !held.IsEmpty(); last++ {
			s.Value, s.Ended = held, steady[last].Ended
			if follows(last + 1) {
				s.Value = held.Without(steady[last+1].Value)
			}
			if !s.Value.IsEmpty() {
				unbroken = append(unbroken, s)
			}
			held = held.Without(s.Value)
		}
	}
	return unbroken
}

// givenReasons has the reasons that writes were given.
type givenReasons struct {
	byRevision map[rbac.Revision]string
	temporary  map[rbac.ID][]givenValue // by member, newest first
}

// givenValue is a temporary value, and the write that set it.
type givenValue struct {
	rbac.Span
	revision rbac.Revision
	reason   string
}

func readReasons(ctx context.Context, b backend.Backend, now *rbac.State, first rbac.Revision) (givenReasons, error) {
	r := givenReasons{map[rbac.Revision]string{}, map[rbac.ID][]givenValue{}}
	revisions, err := b.History(ctx, backend.Query{From: first, To: now.Revision})
	if err != nil {
		return r, err
	}
	for _, e := range revisions {
		r.byRevision[e.Revision] = e.Reason
	}
	q := backend.Query{To: now.Revision, Kind: rbac.KindTemporary, Changes: true}
	if !now.Scope().Everyone {
		q.Subjects = rbac.IDs(now.Loaded())
	}
	revisions, err = b.History(ctx, q)
	for _, e := range revisions {
		for _, c := range e.Changes {
			if t := c.After.Temporary; t != nil {
				r.temporary[c.Subject] = append(r.temporary[c.Subject], givenValue{t.Span, e.Revision, e.Reason})
			}
		}
	}
	return r, err
}

// of returns the reason of the write that began a span, or that planned its start. It returns "" for a span that began
// before the period or when a limit ended, because no write of the period gave that access.
func (r givenReasons) of(s lossSpan, beganInPeriod bool) string {
	if !beganInPeriod {
		return ""
	}
	if !s.Began.IsDate {
		return r.byRevision[s.Began.Revision]
	}
	for _, value := range r.temporary[s.Member] {
		if value.revision <= s.Began.Revision && value.From.Equal(s.Began.Time) {
			return value.reason
		}
	}
	return ""
}
