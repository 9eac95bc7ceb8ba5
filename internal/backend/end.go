package backend

import (
	"slices"
	"strings"
	"time"

	"permctl/internal/fault"
)

// ParseEnd reads when something is to end: a time as ParseMoment takes it, or tomorrow for the start of that day.
// It refuses a local time that the clocks skip or repeat.
func ParseEnd(text string, now time.Time) (time.Time, error) {
	text = strings.TrimSpace(text)
	if strings.EqualFold(text, "tomorrow") {
		text = now.AddDate(0, 0, 1).Format(time.DateOnly)
	}
	at, err := ParseMoment(text, now)
	if _, isAge := ParseAge(text); isAge || err != nil || at.Time == nil {
		return time.Time{}, fault.Invalidf("%q is not a time", fault.Clip(text)).
			WithHint(`Give a date (2027-03-01), or a time ("2027-03-01 18:00", 2027-03-01T18:00:00Z). For a length such as 4h, use --for.`)
	}
	wall, _ := ParseMoment(text, now.UTC())
	if elsewhere, _ := ParseMoment(text, now.In(time.FixedZone("", 1))); wall.Time.Equal(*elsewhere.Time) { // it has a zone of its own
		return *at.Time, nil
	}
	var readings []time.Time
	for _, days := range []int{-1, 1} {
		_, offset := at.Time.AddDate(0, 0, days).Zone()
		reading := wall.Time.Add(-time.Duration(offset) * time.Second).In(now.Location())
		if _, actual := reading.Zone(); actual == offset && !slices.ContainsFunc(readings, reading.Equal) {
			readings = append(readings, reading)
		}
	}
	switch len(readings) {
	case 0:
		return time.Time{}, fault.Invalidf("%q does not exist here: the clocks skip it", text).WithHint("Give another time, or one in UTC with a Z.")
	case 1:
		return readings[0], nil
	}
	return time.Time{}, fault.Invalidf("%q occurs twice here: the clocks go back", text).
		WithHint("Give %s or %s.", readings[0].Format(time.RFC3339), readings[1].Format(time.RFC3339))
}
