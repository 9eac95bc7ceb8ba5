// Package sheet reads tables as people save them: CSV in any usual dialect, and .xlsx workbooks.
//
// Every table goes through read, which keeps one rule: whatever is not used is
// named in a warning, and whatever is ambiguous is an error that names the cause.
package sheet

import (
	"bytes"
	"iter"
	"slices"
	"strings"

	"permctl/internal/base/csvcell"
	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/model/rbac"
)

// Hidden says what to do with the hidden rows and columns of a workbook. The zero value refuses them.
type Hidden string

// The choices.
const (
	IncludeHidden Hidden = "include"
	SkipHidden    Hidden = "skip"
)

// ParseHidden reads a value of --hidden.
func ParseHidden(text string) (Hidden, error) {
	return rbac.ParseChoice("choice", text, IncludeHidden, SkipHidden)
}

// Table is a file to read as a table.
type Table struct {
	input.File
	Hidden  Hidden
	Ignore  []string // the headers of columns to pass over
	Renames []Rename
}

// record is a row as it stands in a file. Its slices are valid only until the next record is read.
type record struct {
	row    int
	cells  []string
	quoted []bool // for each cell, in CSV

	// In a workbook, a range that is merged across columns has its value in the first of them alone.
	merged []span
	hidden bool
}

// span is the columns or rows from first to last.
type span struct{ first, last int }

func (s span) has(i int) bool { return s.first <= i && i <= s.last }

// source is one way to see a file as records: a sheet of a workbook, or a text split at some separator.
type source struct {
	records iter.Seq2[record, error]

	sheet         string // "" for a text
	hidden        bool
	hiddenColumns []bool
	numbers       *numberStyles // nil for a text
}

func (s source) hides(column int) bool {
	return column < len(s.hiddenColumns) && s.hiddenColumns[column]
}

func sourcesOf(file input.File) ([]source, error) {
	switch {
	case bytes.HasPrefix(file.Data, []byte("PK\x03\x04")):
		return workbookSources(file)
	case bytes.HasPrefix(file.Data, []byte("\xd0\xcf\x11\xe0")):
		return nil, fault.Invalidf("%s is an old .xls workbook, or has a password", file.Name).WithHint(saveAsHint)
	}
	text, err := file.Text()
	return textSources(file.Name, text), err
}

const saveAsHint = "Save it as .xlsx or CSV."

func isEmpty(cell string) bool { return strings.TrimFunc(cell, csvcell.IsSpace) == "" }

func isBlank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !isEmpty(cell) })
}

// clean drops stray spaces, and the ="…" or leading apostrophe that keeps a spreadsheet from changing a cell.
func clean(cell string) string { return csvcell.Decode(csvcell.Tidy(cell)) }

// splitAddress splits "Name <email>". A cell in any other form is returned whole as the email.
func splitAddress(cell string) (email, name string) {
	open := strings.LastIndexByte(cell, '<')
	if open >= 0 && strings.HasSuffix(cell, ">") && strings.Count(cell, "<") == 1 {
		cell, name = strings.TrimSpace(cell[open+1:len(cell)-1]), strings.Trim(cell[:open], ` "`)
	}
	if name == cell {
		name = ""
	}
	return strings.TrimPrefix(cell, "mailto:"), name
}

// addressIn returns the email that a cell holds, or "" if it holds anything else.
func addressIn(cell string) rbac.Email {
	if !strings.Contains(cell, "@") {
		return ""
	}
	if email, _ := splitAddress(clean(cell)); rbac.Email(email).Check() == nil {
		return rbac.Email(email)
	}
	return ""
}
