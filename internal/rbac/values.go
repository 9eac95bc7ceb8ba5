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

// MarshalJSON writes {"content": "RU", …} in the catalog's order.
func (v Values) MarshalJSON() ([]byte, error) { return marshalValues(v.All()), nil }

// UnmarshalJSON reads what MarshalJSON writes. A permission left out has no levels.
func (v *Values) UnmarshalJSON(data []byte) error {
	return unmarshalValues(data, func(p Permission, l Levels) { v[p] = l })
}

// Overrides holds one member's values at one place. The zero value inherits everything.
type Overrides struct {
	levels Values
	set    [numPermissions]bool
}

// Get returns the override of a permission, or false for Inherit.
func (o *Overrides) Get(p Permission) (Levels, bool) { return o.levels[p], o.set[p] }

// Set overrides a permission.
func (o *Overrides) Set(p Permission, l Levels) { o.levels[p], o.set[p] = l, true }

// Inherit drops the override of a permission.
func (o *Overrides) Inherit(p Permission) { o.levels[p], o.set[p] = None, false }

// IsZero reports whether everything is inherited.
func (o Overrides) IsZero() bool { return o == Overrides{} }

// All yields the overridden permissions with their values, in the catalog's order.
func (o *Overrides) All() iter.Seq2[Permission, Levels] {
	return func(yield func(Permission, Levels) bool) {
		for p := range numPermissions {
			if o.set[p] && !yield(p, o.levels[p]) {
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
