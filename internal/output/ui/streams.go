// Package ui is the terminal: streams, output formats, tables and prompts. It
// knows nothing of the access model, and treats every string as a user's text.
package ui

import (
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"permctl/internal/base/fault"
)

const defaultWidth = 80

// Streams are the process's standard streams, or a test's buffers.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// Interactive reports whether there is a person to ask.
func (s Streams) Interactive() bool { return IsTerminal(s.In) && IsTerminal(s.Err) }

// IsTerminal reports whether a stream is a terminal.
func IsTerminal(stream any) bool { return terminalOf(stream) != nil }

// terminalOf returns nil for a stream that is no terminal.
func terminalOf(stream any) *os.File {
	if f, ok := stream.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		return f
	}
	return nil
}

func widthOf(w io.Writer) int {
	if f := terminalOf(w); f != nil {
		if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
			return width
		}
	}
	return defaultWidth
}

func hasColor(w io.Writer) bool { return os.Getenv("NO_COLOR") == "" && obeysEscapes(w) }

func obeysEscapes(w io.Writer) bool {
	f := terminalOf(w)
	return f != nil && os.Getenv("TERM") != "dumb" && enableEscapes(f)
}

// Format is a value of -o.
type Format string

// The formats. Only test writes JUnit, and only review HTML.
const (
	Table    Format = "table"
	JSON     Format = "json"
	CSV      Format = "csv"
	Markdown Format = "markdown"
	JUnit    Format = "junit"
	HTML     Format = "html"
)

// ParseFormat reads a value of -o.
func ParseFormat(text string) (Format, error) {
	switch format := Format(strings.ToLower(text)); format {
	case Table, JSON, CSV, Markdown, JUnit, HTML:
		return format, nil
	}
	return "", fault.Unknown("output format", Format(text), []Format{Table, JSON, CSV, Markdown})
}
