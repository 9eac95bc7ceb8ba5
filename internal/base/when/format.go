package when

import "time"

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
