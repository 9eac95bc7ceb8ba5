package rbac

import (
	"fmt"
	"strings"
	"time"
)

// A store and the wire hold a temporary value as text. This file is the only one that writes or reads that.

// The words between a temporary value and its time.
const (
	untilWord = " until "
	endedWord = " ended "
)

// String gives the text alone or, for a temporary value, "RU until 2027-01-04T08:00:00Z",
// with "ended" if a write ended it.
func (r Recorded) String() string {
	switch t := r.Temporary; {
	case t == nil:
		return r.Text
	case t.Early:
		return r.Text + endedWord + t.Until.Format(time.RFC3339)
	default:
		return r.Text + untilWord + t.Until.Format(time.RFC3339)
	}
}

// EncodeTemporary returns a temporary value as text.
func (s *Team) EncodeTemporary(t Temporary) (Field, string) {
	return t.Field(), s.recordTemporary(t).String()
}

// DecodeTemporary reverses EncodeTemporary. The role's id, if there is one, is kept beside the text.
func DecodeTemporary(place PlaceID, field Field, text string, role ID) (Recorded, error) {
	t := &Temporary{Cell: Cell{Place: place, IsRole: field == FieldRole}, Value: Value{Role: role}}
	i := max(strings.LastIndex(text, untilWord), strings.LastIndex(text, endedWord))
	if i < 0 {
		return Recorded{}, fmt.Errorf("the temporary value %q has no end", text)
	}
	until, err := time.Parse(time.RFC3339, text[i+len(untilWord):])
	t.Until, t.Early = until.UTC(), strings.HasPrefix(text[i:], endedWord)
	if err == nil && !t.IsRole {
		t.Permission, err = ParsePermission(string(field))
	}
	if err == nil && !t.IsRole && text[:i] != InheritWord {
		t.Overridden = true
		t.Levels, err = t.Permission.ParseValue(text[:i])
	}
	return Recorded{Set: true, Text: text[:i], Role: role, Temporary: t}, err
}

// Encode returns the change with all of any temporary values in its text.
func (c Change) Encode() Change {
	c.Before.Text, c.After.Text = c.Before.String(), c.After.String()
	c.Before.Temporary, c.After.Temporary = nil, nil
	return c
}

// Decode reverses Encode.
func (c Change) Decode() (_ Change, err error) {
	if c.Kind != KindTemporary {
		return c, nil
	}
	if c.Before.Set {
		c.Before, err = DecodeTemporary(c.Place, c.Field, c.Before.Text, c.Before.Role)
	}
	if c.After.Set && err == nil {
		c.After, err = DecodeTemporary(c.Place, c.Field, c.After.Text, c.After.Role)
	}
	return c, err
}
