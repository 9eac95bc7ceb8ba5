package impact

import (
	"encoding/json"
	"fmt"
	"slices"

	"permctl/internal/base/bitset"
	"permctl/internal/model/rbac"
)

// Places is a list of places that is spelled out only when asked. A change to a
// large team can have thousands of rows, each over nearly every workspace.
type Places struct {
	among []rbac.PlaceName
	set   bitset.Set // nil for all of them
}

// Names spells the list out.
func (p Places) Names() []rbac.PlaceName {
	names := []rbac.PlaceName{}
	for i, name := range p.among {
		if p.set == nil || p.set.Has(i) {
			names = append(names, name)
		}
	}
	return names
}

// PlacesOf lists the places of some shifts, in no order and perhaps more than once. It joins the shifts' sets before it
// spells them out, so that the work does not grow with shifts × places.
func PlacesOf(shifts []Shift) (names []rbac.PlaceName) {
	var joined Places
	for _, s := range shifts {
		if joined.isFromSameList(s.Places) {
			joined.set = joined.set.With(s.Places.set)
		} else {
			names, joined = append(names, joined.Names()...), s.Places
		}
	}
	return append(names, joined.Names()...)
}

func (p Places) isFromSameList(other Places) bool {
	return p.set != nil && other.set != nil && len(p.among) > 0 && len(p.among) == len(other.among) &&
		&p.among[0] == &other.among[0]
}

// Key is the same for the same places, within one Impact.
func (p Places) Key() string {
	if p.set == nil {
		return fmt.Sprintf("%q", p.among)
	}
	return p.set.Key()
}

// outside returns the places that are in none of some workspaces, or nil if there are none.
func (p Places) outside(workspaces map[rbac.Name]bool) *Places {
	isInside := func(name rbac.PlaceName) bool { return workspaces[name.Workspace] }
	if p.set == nil {
		p.among = slices.DeleteFunc(slices.Clone(p.among), isInside)
		if len(p.among) == 0 {
			return nil
		}
		return &p
	}
	p.set = slices.Clone(p.set)
	for i, name := range p.among {
		if p.set.Has(i) && isInside(name) {
			p.set.Remove(i)
		}
	}
	if p.set.IsEmpty() {
		return nil
	}
	return &p
}

// MarshalJSON writes an array.
func (p Places) MarshalJSON() ([]byte, error) { return json.Marshal(p.Names()) }

// UnmarshalJSON reads an array.
func (p *Places) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &p.among) }

// PlaceList numbers some places, so that a set of them can be a bit set.
type PlaceList struct {
	All         []rbac.Place
	InWorkspace map[rbac.ID][]int // the numbers of each workspace and of its tenants; under 0, that of the instance
}

// NewPlaceList numbers places in the order in which they are given.
func NewPlaceList(places []rbac.Place) PlaceList {
	list := PlaceList{places, map[rbac.ID][]int{}}
	for i, place := range places {
		workspace := place.ID().Workspace
		list.InWorkspace[workspace] = append(list.InWorkspace[workspace], i)
	}
	return list
}

// NewSet returns an empty set of the list's places.
func (l PlaceList) NewSet() bitset.Set { return bitset.New(len(l.All)) }
