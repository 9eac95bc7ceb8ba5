package sheet

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// dateCell is a filled cell in a start or an end column.
type dateCell struct {
	title, text string
	readings    []reading
}

// rowDates holds the start and end cells of a row. A table may have several columns for each.
type rowDates struct {
	starts, ends []dateCell
	saysNoEnd    bool // an end column has a word such as "never"
}

// dateReader reads the starts and ends of members. It takes two passes, because any row may show whether the day or
// the month comes first in all the other rows.
type dateReader struct {
	clock when.Clock // for the user's time zone
	now   time.Time  // by the store's clock
	given DateOrder

	columns []dateColumn
	shown   map[DateOrder]bool // the orders that some cell or header can only be read in
}

type dateColumn struct {
	index        int
	isEnd, inUTC bool
	parse        func(cell string) ([]reading, error)
}

// findColumns looks at the header. A note such as "(dd/mm/yyyy)" or "(UTC)" says how to read a column.
func (d *dateReader) findColumns(h *header) {
	d.shown = map[DateOrder]bool{}
	parser := newDateParser(h.source)
	for _, i := range h.timeColumns {
		heading := h.headings[i]
		if heading.name == untilHeader {
			continue
		}
		note := letters(heading.bracketText)
		c := dateColumn{index: i, isEnd: isMemberEndHeader(heading.name), inUTC: strings.Contains(note, "utc")}
		firstYear := d.now.Year() - 89 // a start lies at most ten years ahead
		if c.isEnd {
			firstYear = 2000 // so that 12/31/99 is the far future
		}
		c.parse = func(cell string) ([]reading, error) { return parser.parse(cell, firstYear) }
		d.columns = append(d.columns, c)
		switch {
		case strings.Contains(note, "ddmmyy"):
			d.shown[DayFirst] = true
		case strings.Contains(note, "mmddyy"):
			d.shown[MonthFirst] = true
		}
	}
}

// read is the first pass. It adds a problem for each cell that is not a date.
func (d *dateReader) read(r *row, problems *fault.Problems) (dates rowDates) {
	if d.shown == nil {
		d.findColumns(r.header)
	}
	for _, c := range d.columns {
		cell := dateCell{title: r.titles[c.index], text: r.textAt(c.index)}
		if cell.text != errorCell && isNoDate(cell.text) {
			dates.saysNoEnd = dates.saysNoEnd || c.isEnd && strings.EqualFold(cell.text, "never")
			continue
		}
		readings, err := c.parse(cell.text)
		if err != nil {
			problems.Add(r.at, cell.refuse(fault.From(err).Message).WithHint("%s", fault.From(err).Hint))
			continue
		}
		if readings[0].isPlaceholder() {
			continue
		}
		for _, reading := range readings {
			reading.isExact = reading.isExact || c.inUTC && reading.hasTime
			cell.readings = append(cell.readings, reading)
		}
		if len(readings) == 1 && readings[0].order != "" {
			d.shown[readings[0].order] = true
		}
		if c.isEnd {
			dates.ends = append(dates.ends, cell)
		} else {
			dates.starts = append(dates.starts, cell)
		}
	}
	return dates
}

func (c dateCell) String() string {
	if c.text == errorCell {
		return fmt.Sprintf("the cell under %q", c.title)
	}
	return fmt.Sprintf("%q under %q", fault.Clip(c.text), c.title)
}

func (c dateCell) refuse(why string) *fault.Error { return fault.Invalidf("%s %s", c, why) }

// readingsInOrder leaves out the reading that --date-order, or else the rest of the table, rules out.
func (d *dateReader) readingsInOrder(c dateCell) ([]reading, error) {
	order := d.given
	if order == "" && len(d.shown) == 1 {
		order = slices.Collect(maps.Keys(d.shown))[0]
	}
	isRuledOut := func(r reading) bool { return order != "" && r.order != "" && r.order != order }
	if readings := slices.DeleteFunc(slices.Clone(c.readings), isRuledOut); len(readings) > 0 {
		return readings, nil
	}
	return nil, c.refuse("is not a date in the order " + string(order)).WithHint("Correct the cell, or --date-order.")
}

// moment is a time that a cell may stand for.
type moment struct {
	at      time.Time
	cell    dateCell
	reading reading
}

// moments returns every time that some cells may stand for, earliest first.
// An end with no time of day is the last working day, and so stands for the midnight after that day.
func (d *dateReader) moments(cells []dateCell, isEnd bool) (moments []moment, _ error) {
	for _, cell := range cells {
		readings, err := d.readingsInOrder(cell)
		if err != nil {
			return nil, err
		}
		if isEnd && !slices.ContainsFunc(readings, d.isWithinReach) {
			continue // directories write a date such as 9999-12-31 for "no end"
		}
		for _, r := range readings {
			at := r.at
			switch {
			case r.isExact:
			case r.hasTime:
				at, err = when.ParsePast(at.Format(time.DateTime), d.clock)
			case isEnd:
				at, err = when.ParsePast(at.AddDate(0, 0, 1).Format(time.DateOnly), d.clock)
			default:
				at, err = when.ParsePast(at.Format(time.DateOnly), d.clock)
			}
			if err != nil {
				return nil, err
			}
			moments = append(moments, moment{at.UTC(), cell, r})
		}
	}
	slices.SortStableFunc(moments, func(a, b moment) int { return a.at.Compare(b.at) })
	return moments, nil
}

func (d *dateReader) isWithinReach(r reading) bool { return !r.at.After(d.now.Add(rbac.LongestStay)) }

// settle is the second pass. It returns the start and the end for a member, who is nil if they are new.
// A start that has no effect is left out.
func (d *dateReader) settle(
	dates rowDates, m *rbac.Member, at fault.Position,
) (start, end edit.Date, bad fault.Problems) {
	starts, err := d.moments(dates.starts, false)
	bad.Add(at, err)
	ends, err := d.moments(dates.ends, true)
	bad.Add(at, err)
	if len(starts) > 0 && len(ends) > 0 && !starts[0].at.Before(ends[len(ends)-1].at) {
		bad.Add(at, fault.Invalidf("the start, %s, is not before the end, %s", starts[0].cell, ends[0].cell).
			WithHint("Correct the row. For someone who has come back, empty the end."))
	}
	end, err = d.agreed(ends)
	bad.Add(at, err)

	stored := rbac.Dates{Role: rbac.Suspended}
	if m != nil {
		stored = m.Dates(d.now)
	}
	start, err = d.agreed(starts)
	isWaiting := !stored.Start.IsZero()
	if hasStarted := !isWaiting && stored.Role != rbac.Suspended; !hasStarted {
		bad.Add(at, err)
	}
	if !isWaiting && !start.At.After(d.now) {
		start = edit.Date{}
	}
	return start, end, bad
}

// agreed returns the date that some moments stand for. They may differ only if they have all passed.
func (d *dateReader) agreed(moments []moment) (edit.Date, error) {
	if len(moments) == 0 {
		return edit.Date{}, nil
	}
	first, last := moments[0], moments[len(moments)-1]
	switch {
	case first.at.Equal(last.at):
		return edit.On(first.at), nil
	case !last.at.After(d.now):
		return edit.Date{Now: true}, nil
	case first.cell.title == last.cell.title && first.cell.text == last.cell.text:
		return edit.Date{}, first.cell.refuse(fmt.Sprintf("could be %s or %s", first.reading, last.reading)).
			WithHint("Pass --date-order %s for the first, or --date-order %s for the second.",
				first.reading.order, last.reading.order)
	}
	return edit.Date{}, fault.Invalidf("%s and %s are different dates", first.cell, last.cell).
		WithHint("Pass over the column that is not meant with --ignore-column.")
}

// warnOfDateColumns says which columns were read as dates in spite of a note, and which only look as if they hold ends.
func (t *tableReader) warnOfDateColumns() {
	for _, i := range t.timeColumns {
		if t.headings[i].bracketText != "" {
			t.warn("%q was read as a date of the member's access; --ignore-column passes it over", t.titles[i])
		}
	}
	unread := slices.DeleteFunc(t.unusedColumns(), func(i int) bool {
		return !t.isFilled(i) || t.ignoresColumn(t.source, i, t.title(i)) || !isEndHeader(parseHeading(t.title(i)).name)
	})
	if len(unread) > 0 {
		t.warn(`no end was read from %s; a column that says when access ends should be called "End date", `+
			`or be named with --column "HEADER=end"`,
			english.And(lists.Map(unread, func(i int) string { return fmt.Sprintf("%q", t.title(i)) })))
	}
}
