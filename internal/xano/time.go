package xano

import (
	"strconv"
	"strings"
	"time"
)

// parseTime reads a time as text, or as a number of seconds or milliseconds. It returns the zero time for anything
// else. The margin is how far off the result may be, because the text has no zone or no time of day.
func parseTime(text string) (_ time.Time, margin time.Duration) {
	// As seconds, the first bound is in 2001 and the second in 5138. As milliseconds, the second bound is in 1973.
	const leastSeconds, leastMilliseconds, mostMilliseconds = 1e9, 1e11, 1e14
	switch n, _ := strconv.ParseFloat(text, 64); {
	case n >= leastSeconds && n < leastMilliseconds:
		return time.Unix(int64(n), 0), 0
	case n >= leastMilliseconds && n < mostMilliseconds:
		return time.UnixMilli(int64(n)), 0
	}
	text = strings.Replace(text, "T", " ", 1)
	for _, zone := range []string{"Z0700", "Z07:00", "Z07"} {
		if t, err := time.Parse(time.DateTime+zone, text); err == nil {
			return t, 0
		}
	}
	if t, err := time.Parse(time.DateTime, text); err == nil {
		return t, 14 * time.Hour
	}
	t, _ := time.Parse(time.DateOnly, text)
	return t, 36 * time.Hour
}

// logTime is the time of an entry in an audit log. It stays zero unless the exact time can be read.
type logTime struct{ time.Time }

func (t *logTime) UnmarshalJSON(data []byte) error {
	if parsed, margin := parseTime(strings.Trim(string(data), `"`)); margin == 0 {
		t.Time = parsed
	}
	return nil
}
