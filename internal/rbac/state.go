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

// State is a team at one revision, or the part of it that a Scope names. Neither
// it nor anything that it returns may be changed: take a Draft for that.
type State struct {
	Revision Revision
	Instance Instance
	Time     time.Time // that the state is of, by the store's clock

	scope       Scope
	nextID      ID
	otherAdmins int     // outside the scope; see HasAdmin
	directory   []Email // see Snapshot.Directory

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

	stored *State // if this is the state in force, and differs from that
}

// Empty returns the state of a store that was never written to.
func Empty() *State {
	return newState(Snapshot{Scope: Everything(), Instance: DefaultInstance(), NextID: FirstID})
}

// index derives the lookups that follow from the tables.
func (s *State) index() {
	s.tenantsOf, s.misses = map[ID][]*Tenant{}, new(atomic.Int64)
	for _, t := range s.tenants.sorted() {
		s.tenantsOf[t.Workspace] = append(s.tenantsOf[t.Workspace], t)
	}
	s.indexMembers()
}

// indexMembers sets up the lookups of members, each of which is worked out when it is first needed.
func (s *State) indexMembers() {
	pick := func(wanted func(*Member) bool) (members []*Member) {
		for _, r := range s.members.rows {
			if wanted(r.thing) {
				members = append(members, r.thing)
			}
		}
		return members
	}
	s.lastingAdmins = sync.OnceValue(func() int { return len(pick(func(m *Member) bool { return m.Role == Admin })) })
	s.withTemporary = sync.OnceValue(func() []*Member { return pick(func(m *Member) bool { return len(m.Temporary) > 0 }) })
	s.byLocal = s.membersBy(func(m *Member) Key { return KeyOf(m.Email.Local()) })
	s.byName = s.membersBy(func(m *Member) Key { return Look(m.Name) })
}

// membersBy returns an index that is built when it is first needed.
func (s *State) membersBy(keyOf func(*Member) Key) func() map[Key][]*Member {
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

// Shared returns the same state for another user of it at a later time, such as the next request
// to a server. Each has their own allowance of searches for near matches.
func (s *State) Shared(now time.Time) *State {
	shared := *s
	shared.Time, shared.misses = now, new(atomic.Int64)
	return &shared
}

// Scope says how much of the team the state holds.
func (s *State) Scope() Scope { return s.scope }

// NextID returns the id that the next new thing will get.
func (s *State) NextID() ID { return s.nextID }

// Workspaces lists the workspaces by name.
func (s *State) Workspaces() []*Workspace { return s.workspaces.sorted() }

// Tenants lists a workspace's tenants by name.
func (s *State) Tenants(w *Workspace) []*Tenant { return s.tenantsOf[w.ID] }

// ActiveTenants lists the names of a workspace's active tenants.
func (s *State) ActiveTenants(w *Workspace) []Name {
	var names []Name
	for _, t := range s.Tenants(w) {
		if t.Active {
			names = append(names, t.Name)
		}
	}
	return names
}

// PlacesIn lists a workspace and then its tenants.
func (s *State) PlacesIn(w *Workspace) []Place {
	places := []Place{{Workspace: w}}
	for _, t := range s.Tenants(w) {
		places = append(places, Place{w, t})
	}
	return places
}

// Places lists the instance, and then every workspace with its tenants.
func (s *State) Places() []Place {
	places := []Place{{}}
	for _, w := range s.Workspaces() {
		places = append(places, s.PlacesIn(w)...)
	}
	return places
}

// Roles lists the predefined roles in Xano's order, and then the custom ones by name.
func (s *State) Roles() []*Role {
	roles := s.roles.sorted()
	slices.SortStableFunc(roles, func(a, b *Role) int { return cmp.Compare(min(a.ID, FirstID), min(b.ID, FirstID)) })
	return roles
}

// Members lists the whole team by email. The scope must be everyone.
func (s *State) Members() []*Member {
	if !s.scope.Everyone {
		panic(ErrOutOfScope)
	}
	return s.members.sorted()
}

// Holders lists the members whose own role is the one given. The scope must be everyone.
func (s *State) Holders(role ID) []*Member {
	return slices.DeleteFunc(s.Members(), func(m *Member) bool { return m.Role != role })
}

// HasAdmin reports whether any member, in the scope or not, is a lasting Admin with no temporary role.
func (s *State) HasAdmin() bool { return s.otherAdmins+s.loadedAdmins() > 0 }

func (s *State) loadedAdmins() int {
	stored := cmp.Or(s.stored, s)
	n := stored.lastingAdmins()
	for _, m := range stored.withTemporary() {
		if _, hasOther := m.TemporaryAt(OwnRole(), s.Time); hasOther && m.Role == Admin {
			n--
		}
	}
	return n
}

// LayersOf lists a member's layers by the names of their places.
func (s *State) LayersOf(m *Member) []Layer {
	if s.scope.Narrow {
		panic(ErrOutOfScope)
	}
	return slices.SortedFunc(slices.Values(m.Layers), func(a, b Layer) int { return s.comparePlaces(a.Place, b.Place) })
}

func (s *State) comparePlaces(a, b PlaceID) int {
	if a.Workspace != b.Workspace {
		return s.workspaces.rows[a.Workspace].label.compare(s.workspaces.rows[b.Workspace].label)
	}
	return s.tenants.rows[a.Tenant].label.compare(s.tenants.rows[b.Tenant].label)
}

// RoleByID returns the role, or nil.
func (s *State) RoleByID(id ID) *Role { return s.roles.get(id) }

// MemberByID returns the member, or nil if they do not exist or were not loaded.
func (s *State) MemberByID(id ID) *Member { return s.members.get(id) }

// PlaceByID returns the place. A part that does not exist is nil.
func (s *State) PlaceByID(id PlaceID) Place {
	return Place{s.workspaces.get(id.Workspace), s.tenants.get(id.Tenant)}
}

// HasPlace reports whether every part of a place exists.
func (s *State) HasPlace(id PlaceID) bool { return s.PlaceByID(id).ID() == id }
