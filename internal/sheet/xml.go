package sheet

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// node is a step through an XML document: an element opens, an element closes, or there is text.
type node struct {
	opens, closes string
	attributes    []xml.Attr
	text          []byte // valid only until the next node is read
}

func (n node) attribute(name string) string {
	if i := slices.IndexFunc(n.attributes, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
		return n.attributes[i].Value
	}
	return ""
}

// nodes walks a part of the workbook, and ends after an error.
// It holds one tag or text at a time, however large the part is.
func (w *workbook) nodes(part string) iter.Seq2[node, error] {
	return func(yield func(node, error) bool) {
		content, err := w.open(part)
		if err != nil {
			yield(node{}, err)
			return
		}
		defer content.Close()
		in := &tokenLimiter{Reader: bufio.NewReader(asUTF8(content)), workbook: w}
		decoder := xml.NewDecoder(in)
		decoder.CharsetReader = in.charset
		for depth := 0; ; {
			in.token = 0
			token, err := decoder.Token()
			var n node
			switch token := token.(type) {
			case xml.StartElement:
				n, depth = node{opens: token.Name.Local, attributes: token.Attr}, depth+1
			case xml.EndElement:
				n, depth = node{closes: token.Name.Local}, depth-1
			case xml.CharData:
				n = node{text: token}
			}
			if depth > maxDepth {
				err = pastLimit(w.name, maxDepth, "levels of nesting")
			}
			if errors.Is(err, io.EOF) || !yield(n, err) || err != nil {
				return
			}
		}
	}
}

// asUTF8 decodes a part that is in UTF-16, which its first two bytes show.
func asUTF8(part io.Reader) io.Reader {
	in := bufio.NewReader(part)
	switch start, _ := in.Peek(2); {
	case bytes.Equal(start, []byte("\x00<")):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Reader(in)
	case slices.Contains([]string{"\xff\xfe", "\xfe\xff", "<\x00"}, string(start)):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(in)
	}
	return in
}

// tokenLimiter refuses an XML token that is too long, since the decoder would hold all of it in memory.
type tokenLimiter struct {
	*bufio.Reader
	workbook *workbook
	token    int // bytes read of the current token
}

func (m *tokenLimiter) ReadByte() (byte, error) {
	m.token++
	if m.token > maxToken {
		return 0, pastLimit(m.workbook.name, maxToken, "bytes in one cell or tag")
	}
	return m.Reader.ReadByte()
}

// charset obeys the encoding that a part declares.
func (m *tokenLimiter) charset(name string, _ io.Reader) (io.Reader, error) {
	name = strings.ToLower(name)
	switch {
	case strings.HasPrefix(name, "utf-16"), name == "utf8", name == "us-ascii": // see asUTF8
	case name == "iso-8859-1", name == "windows-1252":
		m.Reader = bufio.NewReader(charmap.Windows1252.NewDecoder().Reader(m.Reader))
	default:
		return nil, fmt.Errorf("the encoding %s is not known", name)
	}
	return m, nil
}
