package rbac

import (
	"cmp"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"
)

// Revision numbers a store's changes from 1. An empty store is at 0.
type Revision int64

func (r Revision) String() string { return strconv.FormatInt(int64(r), 10) }

// LooksLikeATime reports whether a number has so many digits that it was probably meant as a date, such as 20260301.
func (r Revision) LooksLikeATime() bool { return r >= 10_000_000 }

// Team is what a [Stored] and a [State] have in common: the things of one revision, or the part
// of them that a Scope names. Neither it nor anything that it returns may be changed.
type Team struct {
	Revision Revision
	Instance Instance
	Time     time.Time // when the team is looked at, by the store's clock

	scope       Scope
	nextID      ID
	otherAdmins int     // outside the scope; see HasAdmin
	directory   []Email // see Snapshot.Directory
	freezeSteps []FreezeStep

	workspaces table[Workspace]
	tenants    table[Tenant]
	roles      table[Role]
	members    table[Member]

	tenantsOf     map[ID][]*Tenant
	misses        *atomic.Int64 // see unknown
	byLocal       func() map[Key][]*Member
	byName        func() map[Key][]*Member
	lastingAdmins func() int
	withTemporary func() []*Member
}

// index derives the lookups that follow from the tables.
func (s *Team) index() {
	s.tenantsOf, s.misses = map[ID][]*Tenant{}, new(atomic.Int64)
	for _, t := range s.tenants.sorted() {
		s.tenantsOf[t.Workspace] = append(s.tenantsOf[t.Workspace], t)
	}
	s.indexMembers()
}

// indexMembers sets up the lookups of members, each of which is worked out when it is first needed.
func (s *Team) indexMembers() {
	pick := func(wanted func(*Member) bool) (members []*Member) {
		for _, r := range s.members.rows {
			if wanted(r.thing) {
				members = append(members, r.thing)
			}
		}
		return members
	}
	s.lastingAdmins = sync.OnceValue(func() int { return len(pick(func(m *Member) bool { return m.Role == Admin })) })
	s.withTemporary = sync.OnceValue(func() []*Member {
		return pick(func(m *Member) bool { return len(m.Temporary) > 0 })
	})
	s.byLocal = s.membersBy(func(m *Member) Key { return KeyOf(m.Email.Local()) })
	s.byName = s.membersBy(func(m *Member) Key { return VisibleKey(m.Name) })
}

// membersBy returns an index that is built when it is first needed.
func (s *Team) membersBy(keyOf func(*Member) Key) func() map[Key][]*Member {
	return sync.OnceValue(func() map[Key][]*Member {
		index := make(map[Key][]*Member, len(s.members.rows))
		for _, r := range s.members.rows {
			if key := keyOf(r.thing); key != "" {
				index[key] = append(index[key], r.thing)
			}
		}
		return index
	})
}

// Scope says how much of the team the state holds.
func (s *Team) Scope() Scope { return s.scope }

// NextID returns the id that the next new thing will get.
func (s *Team) NextID() ID { return s.nextID }

// Workspaces lists the workspaces by name.
func (s *Team) Workspaces() []*Workspace { return s.workspaces.sorted() }

// Tenants lists a workspace's tenants by name.
func (s *Team) Tenants(w *Workspace) []*Tenant { return s.tenantsOf[w.ID] }

// ActiveTenants lists the names of a workspace's active tenants.
func (s *Team) ActiveTenants(w *Workspace) []Name {
	var names []Name
	for _, t := range s.Tenants(w) {
		if t.Active {
			names = append(names, t.Name)
		}
	}
	return names
}

// PlacesIn lists a workspace and then its tenants.
func (s *Team) PlacesIn(w *Workspace) []Place {
	places := []Place{{Workspace: w}}
	for _, t := range s.Tenants(w) {
		places = append(places, Place{w, t})
	}
	return places
}

// Places lists the instance, and then every workspace with its tenants.
func (s *Team) Places() []Place {
	places := []Place{{}}
	for _, w := range s.Workspaces() {
		places = append(places, s.PlacesIn(w)...)
	}
	return places
}

// Roles lists the predefined roles in Xano's order, and then the custom ones by name.
func (s *Team) Roles() []*Role {
	roles := s.roles.sorted()
	slices.SortStableFunc(roles, func(a, b *Role) int { return cmp.Compare(min(a.ID, FirstID), min(b.ID, FirstID)) })
	return roles
}

// Members lists the whole team by email. The scope must be everyone.
func (s *Team) Members() []*Member {
	if !s.scope.Everyone {
		panic(ErrOutOfScope)
	}
	return s.members.sorted()
}

// Loaded lists by email the members in the scope.
func (s *Team) Loaded() []*Member { return s.members.sorted() }

// Holders lists the members whose own role is the one given. The scope must be everyone.
func (s *Team) Holders(role ID) []*Member {
	return slices.DeleteFunc(s.Members(), func(m *Member) bool { return m.Role != role })
}

// LayersOf lists a member's layers by the names of their places.
func (s *Team) LayersOf(m *Member) []Layer {
	if s.scope.Narrow {
		panic(ErrOutOfScope)
	}
	return slices.SortedFunc(slices.Values(m.Layers), func(a, b Layer) int { return s.comparePlaces(a.Place, b.Place) })
}

func (s *Team) comparePlaces(a, b PlaceID) int {
	if a.Workspace != b.Workspace {
		return s.workspaces.rows[a.Workspace].label.compare(s.workspaces.rows[b.Workspace].label)
	}
	return s.tenants.rows[a.Tenant].label.compare(s.tenants.rows[b.Tenant].label)
}

// RoleByID returns the role, or nil.
func (s *Team) RoleByID(id ID) *Role { return s.roles.get(id) }

// MemberByID returns the member, or nil if they do not exist or were not loaded.
func (s *Team) MemberByID(id ID) *Member { return s.members.get(id) }

// PlaceByID returns the place. A part that does not exist is nil.
func (s *Team) PlaceByID(id PlaceID) Place {
	return Place{s.workspaces.get(id.Workspace), s.tenants.get(id.Tenant)}
}

// HasPlace reports whether every part of a place exists.
func (s *Team) HasPlace(id PlaceID) bool { return s.PlaceByID(id).ID() == id }

// SamePlace finds here a place of the team at another revision. It follows renames. Like someone who compares the two
// in Xano, it also takes a place that was removed and made again under the same name for the same place.
func (s *Team) SamePlace(place Place, from *Team) (_ Place, exists bool) {
	same := s.PlaceByID(place.ID())
	if same.Workspace == nil && place.Workspace != nil {
		same.Workspace = s.FindWorkspace(place.Workspace.Name)
		if same.Workspace == nil || from.HasPlace(same.ID()) {
			return Place{}, false
		}
	}
	if same.Tenant == nil && place.Tenant != nil {
		same.Tenant = s.FindTenant(same.Workspace.ID, place.Tenant.Name)
		if same.Tenant == nil || from.PlaceByID(same.ID()).Tenant != nil {
			return Place{Workspace: same.Workspace}, false
		}
	}
	return same, true
}
