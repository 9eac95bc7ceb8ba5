package sheet

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// DateOrder says whether the day or the month comes first in a date such as 03/04/2027.
type DateOrder string

// The orders.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
)

// ParseDateOrder reads a value of --date-order.
func ParseDateOrder(text string) (DateOrder, error) {
	return rbac.ParseChoice("date order", text, DayFirst, MonthFirst)
}

// reading is one way to read the text of a date.
type reading struct {
	at      time.Time // what a calendar and a clock show, kept as a time in UTC, unless isExact
	hasTime bool
	isExact bool      // the text has a zone of its own
	order   DateOrder // the order that this reading assumes, if it assumes any
}

// dateParser reads the dates of one table.
type dateParser struct {
	dayZero   time.Time // zero for a text
	timeOfDay *regexp.Regexp
	ordinal   *regexp.Regexp
}

func newDateParser(s source) dateParser {
	var dayZero time.Time
	if s.numbers != nil {
		dayZero = s.numbers.dayZero
	}
	return dateParser{
		dayZero: dayZero,
		timeOfDay: regexp.MustCompile(`^(.+?)(?:t|,? | at )(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?` +
			`(z|utc|gmt)?(?:([+-]\d\d):?([0-5]\d)?)?$`),
		ordinal: regexp.MustCompile(`(\d)(?:st|nd|rd|th)\b`),
	}
}

// parse returns the readings of a cell: two if its day and month could be swapped, and otherwise one.
// A year of two digits is the first such year from firstYear on.
func (p dateParser) parse(cell string, firstYear int) ([]reading, error) {
	if cell == errorCell {
		return nil, fault.Invalidf("is an error, or a formula that was never worked out")
	}
	text := strings.TrimPrefix(strings.ToLower(cell), "'")
	readings := p.parseNumber(text)
	if len(readings) == 0 {
		readings = p.parseText(text, firstYear)
	}
	switch {
	case len(readings) > 0:
		return readings, nil
	case len(text) == len("46388") && number(text) > 0:
		return nil, fault.Invalidf("is a number, and not a date").
			WithHint("Format the column as dates in the spreadsheet, and save the file again.")
	}
	return nil, fault.Invalidf("is not a date").
		WithHint("Write it as in 2027-03-31, or pass the column over with --ignore-column.")
}

// parseNumber reads a workbook's date cell, and the dates that programs write without separators.
func (p dateParser) parseNumber(text string) []reading {
	const from1601To1970 = 11_644_473_600 // seconds
	if at, err := time.Parse("20060102", text); err == nil {
		return []reading{{at: at}}
	}
	exactly := func(at time.Time) []reading { return []reading{{at: at.UTC(), hasTime: true, isExact: true}} }
	if at, err := time.Parse("20060102150405z", text); err == nil { // LDAP
		return exactly(at)
	}
	if days, err := strconv.ParseFloat(text, 64); err == nil && !p.dayZero.IsZero() &&
		days >= firstSerial && days < lastSerial+1 {
		at := timeOfSerial(p.dayZero, days)
		return []reading{{at: at, hasTime: !isMidnight(at)}}
	}
	// Active Directory counts tenths of a microsecond from 1601.
	if ticks, err := strconv.ParseInt(text, 10, 64); err == nil && ticks >= 1e17 {
		return exactly(time.Unix(ticks/1e7-from1601To1970, 0))
	}
	return nil
}

// parseText reads a day, which a time of day and a zone may follow.
func (p dateParser) parseText(text string, firstYear int) []reading {
	match := p.timeOfDay.FindStringSubmatch(text)
	if match == nil {
		return p.parseDay(text, firstYear)
	}
	day, hour, minute, second, half := match[1], match[2], match[3], cmp.Or(match[4], "00"), match[5]
	zoneName, zoneHours, zoneMinutes := match[6], cmp.Or(match[7], "+00"), cmp.Or(match[8], "00")
	layout := "15:04:05 -0700"
	if half != "" {
		layout = "3:04:05pm -0700"
	}
	clock, err := time.Parse(layout, fmt.Sprintf("%s:%s:%s%s %s%s", hour, minute, second, half, zoneHours, zoneMinutes))
	if err != nil {
		return nil
	}
	readings := p.parseDay(day, firstYear)
	for i, r := range readings {
		r.at = r.at.Add(clock.Sub(time.Date(0, time.January, 1, 0, 0, 0, 0, time.UTC)))
		r.hasTime, r.isExact = true, zoneName != "" || match[7] != ""
		readings[i] = r
	}
	return readings
}

// parseDay reads 2027-03-31, 31/03/2027, 3/31/27, 31-Mar-27, "Wednesday, March 31st, 2027" and the like.
func (p dateParser) parseDay(text string, firstYear int) []reading {
	isSeparator := func(r rune) bool { return strings.ContainsRune(" ,./-–", r) }
	parts := strings.FieldsFunc(p.ordinal.ReplaceAllString(text, "$1"), isSeparator)
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "of" || isWeekday(part) })
	if len(parts) != 3 {
		return nil
	}
	on := func(year string, month int, day string, order DateOrder) []reading {
		if len(year) == 2 && strings.Trim(year, "0123456789") == "" {
			year = strconv.Itoa(firstYear + (number(year)+100-firstYear%100)%100)
		}
		at, err := time.Parse("2006 1 2", fmt.Sprint(year, " ", month, " ", day))
		if err != nil {
			return nil
		}
		return []reading{{at: at, order: order}}
	}
	switch a, b, c := parts[0], parts[1], parts[2]; {
	case len(a) == len("2027") && number(a) > 0:
		return on(a, cmp.Or(monthNamed(b), number(b)), c, "")
	case monthNamed(a) > 0:
		return on(c, monthNamed(a), b, "")
	case monthNamed(b) > 0:
		return on(c, monthNamed(b), a, "")
	case len(c) == 2 && strings.Contains(text, "-"): // in 27-03-31, the year could be at either end
		return nil
	case number(a) == number(b):
		return on(c, number(b), a, "")
	default:
		return append(on(c, number(b), a, DayFirst), on(c, number(a), b, MonthFirst)...)
	}
}

// monthNamed returns the number of a month from its name or its first three letters or more, or else 0.
func monthNamed(word string) int {
	for month := time.January; month <= time.December; month++ {
		if isShortFor(word, month.String()) {
			return int(month)
		}
	}
	return 0
}

func isWeekday(word string) bool {
	for weekday := range time.Saturday + 1 {
		if isShortFor(word, weekday.String()) {
			return true
		}
	}
	return false
}

func isShortFor(word, name string) bool {
	return len(word) >= 3 && len(word) <= len(name) && strings.EqualFold(word, name[:len(word)])
}

// isPlaceholder reports whether a date is one that programs write for "no date", such as 1900-01-01 or 1970-01-01.
func (r reading) isPlaceholder() bool {
	return r.at.Before(time.Date(1970, time.January, 2, 0, 0, 0, 0, time.UTC))
}

func (r reading) String() string { return r.at.Format("2 January 2006") }
