package sheet

import (
	"slices"
	"strings"

	"permctl/internal/base/csvcell"
	"permctl/internal/base/english"
	"permctl/internal/base/fault"
)

// row is a row under the header. Its methods take the index of a column in the layout.
type row struct {
	record
	*header
	at             fault.Position
	transposedCell *transposedCell // the cell that is being read, in a transposed table
}

// raw returns a cell as it stands in the file.
func (r *row) raw(column int) string {
	switch i := r.indexes[column]; {
	case r.transposedCell != nil && column == 0:
		return r.transposedCell.subject
	case r.transposedCell != nil && column == r.transposed.values.value:
		return r.transposedCell.value
	case i >= 0 && i < len(r.cells):
		return r.cells[i]
	}
	return ""
}

// text returns a cell without stray spaces.
func (r *row) text(column int) string { return clean(r.raw(column)) }

// textAt is like text, for a column of the source.
func (r *row) textAt(i int) string {
	if i < len(r.cells) {
		return clean(r.cells[i])
	}
	return ""
}

// timeTitle returns the header of the first column in which the row has a start or an end, or "".
func (r *row) timeTitle() string {
	for _, i := range r.timeColumns {
		if !isNoTime(r.textAt(i)) {
			return r.titles[i]
		}
	}
	return ""
}

// checkNoStartOrEnd refuses a row with a start or an end date, because an import would make its value permanent.
func (r *row) checkNoStartOrEnd() error {
	if title := r.timeTitle(); title != "" {
		return fault.Invalidf("the row has an until or a from, under %q, and an import would make the value last",
			title).
			WithHint("Give it by a command with --until or --starting, or pass the column over with --ignore-column.")
	}
	return nil
}

// exactText is like text, but keeps the spaces in a cell that permctl itself quoted.
func (r *row) exactText(column int) string {
	if i := r.indexes[column]; r.writtenByPermctl && i >= 0 && i < len(r.quoted) && r.quoted[i] {
		return csvcell.Decode(r.cells[i])
	}
	return r.text(column)
}

// repeatsHeader reports whether the row repeats the header, as happens where two files were joined.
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
		for _, i := range slices.Concat(r.indexes, r.timeColumns) {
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

// isFence reports whether a row is a line such as ```csv, which comes with a table that is copied from a chat.
func (r *row) isFence() bool {
	first := slices.IndexFunc(r.cells, func(cell string) bool { return !isEmpty(cell) })
	if first < 0 || !isBlank(r.cells[first+1:]) {
		return false
	}
	language, isFence := strings.CutPrefix(strings.TrimSpace(r.cells[first]), "```")
	return isFence && slices.Contains([]string{"", "csv", "tsv", "text", "txt"}, language)
}
