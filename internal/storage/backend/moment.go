package backend

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// Moment is a point in a store's history: a revision, a time, or, when it is zero, the present.
// With both, it is what the revision stored, looked at as of the time.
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
		return english.Time(*m.Time)
	}
	return "now"
}

// CheckPast refuses to start a period at a time that comes after its end.
func (m Moment) CheckPast(end time.Time) error {
	if m.Time != nil && m.Revision == nil && m.Time.After(end) {
		return fault.Invalidf("--since %s is after %s, where the period ends", m, english.Time(end)).
			WithHint("Give an earlier time.")
	}
	return nil
}

// ParseRevision reads a revision number.
func ParseRevision(text string) (rbac.Revision, error) {
	n, err := strconv.ParseUint(text, 10, 62)
	if err != nil {
		return 0, fault.Invalidf("%q is not a revision number", fault.Clip(text)).
			WithHint("To see the revisions:").WithCommand("log")
	}
	return rbac.Revision(n), nil
}

// ParseMoment reads a revision number, or a time as ParsePast takes it.
func ParseMoment(text string, clock Clock) (Moment, error) {
	text = strings.TrimSpace(text)
	if revision, err := ParseRevision(text); err == nil {
		return Moment{Revision: &revision}, nil
	}
	at, ok, err := clock.past(text)
	if !ok {
		err = fault.Invalidf("%q is not a revision or a time", fault.Clip(text)).WithHint(
			"Give a revision (12), an age (2h, 3d), today, yesterday, a date (2026-03-01) " +
				"or a time (2026-03-01T09:30:00Z).")
	}
	if err != nil {
		return Moment{}, err
	}
	return Moment{Time: &at}, nil
}

// ParsePast reads an age, an RFC 3339 time, today, yesterday, or a local date with or without a time of day.
// A day alone is its first moment.
func ParsePast(text string, clock Clock) (time.Time, error) {
	at, ok, err := clock.past(strings.TrimSpace(text))
	if !ok {
		err = fault.Invalidf("%q is not a time", fault.Clip(text)).
			WithHint("Give an age (2h, 3d), a date (2026-03-01) or a time (2026-03-01T09:30:00Z).")
	}
	return at, err
}

func (c Clock) past(text string) (_ time.Time, isTime bool, _ error) {
	if age, ok := ParseAge(text); ok {
		return c.Now.Add(-age), true, nil
	}
	wall, isExact, ok := parseStamp(text)
	if back := slices.Index([]string{"today", "yesterday"}, strings.ToLower(text)); back >= 0 {
		wall, ok = c.day(-back), true
	}
	switch {
	case !ok || isExact:
		return wall.Time, ok, nil
	case wall.isDay || c.noZone != nil:
		at, err := c.instant(wall, text)
		return at, true, err
	}
	// Looking back changes nothing, so a time of day that the clocks skip or repeat takes one of its readings.
	year, month, day := wall.Date()
	hour, minute, second := wall.Clock()
	return time.Date(year, month, day, hour, minute, second, wall.Nanosecond(), c.Now.Location()), true, nil
}

// ParseAge reads a span of up to a century, such as 90s, 45m, 2h, 3d, 1w or 1d12h.
func ParseAge(text string) (time.Duration, bool) {
	const day = 24 * time.Hour
	const century = 100 * 365 * day
	units := map[string]time.Duration{"s": time.Second, "m": time.Minute, "h": time.Hour, "d": day, "w": 7 * day}
	var age time.Duration
	rest := text
	for _, part := range regexp.MustCompile(`(\d+)([smhdw])`).FindAllStringSubmatch(text, -1) {
		n, err := strconv.ParseInt(part[1], 10, 64)
		if err != nil || time.Duration(n) > (century-age)/units[part[2]] {
			return 0, false
		}
		age += time.Duration(n) * units[part[2]]
		rest = strings.TrimPrefix(rest, part[0])
	}
	return age, text != "" && rest == ""
}
