package edit

import (
	"fmt"
	"math"
	"slices"
	"time"

	"permctl/internal/english"
	"permctl/internal/fault"
	"permctl/internal/rbac"
)

// Term makes an edit temporary: for a number of seconds by the store's clock, or until a time. The zero value lasts.
type Term struct {
	Seconds *int64     `json:"for_seconds,omitempty"`
	Until   *time.Time `json:"until,omitempty"`
}

const longestTerm = 366 * 24 * time.Hour

func (t Term) isTemporary() bool { return t != Term{} }

// end returns the whole second at which the term is over, or the zero time if it lasts.
func (t Term) end(now time.Time) (time.Time, error) {
	var span time.Duration
	switch {
	case t.Seconds != nil && t.Until != nil:
		return time.Time{}, fault.Invalidf("both a length and an end are given").WithHint("Give --for or --until, not both.")
	case t.Seconds != nil:
		span = time.Duration(max(0, min(*t.Seconds, math.MaxInt32))) * time.Second
	case t.Until != nil:
		span = t.Until.Sub(now)
	default:
		return time.Time{}, nil
	}
	switch {
	case span <= 0:
		return time.Time{}, fault.Invalidf("the end is not in the future: by the store's clock it is %s", english.Time(now)).WithHint("Give a later one.")
	case span > longestTerm:
		return time.Time{}, fault.Invalidf("the end is over 366 days ahead").WithHint("Give an earlier one, or leave it out for a value that lasts.")
	}
	return now.Add(span + time.Second - 1).Truncate(time.Second).UTC(), nil
}

// set gives a cell of a cloned member a value: for good if until is zero, and otherwise on top of the lasting one.
func (w *work) set(m *rbac.Member, cell rbac.Cell, value rbac.Value, until time.Time) {
	if !until.IsZero() && value != m.Value(cell) {
		m.SetTemporary(rbac.Temporary{Cell: cell, Value: value, Span: rbac.Span{Until: until}})
		return
	}
	if !until.IsZero() && (value != rbac.Value{} || cell.IsRole) && m.ID != 0 {
		w.lastsAlready = append(w.lastsAlready, m.Email)
	}
	m.SetValue(cell, value)
	m.EndTemporary(w.Time, only(cell))
}

// override applies settings at a place. Temporary ones start from the values in force, and lasting ones from the lasting values.
func (w *work) override(m *rbac.Member, place rbac.Place, settings []rbac.Setting, until time.Time) error {
	id := place.ID()
	covered := overridesAt([]rbac.Place{place}, settings)
	if until.IsZero() {
		return w.Override(m, place, settings...)
	}
	inForce := m.With(m.TemporaryInForce(w.Time)...).Clone()
	if err := w.checkSteadyStart(m, place, settings, until); err != nil {
		return err
	}
	if err := w.Override(inForce, place, settings...); err != nil {
		return err
	}
	for p := range rbac.Permissions() {
		if cell := (rbac.Cell{Place: id, Permission: p}); covered(cell) {
			w.set(m, cell, inForce.Value(cell), until)
		}
	}
	return nil
}

// checkSteadyStart refuses a temporary += or -= that would start from what a shorter temporary value gives
// from beneath. Storing the result would make that outlive its end, and storing nothing would drop the setting.
func (w *work) checkSteadyStart(m *rbac.Member, place rbac.Place, settings []rbac.Setting, until time.Time) error {
	now := m.With(m.TemporaryInForce(w.Time)...)
	source := (&rbac.Layer{Place: place.ID()}).Source()
	for _, t := range m.TemporaryInForce(w.Time) {
		before, after := w.lasting().Standing(now, place), w.lasting().Standing(m.With(m.TemporaryInForce(t.Until)...), place)
		for _, s := range settings {
			isRelative := (s.Op == rbac.Add || s.Op == rbac.Remove) && !now.Value(rbac.Cell{Place: place.ID(), Permission: s.Permission}).Overridden
			if isRelative && t.Until.Before(until) && before.StoredBeneath(s.Permission, source).Levels != after.StoredBeneath(s.Permission, source).Levels {
				return fault.Refusedf("for %s, %s would start from a temporary value that ends sooner, on %s", m.Email, s, english.Time(t.Until)).
					WithHint("Give the whole value with =, or end it then too: --until %s", t.Until.Format(time.RFC3339))
			}
		}
	}
	return nil
}

// warnOfTemporary names the members of a lasting write whose temporary values go on, since those may hide what it does or does not do.
func (w *work) warnOfTemporary() {
	var names []string
	for _, m := range w.draft.Rewritten() {
		if values := m.TemporaryInForce(w.Time); len(values) > 0 {
			last := slices.MaxFunc(values, func(a, b rbac.Temporary) int { return a.Until.Compare(b.Until) })
			names = append(names, fmt.Sprintf("%s (until %s)", m.Email, english.Time(last.Until)))
		}
	}
	if len(names) > 0 {
		w.warn("temporary values stay in force on top of the lasting ones, for %s; perms list --temporary shows them", english.Some(names, maxWarnings))
	}
}
