package when

import (
	"strings"
	"time"

	"permctl/internal/base/english"
)

// UTC writes a time for people. It is in UTC, since the text gets pasted to readers elsewhere.
func UTC(t time.Time) string { return t.UTC().Format("2006-01-02 15:04 UTC") }

// Day writes the date of a time, in UTC.
func Day(t time.Time) string { return t.UTC().Format(time.DateOnly) }

// WithLocal writes a time in UTC and, where that differs, in the reader's own time zone too.
func WithLocal(t time.Time) string {
	local := t.Local()
	if _, offset := local.Zone(); offset == 0 {
		return UTC(t)
	}
	if local.Day() == t.UTC().Day() {
		return UTC(t) + local.Format(" (local: 15:04 MST)")
	}
	return UTC(t) + local.Format(" (local: 2006-01-02 15:04 MST)")
}

// Length writes a length of time roughly, in its largest unit: "20 days", "3 hours" or "5 minutes".
func Length(d time.Duration) string {
	const day = 24 * time.Hour
	switch {
	case d.Round(time.Hour) >= day:
		return english.Count(int(d.Round(day)/day), "day")
	case d.Round(time.Minute) >= time.Hour:
		return english.Count(int(d.Round(time.Hour)/time.Hour), "hour")
	}
	return english.Count(max(1, int(d.Round(time.Minute)/time.Minute)), "minute")
}

// Stay writes a member's start and end, either of which may be zero: "first day 11 January 2027, last day 30 March
// 2027". A date that is not at midnight in the reader's zone is written with its time.
func Stay(start, end time.Time) string {
	const layout = "2 January 2006"
	isMidnight := func(t time.Time) bool { return t.Local().Format(time.TimeOnly) == "00:00:00" }
	var parts []string
	switch {
	case start.IsZero():
	case isMidnight(start):
		parts = append(parts, "first day "+start.Local().Format(layout))
	default:
		parts = append(parts, "starting "+WithLocal(start))
	}
	switch {
	case end.IsZero():
	case isMidnight(end):
		parts = append(parts, "last day "+end.Add(-time.Second).Local().Format(layout))
	default:
		parts = append(parts, "until "+WithLocal(end))
	}
	return strings.Join(parts, ", ")
}
