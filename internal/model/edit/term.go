package edit

import (
	"math"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
)

// Term makes an edit temporary: for a number of seconds by the store's clock, or until a time.
// With the zero Term, the edit is lasting.
type Term struct {
	Starting *time.Time `json:"starting,omitempty"` // nil for now
	Seconds  *int64     `json:"for_seconds,omitempty"`
	Until    *time.Time `json:"until,omitempty"`

	isStay        bool // it is a new member's own start and end, which may lie further ahead
	secondRelease bool // see ForSecondRelease
}

// IsTemporary reports whether an edit has a start or an end.
func IsTemporary(e Edit) bool {
	term, hasTerm := e.(interface{ lasts() bool })
	return hasTerm && !term.lasts()
}

func (t Term) lasts() bool { return t.Starting == nil && !t.hasEnd() }

func (t Term) hasEnd() bool { return t.Seconds != nil || t.Until != nil }

// startsOnly reports whether the term is that of a joiner or a leaver.
func (t Term) startsOnly() bool { return t.Starting != nil && !t.hasEnd() }

// Span returns when the term is in force, or the zero span if it lasts.
func (t Term) Span(now time.Time) (span rbac.Span, err error) {
	if span.From, err = t.start(now); err != nil {
		return span, err
	}
	var end time.Time
	switch {
	case t.lasts():
		return span, nil
	case t.startsOnly():
		return span, fault.Invalidf("a start needs an end").
			WithHint("Add --for or --until. " +
				"Only member invite, and assign Suspended for the whole instance, take a start alone.")
	case t.Seconds != nil && t.Until != nil:
		return span, fault.Invalidf("both a length and an end are given").WithHint("Give --for or --until, not both.")
	case t.Seconds != nil:
		end = span.Start(now).Add(time.Duration(max(0, min(*t.Seconds, math.MaxInt32))) * time.Second)
	default:
		end = *t.Until
	}
	span.Until = wholeSecond(end)
	if t.Starting != nil && !end.After(span.From) {
		return span, fault.Invalidf("the start, %s, is not before the end, %s",
			when.UTC(span.From), when.UTC(end)).WithHint("Give an earlier start, or a later end.")
	}
	return span, t.checkAhead("end", end, now)
}

// start returns the zero time for a term that starts now.
func (t Term) start(now time.Time) (time.Time, error) {
	if t.Starting == nil {
		return time.Time{}, nil
	}
	if t.secondRelease {
		return time.Time{}, needsThirdRelease("the change has a start")
	}
	return wholeSecond(*t.Starting), t.checkAhead("start", *t.Starting, now)
}

func (t Term) checkAhead(noun string, at, now time.Time) error {
	switch {
	case !at.After(now):
		return fault.Invalidf("the %s is not in the future: by the store's clock it is %s", noun, when.UTC(now)).
			WithHint("Give a later one.")
	case t.isStay && at.Sub(now) > rbac.LongestStay:
		return fault.Invalidf("the %s is over ten years ahead", noun).WithHint("Give an earlier one.")
	case !t.isStay && at.Sub(now) > rbac.LongestTerm:
		return fault.Invalidf("the %s is over 366 days ahead", noun).WithHint("Give an earlier one.")
	}
	return nil
}

// wholeSecond rounds up.
func wholeSecond(t time.Time) time.Time { return t.Add(time.Second - 1).Truncate(time.Second).UTC() }
