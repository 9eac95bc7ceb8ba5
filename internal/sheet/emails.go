package sheet

import (
	"regexp"
	"slices"
	"strings"

	"permctl/internal/base/csvcell"
	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// readEmailList reads a file as nothing but addresses, with any separators between them and perhaps a bullet
// or a number before each. It also returns the lines that are anything else.
// If it finds no address, the file is not a list.
func readEmailList(table Table) (rows []edit.ImportRow, bad fault.Problems, _ error) {
	sources, err := sourcesOf(table.File)
	if err != nil || len(sources) == 0 || len(sources) > 1 && sources[0].sheet != "" {
		return nil, nil, err
	}
	s, bullet := sources[0], regexp.MustCompile(`^\s*(\(?\d+[.)]|[-*+–•·◦▪‣])\s+`)
	for r, err := range s.records {
		hidden := r.hidden || s.hidden || slices.Contains(s.hiddenColumns, true)
		if err != nil || hidden && table.Hidden != IncludeHidden {
			return nil, nil, nil //nolint:nilerr // reading it as a table says what is wrong
		}
		found, ok := parseEmailLine(bullet.ReplaceAllString(joinCellsAsLines(r.cells), ""), r.row)
		rows = append(rows, found...)
		if !ok {
			err := fault.Invalidf("%q is not an email, or a list of them", fault.Clip(strings.Join(r.cells, ",")))
			bad.Add(fault.Position{File: table.Name, Row: r.row}, err.WithHint("Correct the line, or remove it."))
		}
		if len(bad) > maxTitleRows+len(rows) {
			return nil, nil, nil
		}
		if len(rows) > MaxMembers {
			return nil, nil, pastLimit(table.Name, MaxMembers, "members")
		}
	}
	return rows, bad, nil
}

// joinCellsAsLines puts each cell on its own line, but rejoins a name that was split at its comma, as in Outlook's
// "Doe, Jo <jo@example.com>".
func joinCellsAsLines(cells []string) string {
	var text strings.Builder
	for i, cell := range cells {
		if i > 0 {
			before := cells[i-1][strings.LastIndexAny(cells[i-1], ";\t")+1:]
			name, _, named := strings.Cut(cell, "<")
			if named && strings.IndexFunc(name, csvcell.IsSpace) == 0 && !isEmpty(before) && !hasAtSign(before+name) {
				text.WriteByte(',')
			} else {
				text.WriteByte('\n')
			}
		}
		text.WriteString(cell)
	}
	return text.String()
}

// parseEmailLine reads one line of a list.
func parseEmailLine(line string, row int) (rows []edit.ImportRow, ok bool) {
	for _, entry := range strings.FieldsFunc(line, func(c rune) bool { return strings.ContainsRune(";\t\n", c) }) {
		entries := []string{entry}
		if !strings.Contains(entry, "<") {
			entries = strings.FieldsFunc(entry, func(c rune) bool { return c == ',' || csvcell.IsSpace(c) })
		}
		for _, entry := range entries {
			email, name := splitAddress(clean(entry))
			if !hasAtSign(email) || hasAtSign(name) {
				return nil, false
			}
			rows = append(rows, edit.ImportRow{Row: row, Email: rbac.Email(email), Name: name})
		}
	}
	return rows, true
}

// withoutGuests leaves out the sign-in names that Entra ID makes up for guests,
// which look like emails and reach nobody.
func withoutGuests(file string, rows []edit.ImportRow) (_ []edit.ImportRow, warnings []string) {
	var guests []int
	rows = slices.DeleteFunc(rows, func(r edit.ImportRow) bool {
		isGuest := strings.Contains(strings.ToUpper(string(r.Email)), "#EXT#")
		if isGuest {
			guests = append(guests, r.Row)
		}
		return isGuest
	})
	if len(guests) > 0 {
		warnings = []string{file + ": guests were left out, since a name with #EXT# is no email: " + rowList(guests)}
	}
	return rows, warnings
}
