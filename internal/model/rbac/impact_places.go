package rbac

import (
	"encoding/json"
	"fmt"
	"slices"
)

// Places is a list of places that is spelled out only when asked. A change to a
// large team can have thousands of rows, each over nearly every workspace.
type Places struct {
	among []PlaceName
	set   placeSet // nil for all of them
}

// Names spells the list out.
func (p Places) Names() []PlaceName {
	names := []PlaceName{}
	for i, name := range p.among {
		if p.set == nil || p.set.has(i) {
			names = append(names, name)
		}
	}
	return names
}

// Key is the same for the same places, within one Impact.
func (p Places) Key() string {
	if p.set == nil {
		return fmt.Sprintf("%q", p.among)
	}
	return string(p.set)
}

// outside returns the places that are in none of some workspaces, or nil if there are none.
func (p Places) outside(workspaces map[Name]bool) *Places {
	isInside := func(name PlaceName) bool { return workspaces[name.Workspace] }
	if p.set == nil {
		p.among = slices.DeleteFunc(slices.Clone(p.among), isInside)
		if len(p.among) == 0 {
			return nil
		}
		return &p
	}
	p.set = slices.Clone(p.set)
	for i, name := range p.among {
		if p.set.has(i) && isInside(name) {
			p.set.remove(i)
		}
	}
	if !p.set.overlaps(p.set) {
		return nil
	}
	return &p
}

// MarshalJSON writes an array.
func (p Places) MarshalJSON() ([]byte, error) { return json.Marshal(p.Names()) }

// UnmarshalJSON reads an array.
func (p *Places) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &p.among) }

// placeSet has a bit for each place of a list.
type placeSet []byte

func (s placeSet) add(indexes ...int) {
	for _, i := range indexes {
		s[i/8] |= 1 << (i % 8)
	}
}

func (s placeSet) remove(i int)   { s[i/8] &^= 1 << (i % 8) }
func (s placeSet) has(i int) bool { return s[i/8]&(1<<(i%8)) != 0 }

func (s placeSet) overlaps(other placeSet) bool {
	for i := range s {
		if s[i]&other[i] != 0 {
			return true
		}
	}
	return false
}
