// Package ui is the terminal: streams, output formats, tables and prompts. It
// knows nothing of the access model, and treats every string as a user's text.
package ui

import (
	"os"
	"strings"

	"golang.org/x/term"

	"permctl/internal/fault"
)

const defaultWidth = 80

// Streams are the process's standard streams.
type Streams struct {
	In       *os.File
	Out, Err *os.File
}

// Interactive reports whether there is a person to ask.
func (s Streams) Interactive() bool { return IsTerminal(s.In) && IsTerminal(s.Err) }

// IsTerminal reports whether a stream is a terminal.
func IsTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func widthOf(f *os.File) int {
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
		return width
	}
	return defaultWidth
}

func hasColor(f *os.File) bool {
	return os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && IsTerminal(f) && enableEscapes(f)
}

// Format is a value of -o.
type Format string

// The formats. Only the test command writes JUnit.
const (
	Table    Format = "table"
	JSON     Format = "json"
	CSV      Format = "csv"
	Markdown Format = "markdown"
	JUnit    Format = "junit"
)

// ParseFormat reads a value of -o.
func ParseFormat(text string) (Format, error) {
	switch format := Format(strings.ToLower(text)); format {
	case Table, JSON, CSV, Markdown, JUnit:
		return format, nil
	}
	return "", fault.Unknown("output format", Format(text), []Format{Table, JSON, CSV, Markdown})
}
