package rbac

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
)

// Spot is one of a member's values: their role, a tenant role, or one override.
type Spot struct {
	Place      PlaceID // none for their own role
	IsRole     bool
	Permission Permission // unless it is a role
}

// OwnRole is the spot of a member's role.
func OwnRole() Spot { return Spot{IsRole: true} }

// Field returns the field that a change to the spot has.
func (s Spot) Field() Field {
	if s.IsRole {
		return FieldRole
	}
	return s.Permission.Field()
}

func (s Spot) compare(t Spot) int {
	return cmp.Or(s.Place.compare(t.Place), s.rank()-t.rank())
}

// rank puts a role before the overrides at its place.
func (s Spot) rank() int {
	if s.IsRole {
		return -1
	}
	return int(s.Permission)
}

// Content is what a spot holds. The zero value inherits.
type Content struct {
	Role       ID
	Overridden bool
	Levels     Levels
}

// Temporary is a value that lies on top of the lasting one until a time. It is kept afterwards, to say why access stopped.
type Temporary struct {
	Spot
	Content
	Until time.Time // a whole second, in UTC
	Early bool      // a write ended it
}

// InForceAt reports whether the value still counts at a time.
func (t Temporary) InForceAt(now time.Time) bool { return !t.Early && now.Before(t.Until) }

// Slot returns the address of the value for a member.
func (t Temporary) Slot(member ID) Slot {
	return Slot{Kind: KindTemporary, Subject: member, Place: t.Place, Field: t.Field()}
}

// Content returns what one of the member's spots holds.
func (m *Member) Content(spot Spot) Content {
	layer := m.Layer(spot.Place)
	switch {
	case spot == OwnRole():
		return Content{Role: m.Role}
	case spot.IsRole:
		return Content{Role: layer.Role}
	}
	levels, overridden := layer.Overrides.Get(spot.Permission)
	return Content{Overridden: overridden, Levels: levels}
}

// SetContent replaces what one of a cloned member's spots holds.
func (m *Member) SetContent(spot Spot, c Content) {
	layer := m.Layer(spot.Place)
	switch {
	case spot == OwnRole():
		m.Role = c.Role
		return
	case spot.IsRole:
		layer.Role = c.Role
	case c.Overridden:
		layer.Overrides.Set(spot.Permission, c.Levels)
	default:
		layer.Overrides.Inherit(spot.Permission)
	}
	m.SetLayer(layer)
}

func (m *Member) findTemporary(spot Spot) (int, bool) {
	return slices.BinarySearchFunc(m.Temporary, spot, func(t Temporary, spot Spot) int { return t.compare(spot) })
}

// TemporaryAt returns the temporary value of a spot, if one is in force at a time.
func (m *Member) TemporaryAt(spot Spot, now time.Time) (Temporary, bool) {
	if i, found := m.findTemporary(spot); found && m.Temporary[i].InForceAt(now) {
		return m.Temporary[i], true
	}
	return Temporary{}, false
}

// SetTemporary adds a temporary value to a cloned member, in place of any that its spot had.
func (m *Member) SetTemporary(t Temporary) {
	if i, found := m.findTemporary(t.Spot); found {
		m.Temporary[i] = t
	} else {
		m.Temporary = slices.Insert(m.Temporary, i, t)
	}
}

// EndTemporary ends those of a cloned member's temporary values that are in force and whose spots are picked.
func (m *Member) EndTemporary(now time.Time, picks func(Spot) bool) {
	for i, t := range m.Temporary {
		if t.InForceAt(now) && picks(t.Spot) {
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
		m.SetContent(t.Spot, t.Content)
	}
	return m
}

// The words between a temporary value and its time, in a change and in a store.
const (
	untilWord = " until "
	endedWord = " ended "
)

// Spell returns a temporary value without its time: "RU", "Admin" or "inherit".
func (s *State) Spell(t Temporary) string {
	switch {
	case t.Role != 0:
		return s.roleCell(t.Role).Text
	case t.Overridden:
		return t.Permission.Format(t.Levels)
	}
	return InheritWord
}

// TemporaryCell writes a temporary value as "RU until 2027-01-04T08:00:00Z", or with "ended" if a write ended it.
func (s *State) TemporaryCell(t Temporary) Cell {
	word := untilWord
	if t.Early {
		word = endedWord
	}
	return Cell{Set: true, Text: s.Spell(t) + word + t.Until.Format(time.RFC3339), Role: t.Role}
}

// SplitTemporary takes apart what TemporaryCell writes.
func (c Cell) SplitTemporary() (value string, until time.Time, early bool, err error) {
	i := max(strings.LastIndex(c.Text, untilWord), strings.LastIndex(c.Text, endedWord))
	if i < 0 {
		return "", until, false, fmt.Errorf("the temporary value %q has no end", c.Text)
	}
	until, err = time.Parse(time.RFC3339, c.Text[i+len(untilWord):])
	return c.Text[:i], until.UTC(), strings.HasPrefix(c.Text[i:], endedWord), err
}

// ParseTemporary reverses TemporaryCell.
func ParseTemporary(place PlaceID, field Field, cell Cell) (t Temporary, err error) {
	var value string
	if t.Spot, err = parseSpot(place, field); err != nil {
		return t, err
	}
	if value, t.Until, t.Early, err = cell.SplitTemporary(); err != nil {
		return t, err
	}
	if t.Role = cell.Role; !t.IsRole && value != InheritWord {
		t.Overridden = true
		t.Levels, err = t.Permission.ParseValue(value)
	}
	return t, err
}

func parseSpot(place PlaceID, field Field) (spot Spot, err error) {
	if spot = (Spot{Place: place, IsRole: field == FieldRole}); !spot.IsRole {
		spot.Permission, err = ParsePermission(string(field))
	}
	return spot, err
}

// End returns the time until which a change gives a temporary value, if it does.
func (c Change) End() (until time.Time, gives bool) {
	if c.Kind != KindTemporary || !c.After.Set {
		return until, false
	}
	_, until, early, err := c.After.SplitTemporary()
	return until, err == nil && !early
}
