package rbac

import (
	"encoding/json"
	"fmt"
	"iter"
)

// Values holds a value for every permission.
type Values [numPermissions]Levels

// FullValues returns every level of every permission.
func FullValues() Values {
	var v Values
	for p := range Permissions() {
		v[p] = p.Full()
	}
	return v
}

// All yields every permission with its value, in the catalog's order.
func (v *Values) All() iter.Seq2[Permission, Levels] {
	return func(yield func(Permission, Levels) bool) {
		for p := range numPermissions {
			if !yield(p, v[p]) {
				return
			}
		}
	}
}

// Held is All without the permissions that have no level.
func (v *Values) Held() iter.Seq2[Permission, Levels] {
	return func(yield func(Permission, Levels) bool) {
		for p, levels := range v.All() {
			if levels != None && !yield(p, levels) {
				return
			}
		}
	}
}

// MarshalJSON writes {"content": "RU", …} in the catalog's order.
func (v Values) MarshalJSON() ([]byte, error) { return marshalValues(v.All()), nil }

// UnmarshalJSON reads what MarshalJSON writes. A permission left out has no levels.
func (v *Values) UnmarshalJSON(data []byte) error {
	return unmarshalValues(data, func(p Permission, l Levels) { v[p] = l })
}

// Overrides holds one member's values at one place. The zero value inherits everything.
type Overrides struct {
	cells [numPermissions]Levels // a set cell also has the bit below; one byte each keeps a Layer in one cache line
}

const overridden Levels = 1 << 7

// Get returns the override of a permission, or false for Inherit.
func (o *Overrides) Get(p Permission) (Levels, bool) { return o.cells[p] &^ overridden, o.Has(p) }

// Has reports whether a permission is overridden.
func (o *Overrides) Has(p Permission) bool { return o != nil && o.cells[p] != None }

// Set overrides a permission.
func (o *Overrides) Set(p Permission, l Levels) { o.cells[p] = l | overridden }

// Inherit drops the override of a permission.
func (o *Overrides) Inherit(p Permission) { o.cells[p] = None }

func (o *Overrides) granted(p Permission, source Source) Granted {
	levels, _ := o.Get(p)
	return Granted{levels, source}
}

// IsZero reports whether everything is inherited.
func (o Overrides) IsZero() bool { return o == Overrides{} }

// All yields the overridden permissions with their values, in the catalog's order.
func (o *Overrides) All() iter.Seq2[Permission, Levels] {
	return func(yield func(Permission, Levels) bool) {
		for p := range numPermissions {
			if levels, ok := o.Get(p); ok && !yield(p, levels) {
				return
			}
		}
	}
}

// MarshalJSON writes the overridden permissions as Values does.
func (o Overrides) MarshalJSON() ([]byte, error) { return marshalValues(o.All()), nil }

// UnmarshalJSON reads what MarshalJSON writes.
func (o *Overrides) UnmarshalJSON(data []byte) error { return unmarshalValues(data, o.Set) }

func marshalValues(values iter.Seq2[Permission, Levels]) []byte {
	out := []byte{'{'}
	for p, l := range values {
		if len(out) > 1 {
			out = append(out, ',')
		}
		out = fmt.Appendf(out, "%q:%q", p, p.Format(l))
	}
	return append(out, '}')
}

func unmarshalValues(data []byte, set func(Permission, Levels)) error {
	var texts map[Permission]string
	if err := json.Unmarshal(data, &texts); err != nil {
		return err
	}
	for p, text := range texts {
		l, err := p.ParseValue(text)
		if err != nil {
			return err
		}
		set(p, l)
	}
	return nil
}
