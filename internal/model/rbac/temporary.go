package rbac

import (
	"cmp"
	"slices"
	"time"
)

// Temporary is a value that lies on top of a cell's lasting one for a span.
// A cell can hold several, and those in force apply in the order of their numbers.
//
// A finished value stays until a new value of the cell takes its number. The history has them all: see [Lives].
type Temporary struct {
	Cell
	Value            // for a relative value, what it gave at its start
	Relative Setting // a += or -=, which applies to whatever lies beneath it; zero for a whole value
	Span
	Number int
	Early  bool // a write ended it
}

// NewTemporary returns the temporary override that a setting of one permission makes at a place.
func NewTemporary(place PlaceID, s Setting, span Span) Temporary {
	t := Temporary{Cell: Cell{Place: place, Permission: s.Permission}, Span: span}
	switch {
	case s.IsRelative():
		t.Relative = s
	case s.Op == Assign:
		t.Value = Value{Overridden: true, Levels: s.Levels}
	}
	return t
}

// IsRelative reports whether the value is a += or a -=.
func (t Temporary) IsRelative() bool { return t.Relative != Setting{} }

// IsPlain reports whether the second release can hold the value: it is whole, first on its cell, and has no start.
func (t Temporary) IsPlain() bool { return !t.IsRelative() && t.Number == 0 && t.From.IsZero() }

// Setting returns the setting that makes a temporary override.
func (t Temporary) Setting() Setting { return cmp.Or(t.Relative, t.Cell.Setting(t.Value)) }

// sameSetting reports whether two values say the same about the same cell, whatever their times.
func (t Temporary) sameSetting(other Temporary) bool {
	return t.Cell == other.Cell && t.Relative == other.Relative && (t.IsRelative() || t.Value == other.Value)
}

// InForceAt reports whether the value counts at a time.
func (t Temporary) InForceAt(now time.Time) bool { return t.Unfinished(now) && !now.Before(t.From) }

// Unfinished reports whether the value is in force at a time, or still to come.
func (t Temporary) Unfinished(now time.Time) bool { return !t.Early && now.Before(t.Until) }

// Address returns where the history has the changes to the value.
func (t Temporary) Address(member ID) Address {
	return Address{Kind: KindTemporary, Subject: member, Place: t.Place, Field: t.Field(), Number: t.Number}
}

// Compare orders values as they apply: each cell after those that it inherits from, and within a cell by number.
func (t Temporary) Compare(other Temporary) int {
	return cmp.Or(t.Cell.Compare(other.Cell), t.Number-other.Number)
}

// Describe words a temporary value: "the temporary role Admin", or "the temporary live-datasource+=U".
func (s *Team) Describe(t Temporary) string {
	switch {
	case t.Cell == OwnRole():
		return "the temporary role " + s.Spell(t.Cell, t.Value)
	case t.IsRole:
		return "the temporary tenant role " + s.Spell(t.Cell, t.Value)
	}
	return "the temporary " + t.Setting().String()
}

// SetTemporary adds a temporary value to a cloned member, in place of any that has its cell and number.
func (m *Member) SetTemporary(t Temporary) {
	if i, found := slices.BinarySearchFunc(m.Temporary, t, Temporary.Compare); found {
		m.Temporary[i] = t
	} else {
		m.Temporary = slices.Insert(m.Temporary, i, t)
	}
}

// Has reports whether the member has exactly this temporary value.
func (m *Member) Has(t Temporary) bool {
	i, found := slices.BinarySearchFunc(m.Temporary, t, Temporary.Compare)
	return found && m.Temporary[i] == t
}

func (m *Member) pickTemporary(wanted func(Temporary) bool) (values []Temporary) {
	for _, t := range m.Temporary {
		if wanted(t) {
			values = append(values, t)
		}
	}
	return values
}

// TemporaryInForce lists the member's temporary values that count at a time, in the order in which they apply.
func (m *Member) TemporaryInForce(now time.Time) []Temporary {
	return m.pickTemporary(func(t Temporary) bool { return t.InForceAt(now) })
}

// Unfinished lists the member's temporary values that are in force at a time, or still to come.
func (m *Member) Unfinished(now time.Time) []Temporary {
	return m.pickTemporary(func(t Temporary) bool { return t.Unfinished(now) })
}

// UnfinishedOn is Unfinished for one cell.
func (m *Member) UnfinishedOn(cell Cell, now time.Time) []Temporary {
	return slices.DeleteFunc(slices.Clone(m.valuesOn(cell)), func(t Temporary) bool { return !t.Unfinished(now) })
}

// valuesOn returns the member's own slice of the temporary values on one cell, finished or not.
func (m *Member) valuesOn(cell Cell) []Temporary {
	first, _ := slices.BinarySearchFunc(m.Temporary, cell, func(t Temporary, c Cell) int { return t.Cell.Compare(c) })
	last := first
	for last < len(m.Temporary) && m.Temporary[last].Cell == cell {
		last++
	}
	return m.Temporary[first:last]
}

// is reports whether two values are at the same address of a member.
func (t Temporary) is(other Temporary) bool { return t.Compare(other) == 0 }

// TemporaryAt returns the topmost temporary value of a cell at a time, if any is in force.
func (m *Member) TemporaryAt(cell Cell, now time.Time) (Temporary, bool) {
	for _, t := range slices.Backward(m.valuesOn(cell)) {
		if t.InForceAt(now) {
			return t, true
		}
	}
	return Temporary{}, false
}

// RoleAt returns the role in force in one of the cells of a member who is given as stored, or 0 for none.
func (m *Member) RoleAt(cell Cell, at time.Time) ID {
	if t, ok := m.TemporaryAt(cell, at); ok {
		return t.Role
	}
	return m.Value(cell).Role
}

// MemberAt returns a member, given as stored, with the values that are in force at a time.
func (s *Team) MemberAt(m *Member, at time.Time) *Member { return s.With(m, m.TemporaryInForce(at)) }

// With returns a member, given as stored, with some temporary values laid on top in order.
// It is the only place that says what temporary values do.
func (s *Team) With(m *Member, values []Temporary) *Member {
	if len(values) == 0 {
		return m
	}
	laid := *m
	laid.Layers = slices.Clone(m.Layers)
	for _, t := range values {
		if t.IsRelative() {
			_ = s.Override(&laid, s.PlaceByID(t.Place), t.Relative) // its scope was checked when it was written
		} else {
			laid.SetValue(t.Cell, t.Value)
		}
	}
	return &laid
}

// ValueAtStart returns what a member's temporary value gives when it starts or, if it has started, now.
func (s *Team) ValueAtStart(m *Member, t Temporary) Value {
	if !t.IsRelative() {
		return t.Value
	}
	start := t.Start(s.Time)
	var beneath []Temporary
	for _, cell := range t.inheritance() {
		for _, other := range m.valuesOn(cell) {
			if other.InForceAt(start) && other.Compare(t) < 0 {
				beneath = append(beneath, other)
			}
		}
	}
	standing := s.standing(s.With(m, append(beneath, t)), s.PlaceByID(t.Place))
	return Value{Overridden: true, Levels: standing.Stored(t.Permission).Levels}
}
