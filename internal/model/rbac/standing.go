package rbac

// Source says which layer a granted value came from.
type Source uint8

// The sources, from the one that wins to the one that is left.
const (
	FromSuspension Source = iota
	FromTenantOverride
	FromTenantRole
	FromWorkspaceOverride
	FromRole
)

func (s Source) String() string {
	return [...]string{"suspended", "tenant_override", "tenant_role", "workspace_override", "role"}[s]
}

// MarshalText writes the source's name.
func (s Source) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// Granted is a member's value for a permission at a place, before any gate.
type Granted struct {
	Levels Levels
	Source Source
}

// Standing is a member at a place, with every layer that could apply there.
type Standing struct {
	Member     *Member
	Place      Place
	Role       *Role
	TenantRole *Role // as stored, in force or not; nil for none

	state             *State
	workspace, tenant *Overrides // nil for none
}

// Standing gathers a member's layers at a place.
func (s *State) Standing(m *Member, place Place) Standing {
	st := s.standing(m, place)
	st.state = s
	return st
}

// standing is enough to tell what the layers give, but not to check gates.
func (s *Team) standing(m *Member, place Place) Standing {
	st := Standing{Member: m, Place: place, Role: s.roles.get(m.Role)}
	if place.Workspace == nil {
		return st
	}
	if place.Workspace.outOfScope {
		panic(ErrOutOfScope)
	}
	if i, ok := m.findLayer(PlaceID{Workspace: place.Workspace.ID}); ok {
		st.workspace = &m.Layers[i].Overrides
	}
	if place.Tenant == nil {
		return st
	}
	if i, ok := m.findLayer(place.ID()); ok {
		st.tenant, st.TenantRole = &m.Layers[i].Overrides, s.roles.get(m.Layers[i].Role)
	}
	return st
}

// Granted returns the member's value for a permission, and where it came from.
func (st *Standing) Granted(p Permission) Granted {
	if st.suspended(p.Scope()) {
		return Granted{None, FromSuspension}
	}
	return st.Beneath(p, FromSuspension)
}

// Beneath returns what the layers under a source would give. There are none under FromRole.
func (st *Standing) Beneath(p Permission, source Source) Granted {
	return st.firstUnder(p, source, st.tenantInForce(p.Scope()))
}

// Stored returns the value that the stored layers give, as if nobody were
// suspended and the tenant's RBAC were on.
func (st *Standing) Stored(p Permission) Granted { return st.StoredBeneath(p, FromSuspension) }

// StoredBeneath is Stored for the layers under a source.
func (st *Standing) StoredBeneath(p Permission, source Source) Granted {
	return st.firstUnder(p, source, p.Scope().reachesTenants())
}

func (st *Standing) firstUnder(p Permission, source Source, withTenant bool) Granted {
	switch {
	case source < FromTenantOverride && withTenant && st.tenant.Has(p):
		return st.tenant.granted(p, FromTenantOverride)
	case source < FromTenantRole && withTenant && st.TenantRole != nil && p.Scope() == EnvironmentScope:
		return Granted{st.TenantRole.Values[p], FromTenantRole}
	case source < FromWorkspaceOverride && st.workspace.Has(p):
		return st.workspace.granted(p, FromWorkspaceOverride)
	}
	return Granted{st.Role.Values[p], FromRole}
}

func (st *Standing) tenantInForce(scope PermissionScope) bool {
	return st.Place.Tenant != nil && st.Place.Tenant.RBAC && scope.reachesTenants()
}

func (st *Standing) suspended(scope PermissionScope) bool {
	return st.Role.ID == Suspended || st.TenantRole != nil && st.TenantRole.ID == Suspended && st.tenantInForce(scope)
}
