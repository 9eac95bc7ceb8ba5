package sheet

import (
	"errors"
	"slices"
	"strings"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// A turned table has a row for each permission, and a column for each role or member.
// Readers see it as a long table: each cell is passed on as a row of its own.
type turned struct {
	values *permissionColumns
	across []int // the columns of roles or members, under the latest header
	widest []int // and under any header, in order
}

// crossing is one cell of a turned table, and the header over it.
type crossing struct{ subject, value string }

// findEitherWay finds the header of a table that may be turned.
func findEitherWay(table Table, sources []source, want layout) (*header, error) {
	h, err := findHeader(table, sources, want)
	lacksValues := err == nil && want.values != nil && slices.Max(h.indexes[want.values.permission:]) < 0
	if want.values == nil || !lacksValues && !errors.Is(err, errNoHeader) {
		return h, err
	}
	other, otherErr := findHeader(table, sources, turnedLayout(want))
	if errors.Is(otherErr, errNoHeader) {
		other, otherErr = findHeader(table, lists.Map(sources, withCorner), turnedLayout(want))
	}
	switch {
	case errors.Is(otherErr, errNoHeader), other != nil && slices.Max(other.indexes[want.values.value:]) >= 0:
		return h, err
	case otherErr != nil:
		return nil, otherErr
	}
	other.turned = &turned{values: want.values}
	other.turn(table, other.titles)
	if len(other.turned.across) == 0 {
		return h, err
	}
	return other, nil
}

// turnedLayout needs a column of permissions. No other header is a permission, since a role may be called Export.
func turnedLayout(want layout) layout {
	want.columns, want.ownHeader = slices.Clone(want.columns), ""
	want.columns[0] = column{}
	want.columns[want.values.permission].need = required
	clear(want.columns[want.values.first:])
	return want
}

// withCorner puts the header "Permission" over a column of permissions that has no header, or has one such as "Role".
func withCorner(s source) source {
	row, column := findCorner(s)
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

// findCorner returns where the header of the permissions belongs. The column is that of the first
// permission that has values. The row is the last before that permission to have names and no values.
func findCorner(s source) (row, column int) {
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
		_, isPermission := rbac.FindPermission(permissionSpelling(clean(r.cells[first])))
		switch hasMore := !isBlank(r.cells[first+1:]); {
		case isPermission && hasMore:
			return row, first
		case slices.ContainsFunc(r.cells[first+1:], isValue): // of a permission that was not understood
		case !isPermission && (hasMore || row == 0 && first > 0):
			row = r.row
		}
	}
	return 0, 0
}

// isValue reports whether a cell is a value of some permission, and could not be the name of a role.
func isValue(cell string) bool {
	_, err := parseCell(rbac.PermWorkspace.String(), clean(cell))
	return (err == nil || meaningOf(clean(cell)) != unknownWord) && !strings.EqualFold(clean(cell), "readonly")
}

// turn takes the roles or members from a header row. A table that is too wide for a page has several header rows.
func (h *header) turn(table Table, cells []string) {
	h.titles, h.turned.across = lists.Map(cells, clean), nil
	for i, title := range h.titles {
		isTaken := slices.Contains(h.indexes, i) || slices.Contains(h.times, i)
		if title == "" || isTaken || isRemarkHeader(parseHeading(title).name) {
			continue
		}
		if !table.passesOver(h.source, i, title) {
			h.turned.across = append(h.turned.across, i)
		}
	}
	h.turned.widest = slices.Compact(slices.Sorted(slices.Values(slices.Concat(h.turned.widest, h.turned.across))))
}

// acrossColumns lists the columns of roles or members. A table that is not turned has none.
func (h *header) acrossColumns() []int {
	if h.turned == nil {
		return nil
	}
	return h.turned.widest
}

// eachCell passes on each cell of a turned table's row, unless the row only heads a group.
func (t *reading) eachCell(r *row, want layout, each func(*row)) {
	cellAt := func(i int) string {
		for _, columns := range r.merged {
			if columns.has(i) && slices.Contains(t.turned.across, columns.first) {
				i = columns.first
			}
		}
		if i < len(r.cells) {
			return r.cells[i]
		}
		return ""
	}
	cells := lists.Map(t.turned.across, cellAt)
	label := r.text(t.turned.values.permission)
	if _, known := rbac.FindPermission(t.turned.values.spelling(label)); !known && isBlank(cells) {
		t.passOverHeading(r, label, want)
		return
	}
	for n, i := range t.turned.across {
		r.crossing = &crossing{t.titles[i], cells[n]}
		each(r)
	}
	r.crossing = nil
}

func (t *reading) passOverHeading(r *row, label string, want layout) {
	for p := range rbac.Permissions() {
		if strings.EqualFold(label, string(p.Group())) {
			return
		}
	}
	if want.checkGroup == nil || !t.problems.Add(r.at, want.checkGroup(strings.Join(r.cells, " "))) {
		t.groupRows = append(t.groupRows, r.at.Row)
	}
}
