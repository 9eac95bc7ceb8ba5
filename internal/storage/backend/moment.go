package backend

import (
	"strings"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
)

// Moment is a point in a store's history: a revision, a time, or, when it is zero, the present. With both a revision
// and a time, it means the team of that revision, with the temporary values in force at that time.
type Moment struct {
	Revision *rbac.Revision
	Time     *time.Time
}

// IsNow reports whether the moment is the present.
func (m Moment) IsNow() bool { return m.Revision == nil && m.Time == nil }

// String words a moment for people.
func (m Moment) String() string {
	switch {
	case m.Revision != nil:
		return "revision " + m.Revision.String()
	case m.Time != nil:
		return when.UTC(*m.Time)
	}
	return "now"
}

// CheckPast refuses to start a period at a time that comes after its end.
func (m Moment) CheckPast(end time.Time) error {
	if m.Time != nil && m.Revision == nil && m.Time.After(end) {
		return fault.Invalidf("--since %s is after %s, where the period ends", m, when.UTC(end)).
			WithHint("Give an earlier time.")
	}
	return nil
}

// ParseMoment reads a revision number, or a time as when.ParsePast takes it.
func ParseMoment(text string, clock when.Clock) (Moment, error) { return parseMoment(text, clock.Past) }

// ParseUntil reads the end of a period that starts at a time: a revision number, or a time as Clock.Until takes it.
func ParseUntil(text string, clock when.Clock, since time.Time) (Moment, error) {
	return parseMoment(text, func(text string) (time.Time, bool, error) { return clock.Until(text, since) })
}

func parseMoment(text string, parseTime func(string) (time.Time, bool, error)) (Moment, error) {
	text = strings.TrimSpace(text)
	if revision, err := rbac.ParseRevision(text); err == nil {
		return Moment{Revision: &revision}, nil
	}
	at, ok, err := parseTime(text)
	if !ok {
		err = fault.Invalidf("%q is not a revision or a time", fault.Clip(text)).WithHint(
			"Give a revision (12), an age (2h, 3d), a day (yesterday, monday), a date (2026-03-01) " +
				"or a time (2026-03-01T09:30:00Z).")
	}
	if err != nil {
		return Moment{}, err
	}
	return Moment{Time: &at}, nil
}
