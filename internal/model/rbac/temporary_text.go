package rbac

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// A store and the wire hold a temporary value as text. Only this file writes or reads that text.
//
//	RU until 2027-01-04T08:00:00Z
//	RU ended 2027-01-04T08:00:00Z                                    a write ended it
//	RU until 2027-01-04T08:00:00Z from 2026-12-24T00:00:00Z as +=U   with a start, and relative
//
// The field has the value's number, as in "content#1", unless that is 0. So a plain value
// is written as the second release wrote it. The parts are read from the right, since a role may have any name.
const (
	untilWord    = " until "
	endedWord    = " ended "
	fromWord     = " from "
	relativeWord = " as "
	numberSign   = "#"
)

func stamp(t time.Time) string { return t.UTC().Format(time.RFC3339) }

func (t Temporary) end() string {
	if t.Early {
		return endedWord + stamp(t.Until)
	}
	return untilWord + stamp(t.Until)
}

// operation gives "+=U" for a relative value.
func (t Temporary) operation() string {
	return strings.TrimPrefix(t.Relative.String(), t.Permission.String())
}

// recordTemporary returns a temporary value as one side of a change.
func (s *Team) recordTemporary(t Temporary) Recorded {
	return Recorded{Set: true, Text: s.Spell(t.Cell, t.Value), Role: t.Role, Temporary: &t}
}

// Written returns the value as it was written, without any times: "RU", "Admin" or "+=U".
func (r Recorded) Written() string {
	if r.Temporary != nil && r.Temporary.IsRelative() {
		return r.Temporary.operation()
	}
	return r.Text
}

// Times gives " from … until …" for a temporary value, in RFC 3339, and otherwise "".
func (r Recorded) Times() string {
	switch t := r.Temporary; {
	case t == nil:
		return ""
	case t.From.IsZero():
		return t.end()
	default:
		return fromWord + stamp(t.From) + t.end()
	}
}

// String gives the value as scripts get it. A temporary one is its value at its start, with its times.
func (r Recorded) String() string { return r.Text + r.Times() }

func (r Recorded) encode() Recorded {
	t := r.Temporary
	if t == nil {
		return r
	}
	text := r.Text + t.end()
	if !t.From.IsZero() {
		text += fromWord + stamp(t.From)
	}
	if t.IsRelative() {
		text += relativeWord + t.operation()
	}
	return Recorded{Set: true, Text: text, Role: r.Role}
}

func encodeField(field Field, number int) Field {
	if number == 0 {
		return field
	}
	return field + Field(numberSign+strconv.Itoa(number))
}

// EncodeTemporary returns a temporary value as text.
func (s *Team) EncodeTemporary(t Temporary) (Field, string) {
	return encodeField(t.Field(), t.Number), s.recordTemporary(t).encode().Text
}

// DecodeTemporary reverses EncodeTemporary. The role's id, if there is one, is kept beside the text.
func DecodeTemporary(place PlaceID, field Field, text string, role ID) (Recorded, error) {
	t := &Temporary{Cell: Cell{Place: place}, Value: Value{Role: role}}
	if err := t.decodeField(field); err != nil {
		return Recorded{}, err
	}
	rest, operation, isRelative := text, "", false
	if !t.IsRole {
		rest, operation, isRelative = strings.Cut(text, relativeWord)
	}
	rest, t.From = cutTime(rest, fromWord)
	rest, t.Until = cutTime(rest, untilWord)
	if t.Until.IsZero() {
		rest, t.Until = cutTime(rest, endedWord)
		t.Early = true
	}
	if t.Until.IsZero() {
		return Recorded{}, fmt.Errorf("the temporary value %q has no end", text)
	}
	var badValue, badOperation error
	if !t.IsRole && rest != InheritWord {
		t.Overridden = true
		t.Levels, badValue = t.Permission.ParseValue(rest)
	}
	if isRelative {
		t.Relative, badOperation = ParseSetting(t.Permission.String() + operation)
	}
	return Recorded{Set: true, Text: rest, Role: role, Temporary: t}, cmp.Or(badValue, badOperation)
}

func (t *Temporary) decodeField(field Field) (err error) {
	name, number, isNumbered := strings.Cut(string(field), numberSign)
	t.IsRole = Field(name) == FieldRole
	if isNumbered {
		t.Number, err = strconv.Atoi(number)
	}
	if err == nil && !t.IsRole {
		t.Permission, err = ParsePermission(name)
	}
	return err
}

// cutTime takes a word and a time from the end of a text. If the text ends otherwise, the time is zero.
func cutTime(text, word string) (rest string, _ time.Time) {
	i := strings.LastIndex(text, word)
	if i < 0 {
		return text, time.Time{}
	}
	at, err := time.Parse(time.RFC3339, text[i+len(word):])
	if err != nil {
		return text, time.Time{}
	}
	return text[:i], at.UTC()
}

// Encode returns the change with all of any temporary values in its field and its texts.
func (c Change) Encode() Change {
	c.Field, c.Number = encodeField(c.Field, c.Number), 0
	c.Before, c.After = c.Before.encode(), c.After.encode()
	return c
}

// Decode reverses Encode.
func (c Change) Decode() (Change, error) {
	if c.Kind != KindTemporary {
		return c, nil
	}
	field := c.Field
	for _, side := range [...]*Recorded{&c.Before, &c.After} {
		if !side.Set {
			continue
		}
		decoded, err := DecodeTemporary(c.Place, field, side.Text, side.Role)
		if err != nil {
			return c, err
		}
		*side, c.Address = decoded, decoded.Temporary.Address(c.Subject)
	}
	return c, nil
}

// IsPlain reports whether the second release can read the change.
func (c Change) IsPlain() bool { return c.Before.IsPlain() && c.After.IsPlain() }

// IsPlain reports whether the second release can read the value.
func (r Recorded) IsPlain() bool { return r.Temporary == nil || r.Temporary.IsPlain() }
