package sheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"path"
	"strconv"
	"strings"

	"permctl/internal/fault"
	"permctl/internal/input"
)

const (
	maxColumns = 16384 // Excel's own limit

	// errorCell stands for a cell that has no usable value. No text can hold it.
	errorCell = "\x00"
)

// workbook reads the text of an .xlsx file's cells.
//
// It is not xlsxreader, which keeps only the first run of a formatted inline
// string, and takes broken XML for the end of the sheet: both lose data unnoticed.
type workbook struct {
	parts  map[string]*zip.File // by lower-case name
	shared []string
}

// workbookSources returns the visible sheets.
func workbookSources(file input.File) ([]source, error) {
	archive, err := zip.NewReader(bytes.NewReader(file.Data), int64(len(file.Data)))
	if err != nil {
		return nil, notAWorkbook(file.Name, err)
	}
	w := &workbook{parts: map[string]*zip.File{}}
	room := uint64(input.MaxSize)
	for _, part := range archive.File {
		// The zip reader fails a part that turns out longer than it says here.
		if part.UncompressedSize64 > room {
			return nil, input.TooLarge(file.Name + ", unpacked,")
		}
		room -= part.UncompressedSize64
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	sources, err := w.sheets()
	if err != nil {
		return nil, notAWorkbook(file.Name, err)
	}
	return sources, nil
}

func notAWorkbook(name string, cause error) error {
	return fault.Invalidf("%s is not a readable .xlsx workbook: %v", name, cause).WithHint(saveAs)
}

func (w *workbook) sheets() ([]source, error) {
	type relationship struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	}
	targets := map[string]string{}
	for r, err := range elements[relationship](w, "xl/_rels/workbook.xml.rels", "Relationship") {
		if targets[r.ID] = path.Join("xl", r.Target); strings.HasPrefix(r.Target, "/") {
			targets[r.ID] = r.Target[1:]
		}
		if err == nil && strings.HasSuffix(r.Type, "/sharedStrings") {
			err = w.readSharedStrings(targets[r.ID])
		}
		if err != nil {
			return nil, err
		}
	}
	type sheet struct {
		Name  string `xml:"name,attr"`
		ID    string `xml:"id,attr"`
		State string `xml:"state,attr"`
	}
	var sources []source
	for s, err := range elements[sheet](w, "xl/workbook.xml", "sheet") {
		if err != nil {
			return nil, err
		}
		if s.State == "" || s.State == "visible" {
			sources = append(sources, source{cmp.Or(s.Name, "Sheet"), w.records(targets[s.ID])})
		}
	}
	return sources, nil
}

// richText is a string that may be in several formatted runs.
type richText struct {
	Text string   `xml:"t"`
	Runs []string `xml:"r>t"`
}

func (t richText) String() string {
	return strings.ReplaceAll(t.Text+strings.Join(t.Runs, ""), "_x000D_", "") // Excel's spelling of a carriage return
}

func (w *workbook) readSharedStrings(part string) error {
	w.shared = nil
	for text, err := range elements[richText](w, part, "si") {
		if err != nil {
			return err
		}
		w.shared = append(w.shared, text.String())
	}
	return nil
}

type xmlRow struct {
	Number int       `xml:"r,attr"`
	Cells  []xmlCell `xml:"c"`
}

type xmlCell struct {
	Reference string   `xml:"r,attr"`
	Type      string   `xml:"t,attr"`
	Value     *string  `xml:"v"`
	Formula   *string  `xml:"f"`
	Inline    richText `xml:"is"`
}

func (w *workbook) records(part string) iter.Seq2[record, error] {
	return func(yield func(record, error) bool) {
		var r record
		for row, err := range elements[xmlRow](w, part, "row") {
			r.row, r.cells = max(row.Number, r.row+1), r.cells[:0]
			for _, c := range row.Cells {
				index := max(columnIndex(c.Reference), len(r.cells))
				if index >= maxColumns {
					err = fmt.Errorf("there is no cell %s", fault.Clip(c.Reference))
					break
				}
				r.cells = append(append(r.cells, make([]string, index-len(r.cells))...), w.text(c))
			}
			if err != nil {
				err = fault.Invalidf("the workbook is damaged: %v", err)
			}
			if !yield(r, err) {
				return
			}
		}
	}
}

func (w *workbook) text(c xmlCell) string {
	switch {
	case c.Type == "e", c.Formula != nil && (c.Value == nil || *c.Value == "" && c.Type != "str"):
		return errorCell
	case c.Value == nil:
		return c.Inline.String()
	case c.Type == "b":
		return strconv.FormatBool(*c.Value == "1")
	case c.Type != "s":
		return *c.Value
	}
	if i, err := strconv.Atoi(*c.Value); err == nil && i >= 0 && i < len(w.shared) {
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

// elements decodes each element of one name in a part of the workbook. It ends after an error.
func elements[T any](w *workbook, part, name string) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var none T
		content, err := w.open(part)
		if err != nil {
			yield(none, err)
			return
		}
		defer content.Close()
		for decoder := xml.NewDecoder(content); err == nil; {
			var token xml.Token
			token, err = decoder.Token()
			if start, ok := token.(xml.StartElement); ok && start.Name.Local == name {
				var element T
				if err = decoder.DecodeElement(&element, &start); err == nil && !yield(element, nil) {
					return
				}
			}
		}
		if !errors.Is(err, io.EOF) {
			yield(none, err)
		}
	}
}

func (w *workbook) open(part string) (io.ReadCloser, error) {
	file := w.parts[strings.ToLower(part)]
	if file == nil {
		return nil, fmt.Errorf("%s: %w", part, fs.ErrNotExist)
	}
	return file.Open()
}
