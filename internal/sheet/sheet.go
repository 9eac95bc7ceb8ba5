// Package sheet reads tables as people save them: CSV in any usual dialect, and .xlsx workbooks.
package sheet

import (
	"bytes"
	"iter"
	"slices"
	"strings"
	"unicode"

	"permctl/internal/english"
	"permctl/internal/fault"
	"permctl/internal/input"
)

// record is a row as it stands in a file. Its cells are good until the next record.
type record struct {
	row   int
	cells []string
}

// source is one way to see a file as records: a sheet of a workbook, or a text split at some separator.
type source struct {
	sheet   string // "" for a text
	records iter.Seq2[record, error]
}

// read calls each for every row under the header that is not empty, with a cell
// for each of the columns. The problems are the rows that could not be passed on.
func read(file input.File, columns []column, each func(at fault.Position, cells []string)) (fault.Problems, error) {
	sources, err := sourcesOf(file)
	if err != nil {
		return nil, err
	}
	h, err := findHeader(file.Name, sources, columns)
	if err != nil {
		return nil, err
	}
	var problems fault.Problems
	cells := make([]string, len(columns))
	for r, err := range h.source.records {
		at := fault.Position{File: file.Name, Row: r.row}
		if r.row <= h.row || problems.Add(at, err) || isBlank(r.cells) {
			continue
		}
		for i, index := range h.indexes {
			if cells[i] = ""; index >= 0 && index < len(r.cells) {
				cells[i] = clean(r.cells[index])
			}
		}
		switch {
		case slices.Equal(cells, h.titles): // again, as in two files joined
		case h.source.sheet == "" && len(r.cells) > h.width && !isBlank(r.cells[h.width:]):
			problems.Add(at, fault.Invalidf("the row has more cells than the header").WithHint("Put quotes around a cell that holds the separator."))
		case slices.Contains(cells, errorCell):
			problems.Add(at, fault.Invalidf("a cell holds an error, or a formula that was never worked out"))
		default:
			each(at, cells)
		}
	}
	return problems, nil
}

func sourcesOf(file input.File) ([]source, error) {
	switch {
	case bytes.HasPrefix(file.Data, []byte("PK\x03\x04")):
		return workbookSources(file)
	case bytes.HasPrefix(file.Data, []byte("\xd0\xcf\x11\xe0")):
		return nil, fault.Invalidf("%s is an old .xls workbook, or has a password", file.Name).WithHint(saveAs)
	}
	text, err := file.Text()
	return textSources(text), err
}

const saveAs = "Save it as .xlsx or CSV."

func isBlank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return strings.TrimFunc(cell, isSpace) != "" })
}

// isSpace takes in the invisible characters that come along with text from the web.
func isSpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' || r == '\u2060'
}

// clean drops stray spaces, and the guards that keep a spreadsheet from changing a cell.
func clean(cell string) string {
	for i := range len(cell) {
		if c := cell[i]; c > '~' || c < ' ' || c == ' ' && (i == 0 || i == len(cell)-1 || cell[i+1] == ' ') {
			cell = strings.TrimFunc(strings.Join(strings.FieldsFunc(cell, isSpace), " "), isDirectionMark)
			break
		}
	}
	switch {
	case len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`):
		return cell[2 : len(cell)-1]
	case len(cell) > 1 && cell[0] == '\'' && strings.IndexByte("=+-@", cell[1]) >= 0:
		return cell[1:]
	}
	return cell
}

func isDirectionMark(r rune) bool { return unicode.Is(unicode.Bidi_Control, r) }

// address splits "Name <email>". Any other cell is all address.
func address(cell string) (email, name string) {
	if open := strings.LastIndexByte(cell, '<'); open >= 0 && strings.HasSuffix(cell, ">") && strings.Count(cell, "<") == 1 {
		cell, name = strings.TrimSpace(cell[open+1:len(cell)-1]), strings.Trim(cell[:open], ` "`)
	}
	if name == cell {
		name = ""
	}
	return strings.TrimPrefix(cell, "mailto:"), name
}

func noHeader(file string, columns []column) error {
	var needed []string
	for _, c := range columns {
		if c.required {
			needed = append(needed, c.names[0])
		}
	}
	return fault.Invalidf("%s has no header row with %s", file, english.And(needed)).
		WithHint("Add a row above the data that names the columns, such as: %s", strings.Join(needed, ","))
}
