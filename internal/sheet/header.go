package sheet

import (
	"slices"
	"strings"

	"permctl/internal/base/fault"
)

// maxTitleRows is how far down, in rows that are not empty, the header may be.
const maxTitleRows = 50

const removeOneColumnHint = "Remove or rename the one that is not meant."

// column is a column that a command wants. Its names are in lower case, with only letters and digits.
type column struct {
	names           []string
	otherNames      []string // tried only if no header has one of names
	fallbackNames   []string // tried only if no header has one of otherNames either
	lastResortNames []string // tried only if no header has one of fallbackNames either
	need            columnNeed

	// wideOnly marks a column that is read only if each permission has a column. Where each permission has a row, such
	// a column may be about the permission.
	wideOnly bool
	// isNumeric marks a column in which a workbook's number counts by its value, and not by how it is shown.
	isNumeric bool
}

func (c column) isCalled(name string) bool {
	return slices.Contains(slices.Concat(c.names, c.otherNames, c.fallbackNames, c.lastResortNames), name)
}

// columnNeed says how strictly a column is checked. Each value is stricter than the value before it.
type columnNeed int

const (
	// If two headers fit the column, the first header is used.
	firstMatchWins columnNeed = iota
	// If two headers fit the column, the table is refused.
	mustBeUnique
	// If the column is missing and a header looks like a typo of its name, the table is refused.
	optional
	// If the column is missing and a header contains its name, the table is refused too. For example, ignoring a column
	// "Tenant ID" could turn a no into a yes.
	affectsAnswer
	required
)

// header says where a source has each of the wanted columns.
type header struct {
	source            source
	row               int
	titles            []string    // the headers of all the source's columns
	indexes           []int       // into titles, for each wanted column; -1 for one that is absent
	otherEmailColumns []int       // other columns that could be the email
	timeColumns       []int       // columns that say when access starts or ends
	transposed        *transposed // nil unless each role or member has a column
	writtenByPermctl  bool        // the file is a CSV that permctl wrote

	headings []heading // for each title; empty for a column that is passed over

	foundCount int
	ambiguous  error
}

// findHeader picks the row that names the most columns, and with it the separator or the sheet.
func findHeader(table Table, sources []source, want layout) (*header, error) {
	var best, inHiddenSheet *header
	var unreadable fault.Problems
	for _, s := range sources {
		h, err := bestRow(table, s, want, &unreadable)
		switch {
		case err != nil:
			return nil, err
		case h == nil:
		case s.hidden && table.Hidden != IncludeHidden:
			inHiddenSheet = h
		case best != nil && s.sheet != "":
			return nil, fault.Invalidf("%s has such a table in two sheets, %q and %q",
				table.Name, best.source.sheet, s.sheet).
				WithHint("Save the one that you mean as a file of its own.")
		case best == nil || h.foundCount > best.foundCount:
			best = h
		}
	}
	switch {
	case best != nil:
		return best, want.offerFlags(best.ambiguous)
	case inHiddenSheet != nil:
		return nil, fault.Invalidf("%s has such a table only in the hidden sheet %q",
			table.Name, inHiddenSheet.source.sheet).
			WithHint("Pass --hidden include to read it.")
	case len(unreadable) > 0:
		return nil, unreadable.Err()
	}
	return nil, noHeaderError(table, sources, want)
}

func bestRow(table Table, s source, want layout, unreadable *fault.Problems) (best *header, _ error) {
	seen := 0
	for r, err := range s.records {
		at := fault.Position{File: table.Name, Row: r.row}
		if fault.Is(err, fault.TooLarge) {
			return nil, err
		}
		if !unreadable.Add(at, err) && isBlank(r.cells) {
			continue
		}
		h := &header{source: s, row: r.row}
		if err == nil && h.match(at, r, want, table) && (best == nil || h.foundCount > best.foundCount) {
			best = h
		}
		// A row with an email is data, and the header cannot come after data.
		isData := best != nil && slices.ContainsFunc(r.cells, hasAtSign)
		seen++
		if seen == maxTitleRows || isData {
			break
		}
	}
	return best, nil
}

// match reports whether a row names every required column, or nearly does.
func (h *header) match(at fault.Position, r record, want layout, table Table) bool {
	for i, cell := range r.cells {
		h.titles = append(h.titles, clean(cell[:min(len(cell), maxTitleBytes)]))
		h.headings = append(h.headings, table.headingOf(h.source, i, h.titles[i]))
	}
	headings := h.headings
	startsAsOwn := want.ownHeader != "" && strings.HasPrefix(strings.Join(r.cells, ","), want.ownHeader)
	h.writtenByPermctl = startsAsOwn && !slices.Contains(r.quoted, true)
	for _, c := range want.columns {
		h.indexes = append(h.indexes, h.find(at, headings, c))
	}
	for n, c := range want.columns {
		if h.indexes[n] < 0 && !h.findMisspelledHeader(at, headings, c) && c.need == required {
			return false
		}
	}
	for n, c := range want.columns {
		if i := h.indexes[n]; c.wideOnly && i >= 0 && want.values.isLong(h) && !headings[i].isRenamed {
			h.indexes[n] = -1
		}
	}
	for i, heading := range headings {
		if want.isTime != nil && want.isTime(heading.name) && !slices.Contains(h.indexes, i) {
			h.timeColumns = append(h.timeColumns, i)
		}
	}
	if key := h.indexes[0]; key >= 0 {
		h.findOtherEmailColumns(headings, key)
	}
	return h.foundCount > 0
}

// find returns the index of a column, or -1.
func (h *header) find(at fault.Position, headings []heading, c column) int {
	pick := func(fits func(heading) bool) (indexes []int) {
		for i, heading := range headings {
			if fits(heading) && !slices.Contains(h.indexes, i) {
				indexes = append(indexes, i)
			}
		}
		return indexes
	}
	matches := pick(func(x heading) bool { return x.brackets != squareBrackets && slices.Contains(c.names, x.name) })
	if len(matches) == 0 {
		matches = pick(func(x heading) bool {
			return slices.Contains(c.names, x.name) || slices.Contains(c.otherNames, x.name)
		})
	}
	for _, names := range [][]string{c.fallbackNames, c.lastResortNames} {
		if len(matches) == 0 {
			matches = pick(func(x heading) bool { return slices.Contains(names, x.name) })
		}
	}
	switch {
	case len(matches) == 0:
		return -1
	case len(matches) == 2 && areActiveDirectoryMailColumns(headings[matches[0]], headings[matches[1]]):
		h.otherEmailColumns = append(h.otherEmailColumns, matches[1])
	case len(matches) > 1 && c.need != firstMatchWins:
		h.ambiguous = fault.Invalidf("%s: there are two %s columns, %q and %q",
			at, c.names[0], h.titles[matches[0]], h.titles[matches[1]]).WithHint(removeOneColumnHint)
	}
	h.foundCount++
	return matches[0]
}

// areActiveDirectoryMailColumns is true of the two names under which Active Directory exports an account's mail.
func areActiveDirectoryMailColumns(a, b heading) bool {
	return a.name == "mail" && b.name == "emailaddress" || a.name == "emailaddress" && b.name == "mail"
}

// findMisspelledHeader reports whether an unused header was probably meant as a missing column.
func (h *header) findMisspelledHeader(at fault.Position, headings []heading, c column) bool {
	for i, heading := range headings {
		if c.need <= mustBeUnique || slices.Contains(h.indexes, i) || heading.isRenamed {
			continue
		}
		mentions := c.need == affectsAnswer && strings.Contains(heading.name, c.names[0])
		if mentions || slices.ContainsFunc(c.names, func(name string) bool { return isTypo(heading.name, name) }) {
			h.ambiguous = fault.Invalidf("%s: there is no %s column, and %q looks as if it is meant to be",
				at, c.names[0], fault.Clip(h.titles[i])).
				WithHint("Call it %s. If it is something else, remove it or give it another name.", c.names[0])
			return true
		}
	}
	return false
}

// findOtherEmailColumns lists the other columns that could hold the member's email. A sign-in name beside a plain email
// column does not count: directories export both, and the two may differ.
func (h *header) findOtherEmailColumns(headings []heading, key int) {
	for i, heading := range headings {
		isPerson := slices.Contains(personHeaders(), heading.name)
		isSignIn := slices.Contains(signInHeaders(), headings[key].name)
		if i != key && (isPerson || headings[key].brackets != noBrackets && !isSignIn) {
			h.otherEmailColumns = append(h.otherEmailColumns, i)
		}
	}
}
