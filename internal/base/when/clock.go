// Package when reads the times that users type, and writes times for people to read. It never reads the clock itself.
package when

import (
	"regexp"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // for systems that have no zone files

	"permctl/internal/base/fault"
)

// Clock is the present time and the zone against which a user's typed times are read.
type Clock struct {
	Now time.Time // in the user's time zone

	zoneErr error // set if the user's time zone is not known
}

// NewClock returns the clock for a value of TZ. It checks TZ itself, because the runtime silently falls back to UTC
// where it cannot use TZ, and ignores TZ on Windows.
func NewClock(now time.Time, tz string) Clock {
	name := strings.TrimPrefix(tz, ":")
	if name == "" || strings.HasPrefix(name, "/") && now.Location().String() != "UTC" {
		return Clock{Now: now}
	}
	if zone, err := time.LoadLocation(name); err == nil && name != "Local" {
		return Clock{Now: now.In(zone)}
	}
	if regexp.MustCompile(`(?i)^(utc|[a-z]{3,}[+-]?0+(:00)*)$`).MatchString(name) { // such as UTC0
		return Clock{Now: now.UTC()}
	}
	return Clock{now, fault.Invalidf("a local time cannot be read, since TZ=%s is not a known zone", fault.Clip(tz)).
		WithHint("Set TZ to a name such as Asia/Tokyo, or give a time with its zone: 2027-03-01T18:00:00+09:00.")}
}

// wallTime is what a clock and a calendar show, kept as a time in UTC.
type wallTime struct {
	time.Time
	isDay bool // no time of day was given
}

// parseTimestamp reads a date, with or without a time of day. If it has a zone of its own, the time is exact.
func parseTimestamp(text string) (_ wallTime, isExact, ok bool) {
	stamp := strings.NewReplacer(" UTC", "Z", " ", "T").Replace(strings.ToUpper(text))
	for _, layout := range []string{
		time.RFC3339, "2006-01-02T15:04Z07:00", "2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly,
	} {
		if t, err := time.Parse(layout, stamp); err == nil {
			return wallTime{t, layout == time.DateOnly}, strings.Contains(layout, "Z"), true
		}
	}
	return wallTime{}, false, false
}

// day returns the day that is the given number of days after today.
func (c Clock) day(ahead int) wallTime {
	return wallTime{wallTimeOf(c.Now).Truncate(24*time.Hour).AddDate(0, 0, ahead), true}
}

func wallTimeOf(t time.Time) time.Time {
	_, offset := t.Zone()
	return t.UTC().Add(time.Duration(offset) * time.Second)
}

// instant returns the moment at which the user's clock shows a wall time.
func (c Clock) instant(w wallTime, text string) (time.Time, error) {
	if c.zoneErr != nil {
		return time.Time{}, c.zoneErr
	}
	zone := c.Now.Location()
	var readings []time.Time
	var earlierOffset time.Duration
	for _, days := range []int{1, -1} {
		_, seconds := w.AddDate(0, 0, days).In(zone).Zone()
		earlierOffset = time.Duration(seconds) * time.Second
		reading := w.Add(-earlierOffset).In(zone)
		if wallTimeOf(reading).Equal(w.Time) && !slices.ContainsFunc(readings, reading.Equal) {
			readings = slices.Insert(readings, 0, reading)
		}
	}
	switch {
	case len(readings) == 0 && w.isDay: // the clocks skip midnight, so the day starts as they go forward
		return w.Add(-earlierOffset).In(zone), nil
	case len(readings) == 0:
		return time.Time{}, fault.Invalidf("%q does not exist here: the clocks skip it", text).
			WithHint("Give another time, or one in UTC with a Z.")
	case len(readings) == 1 || w.isDay:
		return readings[0], nil
	}
	return time.Time{}, fault.Invalidf("%q occurs twice here: the clocks go back", text).
		WithHint("Give %s or %s.", readings[0].Format(time.RFC3339), readings[1].Format(time.RFC3339))
}
