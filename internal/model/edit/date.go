package edit

import (
	"time"

	"permctl/internal/model/rbac"
)

// Date is what a write says about a member's start or end. The zero value keeps the date that the store has.
type Date struct {
	At    time.Time
	Now   bool // by the store's clock
	Never bool // only for an end
}

// On returns the date that is a time.
func On(at time.Time) Date { return Date{At: at} }

// IsZero reports whether the date is left out.
func (d Date) IsZero() bool { return d == Date{} }

// time returns the zero time for a date that is left out, and for never.
func (d Date) time(now time.Time) time.Time {
	switch {
	case d.Now:
		return now.Truncate(time.Second).UTC()
	case d.At.IsZero():
		return d.At
	}
	return wholeSecond(d.At)
}

func (d Date) contradicts(other Date) bool {
	return !d.IsZero() && !other.IsZero() && (d.Never != other.Never || !d.At.Equal(other.At))
}

func (d Date) isTooFar(now time.Time) bool { return d.At.After(now.Add(rbac.LongestStay)) }

// MarshalText writes now, never, or the time in RFC 3339.
func (d Date) MarshalText() ([]byte, error) {
	switch {
	case d.Now:
		return []byte("now"), nil
	case d.Never:
		return []byte("never"), nil
	}
	return d.At.MarshalText()
}

// UnmarshalText reads what MarshalText writes.
func (d *Date) UnmarshalText(text []byte) error {
	*d = Date{Now: string(text) == "now", Never: string(text) == "never"}
	if !d.IsZero() {
		return nil
	}
	return d.At.UnmarshalText(text)
}
