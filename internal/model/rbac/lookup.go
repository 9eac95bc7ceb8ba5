package rbac

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
)

// FindWorkspace returns the workspace of that name, or nil.
func (s *Team) FindWorkspace(name Name) *Workspace {
	return s.workspaces.find(label{key: KeyOf(name)})
}

// WorkspaceInXano returns the workspace that has a Xano id, or nil.
func (s *Team) WorkspaceInXano(id XanoID) *Workspace {
	for _, r := range s.workspaces.rows {
		if id != 0 && r.thing.XanoID == id {
			return r.thing
		}
	}
	return nil
}

// FindTenant returns the workspace's tenant of that name, or nil.
func (s *Team) FindTenant(workspace ID, name Name) *Tenant {
	return s.tenants.find(label{workspace, KeyOf(name)})
}

// FindRole returns the role of that name, or nil.
func (s *Team) FindRole(name Name) *Role { return s.roles.find(label{key: KeyOf(name)}) }

// FindMember returns the member with that email, or nil. The email must be in the scope.
func (s *Team) FindMember(email Email) *Member {
	m := s.members.find(label{key: KeyOf(email)})
	if m == nil && s.scope.lacks(MemberRef(email)) {
		panic(ErrOutOfScope)
	}
	return m
}

// Workspace returns the workspace of that name, or an error with near matches.
func (s *Team) Workspace(name Name) (*Workspace, error) {
	w := s.FindWorkspace(name)
	switch {
	case w == nil:
		return nil, unknown(s, KindWorkspace, name, s.WorkspaceNames)
	case w.outOfScope:
		return nil, fmt.Errorf("workspace %s: %w", name, ErrOutOfScope)
	}
	return w, nil
}

// Tenant returns the workspace's tenant of that name, or an error with near matches.
func (s *Team) Tenant(w *Workspace, name Name) (*Tenant, error) {
	if t := s.FindTenant(w.ID, name); t != nil {
		return t, nil
	}
	err := unknown(s, KindTenant, name, func() []Name { return s.TenantNames(w) })
	err.Message += " in " + string(w.Name)
	return nil, err
}

// Place returns the named place. With no names, that is the instance.
func (s *Team) Place(name PlaceName) (Place, error) {
	if name.Workspace == "" {
		if name.Tenant != "" {
			return Place{}, fault.Invalidf("tenant %q is named without its workspace", name.Tenant).
				WithHint("Name the workspace too.")
		}
		return Place{}, nil
	}
	w, err := s.Workspace(name.Workspace)
	if err != nil || name.Tenant == "" {
		return Place{Workspace: w}, err
	}
	t, err := s.Tenant(w, name.Tenant)
	return Place{w, t}, err
}

// Role returns the role of that name, or an error with near matches.
func (s *Team) Role(name Name) (*Role, error) {
	if r := s.FindRole(name); r != nil {
		return r, nil
	}
	return nil, unknown(s, KindRole, name, s.RoleNames)
}

// Member returns the one member that ref names, or an error with near matches.
func (s *Team) Member(ref MemberRef) (*Member, error) {
	if s.scope.lacks(ref) {
		return nil, fmt.Errorf("member %s: %w", ref, ErrOutOfScope)
	}
	switch matches := s.matching(ref); len(matches) {
	case 0:
		return nil, s.unknownMember(ref)
	case 1:
		return matches[0], nil
	default:
		emails := Emails(matches)
		slices.Sort(emails)
		return nil, fault.Invalidf("%q could be %s", ref, english.Or(emails)).WithHint("Give the whole email.")
	}
}

// matching lists the members that a reference could mean: by email, else by the part before the @, else
// by display name.
func (s *Team) matching(ref MemberRef) []*Member {
	if m := s.members.find(label{key: KeyOf(ref)}); m != nil {
		return []*Member{m}
	}
	if members := s.byLocal()[KeyOf(ref)]; members != nil {
		return members
	}
	return s.Named(ref)
}

// Named lists the loaded members whose display name a reference is.
func (s *Team) Named(ref MemberRef) []*Member { return s.byName()[VisibleKey(ref)] }

// unknownMember suggests display names if the reference has a space in it and the whole team is loaded.
// Otherwise it suggests emails.
func (s *Team) unknownMember(ref MemberRef) error {
	if !s.scope.Everyone || !strings.Contains(string(ref), " ") {
		return unknown(s, KindMember, Email(ref), s.knownEmails)
	}
	return unknown(s, KindMember, string(ref), func() []string {
		return lists.Map(s.Members(), func(m *Member) string { return cmp.Or(m.Name, string(m.Email)) })
	})
}

// unknown returns the error for a name that the team lacks, with the names that are nearest to it. After many misses it
// stops searching for those, because a large file that is wrong throughout would take minutes to refuse.
func unknown[S ~string](s *Team, kind Kind, name S, known func() []S) *fault.Error {
	const maxSearches = 100
	var names []S
	if s.misses.Add(1) <= maxSearches {
		names = known()
	}
	return fault.Unknown(string(kind), name, names).OrSee(string(kind), "list")
}

// WorkspaceNames lists the workspaces' names in order.
func (s *Team) WorkspaceNames() []Name {
	return lists.Map(s.Workspaces(), func(w *Workspace) Name { return w.Name })
}

// TenantNames lists the names of a workspace's tenants in order.
func (s *Team) TenantNames(w *Workspace) []Name {
	return lists.Map(s.Tenants(w), func(t *Tenant) Name { return t.Name })
}

// RoleNames lists the roles' names in order.
func (s *Team) RoleNames() []Name { return lists.Map(s.Roles(), func(r *Role) Name { return r.Name }) }

func (s *Team) knownEmails() []Email {
	if s.scope.Everyone {
		return Emails(s.Members())
	}
	if len(s.directory) > fault.MaxListed { // the order shows only in a list of them all
		return s.directory
	}
	byKey := func(a, b Email) int { return cmp.Compare(KeyOf(a), KeyOf(b)) }
	return slices.SortedFunc(slices.Values(s.directory), byKey)
}

// Emails lists the members' emails.
func Emails(members []*Member) []Email {
	return lists.Map(members, func(m *Member) Email { return m.Email })
}

// IDs lists the members' ids.
func IDs(members []*Member) []ID { return lists.Map(members, func(m *Member) ID { return m.ID }) }
