package accessfile

import (
	"regexp"
	"strings"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
)

const never = "never"

// datePattern matches a date, which a time of day may follow, and then an offset. It allows the spaces that YAML
// libraries write in a timestamp, as in "2027-03-31 18:00:00 +01:00".
var datePattern = regexp.MustCompile(`^(\d{4}-\d\d?-\d\d?)(?:(?:T| +)([\d:.]+) *(Z|UTC|[+-][\d:]+)?)?$`)

func parseStart(text string) (edit.Date, error) {
	if strings.EqualFold(text, never) {
		return edit.Date{}, fault.Invalidf("a start cannot be never").
			WithHint("Give a date, or remove the key. For someone who is not coming, write until with today's date.")
	}
	return parseDate(text, "")
}

func parseEnd(text string) (edit.Date, error) {
	if strings.EqualFold(text, never) {
		return edit.Date{Never: true}, nil
	}
	return parseDate(text, " For no end, write never.")
}

// parseDate reads a date or a time, in UTC unless it has an offset. It takes nothing that depends on the clock or on
// the time zone, so that a file gives the same plan on every machine.
func parseDate(text, moreAdvice string) (edit.Date, error) {
	if parts := datePattern.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(text))); parts != nil {
		stamp := parts[1] + " " + parts[2] + strings.Replace(parts[3], "UTC", "Z", 1)
		for _, clock := range []string{"", "15:04", "15:04:05"} {
			for _, offset := range []string{"", "Z07:00", "Z0700", "Z07"} {
				// Some programs write 0001-01-01 for no date. It is the zero time, which would count as left out.
				if at, err := time.Parse("2006-1-2 "+clock+offset, stamp); err == nil && at.Year() > 1 {
					return edit.On(at.Add(time.Second - 1).Truncate(time.Second).UTC()), nil // as a store rounds it
				}
			}
		}
	}
	return edit.Date{}, fault.Invalidf("%q is not a date that an access file can have", fault.Clip(text)).
		WithHint("Write a date such as 2027-03-31, or a time such as 2027-03-31T18:00:00+01:00.%s", moreAdvice)
}

// date writes a time in UTC, and as a date alone if it is midnight. It returns an empty pair for the zero time.
func date(key string, at time.Time) pair {
	if at.IsZero() {
		return pair{}
	}
	return pair{key: key, scalar: strings.TrimSuffix(at.UTC().Format(time.RFC3339), "T00:00:00Z"), word: true}
}
