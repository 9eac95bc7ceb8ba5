package when

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"permctl/internal/base/fault"
)

// ParsePast reads an age, an RFC 3339 time, today, yesterday, or a local date with or without a time of day.
// A day alone is its first moment.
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
	wall, isExact, ok := parseTimestamp(text)
	if back := slices.Index([]string{"today", "yesterday"}, strings.ToLower(text)); back >= 0 {
		wall, ok = c.day(-back), true
	}
	switch {
	case !ok || isExact:
		return wall.Time, ok, nil
	case wall.isDay || c.zoneErr != nil:
		at, err := c.instant(wall, text)
		return at, true, err
	}
	// A past time is only used for reading, so a time of day that the clocks skip or repeat is accepted.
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
