package rbac

import (
	"iter"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/when"
)

// Span is a stretch of time, between whole seconds in UTC. It takes in its start, and not its end.
type Span struct {
	From  time.Time // zero for from now on or, in a store, from when it was written
	Until time.Time // zero for no end
}

// Contains reports whether a time is in the span.
func (s Span) Contains(at time.Time) bool {
	return !at.Before(s.From) && (s.Until.IsZero() || at.Before(s.Until))
}

// Overlaps reports whether two spans have a moment in common.
func (s Span) Overlaps(other Span) bool { return s.Contains(other.From) || other.Contains(s.From) }

// Words gives "from 2026-12-24 00:00 UTC until 2027-01-04 08:00 UTC", with only the parts that the span has.
func (s Span) Words() string { return s.Spell(when.UTC) }

// Spell is Words with another way to write a time.
func (s Span) Spell(write func(time.Time) string) string {
	var parts []string
	if !s.From.IsZero() {
		parts = append(parts, "from "+write(s.From))
	}
	if !s.Until.IsZero() {
		parts = append(parts, "until "+write(s.Until))
	}
	return strings.Join(parts, " ")
}

// AppendTo returns some text with the span's words after it.
func (s Span) AppendTo(text string) string { return strings.TrimSpace(text + " " + s.Words()) }

// Periods splits the time from now on at each start and end of some members' temporary values.
// Nothing changes by itself within a period. The first has no From, and the last no Until.
func Periods(now time.Time, members ...*Member) []Span {
	var times []time.Time
	for _, m := range members {
		for _, t := range m.Temporary {
			if t.From.After(now) && t.Unfinished(now) {
				times = append(times, t.From)
			}
			if t.Unfinished(now) {
				times = append(times, t.Until)
			}
		}
	}
	slices.SortFunc(times, time.Time.Compare)
	periods := make([]Span, 1, len(times)+1)
	for _, at := range slices.Compact(times) {
		periods[len(periods)-1].Until = at
		periods = append(periods, Span{From: at})
	}
	return periods
}

// Start returns the first moment of the span that is not before now.
func (s Span) Start(now time.Time) time.Time {
	if s.From.After(now) {
		return s.From
	}
	return now
}

// Stages yields a member, given as stored, as they are in each of their periods from a time on, if nothing more
// is written. The first stage has no From, and the last stage has no Until: the last stage is what lasts.
func (s *Team) Stages(m *Member, from time.Time) iter.Seq2[Span, *Member] {
	return func(yield func(Span, *Member) bool) {
		for _, period := range Periods(from, m) {
			if !yield(period, s.MemberAt(m, period.Start(from))) {
				return
			}
		}
	}
}

// NextChange returns when a test of a member, given as stored, next gets another result because a temporary value
// starts or ends. It returns nil if the result lasts.
func (s *Team) NextChange(m *Member, test func(inForce *Member) bool) *time.Time {
	var now bool
	for period, inForce := range s.Stages(m, s.Time) {
		if result := test(inForce); period.From.IsZero() {
			now = result
		} else if result != now {
			return &period.From
		}
	}
	return nil
}

// How far ahead a temporary value may start or end, and how far ahead a member's own start or end may lie.
const (
	LongestTerm = 366 * 24 * time.Hour
	LongestStay = 3653 * 24 * time.Hour // ten years
)
