package api

import (
	"cmp"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

type member struct {
	ID     rbac.ID    `json:"id"`
	Email  rbac.Email `json:"email"`
	Name   string     `json:"name"`
	Role   rbac.ID    `json:"role"`
	Layers []layer    `json:"layers,omitempty"`

	Temporary []temporary `json:"temporary,omitempty"`
	Marks     marks       `json:"marks,omitzero"`
}

type marks struct {
	Start     time.Time   `json:"start,omitzero"`
	End       time.Time   `json:"end,omitzero"`
	EndNumber int         `json:"end_number,omitempty"`
	Outlived  []roleLimit `json:"outlived,omitempty"`
}

type roleLimit struct {
	Kind rbac.RoleLimitKind `json:"kind"`
	At   time.Time          `json:"at"`
}

func newMarks(m rbac.Marks) marks {
	wire := marks{Start: m.Start, End: m.End, EndNumber: m.EndNumber}
	for _, limit := range m.Outlived {
		wire.Outlived = append(wire.Outlived, roleLimit(limit))
	}
	return wire
}

func (wire marks) model() rbac.Marks {
	m := rbac.Marks{Start: wire.Start.UTC(), End: wire.End.UTC(), EndNumber: wire.EndNumber}
	for _, limit := range wire.Outlived {
		m.Outlived = append(m.Outlived, rbac.RoleLimit{Kind: limit.Kind, At: limit.At.UTC()})
	}
	return m
}

func newMember(m *rbac.Member) member {
	layers := lists.Map(m.Layers, func(l rbac.Layer) layer { return layer{placeID(l.Place), l.Role, l.Overrides} })
	return member{
		ID: m.ID, Email: m.Email, Name: m.Name, Role: m.Role,
		Layers: layers, Temporary: lists.Map(m.Temporary, newTemporary), Marks: newMarks(m.Marks),
	}
}

func (wire member) model() *rbac.Member {
	m := &rbac.Member{
		ID: wire.ID, Email: wire.Email, Name: wire.Name, Role: wire.Role,
		Layers: make([]rbac.Layer, 0, len(wire.Layers)), Marks: wire.Marks.model(),
	}
	for _, l := range wire.Layers {
		m.SetLayer(rbac.Layer{Place: rbac.PlaceID(l.Place), Role: l.Role, Overrides: l.Overrides})
	}
	for _, t := range wire.Temporary {
		m.SetTemporary(t.model())
	}
	return m
}

// temporary is a temporary override if it has a permission, and otherwise a temporary role. With neither a role nor
// levels, it means "inherit".
type temporary struct {
	Place      placeID          `json:"place,omitzero"`
	Permission *rbac.Permission `json:"permission,omitempty"`
	Role       rbac.ID          `json:"role,omitempty"`
	Levels     *rbac.Levels     `json:"levels,omitempty"`
	Relative   rbac.Setting     `json:"relative,omitzero"`
	span
	Number int  `json:"number,omitempty"`
	Early  bool `json:"ended_early,omitempty"`
}

func newTemporary(t rbac.Temporary) temporary {
	wire := temporary{
		Place: placeID(t.Place), Role: t.Role, Relative: t.Relative,
		span: span(t.Span), Number: t.Number, Early: t.Early,
	}
	if !t.IsRole {
		wire.Permission = &t.Permission
	}
	if t.Overridden {
		wire.Levels = &t.Levels
	}
	return wire
}

func (wire temporary) model() rbac.Temporary {
	return rbac.Temporary{
		Cell: rbac.Cell{
			Place: rbac.PlaceID(wire.Place), IsRole: wire.Permission == nil,
			Permission: *cmp.Or(wire.Permission, new(rbac.Permission)),
		},
		Value: rbac.Value{
			Role: wire.Role, Overridden: wire.Levels != nil, Levels: *cmp.Or(wire.Levels, new(rbac.Levels)),
		},
		Relative: wire.Relative, Span: wire.span.model(), Number: wire.Number, Early: wire.Early,
	}
}

type layer struct {
	Place     placeID        `json:"place"`
	Role      rbac.ID        `json:"role,omitempty"`
	Overrides rbac.Overrides `json:"overrides,omitzero"`
}
