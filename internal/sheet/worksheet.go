package sheet

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"permctl/internal/base/fault"
)

// errorCell stands for a cell that has no usable value. No text can hold it.
const errorCell = "\x00"

// merge is a range of merged cells, which shows the value of its first cell.
type merge struct {
	rows, columns span
	value         string
}

// sheet reads a worksheet's hidden columns and merged ranges. This takes a separate pass, because merged ranges are
// listed after the rows. An empty sheet has no records.
func (w *workbook) sheet(part string) (s source, _ error) {
	var merges []merge
	var hiddenColumns []span
	rows, inRow, hasData := 0, 0, false
	for n, err := range w.nodes(part) {
		switch n.opens {
		case "row":
			rows, inRow = rows+1, 0
		case "c":
			inRow++
		case "v", "is", "f":
			hasData = true
		case "col":
			if isHidden(n, "width") && len(hiddenColumns) < maxColumns {
				first, last := number(n.attribute("min"))-1, number(n.attribute("max"))-1
				hiddenColumns = append(hiddenColumns, span{first, last})
			}
		case "mergeCell":
			var m merge
			m, err = parseMerge(n.attribute("ref"))
			merges, w.merges = append(merges, m), w.merges+1
		}
		switch {
		case err != nil:
			return s, err
		case inRow > maxColumns:
			return s, pastLimit(w.name, maxColumns, "columns")
		case rows > maxRows:
			return s, pastLimit(w.name, maxRows, "rows")
		case w.merges > maxMerges:
			return s, pastLimit(w.name, maxMerges, "merged ranges")
		}
	}
	for _, columns := range hiddenColumns {
		for i := 0; i <= min(columns.last, maxColumns); i++ {
			if i == len(s.hiddenColumns) {
				s.hiddenColumns = append(s.hiddenColumns, false)
			}
			s.hiddenColumns[i] = s.hiddenColumns[i] || columns.has(i)
		}
	}
	if hasData {
		slices.SortFunc(merges, func(a, b merge) int { return cmp.Compare(a.rows.first, b.rows.first) })
		s.records = w.records(part, merges)
	}
	return s, nil
}

// isHidden reports whether a row or column is hidden, or was resized to zero.
func isHidden(n node, size string) bool {
	extent, err := strconv.ParseFloat(n.attribute(size), 64)
	return n.attribute("hidden") == "1" || n.attribute("hidden") == "true" || err == nil && extent == 0
}

func number(text string) int {
	n, _ := strconv.Atoi(text) // 0 stands for a number that is left out
	return n
}

func parseMerge(reference string) (merge, error) {
	from, to, _ := strings.Cut(strings.ReplaceAll(reference, "$", ""), ":")
	to = cmp.Or(to, from)
	rowOf := func(cell string) int {
		return number(strings.TrimLeft(strings.ToUpper(cell), "ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
	}
	m := merge{rows: span{rowOf(from), rowOf(to)}, columns: span{columnIndex(from), columnIndex(to)}}
	rowsFit := m.rows.first >= 1 && m.rows.first <= m.rows.last
	columnsFit := m.columns.first >= 0 && m.columns.first <= m.columns.last && m.columns.last < maxColumns
	if !rowsFit || !columnsFit {
		return m, fmt.Errorf("there is no range %q to merge", fault.Clip(reference))
	}
	return m, nil
}

// records yields the rows that have a value of their own. The merges are in the order of their first rows.
func (w *workbook) records(part string, merges []merge) iter.Seq2[record, error] {
	return func(yield func(record, error) bool) {
		var r record
		var c cell
		m := merger{waiting: merges}
		for n, err := range w.nodes(part) {
			switch {
			case n.opens == "row":
				r = record{row: max(number(n.attribute("r")), r.row+1), cells: r.cells[:0], hidden: isHidden(n, "ht")}
				c.column = -1
			case n.opens == "c":
				c = cell{column: max(columnIndex(n.attribute("r")), c.column+1), kind: n.attribute("t")}
				c.style = number(n.attribute("s"))
			case n.closes == "c":
				err = r.set(c.column, c.text(w))
			case n.closes == "row" && len(r.cells) > 0:
				err = m.apply(&r)
				if err == nil && !yield(r, nil) {
					return
				}
			default:
				c.addNode(n)
			}
			if err != nil {
				yield(r, fault.Invalidf("the workbook is damaged: %v", err))
				return
			}
		}
	}
}

// set stores a cell. It does not lengthen the row for an empty cell.
func (r *record) set(column int, text string) error {
	switch {
	case column < 0 || column >= maxColumns:
		return fmt.Errorf("there is no column %d", column+1)
	case column < len(r.cells):
		r.cells[column] = text
	case text != "":
		r.cells = append(append(r.cells, make([]string, column-len(r.cells))...), text)
	}
	return nil
}

// merger gives each row the values of the merged ranges that it lies in.
type merger struct{ waiting, open []merge }

func (m *merger) apply(r *record) error {
	for ; len(m.waiting) > 0 && m.waiting[0].rows.first <= r.row; m.waiting = m.waiting[1:] {
		next := m.waiting[0]
		if next.rows.first == r.row && next.columns.first < len(r.cells) {
			next.value = r.cells[next.columns.first]
		}
		m.open = append(m.open, next)
	}
	m.open = slices.DeleteFunc(m.open, func(open merge) bool { return open.rows.last < r.row })
	covered := 0
	for _, open := range m.open {
		covered += open.columns.last - open.columns.first + 1
		if covered > maxColumns {
			return fmt.Errorf("merged ranges overlap in row %d", r.row)
		}
		// Some programs keep values under a range, which nobody sees.
		clear(r.cells[min(open.columns.first, len(r.cells)):min(open.columns.last+1, len(r.cells))])
		if err := r.set(open.columns.first, open.value); err != nil {
			return err
		}
		if open.columns.last > open.columns.first && open.value != "" {
			r.merged = append(r.merged, open.columns)
		}
	}
	return nil
}

// cell is a cell being read.
type cell struct {
	column, style int
	kind          string
	inline        richText

	value                         []byte
	inValue, hasValue, hasFormula bool
}

func (c *cell) addNode(n node) {
	switch {
	case n.opens == "v", n.closes == "v":
		c.inValue, c.hasValue = n.opens != "", true
	case n.opens == "f":
		c.hasFormula = true
	case c.inValue:
		c.value = append(c.value, n.text...)
	default:
		c.inline.addNode(n)
	}
}

func (c *cell) text(w *workbook) string {
	value := string(c.value)
	switch {
	case c.kind == "e", c.hasFormula && (!c.hasValue || value == "" && c.kind != "str"):
		return errorCell
	case value == "":
		return c.inline.String()
	case c.kind == "b":
		return strconv.FormatBool(value == "1" || value == "true")
	case c.kind == "d": // a date cell has no zone, and is a whole day if it has no time of day
		withoutFraction, _, _ := strings.Cut(strings.TrimSuffix(value, "Z"), ".")
		return strings.TrimSuffix(withoutFraction, "T00:00:00")
	case c.kind == "" || c.kind == "n":
		return w.numbers.text(value, c.style, c.column)
	case c.kind != "s":
		return unescape(value)
	}
	if i, err := strconv.Atoi(strings.TrimSpace(value)); err == nil && i >= 0 && i < len(w.shared) {
		return w.shared[i]
	}
	return errorCell
}

// columnIndex gives 0 for "A7" and 27 for "AB7", and -1 for a cell that does not say where it is.
func columnIndex(reference string) int {
	n := 0
	for _, r := range strings.ToUpper(reference) {
		if r < 'A' || r > 'Z' || n > maxColumns {
			break
		}
		n = n*26 + int(r-'A') + 1
	}
	return n - 1
}

// columnName gives "A" for 0 and "AB" for 27.
func columnName(index int) string {
	if index < 0 {
		return ""
	}
	return columnName(index/26-1) + string(rune('A'+index%26))
}
