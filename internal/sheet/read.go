package sheet

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"permctl/internal/base/csvcell"
	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// layout is what a command wants of a table. The first column says whom or what a row is about.
type layout struct {
	columns []column
	maxRows int
	example string // of a header

	// values is set for a table of permissions, which may be turned.
	values *permissionColumns
	// endsInNotes is set where a note such as "until May" is about the row's value.
	endsInNotes bool
	// checkGroup, if set, may refuse the text of a row that heads a group in a turned table.
	checkGroup func(text string) error

	// isTime, if set, picks the columns that say when access starts or ends, which an import cannot keep.
	isTime func(name string) bool

	// ownHeader is how the header starts in the CSV that permctl writes of the same thing.
	ownHeader string

	// heading, if set, sees each row first, including the rows above the header.
	// It returns true for a row that is not data, and that it has dealt with.
	heading func(*row) bool
}

// reading is a table being read.
type reading struct {
	Table
	*header

	problems fault.Problems
	warnings []string

	above, hiddenRows, groupRows []int  // rows that hold something
	filled                       []bool // for each column, whether any row has a value in it
}

// row is a row under the header. Its methods take the index of a column in the layout.
type row struct {
	record
	*header
	at       fault.Position
	crossing *crossing // the cell that is being read, in a turned table
}

// raw returns a cell as it stands in the file.
func (r *row) raw(column int) string {
	switch i := r.indexes[column]; {
	case r.crossing != nil && column == 0:
		return r.crossing.subject
	case r.crossing != nil && column == r.turned.values.value:
		return r.crossing.value
	case i >= 0 && i < len(r.cells):
		return r.cells[i]
	}
	return ""
}

// text returns a cell without stray spaces.
func (r *row) text(column int) string { return clean(r.raw(column)) }

// timeTitle returns the header of the first column in which the row has a start or an end, or "".
func (r *row) timeTitle() string {
	for _, i := range r.times {
		if i < len(r.cells) && !isNoTime(clean(r.cells[i])) {
			return r.titles[i]
		}
	}
	return ""
}

// checkLasts refuses a row with a start or an end.
func (r *row) checkLasts() error {
	if title := r.timeTitle(); title != "" {
		return fault.Invalidf("the row has an until or a from, under %q, and an import would make the value last",
			title).
			WithHint("Give it by a command with --until or --starting, or pass the column over with --ignore-column.")
	}
	return nil
}

// exactText is text, but keeps the spaces that permctl itself put quotes around.
func (r *row) exactText(column int) string {
	if i := r.indexes[column]; r.own && i >= 0 && i < len(r.quoted) && r.quoted[i] {
		return csvcell.Decode(r.cells[i])
	}
	return r.text(column)
}

// read calls each for every row under the header that is not empty. It fails only
// if the table cannot be read at all: the rows that could not be passed on are the reading's problems.
func read(table Table, want layout, each func(*row)) (*reading, error) {
	sources, err := sourcesOf(table.File)
	if err != nil {
		return nil, err
	}
	t := &reading{Table: table}
	if t.header, err = findEitherWay(table, sources, want); err != nil {
		return nil, err
	}
	r := &row{header: t.header, at: fault.Position{File: table.Name}}
	rows, cells := 0, 0
	for r.record, err = range t.source.records {
		r.at.Row = r.record.row
		if fault.Is(err, fault.TooLarge) {
			return nil, err
		}
		if r.at.Row == t.row || r.at.Row > t.row && t.problems.Add(r.at, err) || isBlank(r.cells) {
			continue
		}
		rows += max(1, len(t.acrossColumns()))
		if rows > want.maxRows {
			return nil, pastLimit(table.Name, want.maxRows, "rows")
		}
		cells += len(r.cells)
		if cells > maxCells {
			return nil, pastLimit(table.Name, maxCells, "cells")
		}
		if want.heading != nil && want.heading(r) || !t.admit(r) {
			continue
		}
		if err := t.checkRivals(r); err != nil {
			return nil, err
		}
		if want.values != nil {
			t.problems.Add(r.at, t.checkUnrestricted(r, want))
		}
		if t.turned != nil {
			t.eachCell(r, want, each)
		} else {
			each(r)
		}
	}
	t.nameWhatWasNotUsed(sources)
	return t, cmp.Or(t.checkNotes(want), t.checkNothingHidden())
}

// checkNotes says how it read a header such as "Role (Xano)",
// and refuses a header that is plainly about something else, such as "Email (manager)".
func (t *reading) checkNotes(want layout) error {
	elsewhere := regexp.MustCompile(
		`\b(manager|supervisor|boss|approver|sponsor|company|old|previous|former|before|requested|proposed)`)
	for n, i := range t.indexes {
		switch c := want.columns[n]; {
		case i < 0 || t.notes[i] == "" || c.need == helpful:
		case elsewhere.MatchString(t.notes[i]):
			at := fault.Position{File: t.Name, Row: t.row}
			return fault.Invalidf("%s: %q may not be the %s that is meant", at, t.titles[i], c.names[0]).
				WithHint("Call the right column %s, and remove or rename any other.", c.names[0])
		default:
			t.warn("%q was read as the %s", t.titles[i], c.names[0])
		}
	}
	return nil
}

// admit reports whether a row is data to pass on. It notes any other row, for a warning or a problem.
func (t *reading) admit(r *row) bool {
	if r.at.Row < t.row {
		t.noteAbove(r)
		return false
	}
	if t.problems.Add(r.at, r.spreadMerged()) {
		return false
	}
	if r.repeatsHeader() {
		if t.turned != nil {
			t.turn(t.Table, r.cells)
		}
		return false
	}
	if key := t.indexes[0]; key >= 0 && t.source.sheet != "" && r.at.Row == t.row+1 && r.text(0) == t.titles[key] {
		t.warn("row %d, which is merged with the header, was not used", r.at.Row)
		return false
	}
	if r.hidden && t.Hidden != IncludeHidden {
		t.hiddenRows = append(t.hiddenRows, r.at.Row)
		return false
	}
	holdsError := func(i int) bool { return i >= 0 && i < len(r.cells) && r.cells[i] == errorCell }
	switch {
	case t.source.sheet == "" && len(r.cells) > len(t.titles) && !isBlank(r.cells[len(t.titles):]):
		t.problems.Add(r.at, fault.Invalidf("the row has more cells than the header").
			WithHint("Put quotes around a cell that holds the separator."))
		return false
	case slices.ContainsFunc(t.indexes, holdsError):
		t.problems.Add(r.at, fault.Invalidf("a cell holds an error, or a formula that was never worked out"))
		return false
	}
	for i, cell := range r.cells {
		if i == len(t.filled) {
			t.filled = append(t.filled, false)
		}
		t.filled[i] = t.filled[i] || !isEmpty(cell)
	}
	return true
}

// noteAbove refuses data above the header. Sorting a sheet together with its header leaves data there.
func (t *reading) noteAbove(r *row) {
	label := "" // of a line such as "Exported by:"
	if key := t.indexes[0]; key > 0 && key <= len(r.cells) {
		label = strings.ToLower(clean(r.cells[key-1]))
	}
	first := strings.ToLower(clean(r.cells[0]))
	describesFormat := strings.HasPrefix(first, "sep=") || strings.HasPrefix(first, "#type ")
	switch {
	case addressIn(r.raw(0)) != "" && !strings.HasSuffix(label, ":") && !strings.HasSuffix(label, " by"):
		t.problems.Add(r.at, fault.Invalidf("the row looks like data, but stands above the header in row %d", t.row).
			WithHint("Move it under the header, or remove it."))
	case !describesFormat:
		t.above = append(t.above, r.at.Row)
	}
}

// repeatsHeader is true of the second header in two files that were joined.
func (r *row) repeatsHeader() bool {
	for column, i := range r.indexes {
		if i >= 0 && r.text(column) != r.titles[i] {
			return false
		}
	}
	return true
}

// spreadMerged gives a merged range's value to each of its columns.
// A range that covers two of the wanted columns is ambiguous.
func (r *row) spreadMerged() error {
	for _, columns := range r.merged {
		var covered []string
		for _, i := range slices.Concat(r.indexes, r.times) {
			if columns.has(i) {
				covered = append(covered, r.titles[i])
				r.cells = append(r.cells, make([]string, max(0, i+1-len(r.cells)))...)
				r.cells[i] = r.cells[columns.first]
			}
		}
		if len(covered) > 1 {
			return fault.Invalidf("one cell is merged across the columns %s", english.And(covered)).
				WithHint("Unmerge it, or remove the row if it is a heading.")
		}
	}
	return nil
}

// checkRivals refuses a table in which a second column could be the email, once a row shows that the two differ.
func (t *reading) checkRivals(r *row) error {
	for _, i := range t.rivals {
		if i >= len(r.cells) {
			continue
		}
		if other := addressIn(r.cells[i]); other != "" && rbac.KeyOf(other) != rbac.KeyOf(addressIn(r.raw(0))) {
			return fault.Invalidf("%s: two columns could be the email, %q and %q",
				r.at, t.titles[t.indexes[0]], t.titles[i]).WithHint(removeOne)
		}
	}
	return nil
}

func (t *reading) checkNothingHidden() error {
	if t.Hidden != "" {
		return nil
	}
	var hidden []string
	if len(t.hiddenRows) > 0 {
		hidden = append(hidden, rowList(t.hiddenRows))
	}
	for _, i := range slices.Concat(t.indexes, t.acrossColumns()) {
		if i >= 0 && i < len(t.filled) && t.filled[i] && t.source.hides(i) {
			hidden = append(hidden, fmt.Sprintf("column %s (%s)", columnName(i), t.title(i)))
		}
	}
	if len(hidden) == 0 {
		return nil
	}
	return fault.Invalidf("%s has data that is hidden or filtered out: %s", t.Name, strings.Join(hidden, "; ")).
		WithHint("Pass --hidden include to read it, or --hidden skip to leave it out.")
}

func (t *reading) warn(format string, args ...any) {
	t.warnings = append(t.warnings, t.Name+": "+fmt.Sprintf(format, args...))
}
