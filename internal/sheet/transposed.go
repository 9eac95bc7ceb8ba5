package sheet

import (
	"errors"
	"slices"
	"strings"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// A transposed table has a row for each permission, and a column for each subject, which is a role or a member. Readers
// see it as a long table: each cell is passed on as a row of its own.
type transposed struct {
	values            *permissionColumns
	subjectColumns    []int // the columns of roles or members, under the latest header
	allSubjectColumns []int // the columns of roles or members under any header, in order
}

// transposedCell is one cell of a transposed table, with the role or member that heads its column.
type transposedCell struct{ subject, value string }

// findPlainOrTransposedHeader finds the header of a table that may be transposed.
func findPlainOrTransposedHeader(table Table, sources []source, want layout) (*header, error) {
	h, err := findHeader(table, sources, want)
	lacksValues := err == nil && want.values != nil && slices.Max(h.indexes[want.values.permission:]) < 0
	if want.values == nil || !lacksValues && !errors.Is(err, errNoHeader) {
		return h, err
	}
	other, otherErr := findHeader(table, sources, transposedLayout(want))
	if errors.Is(otherErr, errNoHeader) {
		other, otherErr = findHeader(table, lists.Map(sources, withPermissionHeader), transposedLayout(want))
	}
	switch {
	case errors.Is(otherErr, errNoHeader), other != nil && slices.Max(other.indexes[want.values.value:]) >= 0:
		return h, err
	case otherErr != nil:
		return nil, otherErr
	}
	other.transposed = &transposed{values: want.values}
	other.readSubjectColumns(table, other.titles)
	if len(other.transposed.subjectColumns) == 0 {
		return h, err
	}
	return other, nil
}

// transposedLayout returns the layout of the transposed table, which must have a column of permissions. No header is
// read as the name of a permission, since a role may be called Export.
func transposedLayout(want layout) layout {
	want.columns, want.ownHeader = slices.Clone(want.columns), ""
	want.columns[0] = column{}
	want.columns[want.values.permission].need = required
	clear(want.columns[want.values.firstPermission:])
	return want
}

// withPermissionHeader puts the header "Permission" over a column of permissions whose header is empty, or is a word
// such as "Role".
func withPermissionHeader(s source) source {
	row, column := findPermissionHeaderCell(s)
	records := s.records
	s.records = func(yield func(record, error) bool) {
		for r, err := range records {
			if r.row == row && column < len(r.cells) {
				r.cells[column] = "Permission"
			}
			if !yield(r, err) {
				return
			}
		}
	}
	return s
}

// findPermissionHeaderCell returns the cell where the header "Permission" belongs. Its column holds the first
// permission that has values. Its row is the last row above that permission that has names and no values.
func findPermissionHeaderCell(s source) (row, column int) {
	seen := 0
	for r, err := range s.records {
		seen++
		if err != nil || seen > maxTitleRows {
			break
		}
		first := slices.IndexFunc(r.cells, func(cell string) bool { return !isEmpty(cell) })
		if first < 0 {
			continue
		}
		isPermission := parseLabel(clean(r.cells[first])).isKnown()
		switch hasMore := !isBlank(r.cells[first+1:]); {
		case isPermission && hasMore:
			return row, first
		// The row has values for a permission that was not understood.
		case slices.ContainsFunc(r.cells[first+1:], isValue):
		case !isPermission && (hasMore || row == 0 && first > 0):
			row = r.row
		}
	}
	return 0, 0
}

// isValue reports whether a cell is a value of some permission, and could not be the name of a role.
func isValue(cell string) bool {
	_, err := rbac.EverydaySetting(rbac.PermWorkspace.String(), clean(cell))
	isValue := err == nil || rbac.MeaningOf(clean(cell)) != rbac.UnknownWord
	return isValue && !strings.EqualFold(clean(cell), "readonly")
}

// readSubjectColumns finds the roles or members in a header row. A table that is too wide for a page has several header
// rows.
func (h *header) readSubjectColumns(table Table, cells []string) {
	h.titles, h.transposed.subjectColumns = lists.Map(cells, clean), nil
	for i, title := range h.titles {
		isTaken := slices.Contains(h.indexes, i) || slices.Contains(h.timeColumns, i)
		if title == "" || isTaken || isRemarkHeader(parseHeading(title).name) {
			continue
		}
		if !table.ignoresColumn(h.source, i, title) {
			h.transposed.subjectColumns = append(h.transposed.subjectColumns, i)
		}
	}
	all := slices.Concat(h.transposed.allSubjectColumns, h.transposed.subjectColumns)
	h.transposed.allSubjectColumns = slices.Compact(slices.Sorted(slices.Values(all)))
}

// subjectColumns lists the columns of roles or members. It returns nil if the table is not transposed.
func (h *header) subjectColumns() []int {
	if h.transposed == nil {
		return nil
	}
	return h.transposed.allSubjectColumns
}

// eachCell passes on each cell of a transposed table's row, unless the row is only the heading of a group.
func (t *tableReader) eachCell(r *row, want layout, each func(*row)) {
	cellAt := func(i int) string {
		for _, columns := range r.merged {
			if columns.has(i) && slices.Contains(t.transposed.subjectColumns, columns.first) {
				i = columns.first
			}
		}
		if i < len(r.cells) {
			return r.cells[i]
		}
		return ""
	}
	cells := lists.Map(t.transposed.subjectColumns, cellAt)
	label := r.text(t.transposed.values.permission)
	if !t.transposed.values.labels.read(label).isKnown() && isBlank(cells) {
		t.skipGroupHeading(r, label, want)
		return
	}
	for n, i := range t.transposed.subjectColumns {
		r.transposedCell = &transposedCell{t.titles[i], cells[n]}
		each(r)
	}
	r.transposedCell = nil
}

func (t *tableReader) skipGroupHeading(r *row, label string, want layout) {
	for p := range rbac.Permissions() {
		if strings.EqualFold(label, string(p.Group())) {
			return
		}
	}
	if want.checkGroup == nil || !t.problems.Add(r.at, want.checkGroup(strings.Join(r.cells, " "))) {
		t.groupRows = append(t.groupRows, r.at.Row)
	}
}
