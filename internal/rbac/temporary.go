package rbac

import (
	"cmp"
	"slices"
	"time"
)

// Cell is one of a member's values: their role, a tenant role, or one override.
type Cell struct {
	Place      PlaceID // none for their own role
	IsRole     bool
	Permission Permission // unless it is a role
}

// OwnRole is the cell of a member's role.
func OwnRole() Cell { return Cell{IsRole: true} }

// Field returns the field that a change to the cell has.
func (s Cell) Field() Field {
	if s.IsRole {
		return FieldRole
	}
	return s.Permission.Field()
}

func (s Cell) compare(t Cell) int {
	return cmp.Or(s.Place.compare(t.Place), s.rank()-t.rank())
}

// rank puts a role before the overrides at its place.
func (s Cell) rank() int {
	if s.IsRole {
		return -1
	}
	return int(s.Permission)
}

// Value is what a cell holds. The zero value inherits.
type Value struct {
	Role       ID
	Overridden bool
	Levels     Levels
}

// Temporary is a value that lies on top of the lasting one until a time. It is kept afterwards, to say why access stopped.
type Temporary struct {
	Cell
	Value
	Span
	Early bool // a write ended it
}

// InForceAt reports whether the value still counts at a time.
func (t Temporary) InForceAt(now time.Time) bool { return !t.Early && t.Contains(now) }

// Unfinished reports whether the value is in force at a time, or still to come.
func (t Temporary) Unfinished(now time.Time) bool { return !t.Early && now.Before(t.Until) }

// Address returns where the history has the changes to the value.
func (t Temporary) Address(member ID) Address {
	return Address{Kind: KindTemporary, Subject: member, Place: t.Place, Field: t.Field()}
}

// Value returns what one of the member's cells holds.
func (m *Member) Value(cell Cell) Value {
	layer := m.Layer(cell.Place)
	switch {
	case cell == OwnRole():
		return Value{Role: m.Role}
	case cell.IsRole:
		return Value{Role: layer.Role}
	}
	levels, overridden := layer.Overrides.Get(cell.Permission)
	return Value{Overridden: overridden, Levels: levels}
}

// SetValue replaces what one of a cloned member's cells holds.
func (m *Member) SetValue(cell Cell, c Value) {
	layer := m.Layer(cell.Place)
	switch {
	case cell == OwnRole():
		m.Role = c.Role
		return
	case cell.IsRole:
		layer.Role = c.Role
	case c.Overridden:
		layer.Overrides.Set(cell.Permission, c.Levels)
	default:
		layer.Overrides.Inherit(cell.Permission)
	}
	m.SetLayer(layer)
}

func (m *Member) findTemporary(cell Cell) (int, bool) {
	return slices.BinarySearchFunc(m.Temporary, cell, func(t Temporary, cell Cell) int { return t.compare(cell) })
}

// TemporaryAt returns the temporary value of a cell, if one is in force at a time.
func (m *Member) TemporaryAt(cell Cell, now time.Time) (Temporary, bool) {
	if i, found := m.findTemporary(cell); found && m.Temporary[i].InForceAt(now) {
		return m.Temporary[i], true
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

// SetTemporary adds a temporary value to a cloned member, in place of any that its cell had.
func (m *Member) SetTemporary(t Temporary) {
	if i, found := m.findTemporary(t.Cell); found {
		m.Temporary[i] = t
	} else {
		m.Temporary = slices.Insert(m.Temporary, i, t)
	}
}

// EndTemporary ends those of a cloned member's temporary values that are in force and whose cells are picked.
func (m *Member) EndTemporary(now time.Time, picks func(Cell) bool) {
	for i, t := range m.Temporary {
		if t.InForceAt(now) && picks(t.Cell) {
			m.Temporary[i].Until, m.Temporary[i].Early = now.Truncate(time.Second).UTC(), true
		}
	}
}

// TemporaryInForce lists the member's temporary values that count at a time.
func (m *Member) TemporaryInForce(now time.Time) (values []Temporary) {
	for _, t := range m.Temporary {
		if t.InForceAt(now) {
			values = append(values, t)
		}
	}
	return values
}

// With returns a member as stored, with some temporary values laid on top.
func (m *Member) With(values ...Temporary) *Member {
	if len(values) == 0 {
		return m
	}
	m = m.Clone()
	for _, t := range values {
		m.SetValue(t.Cell, t.Value)
	}
	return m
}

// Spell returns a temporary value without its time: "RU", "Admin" or "inherit".
func (s *Team) Spell(t Temporary) string {
	switch {
	case t.Role != 0:
		return s.recordRole(t.Role).Text
	case t.Overridden:
		return t.Permission.Format(t.Levels)
	}
	return InheritWord
}

// recordTemporary returns a temporary value as one side of a change.
func (s *Team) recordTemporary(t Temporary) Recorded {
	return Recorded{Set: true, Text: s.Spell(t), Role: t.Role, Temporary: &t}
}

// End returns the time until which a change gives a temporary value, if it does.
func (c Change) End() (until time.Time, gives bool) {
	if t := c.After.Temporary; t != nil && !t.Early {
		return t.Until, true
	}
	return until, false
}
