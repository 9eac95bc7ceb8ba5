package edit

import (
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

// set gives a spot of a cloned member a value: for good if until is zero, and otherwise on top of the lasting one.
// Either way, a temporary value that was there is over.
func (w *work) set(m *rbac.Member, spot rbac.Spot, content rbac.Content, until time.Time) {
	if !until.IsZero() && content != m.Content(spot) {
		m.SetTemporary(rbac.Temporary{Spot: spot, Content: content, Until: until})
		return
	}
	if !until.IsZero() && (content != rbac.Content{} || spot.IsRole) && m.ID != 0 {
		w.lastsAlready = append(w.lastsAlready, m.Email)
	}
	m.SetContent(spot, content)
	m.EndTemporary(w.Time, func(other rbac.Spot) bool { return other == spot })
}

// override applies settings at a place. Temporary ones start from the values in force, and lasting ones from the lasting values.
func (w *work) override(m *rbac.Member, place rbac.Place, settings []rbac.Setting, until time.Time) error {
	id := place.ID()
	covered := func(spot rbac.Spot) bool {
		return spot.Place == id && !spot.IsRole && slices.ContainsFunc(settings, func(s rbac.Setting) bool { return s.Covers(spot.Permission) })
	}
	if until.IsZero() {
		m.EndTemporary(w.Time, covered)
		return w.Override(m, place, settings...)
	}
	inForce := m.With(m.TemporaryInForce(w.Time)...).Clone()
	if err := w.Override(inForce, place, settings...); err != nil {
		return err
	}
	for p := range rbac.Permissions() {
		if spot := (rbac.Spot{Place: id, Permission: p}); covered(spot) {
			w.set(m, spot, inForce.Content(spot), until)
		}
	}
	return nil
}
