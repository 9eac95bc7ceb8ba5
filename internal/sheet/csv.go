package sheet

import (
	"strings"

	"permctl/internal/base/fault"
)

// textSources returns a source for each separator that the text may use.
func textSources(file, text string) []source {
	if printed, ok := printedSource(text); ok {
		return []source{printed}
	}
	separators := ",;\t|"
	if first, _, _ := strings.Cut(text, "\n"); len(first) > 4 {
		start := strings.TrimPrefix(strings.ToLower(first[:min(len(first), 6)]), `"`)
		if strings.HasPrefix(start, "sep=") && len(start) > 4 { // Excel's way to name the separator
			separators = start[4:5]
		}
	}
	var sources []source
	for _, separator := range []byte(separators) {
		sources = append(sources, source{records: func(yield func(record, error) bool) {
			for s := (splitter{file: file, rest: text, separator: separator, line: 1}); s.rest != ""; {
				if !yield(s.record()) {
					return
				}
			}
		}})
	}
	return sources
}

// splitter cuts CSV into cells.
//
// It is not encoding/csv, which either refuses a quote inside a cell or, with
// LazyQuotes, lets an unclosed quote swallow the rows after it unnoticed.
type splitter struct {
	file      string
	rest      string
	separator byte
	line      int
	cells     []string
	quoted    []bool
}

// record numbers a row by the line that it starts on.
func (s *splitter) record() (r record, err error) {
	r.row, s.cells, s.quoted = s.line, s.cells[:0], s.quoted[:0]
	for {
		if len(s.cells) == maxColumns {
			return r, pastLimit(s.file, maxColumns, "columns")
		}
		s.quoted = append(s.quoted, strings.HasPrefix(s.rest, `"`))
		cell, cellErr := s.cell()
		s.cells = append(s.cells, cell)
		if cellErr != nil {
			err = cellErr
		}
		last := s.rest == "" || s.rest[0] == '\n'
		s.rest = s.rest[min(1, len(s.rest)):]
		if last {
			s.line++
			r.cells, r.quoted = s.cells, s.quoted
			return r, err
		}
	}
}

// cell reads up to the next separator or line end.
func (s *splitter) cell() (string, error) {
	quoted, isQuoted := strings.CutPrefix(strings.TrimLeft(s.rest, " \u00a0"), `"`)
	if !isQuoted {
		return s.unquotedCell(), nil
	}
	end := closingQuote(quoted)
	if end < 0 {
		return s.unquotedCell(), unclosedQuote()
	}
	start, inside := s.rest, quoted[:end]
	s.rest = quoted[end+1:]
	after := s.unquotedCell()
	if isEmpty(after) {
		s.line += strings.Count(inside, "\n")
		return strings.ReplaceAll(inside, `""`, `"`), nil
	}
	if strings.Contains(inside, "\n") { // the closing quote really opens a cell of a later row
		s.rest = start
		return s.unquotedCell(), unclosedQuote()
	}
	return `"` + inside + `"` + after, nil // as in: "Doe, Jo" <jo@example.com>
}

func (s *splitter) unquotedCell() string {
	end := 0
	for end < len(s.rest) && s.rest[end] != s.separator && s.rest[end] != '\n' {
		end++
	}
	cell := s.rest[:end]
	s.rest = s.rest[end:]
	return cell
}

// closingQuote returns the index of the first quote that is not doubled, or -1.
func closingQuote(text string) int {
	for i := 0; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if !strings.HasPrefix(text[i:], `""`) {
			return i
		}
		i++
	}
	return -1
}

func unclosedQuote() error {
	return fault.Invalidf("a cell opens a quote that it does not close").WithHint("Close it, or remove it.")
}
