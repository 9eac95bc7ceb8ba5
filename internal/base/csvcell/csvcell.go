// Package csvcell encodes and decodes the text of a CSV cell. The writer and the reader share it, so that permctl reads
// back whatever it writes.
package csvcell

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Encode makes text safe for a terminal and a spreadsheet. Control characters are
// written as \u001b, and what could be run as a formula gets a leading apostrophe.
func Encode(text string) string {
	if !isPlain(text) || strings.Contains(text, `\u`) {
		var b strings.Builder
		for i, r := range text {
			_, looksEscaped := escapeAt(text[i:])
			switch {
			case r == '\n' || r == '\t':
				b.WriteByte(' ')
			case needsEscape(r) || looksEscaped:
				fmt.Fprintf(&b, `\u%04x`, r)
			default:
				b.WriteRune(r)
			}
		}
		text = b.String()
	}
	if isFormula(text) {
		return "'" + text
	}
	return text
}

// Decode reverses Encode. It also takes off the ="…" that keeps a spreadsheet from changing a cell.
func Decode(cell string) string {
	switch {
	case len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`):
		cell = cell[2 : len(cell)-1]
	case strings.HasPrefix(cell, "'") && isFormula(cell):
		cell = cell[1:]
	}
	if !strings.Contains(cell, `\u`) {
		return cell
	}
	var b strings.Builder
	for i := 0; i < len(cell); i++ {
		if r, ok := escapeAt(cell[i:]); ok {
			b.WriteRune(r)
			i += escapeLength - 1
		} else {
			b.WriteByte(cell[i])
		}
	}
	return b.String()
}

const escapeLength = len(`\u0000`)

// escapeAt reads an escape that Encode could have written at the start of text.
func escapeAt(text string) (rune, bool) {
	if len(text) < escapeLength || !strings.HasPrefix(text, `\u`) {
		return 0, false
	}
	n, err := strconv.ParseUint(text[2:escapeLength], 16, 16)
	return rune(n), err == nil && (needsEscape(rune(n)) || n == '\\')
}

// needsEscape reports whether a character is written as an escape. The replacement character is escaped too, because
// permctl refuses a file that holds it as damaged.
func needsEscape(r rune) bool {
	return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == utf8.RuneError
}

// isFormula reports whether a spreadsheet could run the text as a formula. It skips leading apostrophes, so that a text
// such as '=1 keeps its own apostrophe through Encode and Decode.
func isFormula(text string) bool {
	for i := range len(text) {
		if text[i] != '\'' && text[i] != ' ' {
			return strings.IndexByte("=+-@", text[i]) >= 0
		}
	}
	return false
}

// Quote puts quotes around a cell that holds a comma or a quote, or whose spaces Tidy would change.
func Quote(cell string) string {
	if strings.ContainsAny(cell, `,"`) || Tidy(cell) != cell {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}

// Tidy drops the spaces and direction marks around a cell, and makes each run of spaces inside it one plain space.
func Tidy(cell string) string {
	if isPlain(cell) {
		return cell
	}
	stray := func(r rune) bool { return IsSpace(r) || unicode.Is(unicode.Bidi_Control, r) }
	return strings.Join(strings.FieldsFunc(strings.TrimFunc(cell, stray), IsSpace), " ")
}

// IsSpace reports whether a character is a space, or an invisible character that is common in text from the web.
func IsSpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' || r == '\u2060'
}

// isPlain is a quick test for printable ASCII with single spaces between words, which nearly every cell is.
func isPlain(text string) bool {
	for i := range len(text) {
		if c := text[i]; c > '~' || c < ' ' || c == ' ' && (i == 0 || i == len(text)-1 || text[i+1] == ' ') {
			return false
		}
	}
	return true
}
