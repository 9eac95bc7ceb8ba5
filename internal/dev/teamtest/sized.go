package teamtest

import (
	"fmt"
	"slices"

	"permctl/internal/model/rbac"
)

// Size is how large a team is.
type Size struct {
	Members, Workspaces, Roles, Overrides int
}

// Usual is the size of most teams.
func Usual() Size { return Size{Members: 200, Workspaces: 20, Roles: 10, Overrides: 2_000} }

// Large is the largest size that permctl is tuned for.
func Large() Size { return Size{Members: 10_000, Workspaces: 200, Roles: 50, Overrides: 100_000} }

// Team returns the same team for the same size: members m0@example.com and up,
// of whom the first two are Admins, workspaces w0 and up, and custom roles r0 and up.
// Its overrides are spread evenly over the members, each in a random workspace.
func (size Size) Team() (*rbac.Stored, error) {
	g := NewGenerator(1)
	snap := rbac.Snapshot{Scope: rbac.Everything(), Instance: rbac.DefaultInstance(), NextID: rbac.FirstID}
	id := func() rbac.ID {
		snap.NextID++
		return snap.NextID - 1
	}
	for i := range size.Workspaces {
		snap.Workspaces = append(snap.Workspaces, &rbac.Workspace{ID: id(), Name: rbac.Name(fmt.Sprint("w", i))})
	}
	for i := range size.Roles {
		role := &rbac.Role{ID: id(), Name: rbac.Name(fmt.Sprint("r", i))}
		for p := range rbac.Permissions() {
			role.Values[p] = g.levels(p)
		}
		role.Values[rbac.PermWorkspace] |= rbac.Read
		snap.Roles = append(snap.Roles, role)
	}
	isOfInstance := func(p rbac.Permission) bool { return p.Scope() == rbac.InstanceScope }
	settable := slices.DeleteFunc(slices.Collect(rbac.Permissions()), isOfInstance)
	for i := range size.Members {
		email := rbac.Email(fmt.Sprintf("m%d@example.com", i))
		m := &rbac.Member{ID: id(), Email: email, Role: Pick(g, snap.Roles...).ID}
		if i < 2 {
			m.Role = rbac.Admin
		}
		for left := size.Overrides / size.Members; left > 0; {
			layer, p := m.Layer(rbac.PlaceID{Workspace: Pick(g, snap.Workspaces...).ID}), Pick(g, settable...)
			if !layer.Overrides.Has(p) {
				layer.Overrides.Set(p, g.levels(p))
				m.SetLayer(layer)
				left--
			}
		}
		snap.Members = append(snap.Members, m)
	}
	return rbac.NewStored(snap)
}

func (g Generator) levels(p rbac.Permission) rbac.Levels { return rbac.Levels(g.IntN(32)) & p.Full() }
