package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
)

// errNoHeader is part of the error for a table in which no row names the required columns.
var errNoHeader = errors.New("no header")

// noHeaderError says which columns the row that comes closest to a header has, and which it lacks.
func noHeaderError(table Table, sources []source, want layout) error {
	closest := closestRow(table, sources, want)
	var needed, lacking []string
	for n, c := range want.columns {
		if c.need != required {
			continue
		}
		needed = append(needed, c.names[0])
		if closest != nil && closest.indexes[n] < 0 {
			lacking = append(lacking, c.names[0])
		}
	}
	err := fault.Invalidf("%s has no header row with %s", table.Name, english.And(needed)).
		WithHint("Add a row above the data that names the columns, such as: %s.", want.example)
	if len(lacking) > 0 {
		lacks := english.And(lacking)
		err.Message += fmt.Sprintf(": row %d has %s, and lacks %s", closest.row, quotedTitles(closest.titles), lacks)
		err.Hint = fmt.Sprintf("If that is the header, give it a column for %s, as in: %s.", lacks, want.example)
	}
	if len(lacking) > 0 && len(want.meanings) > 0 {
		err.Hint += fmt.Sprintf(` If a column has another name, pass --column "HEADER=%s".`, lacking[0])
	}
	if slices.Equal(needed, []string{"email", "role"}) {
		err.Hint += " For a list with no roles, pass --role."
	}
	return errors.Join(errNoHeader, err)
}

// closestRow returns the row above the first email that names the most columns, or else has the most cells.
func closestRow(table Table, sources []source, want layout) (closest *header) {
	width := func(h *header) int { return len(slices.DeleteFunc(slices.Clone(h.titles), isEmpty)) }
	for _, s := range sources {
		seen := 0
		for r, err := range s.records {
			seen++
			if err != nil || seen > maxTitleRows || slices.ContainsFunc(r.cells, hasAtSign) {
				break
			}
			h := &header{source: s, row: r.row}
			h.match(fault.Position{}, r, want, table)
			if width(h) > 0 &&
				(closest == nil || cmp.Or(h.foundCount-closest.foundCount, width(h)-width(closest)) > 0) {
				closest = h
			}
		}
	}
	return closest
}

func hasAtSign(cell string) bool { return strings.Contains(cell, "@") }

// quotedTitles lists the first few titles of a header.
func quotedTitles(titles []string) string {
	const most = 8
	titles = slices.DeleteFunc(slices.Clone(titles), isEmpty)
	return english.Some(lists.Map(titles, func(title string) string { return strconv.Quote(fault.Clip(title)) }), most)
}
