package backend

import (
	"slices"
	"time"

	"permctl/internal/fault"
)

// Clock is what the times that a user types are read by.
type Clock struct {
	Now time.Time // in the user's time zone
}

// wallTime is what a clock and a calendar show, kept as a time in UTC.
type wallTime struct {
	time.Time
	isDay bool // no time of day was given
}

func wallTimeOf(t time.Time) time.Time {
	_, offset := t.Zone()
	return t.UTC().Add(time.Duration(offset) * time.Second)
}

// in returns the instant at which the clocks of a zone show the time.
func (w wallTime) in(zone *time.Location, text string) (time.Time, error) {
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
