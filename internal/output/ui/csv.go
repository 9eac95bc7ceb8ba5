package ui

import (
	"bufio"
	"encoding"
	"iter"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"permctl/internal/base/csvcell"
)

// writeCSV makes a column of each JSON field. A list or an object is a cell of JSON.
func writeCSV[T any](w *bufio.Writer, records iter.Seq[T]) error {
	names, indexes := jsonFields(reflect.TypeFor[T](), nil)
	if _, err := w.WriteString(strings.Join(names, ",") + "\n"); err != nil {
		return err
	}
	var current T
	var line []byte
	value := reflect.ValueOf(&current).Elem()
	for current = range records {
		line = line[:0]
		for _, index := range indexes {
			cell, err := csvCell(value.FieldByIndex(index))
			if err != nil {
				return err
			}
			line = append(append(line, csvcell.Quote(cell)...), ',')
		}
		line[len(line)-1] = '\n'
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return nil
}

// CSVHeader returns the first line of the CSV of some records, without its end.
func CSVHeader[T any]() string {
	names, _ := jsonFields(reflect.TypeFor[T](), nil)
	return strings.Join(names, ",")
}

// jsonFields lists a struct's fields as encoding/json does, with those of embedded structs in their place.
func jsonFields(t reflect.Type, prefix []int) (names []string, indexes [][]int) {
	for field := range t.Fields() {
		index := slices.Concat(prefix, field.Index)
		switch name, _, _ := strings.Cut(field.Tag.Get("json"), ","); {
		case name == "" && field.Anonymous:
			innerNames, innerIndexes := jsonFields(field.Type, index)
			names, indexes = append(names, innerNames...), append(indexes, innerIndexes...)
		case name != "" && name != "-":
			names, indexes = append(names, name), append(indexes, index)
		}
	}
	return names, indexes
}

func csvCell(v reflect.Value) (string, error) {
	switch kind := v.Kind(); {
	case kind == reflect.String:
		return csvcell.Encode(v.String()), nil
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
		return csvcell.Encode(string(text)), err
	}
	data, err := marshal(value, "", "")
	return string(data), err
}
