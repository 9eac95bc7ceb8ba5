package teamtest

import (
	"encoding/json"
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"time"
)

// Dump spells out every exported field of a value, however deep, and leaves out the fields that are zero or empty.
// Two values with the same dump differ at most in a time zone, or in a list that is nil in one and empty in the other.
func Dump[T any](value T) string { return dump(reflect.ValueOf(&value).Elem()) }

func dump(v reflect.Value) string {
	if v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface {
		if v.IsNil() {
			return "nil"
		}
		return dump(v.Elem())
	}
	switch value := v.Interface().(type) {
	case time.Time:
		return value.UTC().Format(time.RFC3339Nano)
	case json.Marshaler:
		text, _ := value.MarshalJSON()
		return string(text)
	}
	var parts []string
	switch v.Kind() {
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() && !value.IsZero() {
				if text := dump(value); text != "[]" && text != "{}" {
					parts = append(parts, field.Name+": "+text)
				}
			}
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case reflect.Slice, reflect.Array:
		for _, item := range v.Seq2() {
			parts = append(parts, dump(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	default:
		return fmt.Sprint(v.Interface())
	}
}

var fact = regexp.MustCompile(`[\w-]+@\w+|\d{4}-\d\d-\d\d \d\d:\d\d|revision \d+|[a-z-]+[+-]?=\w+|` +
	`\b(shop|payroll|sandbox|acme|globex|Admin|Developer|Readonly|Billing|Suspended|Support)\b`)

// Facts picks the members, times, revisions, settings, places and roles out of a sentence about the sample team.
// A test that compares only those still passes when the sentence is reworded.
func Facts(sentence string) string {
	return strings.ReplaceAll(strings.Join(fact.FindAllString(sentence, -1), ", "), "@example", "")
}
