package sheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"path"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"permctl/internal/base/fault"
	"permctl/internal/base/input"
)

// workbook reads the text of an .xlsx file's cells.
//
// It is not xlsxreader, which keeps only the first run of a formatted inline
// string, and takes broken XML for the end of the sheet: both lose data unnoticed.
type workbook struct {
	name    string
	parts   map[string]*zip.File // by lower-case name
	shared  []string
	numbers numberStyles
	merges  int // in all its sheets
}

// workbookSources returns the sheets.
func workbookSources(file input.File) ([]source, error) {
	const directoryEntry = "PK\x01\x02"
	if bytes.Count(file.Data, []byte(directoryEntry)) > maxParts {
		return nil, pastLimit(file.Name, maxParts, "parts")
	}
	w := &workbook{name: file.Name, parts: map[string]*zip.File{}}
	archive, err := zip.NewReader(bytes.NewReader(file.Data), int64(len(file.Data)))
	if err != nil {
		return nil, w.unreadable(err)
	}
	room := uint64(input.MaxSize)
	for _, part := range archive.File {
		// The zip reader fails a part that turns out longer than it says here.
		if part.UncompressedSize64 > room {
			return nil, input.TooLarge(file.Name + ", unpacked,")
		}
		room -= part.UncompressedSize64
		name := strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))
		if w.parts[name] != nil {
			return nil, w.unreadable(fmt.Errorf("it has two parts named %s", fault.Clip(name)))
		}
		w.parts[name] = part
	}
	sources, err := w.sheets()
	if err != nil {
		return nil, w.unreadable(err)
	}
	return sources, nil
}

func (w *workbook) unreadable(cause error) error {
	if fault.Is(cause, fault.TooLarge) {
		return cause
	}
	return fault.Invalidf("%s is not a readable .xlsx workbook: %v", w.name, cause).WithHint(saveAsHint)
}

func (w *workbook) open(part string) (io.ReadCloser, error) {
	file := w.parts[strings.ToLower(part)]
	if file == nil {
		return nil, fmt.Errorf("%s: %w", fault.Clip(part), fs.ErrNotExist)
	}
	return file.Open()
}

// links are the parts that one part refers to.
type links struct{ byID, byKind map[string]string }

// links reads the relationships of a part or, for "", of the package.
func (w *workbook) links(part string) (links, error) {
	folder, name := path.Split(part)
	found := links{map[string]string{}, map[string]string{}}
	for n, err := range w.nodes(folder + "_rels/" + name + ".rels") {
		if err != nil {
			return found, err
		}
		if n.opens != "Relationship" {
			continue
		}
		if len(found.byID)+len(found.byKind) > maxParts {
			return found, pastLimit(w.name, maxParts, "parts")
		}
		target, absolute := strings.CutPrefix(n.attribute("Target"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		if unescaped, err := url.PathUnescape(target); err == nil && w.parts[strings.ToLower(target)] == nil {
			target = unescaped
		}
		found.byID[n.attribute("Id")], found.byKind[path.Base(n.attribute("Type"))] = target, target
	}
	return found, nil
}

func (w *workbook) sheets() ([]source, error) {
	ofPackage, _ := w.links("") // a workbook without links may still use Excel's usual paths
	main := cmp.Or(ofPackage.byKind["officeDocument"], "xl/workbook.xml")
	links, err := w.links(main)
	if part := links.byKind["sharedStrings"]; err == nil && part != "" {
		err = w.readSharedStrings(part)
	}
	if part := links.byKind["styles"]; err == nil && w.parts[strings.ToLower(part)] != nil {
		err = w.readNumberStyles(part)
	}
	if err != nil {
		return nil, err
	}
	var sources []source
	seen := map[string]bool{}
	w.numbers.dayZero = time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	for n, err := range w.nodes(main) {
		if err != nil {
			return nil, err
		}
		if from1904 := n.attribute("date1904"); n.opens == "workbookPr" && (from1904 == "1" || from1904 == "true") {
			w.numbers.dayZero = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
		}
		if n.opens != "sheet" {
			continue
		}
		part := strings.ToLower(links.byID[n.attribute("id")])
		if seen[part] {
			return nil, fmt.Errorf("two sheets are the part %s", fault.Clip(part))
		}
		seen[part] = true
		s, err := w.sheet(part)
		if err != nil {
			return nil, err
		}
		s.sheet = cmp.Or(fault.Clip(n.attribute("name")), "Sheet")
		s.numbers = &w.numbers
		s.hidden = cmp.Or(n.attribute("state"), "visible") != "visible"
		if s.records != nil {
			sources = append(sources, s)
		}
	}
	return sources, nil
}

func (w *workbook) readSharedStrings(part string) error {
	var text richText
	for n, err := range w.nodes(part) {
		if err != nil {
			return err
		}
		text.addNode(n)
		if n.closes == "si" {
			w.shared, text = append(w.shared, text.String()), richText{}
		}
		if len(w.shared) > maxTexts {
			return pastLimit(w.name, maxTexts, "different texts")
		}
	}
	return nil
}

// richText gathers a string that may be in several formatted runs. It leaves out phonetic hints.
type richText struct {
	text           []byte
	inText, inHint bool
}

func (t *richText) addNode(n node) {
	switch {
	case n.opens == "t", n.closes == "t":
		t.inText = n.opens != ""
	case n.opens == "rPh", n.closes == "rPh":
		t.inHint = n.opens != ""
	case t.inText && !t.inHint:
		t.text = append(t.text, n.text...)
	}
}

func (t *richText) String() string { return unescape(string(t.text)) }

// unescape decodes _x000A_ and the like, which is how a workbook spells what XML cannot hold.
func unescape(text string) string {
	const length = len("_x0000_")
	if !strings.Contains(text, "_x") {
		return text
	}
	var b strings.Builder
	var units []uint16 // consecutive escapes; two of them may form one character
	for i := 0; i < len(text); i++ {
		if i+length <= len(text) && text[i:i+2] == "_x" && text[i+length-1] == '_' {
			if unit, err := strconv.ParseUint(text[i+2:i+length-1], 16, 16); err == nil {
				units, i = append(units, uint16(unit)), i+length-1
				continue
			}
		}
		b.WriteString(string(utf16.Decode(units)))
		b.WriteByte(text[i])
		units = units[:0]
	}
	return b.String() + string(utf16.Decode(units))
}
