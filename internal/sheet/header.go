package sheet

import (
	"slices"
	"strings"
	"unicode"

	"permctl/internal/fault"
)

// maxTitleRows is how far down, in rows that are not empty, the header may be.
const maxTitleRows = 50

// column is a column that a command wants. Its names are in lower case, with only letters and digits.
type column struct {
	names    []string
	loosely  []string // names that count only where no header has one of the others
	required bool
}

// header says where a source has each of the wanted columns.
type header struct {
	source  source
	row     int
	width   int
	indexes []int // -1 for a column that is absent
	titles  []string
	found   int
	doubled error
}

// findHeader picks the row that names the most columns, and with it the separator or the sheet.
func findHeader(file string, sources []source, columns []column) (*header, error) {
	var best *header
	var unreadable fault.Problems
	for _, s := range sources {
		h := bestRow(file, s, columns, &unreadable)
		switch {
		case h == nil:
		case best != nil && s.sheet != "":
			return nil, fault.Invalidf("%s has such a table in two sheets, %q and %q", file, best.source.sheet, s.sheet).
				WithHint("Save the one that you mean as a file of its own, or hide the other.")
		case best == nil || h.found > best.found:
			best = h
		}
	}
	switch {
	case best != nil:
		return best, best.doubled
	case len(unreadable) > 0:
		return nil, unreadable.Err()
	}
	return nil, noHeader(file, columns)
}

func bestRow(file string, s source, columns []column, unreadable *fault.Problems) (best *header) {
	seen := 0
	for r, err := range s.records {
		at := fault.Position{File: file, Row: r.row}
		if unreadable.Add(at, err) || isBlank(r.cells) {
			continue
		}
		if h := matchRow(at, r.cells, columns); h != nil && (best == nil || h.found > best.found) {
			h.source, best = s, h
		}
		// An email is data, and no header comes after data.
		isData := best != nil && slices.ContainsFunc(r.cells, func(cell string) bool { return strings.Contains(cell, "@") })
		if seen++; seen == maxTitleRows || isData {
			break
		}
	}
	return best
}

// matchRow returns nil unless the cells name every required column.
func matchRow(at fault.Position, cells []string, columns []column) *header {
	h := &header{row: at.Row, width: len(cells)}
	for _, c := range columns {
		matches := indexesOf(cells, c.names)
		if len(matches) == 0 {
			matches = indexesOf(cells, c.loosely)
		}
		switch {
		case len(matches) == 0 && c.required:
			return nil
		case len(matches) == 0:
			h.indexes, h.titles = append(h.indexes, -1), append(h.titles, "")
			continue
		case len(matches) > 1:
			h.doubled = fault.Invalidf("%s: there are two %s columns, %q and %q", at, c.names[0], clean(cells[matches[0]]), clean(cells[matches[1]])).
				WithHint("Remove or rename the one that is not meant.")
		}
		h.indexes, h.titles = append(h.indexes, matches[0]), append(h.titles, clean(cells[matches[0]]))
		h.found++
	}
	return h
}

func indexesOf(cells, names []string) (indexes []int) {
	for i, cell := range cells {
		if slices.Contains(names, headerName(cell)) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// headerName makes "E-mail Address*" and "Email address (required)" the same.
func headerName(cell string) string {
	cell, _, _ = strings.Cut(cell, "(")
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(",;\t|@", r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
}
