package ui

import (
	"bufio"
	"bytes"
	"encoding"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// One prints a result that scripts get as a JSON object or one CSV row, and people as draw has it.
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

// Many is One for a list.
func Many[T any](p *Printer, records []T, draw func(*Page)) error {
	return Stream(p, slices.Values(records), draw)
}

// Stream is Many for a list that may be too long to hold.
func Stream[T any](p *Printer, records iter.Seq[T], draw func(*Page)) error {
	switch p.Format {
	case JSON:
		return p.result(func(w *bufio.Writer) error { return writeJSON(w, records) })
	case CSV:
		return p.result(func(w *bufio.Writer) error { return writeCSV(w, records) })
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

// marshal also escapes the controls that JSON lets stand but terminals obey.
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
		i := bytes.IndexFunc(data, func(r rune) bool { return r > '~' && isUnsafe(r) })
		if i < 0 {
			return append(safe.Bytes(), data...), nil
		}
		r := bytes.Runes(data[i:min(i+4, len(data))])[0]
		fmt.Fprintf(&safe, `%s\u%04x`, data[:i], r)
		data = data[i+len(string(r)):]
	}
}

// writeCSV makes a column of each JSON field. A list or an object is a cell of JSON.
func writeCSV[T any](w *bufio.Writer, records iter.Seq[T]) error {
	var fields []reflect.StructField
	var row []string
	for _, field := range reflect.VisibleFields(reflect.TypeFor[T]()) {
		if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "" && name != "-" {
			fields, row = append(fields, field), append(row, name)
		}
	}
	out := csv.NewWriter(w)
	err := out.Write(row)
	var current T
	value := reflect.ValueOf(&current).Elem()
	for current = range records {
		for i := 0; i < len(fields) && err == nil; i++ {
			row[i], err = csvCell(value.FieldByIndex(fields[i].Index))
			row[i] = defuse(Clean(row[i]))
		}
		if err == nil {
			err = out.Write(row)
		}
		if err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func csvCell(v reflect.Value) (string, error) {
	switch kind := v.Kind(); {
	case kind == reflect.String:
		return v.String(), nil
	case kind == reflect.Bool:
		return strconv.FormatBool(v.Bool()), nil
	case kind == reflect.Pointer && v.IsNil():
		return "", nil
	case kind == reflect.Pointer:
		return csvCell(v.Elem())
	}
	value := v.Addr().Interface()
	if marshaler, ok := value.(encoding.TextMarshaler); ok {
		text, err := marshaler.MarshalText()
		return string(text), err
	}
	data, err := marshal(value, "", "")
	return string(data), err
}

// defuse keeps a spreadsheet from running a cell as a formula.
func defuse(cell string) string {
	if trimmed := strings.TrimLeft(cell, " "); trimmed != "" && strings.IndexByte("=+-@", trimmed[0]) >= 0 {
		return "'" + cell
	}
	return cell
}
