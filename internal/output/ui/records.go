package ui

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"iter"
	"slices"
	"unicode/utf8"
)

// One prints a result that scripts get as a JSON object or one CSV row. For people, it calls draw.
func One[T any](p *Printer, record T, draw func(*Page)) error {
	if p.Format != JSON {
		return Many(p, []T{record}, draw)
	}
	return p.result(func(w *bufio.Writer) error {
		data, err := marshal(record, "", "  ")
		if err == nil {
			_, err = w.Write(append(data, '\n'))
		}
		return err
	})
}

// Many prints a result that scripts get as a JSON array or CSV rows. For people, it calls draw.
func Many[T any](p *Printer, records []T, draw func(*Page)) error {
	return Stream(p, slices.Values(records), draw)
}

// Stream is like Many, but takes the records one at a time, for a list that may be too long to hold in memory.
func Stream[T any](p *Printer, records iter.Seq[T], draw func(*Page)) error {
	switch p.Format {
	case JSON:
		return p.result(func(w *bufio.Writer) error { return writeJSON(w, records) })
	case CSV:
		return p.result(func(w *bufio.Writer) error {
			if p.BOM {
				_, _ = w.WriteRune('\ufeff') // an error comes again from the next write
			}
			return writeCSV(w, records)
		})
	default:
		return p.Draw(draw)
	}
}

func writeJSON[T any](w *bufio.Writer, records iter.Seq[T]) error {
	before, end := "[\n  ", "[]\n"
	for record := range records {
		data, err := marshal(record, "  ", "  ")
		if err != nil {
			return err
		}
		if _, err := w.Write(append([]byte(before), data...)); err != nil {
			return err
		}
		before, end = ",\n  ", "\n]\n"
	}
	_, err := w.WriteString(end)
	return err
}

// marshal also escapes the control characters that JSON allows but terminals
// obey, and the replacement character, which a reader would take for damage.
func marshal[T any](value T, prefix, indent string) ([]byte, error) {
	var buffer, safe bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent(prefix, indent)
	if err := encoder.Encode(value); err != nil {
		return nil, err
	}
	data := bytes.TrimSuffix(buffer.Bytes(), []byte("\n"))
	for {
		i := bytes.IndexFunc(data, func(r rune) bool { return r > '~' && (isUnsafe(r) || r == utf8.RuneError) })
		if i < 0 {
			return append(safe.Bytes(), data...), nil
		}
		r := bytes.Runes(data[i:min(i+4, len(data))])[0]
		fmt.Fprintf(&safe, `%s\u%04x`, data[:i], r)
		data = data[i+len(string(r)):]
	}
}
