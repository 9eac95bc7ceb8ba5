package sheet

import (
	"cmp"
	"slices"
	"strings"

	"permctl/internal/english"
	"permctl/internal/fault"
	"permctl/internal/rbac"
)

// A table of permissions is long, with a row for each value, or wide, with a column for each
// permission. Its layout has the command's own columns, and then these.
type permissionColumns struct{ permission, value, first int }

func addPermissionColumns(want *layout) permissionColumns {
	n := len(want.columns)
	want.columns = append(want.columns,
		column{names: []string{"permission", "permissionname"}, need: optional},
		column{names: []string{"value"}, loosely: []string{"levels"}, need: optional})
	for p := range rbac.Permissions() {
		want.columns = append(want.columns, column{names: headingsOf(p), need: exact})
	}
	return permissionColumns{n, n + 1, n + 2}
}

// headingsOf lists what a permission's column may be called: its name, key or title, or as in Xano's grid.
func headingsOf(p rbac.Permission) []string {
	name, title := letters(p.String()), letters(strings.ToLower(p.Title()))
	names := []string{name, title, letters(p.Key()), "workspace" + name, "workspace" + title, "instance" + name, "instance" + title}
	if p == rbac.PermAPI {
		names = append(names, "workspaceapigroups", "apigroups")
	}
	return names
}

func (c permissionColumns) isLong(h *header) bool {
	return h.indexes[c.permission] >= 0 || h.indexes[c.value] >= 0
}

// settings reads a row's values. An empty cell is Unmodified.
func (c permissionColumns) settings(r *row, problems *fault.Problems) (settings []rbac.Setting) {
	add := func(permission, value string) {
		if value == "" {
			value = "unmodified"
		}
		if s, err := parseCell(permission, value); !problems.Add(r.at, err) && s.Op != rbac.Unmodified {
			settings = append(settings, s)
		}
	}
	if !c.isLong(r.header) {
		for p := range rbac.Permissions() {
			add(p.String(), r.text(c.first+int(p)))
		}
	} else if permission := r.text(c.permission); permission != "" {
		add(permissionSpelling(permission), r.text(c.value))
	} else if r.text(c.value) != "" {
		problems.Add(r.at, fault.Invalidf("the row has a value, and no permission"))
	}
	return settings
}

// permissionSpelling gives the name of the permission that a cell calls by one of its headings, or else the cell.
func permissionSpelling(cell string) string {
	if _, known := rbac.FindPermission(cell); known {
		return cell
	}
	for p := range rbac.Permissions() {
		if slices.Contains(headingsOf(p), letters(strings.ToLower(cell))) {
			return p.String()
		}
	}
	return cell
}

// parseCell also reads "Inherit Full", where Xano says what the value is that is inherited.
func parseCell(permission, value string) (rbac.Setting, error) {
	if word, inherited, _ := strings.Cut(value, " "); strings.EqualFold(word, rbac.InheritWord) && inherited != "" {
		if _, err := rbac.NewSetting(permission, rbac.Assign, strings.Trim(inherited, "()")); err == nil {
			value = word
		}
	}
	return rbac.NewSetting(permission, rbac.Assign, value)
}

// check refuses a table that is neither long nor wide, and a wide one with a column that was not understood: it may hold a restriction.
func (c permissionColumns) check(t *reading) error {
	at := fault.Position{File: t.Name, Row: t.row}
	wide := slices.IndexFunc(t.indexes[c.first:], func(i int) bool { return i >= 0 })
	switch {
	case c.isLong(t.header) && wide >= 0:
		return fault.Invalidf("%s: the table has a row for each permission, and also the column %q", at, t.titles[t.indexes[c.first+wide]]).
			WithHint("Keep to one form, or pass --ignore-column.")
	case c.isLong(t.header) && min(t.indexes[c.permission], t.indexes[c.value]) < 0:
		return fault.Invalidf("%s: the table has only one of the columns permission and value", at).WithHint("Give it both, or a column for each permission.")
	case c.isLong(t.header):
		return nil
	}
	var problems fault.Problems
	for _, i := range t.unusedColumns() {
		if title := t.title(i); !t.passesOver(t.source, i, title) {
			problems.Add(at, unknownColumn(cmp.Or(title, columnName(i))))
		}
	}
	if wide < 0 && len(problems) == 0 {
		return fault.Invalidf("%s: no column is a permission", at).WithHint("Give it the columns permission and value, or a column for each permission.")
	}
	return problems.Err()
}

func unknownColumn(title string) error {
	err := fault.Invalidf("the column %q is not a permission", fault.Clip(title))
	var near []string
	for p := range rbac.Permissions() {
		if len(fault.Near(letters(strings.ToLower(title)), headingsOf(p))) > 0 {
			near = append(near, p.String())
		}
	}
	if len(near) > 0 && len(near) <= 3 {
		return err.WithHint("Did you mean %s? If not, pass it over with --ignore-column.", english.Or(near))
	}
	return err.WithHint("Rename it, or pass it over with --ignore-column.")
}
