package history

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"time"

	"permctl/internal/model/rbac"
)

// Span is an unbroken time during which a member had something.
type Span[K comparable, V any] struct {
	Member rbac.ID
	Key    K // what they had
	Value  V // as at the span's first instant in the period or, if the span ended before the period, at its last

	Began Instant  // if it began before all that was read, this is the earliest instant that was read
	Ended *Instant // nil if the span outlasts the period

	BeganInPeriod bool
	TouchesPeriod bool // false for a span that ended before the period
}

// Observer yields what a member has in a state. The state has the places and the roles of that instant, but no other
// members. Neither the state nor the member may be kept.
type Observer[K comparable, V any] func(s *rbac.State, m *rbac.Member) iter.Seq2[K, V]

// Spans walks back through a period, and returns every span of what an observer finds, in no particular order.
// At each revision it asks only about the members whom that revision can affect.
func Spans[K comparable, V any](p *Period, observe Observer[K, V]) ([]Span[K, V], *Names, error) {
	w := walk[K, V]{Period: p, observe: observe, draft: p.team.Draft(), tracks: map[rbac.ID]*track[K, V]{}}
	names := newNames(p.team)
	for _, m := range p.team.Loaded() {
		w.tracks[m.ID] = &track[K, V]{}
	}
	for _, e := range p.entries {
		changes := w.inScope(e.Changes)
		if e.Revision <= p.End.Revision {
			w.observeFrom(Instant{Time: e.Time, Revision: e.Revision}, w.affected(changes))
		}
		if err := w.draft.Revert(changes); err != nil {
			return nil, nil, fmt.Errorf("revision %d: %w", e.Revision, err)
		}
		names.addRemoved(changes)
	}
	w.observeFrom(p.earliest, slices.Collect(maps.Keys(w.tracks)))
	for _, t := range w.tracks {
		for _, span := range t.open {
			w.found = append(w.found, *span)
		}
	}
	return w.found, names, nil
}

type walk[K comparable, V any] struct {
	*Period
	observe Observer[K, V]
	draft   *rbac.Draft // the team at the revision that the walk has reached
	tracks  map[rbac.ID]*track[K, V]
	found   []Span[K, V]
}

// track is how far back one member has been followed.
type track[K comparable, V any] struct {
	reached *Instant          // nil before the first look at them
	open    map[K]*Span[K, V] // what they had at that instant
}

// inScope drops the changes to members who are not followed, and starts to follow those whom a revision removed.
func (w *walk[K, V]) inScope(changes []rbac.Change) []rbac.Change {
	if !w.team.Scope().Everyone {
		return slices.DeleteFunc(slices.Clone(changes), func(c rbac.Change) bool {
			return isToMember(c) && w.tracks[c.Subject] == nil
		})
	}
	for _, c := range changes {
		if c.Kind == rbac.KindMember && w.tracks[c.Subject] == nil {
			w.tracks[c.Subject] = &track[K, V]{}
		}
	}
	return changes
}

func isToMember(c rbac.Change) bool { return c.Kind == rbac.KindMember || c.InLayer() }

// affected lists the members whose access a revision may have changed.
func (w *walk[K, V]) affected(changes []rbac.Change) []rbac.ID {
	members := map[rbac.ID]bool{}
	for run := range rbac.Records(changes) {
		switch c := run[0]; {
		case isToMember(c):
			members[c.Subject] = true
		case c.Kind == rbac.KindRole:
			for id := range w.tracks {
				if m := w.draft.MemberByID(id); m != nil && m.Holds(c.Subject, time.Time{}) {
					members[id] = true
				}
			}
		default:
			return slices.Collect(maps.Keys(w.tracks))
		}
	}
	return slices.Collect(maps.Keys(members))
}

// observeFrom follows some members back to an instant. No revision has affected them between that instant and where
// they were last looked at, so only their own starts and ends lie in between.
func (w *walk[K, V]) observeFrom(from Instant, members []rbac.ID) {
	team := w.draft.Peek()
	for _, id := range members {
		t, m := w.tracks[id], team.MemberByID(id)
		first := from
		if t.reached != nil && first.Time.After(t.reached.Time) {
			first.Time = t.reached.Time
		}
		for _, at := range slices.Backward(w.instants(t, m, first)) {
			var held iter.Seq2[K, V]
			if m != nil {
				then := team.AsOf(at.Time)
				held = w.observe(then.WithoutMembers(), then.MemberAt(m, at.Time))
			}
			w.record(id, t, at, held)
		}
	}
}

// instants lists in order the first instant, and then each of a member's starts and ends that has not been passed yet.
func (w *walk[K, V]) instants(t *track[K, V], m *rbac.Member, first Instant) []Instant {
	found := []Instant{first}
	if m == nil {
		return found
	}
	for _, value := range m.Temporary {
		for _, at := range []time.Time{value.From, value.Until} {
			isAhead := at.After(w.End.Time) || t.reached != nil && at.After(t.reached.Time)
			if at.After(first.Time) && !isAhead {
				found = append(found, Instant{Time: at, Revision: first.Revision, IsDate: true})
			}
		}
	}
	slices.SortFunc(found, Instant.Compare)
	return slices.CompactFunc(found, func(a, b Instant) bool { return a.Time.Equal(b.Time) })
}

// record notes what a member had from an instant until the instant at which they were last looked at.
func (w *walk[K, V]) record(member rbac.ID, t *track[K, V], at Instant, held iter.Seq2[K, V]) {
	touchesPeriod := t.reached == nil || t.reached.Compare(w.Start) > 0
	open := make(map[K]*Span[K, V], len(t.open))
	if held != nil {
		for key, value := range held {
			span := t.open[key]
			if span == nil {
				span = &Span[K, V]{Member: member, Key: key, Value: value, Ended: t.reached}
				span.TouchesPeriod = touchesPeriod
			} else if touchesPeriod {
				span.Value = value
			}
			span.Began, span.BeganInPeriod = at, !w.isBeforeStart(at)
			open[key] = span
		}
	}
	for key, span := range t.open {
		if open[key] == nil {
			w.found = append(w.found, *span)
		}
	}
	t.open, t.reached = open, &at
}
