package rbac

import (
	"cmp"
	"slices"

	"permctl/internal/base/lists"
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
func (c Cell) Field() Field {
	if c.IsRole {
		return FieldRole
	}
	return c.Permission.Field()
}

// Compare puts each cell after those that it inherits from.
func (c Cell) Compare(other Cell) int {
	return cmp.Or(c.Place.compare(other.Place), c.rank()-other.rank())
}

// rank puts a role before the overrides at its place.
func (c Cell) rank() int {
	if c.IsRole {
		return -1
	}
	return int(c.Permission)
}

// Value is what a cell holds. The zero value inherits.
type Value struct {
	Role       ID
	Overridden bool
	Levels     Levels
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
func (m *Member) SetValue(cell Cell, v Value) {
	layer := m.Layer(cell.Place)
	switch {
	case cell == OwnRole():
		m.Role = v.Role
		return
	case cell.IsRole:
		layer.Role = v.Role
	case v.Overridden:
		layer.Overrides.Set(cell.Permission, v.Levels)
	default:
		layer.Overrides.Inherit(cell.Permission)
	}
	m.SetLayer(layer)
}

// CellsThatDiffer lists the cells in which two members have different values.
func CellsThatDiffer(a, b *Member) (cells []Cell) {
	if a.Role != b.Role {
		cells = append(cells, OwnRole())
	}
	for _, place := range placesOfLayers(a, b) {
		left, right := a.Layer(place), b.Layer(place)
		if left.Role != right.Role {
			cells = append(cells, Cell{Place: place, IsRole: true})
		}
		for p := range numPermissions {
			if left.Overrides.cells[p] != right.Overrides.cells[p] {
				cells = append(cells, Cell{Place: place, Permission: p})
			}
		}
	}
	return cells
}

// placesOfLayers lists in order the places where either of two members has a layer.
func placesOfLayers(a, b *Member) []PlaceID {
	places := lists.Map(slices.Concat(a.Layers, b.Layers), func(l Layer) PlaceID { return l.Place })
	slices.SortFunc(places, PlaceID.compare)
	return slices.Compact(places)
}

// Spell returns a cell's value as it is written in a command: "RU", "Admin" or "inherit".
func (s *Team) Spell(cell Cell, v Value) string {
	switch {
	case v.Role != 0:
		return s.RecordRole(v.Role).Text
	case v.Overridden:
		return cell.Permission.Format(v.Levels)
	}
	return InheritWord
}

// Setting returns the setting that gives an override's cell a value.
func (c Cell) Setting(v Value) Setting {
	if !v.Overridden {
		return Setting{Permission: c.Permission, Op: Inherit}
	}
	return Setting{Permission: c.Permission, Op: Assign, Levels: v.Levels}
}

// inheritance lists the cells from which an override inherits, the farthest first, and then the override itself.
func (c Cell) inheritance() []Cell {
	if c.Place.Tenant == 0 {
		return []Cell{OwnRole(), c}
	}
	inWorkspace := Cell{Place: PlaceID{Workspace: c.Place.Workspace}, Permission: c.Permission}
	return []Cell{OwnRole(), inWorkspace, {Place: c.Place, IsRole: true}, c}
}
