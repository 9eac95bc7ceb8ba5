package history

import (
	"cmp"

	"permctl/internal/model/rbac"
)

// Names has the latest name of each member, role, workspace and tenant, including those that were removed.
type Names struct {
	team    *rbac.Stored
	removed map[rbac.ID]rbac.Change // all kinds of thing share one series of ids
}

func newNames(team *rbac.Stored) *Names { return &Names{team, map[rbac.ID]rbac.Change{}} }

// addRemoved notes the names of what some changes removed. The walk goes back, so the first name seen is the latest.
func (n *Names) addRemoved(changes []rbac.Change) {
	for _, c := range changes {
		if c.Kind != rbac.KindInstance && c.Removes() && n.removed[c.Subject].Name == "" {
			n.removed[c.Subject] = c
		}
	}
}

// Member returns a member's latest email, and says whether they have been removed.
func (n *Names) Member(id rbac.ID) (_ rbac.Email, isRemoved bool) {
	if m := n.team.MemberByID(id); m != nil {
		return m.Email, false
	}
	return rbac.Email(n.removed[id].Name), true
}

// Role returns a role's latest name.
func (n *Names) Role(id rbac.ID) rbac.Name {
	if role := n.team.RoleByID(id); role != nil {
		return role.Name
	}
	return n.removed[id].Name
}

// Place returns the latest names of a workspace and its tenant.
func (n *Names) Place(id rbac.PlaceID) rbac.PlaceName {
	name := n.team.PlaceByID(id).Name()
	return rbac.PlaceName{
		Workspace: cmp.Or(name.Workspace, n.removed[id.Workspace].Name),
		Tenant:    cmp.Or(name.Tenant, n.removed[id.Tenant].Name),
	}
}

// HasNamesake reports whether another workspace or tenant had a place's name when it was removed.
func (n *Names) HasNamesake(id rbac.PlaceID) bool {
	name := n.Place(id)
	for other, c := range n.removed {
		isSame := rbac.KeyOf(c.Where.Workspace) == rbac.KeyOf(name.Workspace) &&
			(c.Kind == rbac.KindWorkspace || c.Kind == rbac.KindTenant && rbac.KeyOf(c.Name) == rbac.KeyOf(name.Tenant))
		if isSame && other != id.Workspace && other != id.Tenant && !n.team.HasPlace(c.Place) {
			return true
		}
	}
	return false
}
