package when

import (
	"slices"
	"strings"
	"time"

	"permctl/internal/base/fault"
)

// ParseFuture reads a start or an end time. The text is a date in a form that ParsePast accepts, a day (today, tomorrow
// or a weekday), a time of day, or a day and a time of day. A weekday or a time of day means its next occurrence after
// the given time. A day alone means the start of the day. A local time that the clocks skip or repeat is refused.
func ParseFuture(text string, clock Clock, after time.Time) (time.Time, error) {
	now := clock.Now
	text = strings.Join(strings.Fields(text), " ")
	if rest, isUTC := strings.CutSuffix(strings.ToLower(text), " utc"); isUTC {
		if wall, ok := parseDayAndTime(rest, now.UTC(), after.UTC()); ok {
			return wall.Time, nil
		}
	}
	if wall, ok := parseDayAndTime(strings.ToLower(text), now, after.In(now.Location())); ok {
		return clock.instant(wall, text)
	}
	wall, isExact, ok := parseTimestamp(text)
	if !ok {
		return time.Time{}, fault.Invalidf("%q is not a time", fault.Clip(text)).WithHint(
			`Give a time of day (18:00), a day (monday, tomorrow, 2027-03-01), both ("friday 18:00"), ` +
				`or 2027-03-01T18:00:00Z. For a length such as 4h, use --for.`)
	}
	if isExact {
		return wall.Time, nil
	}
	return clock.instant(wall, text)
}

// parseDayAndTime reads a day in words, a time of day, or both.
func parseDayAndTime(text string, now, after time.Time) (wallTime, bool) {
	const day = 24 * time.Hour
	text, isNext := strings.CutPrefix(text, "next ")
	word, rest, _ := strings.Cut(text, " ")
	weekday, isWeekday := parseWeekday(word)
	if isNext && !isWeekday {
		return wallTime{}, false
	}
	ahead := slices.Index([]string{"today", "tomorrow"}, word)
	if !isWeekday && ahead < 0 {
		rest = text
	}
	sinceMidnight, hasClock := parseTimeOfDay(rest)
	if text == "" || rest != "" && !hasClock {
		return wallTime{}, false
	}
	if ahead >= 0 {
		return wallTime{wallTimeOf(now).Truncate(day).AddDate(0, 0, ahead).Add(sinceMidnight), !hasClock}, true
	}
	if isNext { // the first one after today
		after = wallTimeOf(now).Truncate(day).Add(day - time.Nanosecond)
	}
	next := wallTimeOf(after).Truncate(day).Add(sinceMidnight)
	for !next.After(wallTimeOf(after)) || isWeekday && next.Weekday() != weekday {
		next = next.Add(day)
	}
	return wallTime{next, !hasClock}, true
}

// parseWeekday reads a weekday's name, or its first three letters or more.
func parseWeekday(word string) (time.Weekday, bool) {
	for weekday := range time.Saturday + 1 {
		if len(word) >= 3 && strings.HasPrefix(strings.ToLower(weekday.String()), word) {
			return weekday, true
		}
	}
	return 0, false
}

// parseTimeOfDay reads 18:00, 6pm or 6:30 pm.
func parseTimeOfDay(text string) (sinceMidnight time.Duration, ok bool) {
	for _, layout := range []string{"15:04", "15:04:05", "3pm", "3:04pm", "3 pm", "3:04 pm"} {
		if t, err := time.Parse(layout, text); err == nil {
			return t.Sub(t.Truncate(24 * time.Hour)), true
		}
	}
	return 0, false
}
