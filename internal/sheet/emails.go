package sheet

import (
	"slices"
	"strings"

	"permctl/internal/csvcell"
	"permctl/internal/edit"
	"permctl/internal/rbac"
)

// bareList reads a file that holds nothing but addresses, with any separators between them. It returns nil for any other file.
func bareList(table Table) (rows []edit.ImportRow, _ error) {
	sources, err := sourcesOf(table.File)
	if err != nil || len(sources) == 0 || len(sources) > 1 && sources[0].sheet != "" {
		return nil, err
	}
	s := sources[0]
	for r, err := range s.records {
		if err != nil || (r.hidden || s.hidden || slices.Contains(s.hiddenColumns, true)) && table.Hidden != IncludeHidden {
			return nil, nil //nolint:nilerr // reading it as a table says what is wrong
		}
		for _, entry := range strings.FieldsFunc(strings.Join(r.cells, "\n"), func(c rune) bool { return strings.ContainsRune(";\t\n", c) }) {
			entries := []string{entry}
			if !strings.Contains(entry, "<") {
				entries = strings.FieldsFunc(entry, func(c rune) bool { return c == ',' || csvcell.IsSpace(c) })
			}
			for _, entry := range entries {
				email, name := address(clean(entry))
				if !strings.Contains(email, "@") || strings.Contains(name, "@") {
					return nil, nil
				}
				rows = append(rows, edit.ImportRow{Row: r.row, Email: rbac.Email(email), Name: name})
			}
		}
		if len(rows) > MaxMembers {
			return nil, pastLimit(table.Name, MaxMembers, "members")
		}
	}
	return rows, nil
}
