package ui

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/olekukonko/tablewriter/pkg/twwidth"

	"permctl/internal/base/fault"
)

// Tone is the colour of some text on a terminal. The text must make sense without its colour.
type Tone string

// The tones, as the parameters of their escape sequences.
const (
	Plain Tone = ""
	Bold  Tone = "1"
	Dim   Tone = "2"
	Bad   Tone = "31"
	Good  Tone = "32"
	Warn  Tone = "33"
	Info  Tone = "36"
)

// Clean makes text safe to show: one line, with no token, and no escapes for the terminal to obey.
func Clean(text string) string {
	text = fault.Redact(text)
	if isPlainASCII(text) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '\n' || r == '\t':
			b.WriteByte(' ')
		case isUnsafe(r):
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

func isUnsafe(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }

func isPlainASCII(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

func width(text string) int {
	if isPlainASCII(text) {
		return len(text)
	}
	return twwidth.Width(text)
}

// wrap breaks text at spaces. A word longer than the limit stays whole, so that it can be copied.
func wrap(text string, limit int) []string {
	if width(text) <= limit {
		return []string{text}
	}
	var lines []string
	line := ""
	for word := range strings.SplitSeq(text, " ") {
		switch {
		case line == "":
			line = word
		case width(line)+1+width(word) > limit:
			lines, line = append(lines, line), word
		default:
			line += " " + word
		}
	}
	return append(lines, line)
}

// escapeMarkdown keeps cleaned text from being read as markup.
func escapeMarkdown(text string) string {
	var b strings.Builder
	for i, r := range text {
		entity := r == '&' && !strings.HasPrefix(text[i:], "& ")
		opensBlock := i == 0 && strings.ContainsRune("#+-", r)
		if strings.ContainsRune("\\`*_[]<>|~$", r) || entity || opensBlock {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}
