package sheet

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// layout describes the table that a command expects. The first column says whom or what a row is about.
type layout struct {
	columns []column
	maxRows int
	example string // a header row to show in error messages

	// meanings lists the usual meanings for --column. It is empty if the command has no such flag.
	meanings []string

	// values is set for a table of permissions, which may be transposed.
	values *permissionColumns
	// endsInNotes is set where a note such as "until May" is about the row's value.
	endsInNotes bool
	// checkGroup, if set, may refuse the text of a row that heads a group in a transposed table.
	checkGroup func(text string) error

	// isTime, if set, picks the columns that say when access starts or ends.
	isTime func(name string) bool

	// ownHeader is the start of the header that permctl writes when it exports the same kind of table.
	ownHeader string

	// heading, if set, sees each row first, including the rows above the header.
	// It returns true for a row that is not data, and that it has dealt with.
	heading func(*row) bool
}

// tableReader holds the state of reading a table.
type tableReader struct {
	Table
	*header

	problems fault.Problems
	warnings []string

	rowsAboveHeader, hiddenRows, groupRows []int  // row numbers; empty rows are left out
	filled                                 []bool // for each column, whether any row has a value in it
}

// read calls each for every row under the header that is not empty. It fails only if the table cannot be read at all.
// An error in a single row is added to the returned reader's problems.
func read(table Table, want layout, each func(*row)) (*tableReader, error) {
	sources, err := sourcesOf(table.File)
	if err = cmp.Or(table.checkMeanings(want), err); err != nil {
		return nil, err
	}
	t := &tableReader{Table: table}
	if t.header, err = findPlainOrTransposedHeader(table, sources, want); err != nil {
		return nil, err
	}
	if t.source.numbers != nil {
		t.source.numbers.byValue = func(column int) bool { return t.readsByValue(column, want) }
	}
	if t.isPastRowLimit(want) {
		return nil, pastLimit(table.Name, want.maxRows, "rows")
	}
	r := &row{header: t.header, at: fault.Position{File: table.Name}}
	rows, cells := 0, 0
	for r.record, err = range t.source.records {
		r.at.Row = r.record.row
		if fault.Is(err, fault.TooLarge) {
			return nil, err
		}
		if slices.ContainsFunc(r.cells, func(cell string) bool { return len(cell) > maxToken }) {
			return nil, pastLimit(r.at.String()+",", maxToken, "bytes in one cell")
		}
		isUnreadable := r.at.Row > t.row && t.problems.Add(r.at, err)
		if r.at.Row == t.row || isUnreadable || isBlank(r.cells) || r.isFence() {
			continue
		}
		rows += max(1, len(t.subjectColumns()))
		if rows > want.maxRows {
			return nil, pastLimit(table.Name, want.maxRows, "rows")
		}
		cells += len(r.cells)
		if cells > maxCells {
			return nil, pastLimit(table.Name, maxCells, "cells")
		}
		if want.heading != nil && want.heading(r) || !t.acceptRow(r) {
			continue
		}
		if err := t.checkOtherEmailColumns(r); err != nil {
			return nil, want.offerFlags(err)
		}
		if want.values != nil {
			t.problems.Add(r.at, t.checkUnrestricted(r, want))
		}
		if t.transposed != nil {
			t.eachCell(r, want, each)
		} else {
			each(r)
		}
	}
	t.warnOfUnusedData(sources, want)
	return t, cmp.Or(t.checkRenamesWereUsed(want), want.offerFlags(t.checkNotes(want)), t.checkNothingHidden())
}

// readsByValue reports whether a workbook's numbers in a column count by their value, and not by how they are shown.
// For example, a date that is shown as Mar-27 still has its day.
func (t *tableReader) readsByValue(column int, want layout) bool {
	if n := slices.Index(t.indexes, column); n >= 0 {
		return want.columns[n].isNumeric
	}
	return !slices.Contains(t.subjectColumns(), column)
}

// checkNotes warns about how a header such as "Role (Xano)" was read. It refuses a header that is plainly about
// something else, such as "Email (manager)".
func (t *tableReader) checkNotes(want layout) error {
	unrelatedNote := regexp.MustCompile(
		`\b(manager|supervisor|boss|approver|sponsor|company|old|previous|former|before|requested|proposed)`)
	for n, i := range t.indexes {
		switch c := want.columns[n]; {
		case i < 0 || t.headings[i].brackets == noBrackets || c.need == firstMatchWins:
		case unrelatedNote.MatchString(t.headings[i].bracketText):
			at := fault.Position{File: t.Name, Row: t.row}
			return fault.Invalidf("%s: %q may not be the %s that is meant", at, t.titles[i], c.names[0]).
				WithHint("Call the right column %s, and remove or rename any other.", c.names[0])
		default:
			t.warn("%q was read as the %s", t.titles[i], c.names[0])
		}
	}
	return nil
}

// acceptRow reports whether a row is data to pass on. It notes any other row, for a warning or a problem.
func (t *tableReader) acceptRow(r *row) bool {
	if r.at.Row < t.row {
		t.noteRowAboveHeader(r)
		return false
	}
	if t.problems.Add(r.at, r.spreadMerged()) {
		return false
	}
	if r.repeatsHeader() {
		if t.transposed != nil {
			t.readSubjectColumns(t.Table, r.cells)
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

// noteRowAboveHeader refuses data above the header. Sorting a sheet together with its header leaves data there.
func (t *tableReader) noteRowAboveHeader(r *row) {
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
		t.rowsAboveHeader = append(t.rowsAboveHeader, r.at.Row)
	}
}

// checkOtherEmailColumns refuses a table in which a second column could be the email, once a row shows that the two
// columns differ.
func (t *tableReader) checkOtherEmailColumns(r *row) error {
	for _, i := range t.otherEmailColumns {
		if i >= len(r.cells) {
			continue
		}
		if other := addressIn(r.cells[i]); other != "" && rbac.KeyOf(other) != rbac.KeyOf(addressIn(r.raw(0))) {
			return fault.Invalidf("%s: two columns could be the email, %q and %q",
				r.at, t.titles[t.indexes[0]], t.titles[i]).WithHint(removeOneColumnHint)
		}
	}
	return nil
}

func (t *tableReader) checkNothingHidden() error {
	if t.Hidden != "" {
		return nil
	}
	var hidden []string
	if len(t.hiddenRows) > 0 {
		hidden = append(hidden, rowList(t.hiddenRows))
	}
	for _, i := range slices.Concat(t.indexes, t.timeColumns, t.subjectColumns()) {
		if t.isFilled(i) && t.source.hides(i) {
			hidden = append(hidden, fmt.Sprintf("column %s (%s)", columnName(i), t.title(i)))
		}
	}
	if len(hidden) == 0 {
		return nil
	}
	return fault.Invalidf("%s has data that is hidden or filtered out: %s", t.Name, strings.Join(hidden, "; ")).
		WithHint("Pass --hidden include to read it, or --hidden skip to leave it out.")
}

func (t *tableReader) warn(format string, args ...any) {
	t.warnings = append(t.warnings, t.Name+": "+fmt.Sprintf(format, args...))
}
