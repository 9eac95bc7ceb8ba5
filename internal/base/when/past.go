package when

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"permctl/internal/base/fault"
)

// ParsePast reads an age, an RFC 3339 time, or a local date or a day in words, with or without a time of day.
// A weekday is the most recent one, today included. A day alone is its first moment.
func ParsePast(text string, clock Clock) (time.Time, error) {
	at, isTime, err := clock.Past(strings.TrimSpace(text))
	if !isTime {
		err = fault.Invalidf("%q is not a time", fault.Clip(text)).
			WithHint("Give an age (2h, 3d), a date (2026-03-01) or a time (2026-03-01T09:30:00Z).")
	}
	return at, err
}

// Past is like ParsePast, but returns false instead of an error if the text is not a time.
func (c Clock) Past(text string) (_ time.Time, isTime bool, _ error) {
	if age, ok := ParseAge(text); ok {
		return c.Now.Add(-age), true, nil
	}
	wall, isExact, ok := c.parseWallTime(text, time.Time{})
	switch {
	case !ok || isExact:
		return wall.Time, ok, nil
	default:
		at, err := c.readingInstant(wall, text)
		return at, true, err
	}
}

// Until reads the end of a period, which is included. It is like Past, but a day alone is its last moment, and a
// weekday is the first one on or after the period's start, unless that start is zero.
func (c Clock) Until(text string, since time.Time) (_ time.Time, isTime bool, _ error) {
	wall, isExact, ok := c.parseWallTime(text, since)
	if !ok || isExact {
		return c.Past(text)
	}
	if !wall.isDay {
		at, err := c.readingInstant(wall, text)
		return at, true, err
	}
	nextDay, err := c.instant(wallTime{wall.AddDate(0, 0, 1), true}, text)
	return nextDay.Add(-time.Microsecond), true, err
}

// NamesWeekday reports whether a time is given by a weekday, so that the user should be shown the date that it means.
func NamesWeekday(text string) bool {
	word, _, _ := strings.Cut(strings.TrimPrefix(strings.ToLower(strings.TrimSpace(text)), "next "), " ")
	_, isWeekday := parseWeekday(word)
	return isWeekday
}

// parseWallTime reads a timestamp, or a day in words with or without a time of day. A weekday is the most recent one
// or, if onOrAfter is not zero, the first one from then on. With "next", it is the first one after today.
func (c Clock) parseWallTime(text string, onOrAfter time.Time) (_ wallTime, isExact, ok bool) {
	words, isNext := strings.CutPrefix(strings.ToLower(strings.Join(strings.Fields(text), " ")), "next ")
	word, rest, _ := strings.Cut(words, " ")
	sinceMidnight, hasClock := parseTimeOfDay(rest)
	weekday, isWeekday := parseWeekday(word)
	near := slices.Index([]string{"yesterday", "today", "tomorrow"}, word)
	if rest != "" && !hasClock || !isWeekday && (near < 0 || isNext) {
		return parseTimestamp(text)
	}
	day, step := c.day(0).Add(sinceMidnight), 1
	switch {
	case !isWeekday:
		return wallTime{day.AddDate(0, 0, near-1), !hasClock}, false, true
	case isNext:
		day = day.AddDate(0, 0, 1)
	case !onOrAfter.IsZero():
		start := wallTimeOf(onOrAfter.In(c.Now.Location()))
		if day = start.Truncate(24 * time.Hour).Add(sinceMidnight); hasClock && day.Before(start) {
			day = day.AddDate(0, 0, 1)
		}
	default:
		if step = -1; day.After(wallTimeOf(c.Now)) {
			day = day.AddDate(0, 0, -1)
		}
	}
	for day.Weekday() != weekday {
		day = day.AddDate(0, 0, step)
	}
	return wallTime{day, !hasClock}, false, true
}

// readingInstant is instant for a time that is only used for reading.
func (c Clock) readingInstant(wall wallTime, text string) (time.Time, error) {
	if wall.isDay || c.zoneErr != nil {
		return c.instant(wall, text)
	}
	// Nothing is written by it, so a time of day that the clocks skip or repeat is accepted.
	year, month, day := wall.Date()
	hour, minute, second := wall.Clock()
	return time.Date(year, month, day, hour, minute, second, wall.Nanosecond(), c.Now.Location()), nil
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
