package rbac

import (
	"slices"
	"time"
)

// Member is one person or service account on the team.
type Member struct {
	ID     ID
	Email  Email
	Name   string
	Role   ID
	Layers []Layer // sorted by place; none is empty

	Temporary []Temporary // in the order of Temporary.Compare, finished or not
	Marks     Marks
}

// Layer is what is stored for a member at one place, on top of their role.
type Layer struct {
	Place     PlaceID
	Role      ID // the tenant role
	Overrides Overrides
}

// Clone returns a copy that can be changed: the members of a Team must not be.
func (m *Member) Clone() *Member {
	clone := *m
	clone.Layers, clone.Temporary = slices.Clone(m.Layers), slices.Clone(m.Temporary)
	return &clone
}

// Layer returns a copy of the member's layer at a place, which may be empty.
func (m *Member) Layer(place PlaceID) Layer {
	if i, ok := m.findLayer(place); ok {
		return m.Layers[i]
	}
	return Layer{Place: place}
}

// SetLayer replaces the member's layer at its place.
func (m *Member) SetLayer(layer Layer) {
	i, found := m.findLayer(layer.Place)
	empty := layer == Layer{Place: layer.Place}
	switch {
	case found && empty:
		m.Layers = slices.Delete(m.Layers, i, i+1)
	case found:
		m.Layers[i] = layer
	case !empty:
		m.Layers = slices.Insert(m.Layers, i, layer)
	}
}

// DropLayers removes the layers and the temporary values at the workspaces and tenants that drop picks.
func (m *Member) DropLayers(drop func(PlaceID) bool) {
	m.Layers = slices.DeleteFunc(m.Layers, func(l Layer) bool { return drop(l.Place) })
	m.Temporary = slices.DeleteFunc(m.Temporary, func(t Temporary) bool { return t.Cell != OwnRole() && drop(t.Place) })
}

// Roles lists the member's own role, and their tenant roles.
func (m *Member) Roles() []ID {
	roles := []ID{m.Role}
	for i := range m.Layers {
		if m.Layers[i].Role != 0 {
			roles = append(roles, m.Layers[i].Role)
		}
	}
	return roles
}

// Holds reports whether the member has the role at a time, or will have: as their own or as a tenant role.
func (m *Member) Holds(role ID, now time.Time) bool {
	givesIt := func(t Temporary) bool { return t.Role == role && t.Unfinished(now) }
	return slices.Contains(m.Roles(), role) || slices.ContainsFunc(m.Temporary, givesIt)
}

// ReplaceRole gives a cloned member another role wherever they hold one.
func (m *Member) ReplaceRole(role, replacement ID, now time.Time) {
	if m.Role == role {
		m.Role = replacement
	}
	for i := range m.Layers {
		if m.Layers[i].Role == role {
			m.Layers[i].Role = replacement
		}
	}
	for i, t := range m.Temporary {
		if t.Role == role && t.Unfinished(now) {
			m.Temporary[i].Role = replacement
		}
	}
}

// In returns a copy of the member with only what counts in one workspace or, for 0, with only their role.
func (m *Member) In(workspace ID) *Member {
	narrow := &Member{ID: m.ID, Email: m.Email, Name: m.Name, Role: m.Role, Marks: m.Marks}
	for i := range m.Layers {
		if m.Layers[i].Place.Workspace == workspace {
			narrow.Layers = append(narrow.Layers, m.Layers[i])
		}
	}
	for i := range m.Temporary {
		if in := m.Temporary[i].Place.Workspace; in == workspace || in == 0 {
			narrow.Temporary = append(narrow.Temporary, m.Temporary[i])
		}
	}
	return narrow
}

// WorkspacesOf lists the workspaces in which any of some members has a layer or a temporary value.
func WorkspacesOf(members ...*Member) (workspaces []ID) {
	for _, m := range members {
		for i := range m.Layers {
			workspaces = append(workspaces, m.Layers[i].Place.Workspace)
		}
		for i := range m.Temporary {
			if in := m.Temporary[i].Place.Workspace; in != 0 {
				workspaces = append(workspaces, in)
			}
		}
	}
	slices.Sort(workspaces)
	return slices.Compact(workspaces)
}

// findLayer is on the path of every decision. It halves a long list, and scans a
// short one, which lets the processor fetch those layers from memory all at once.
func (m *Member) findLayer(place PlaceID) (int, bool) {
	const short = 16
	low, high := 0, len(m.Layers)
	for high-low > short {
		if mid := (low + high) / 2; m.Layers[mid].Place.compare(place) < 0 {
			low = mid + 1
		} else {
			high = mid
		}
	}
	for low < high && m.Layers[low].Place.compare(place) < 0 {
		low++
	}
	return low, low < len(m.Layers) && m.Layers[low].Place == place
}

// During returns a copy of the member with only the temporary values that overlap a span.
// It gives the same answers as the member for as long as the span lasts.
func (m *Member) During(span Span) *Member {
	narrow := *m
	narrow.Temporary = m.pickTemporary(span.overlapsValue)
	return &narrow
}

func (s Span) overlapsValue(t Temporary) bool { return s.Overlaps(t.Span) }

// HasSameRoles reports whether two members have the same lasting role, and the same temporary values on it.
func (m *Member) HasSameRoles(other *Member) bool {
	return m.Role == other.Role && slices.Equal(m.valuesOn(OwnRole()), other.valuesOn(OwnRole()))
}
