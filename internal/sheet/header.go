package sheet

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// maxTitleRows is how far down, in rows that are not empty, the header may be.
const maxTitleRows = 50

const removeOne = "Remove or rename the one that is not meant."

// column is a column that a command wants. Its names are in lower case, with only letters and digits.
type column struct {
	names   []string
	loosely []string // tried only if no header has one of names
	lastly  []string // tried only if no header has one of loosely either
	need    need
}

// need says how much depends on finding a column.
type need int

const (
	helpful  need = iota // if two headers fit, the first is used
	exact                // if two headers fit, that is an error
	optional             // if it is missing, a header that is a typo away from it is an error
	decisive             // so is a header that mentions it, since without the column a no could become a yes
	required
)

// header says where a source has each of the wanted columns.
type header struct {
	source  source
	row     int
	titles  []string // of all its columns
	indexes []int    // into titles, for each wanted column; -1 for one that is absent
	rivals  []int    // other columns that could be the email
	times   []int    // columns that say when access starts or ends
	turned  *turned  // nil unless the roles or members are across
	own     bool     // permctl wrote it

	notes []string // for each title, any words in brackets that may change its meaning

	found     int
	ambiguous error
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
		case best == nil || h.found > best.found:
			best = h
		}
	}
	switch {
	case best != nil:
		return best, best.ambiguous
	case inHiddenSheet != nil:
		return nil, fault.Invalidf("%s has such a table only in the hidden sheet %q",
			table.Name, inHiddenSheet.source.sheet).
			WithHint("Pass --hidden include to read it.")
	case len(unreadable) > 0:
		return nil, unreadable.Err()
	}
	return nil, noHeader(table, sources, want)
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
		if err == nil && h.match(at, r, want, table) && (best == nil || h.found > best.found) {
			best = h
		}
		// An email is data, and no header comes after data.
		isData := best != nil && slices.ContainsFunc(r.cells, hasAt)
		seen++
		if seen == maxTitleRows || isData {
			break
		}
	}
	return best, nil
}

// match reports whether a row names every required column, or nearly does.
func (h *header) match(at fault.Position, r record, want layout, table Table) bool {
	headings := make([]heading, len(r.cells))
	for i, cell := range r.cells {
		h.titles = append(h.titles, clean(cell))
		if !table.passesOver(h.source, i, h.titles[i]) {
			headings[i] = parseHeading(h.titles[i])
		}
		h.notes = append(h.notes, headings[i].words)
	}
	startsAsOwn := want.ownHeader != "" && strings.HasPrefix(strings.Join(r.cells, ","), want.ownHeader)
	h.own = startsAsOwn && !slices.Contains(r.quoted, true)
	for _, c := range want.columns {
		h.indexes = append(h.indexes, h.find(at, headings, c))
	}
	for n, c := range want.columns {
		if h.indexes[n] < 0 && !h.findNearMiss(at, headings, c) && c.need == required {
			return false
		}
	}
	for i, heading := range headings {
		if want.isTime != nil && want.isTime(heading.name) && !slices.Contains(h.indexes, i) {
			h.times = append(h.times, i)
		}
	}
	if key := h.indexes[0]; key >= 0 {
		h.findRivals(headings, key)
	}
	return h.found > 0
}

// passesOver reports whether the user asked to leave a column out, by its header or its letter.
func (t Table) passesOver(s source, column int, title string) bool {
	isItsName := func(name string) bool { return rbac.Look(name) == rbac.Look(cmp.Or(title, columnName(column))) }
	return t.Hidden == SkipHidden && s.hides(column) || slices.ContainsFunc(t.Ignore, isItsName)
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
	matches := pick(func(x heading) bool { return x.note != squareNote && slices.Contains(c.names, x.name) })
	if len(matches) == 0 {
		matches = pick(func(x heading) bool {
			return slices.Contains(c.names, x.name) || slices.Contains(c.loosely, x.name)
		})
	}
	if len(matches) == 0 {
		matches = pick(func(x heading) bool { return slices.Contains(c.lastly, x.name) })
	}
	switch {
	case len(matches) == 0:
		return -1
	case len(matches) == 2 && isOneAttribute(headings[matches[0]], headings[matches[1]]):
		h.rivals = append(h.rivals, matches[1])
	case len(matches) > 1 && c.need != helpful:
		h.ambiguous = fault.Invalidf("%s: there are two %s columns, %q and %q",
			at, c.names[0], h.titles[matches[0]], h.titles[matches[1]]).WithHint(removeOne)
	}
	h.found++
	return matches[0]
}

// isOneAttribute is true of the two names under which Active Directory exports an account's mail.
func isOneAttribute(a, b heading) bool {
	return a.name == "mail" && b.name == "emailaddress" || a.name == "emailaddress" && b.name == "mail"
}

// findNearMiss reports whether an unused header was probably meant as a missing column.
func (h *header) findNearMiss(at fault.Position, headings []heading, c column) bool {
	for i, heading := range headings {
		if c.need <= exact || slices.Contains(h.indexes, i) {
			continue
		}
		mentions := c.need == decisive && strings.Contains(heading.name, c.names[0])
		if mentions || slices.ContainsFunc(c.names, func(name string) bool { return isTypo(heading.name, name) }) {
			h.ambiguous = fault.Invalidf("%s: there is no %s column, and %q looks as if it is meant to be",
				at, c.names[0], fault.Clip(h.titles[i])).
				WithHint("Call it %s. If it is something else, remove it or give it another name.", c.names[0])
			return true
		}
	}
	return false
}

// findRivals lists the columns that could be the email just as well as the one that was found.
// A sign-in name beside a plain email column is no rival: directories export both, and they may differ.
func (h *header) findRivals(headings []heading, key int) {
	for i, heading := range headings {
		isPerson := slices.Contains(personHeaders(), heading.name)
		isSignIn := slices.Contains(signInHeaders(), headings[key].name)
		if i != key && (isPerson || headings[key].note != noNote && !isSignIn) {
			h.rivals = append(h.rivals, i)
		}
	}
}

// heading is the text of a header, taken apart.
type heading struct {
	name  string
	note  note
	words string // of the note
}

// note says in which brackets a heading has a note that may change its meaning, as in "Email (manager)".
type note int

const (
	noNote note = iota
	roundNote
	squareNote
)

// parseHeading gives the same name to "E-mail Address*", "Email address [Required]" and "profile.emailAddress".
func parseHeading(title string) heading {
	title = strings.ToLower(fault.Clip(title))
	title = strings.TrimPrefix(strings.TrimPrefix(title, "user."), "profile.")
	open := strings.IndexAny(title, "([")
	if open <= 0 {
		return heading{name: letters(title)}
	}
	h := heading{name: letters(title[:open])}
	harmless := []string{"", "s", "required", "optional", "readonly", "work", "primary"}
	if !slices.Contains(harmless, letters(title[open:])) {
		h.note, h.words = roundNote, title[open:]
		if title[open] == '[' {
			h.note = squareNote
		}
	}
	return h
}

// letters drops all but letters, digits, separators and the @. Separators and the @ stay so that
// neither a line that was split in the wrong place nor a row of data can match a header.
func letters(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(",;\t|@", r) {
			return r
		}
		return -1
	}, text)
}

// isTypo reports whether one letter added, dropped, changed or swapped with the next turns a into b.
// A short word must start alike, or "game" would be a typo of "name".
func isTypo(a, b string) bool {
	if len(b) <= len("name") && !strings.HasPrefix(a, b[:1]) {
		return false
	}
	return a != b && english.OneSlip(a, b)
}
