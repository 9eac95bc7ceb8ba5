package sheet

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
)

// title returns the header of a column of the source, which may have none.
func (t *tableReader) title(column int) string {
	if column < len(t.titles) {
		return t.titles[column]
	}
	return ""
}

func (t *tableReader) isUsed(column int) bool {
	_, isAcross := slices.BinarySearch(t.subjectColumns(), column)
	return isAcross || slices.Contains(t.indexes, column) || slices.Contains(t.timeColumns, column)
}

// isFilled reports whether any row has a value in a column of the source.
func (t *tableReader) isFilled(column int) bool {
	return column >= 0 && column < len(t.filled) && t.filled[column]
}

// unusedColumns lists the columns that have a header or a value, and are not wanted.
func (t *tableReader) unusedColumns() (columns []int) {
	for i := range max(len(t.titles), len(t.filled)) {
		if !t.isUsed(i) && (t.title(i) != "" || t.isFilled(i)) {
			columns = append(columns, i)
		}
	}
	return columns
}

func (t *tableReader) warnOfUnusedData(sources []source, want layout) {
	var columns, sheets []string
	for _, i := range t.unusedColumns() {
		if want.values != nil && isUnmodelledPermission(t.title(i)) { // which has a warning of its own
			continue
		}
		columns = append(columns, cmp.Or(fault.Clip(t.title(i)), columnName(i)+" (no header)"))
	}
	for _, other := range sources {
		if other.sheet != t.source.sheet {
			sheets = append(sheets, fmt.Sprintf("%q", other.sheet))
		}
	}
	if len(t.filled) == 0 {
		t.warn("there is no row to read under the header")
	}
	if len(columns) > 0 {
		subject := english.Plural(len(columns), "this column was", "these columns were")
		t.warn("%s not used: %s", subject, english.And(columns))
	}
	if len(t.rowsAboveHeader) > 0 {
		t.warn("%s, above the header, %s not used",
			rowList(t.rowsAboveHeader), english.Plural(len(t.rowsAboveHeader), "was", "were"))
	}
	if len(t.groupRows) > 0 {
		t.warn("%s, with no value, %s not used", rowList(t.groupRows), english.Plural(len(t.groupRows), "was", "were"))
	}
	if len(t.hiddenRows) > 0 {
		t.warn("hidden %s %s skipped", rowList(t.hiddenRows), english.Plural(len(t.hiddenRows), "was", "were"))
	}
	if len(sheets) > 0 {
		t.warn("only the sheet %q was read, and not %s", t.source.sheet, english.And(sheets))
	}
}

// rowList gives "row 3" or "rows 3, 5 to 9 and 12".
func rowList(rows []int) string {
	var runs []string
	for rest := rows; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n] == rest[0]+n {
			n++
		}
		if n > 2 {
			runs, rest = append(runs, fmt.Sprintf("%d to %d", rest[0], rest[n-1])), rest[n:]
		} else {
			runs, rest = append(runs, fmt.Sprint(rest[0])), rest[1:]
		}
	}
	return english.Plural(len(rows), "row ", "rows ") + english.And(runs)
}
