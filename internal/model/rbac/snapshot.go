package rbac

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"permctl/internal/base/lists"
)

// Snapshot is a stored team as plain data: what a store reads, and what a server sends.
type Snapshot struct {
	Revision   Revision
	Time       time.Time
	NextID     ID
	Scope      Scope
	Instance   Instance
	Workspaces []*Workspace
	Tenants    []*Tenant
	Roles      []*Role // the custom ones
	Members    []*Member

	FreezeSteps []FreezeStep

	// Admins counts the whole team's lasting Admins who have no temporary role.
	// It is needed unless the scope is everyone.
	Admins int

	// Directory lists every email of the team, to offer near matches from. It is
	// needed only when the scope names a member who does not exist.
	Directory []Email
}

// NewStored makes a team of a snapshot, which must not be used afterwards. It
// refuses one that is inconsistent, since answers from it could be wrong.
func NewStored(snap Snapshot) (*Stored, error) {
	if slices.Contains(snap.Workspaces, nil) || slices.Contains(snap.Tenants, nil) ||
		slices.Contains(snap.Roles, nil) || slices.Contains(snap.Members, nil) {
		return nil, fmt.Errorf("revision %d holds an empty record", snap.Revision)
	}
	s := newStored(snap)
	if len(s.workspaces.rows) != len(snap.Workspaces) || len(s.tenants.rows) != len(snap.Tenants) ||
		len(s.roles.rows) != len(snap.Roles)+int(Suspended) || len(s.members.rows) != len(snap.Members) {
		return nil, fmt.Errorf("revision %d holds two things of one name", snap.Revision)
	}
	return s, cmp.Or(snap.Instance.Check(), s.checkReferences())
}

func newStored(snap Snapshot) *Stored {
	s := &Stored{Team{
		Revision: snap.Revision, Time: snap.Time, scope: snap.Scope, nextID: snap.NextID, directory: snap.Directory,
		freezeSteps: snap.FreezeSteps,
		workspaces:  newTable[Workspace](len(snap.Workspaces)),
		tenants:     newTable[Tenant](len(snap.Tenants)),
		roles:       newTable[Role](len(snap.Roles)),
		members:     newTable[Member](len(snap.Members)),
	}}
	s.setInstance(snap.Instance)
	for _, w := range snap.Workspaces {
		w.outOfScope = !snap.Scope.HasLayersIn(w.Name)
		s.workspaces.put(w.ID, w.label(), w)
	}
	for _, t := range snap.Tenants {
		s.tenants.put(t.ID, t.label(), t)
	}
	for _, r := range snap.Roles {
		s.roles.put(r.ID, r.label(), r)
	}
	for _, m := range snap.Members {
		s.members.put(m.ID, m.label(), m)
	}
	s.index()
	if !snap.Scope.Everyone {
		s.otherAdmins = snap.Admins - s.loadedAdmins()
	}
	return s
}

// setInstance also renews the predefined roles, which depend on the deployment.
func (s *Team) setInstance(instance Instance) {
	if instance.Deployment != s.Instance.Deployment {
		for _, r := range PredefinedRoles(instance.Deployment) {
			s.roles.put(r.ID, r.label(), &r)
		}
	}
	s.Instance = instance
}

// Snapshot returns the stored state as plain data, which shares its records.
func (s *Stored) Snapshot() Snapshot { return s.SnapshotOf(s.scope) }

// SnapshotOf is Snapshot for a scope, which the state's own must cover.
func (s *Stored) SnapshotOf(scope Scope) Snapshot {
	snap := Snapshot{
		Revision: s.Revision, Time: s.Time, NextID: s.nextID, Scope: scope, Instance: s.Instance,
		Workspaces:  s.Workspaces(),
		Tenants:     s.tenants.sorted(),
		Roles:       slices.DeleteFunc(s.Roles(), (*Role).Predefined),
		Admins:      s.otherAdmins + s.loadedAdmins(),
		FreezeSteps: s.freezeSteps,
	}
	if scope.Everyone {
		snap.Members = s.Members()
	}
	for _, ref := range scope.Members {
		matches := s.matching(ref)
		if len(matches) == 0 && snap.Directory == nil {
			snap.Directory = s.knownEmails()
		}
		for _, m := range matches {
			if !scope.Everyone && !slices.Contains(snap.Members, m) {
				snap.Members = append(snap.Members, m)
			}
		}
	}
	if !scope.Everyone {
		slices.SortFunc(snap.Members, func(a, b *Member) int { return cmp.Compare(a.ID, b.ID) })
	}
	if scope.Narrow {
		kept := s.FindWorkspace(scope.Workspace)
		snap.Members = lists.Map(snap.Members, func(m *Member) *Member {
			m = m.Clone()
			m.DropLayers(func(place PlaceID) bool { return kept == nil || place.Workspace != kept.ID })
			return m
		})
	}
	return snap
}

func (w *Workspace) label() label { return label{key: KeyOf(w.Name)} }
func (t *Tenant) label() label    { return label{t.Workspace, KeyOf(t.Name)} }
func (r *Role) label() label      { return label{key: KeyOf(r.Name)} }
func (m *Member) label() label    { return label{key: KeyOf(m.Email)} }

// DanglingError reports that one thing refers to another that does not exist.
type DanglingError struct {
	From, To ID
}

func (e *DanglingError) Error() string {
	return fmt.Sprintf("record %d refers to record %d, which does not exist", e.From, e.To)
}

// checkReferences returns a *DanglingError, the same one each time, or nil.
func (s *Team) checkReferences() error {
	var first *DanglingError
	need := func(exists bool, from, to ID) {
		if !exists && (first == nil || from < first.From) {
			first = &DanglingError{from, to}
		}
	}
	for id, t := range s.tenants.rows {
		need(s.workspaces.get(t.thing.Workspace) != nil, id, t.thing.Workspace)
	}
	for id, m := range s.members.rows {
		need(s.roles.get(m.thing.Role) != nil, id, m.thing.Role)
		for i := range m.thing.Layers {
			l := &m.thing.Layers[i]
			need(s.workspaces.get(l.Place.Workspace) != nil, id, l.Place.Workspace)
			need(l.Place.Tenant == 0 || s.tenants.get(l.Place.Tenant) != nil, id, l.Place.Tenant)
			need(l.Role == 0 || s.roles.get(l.Role) != nil, id, l.Role)
		}
		for _, t := range m.thing.Temporary {
			need(s.missing(t) == 0, id, s.missing(t))
		}
	}
	if first == nil {
		return nil
	}
	return first
}

// Has reports whether the place and the role that a temporary value refers to exist.
func (s *Team) Has(t Temporary) bool { return s.missing(t) == 0 }

// missing returns what a temporary value refers to that does not exist, or 0.
func (s *Team) missing(t Temporary) ID {
	switch place := s.PlaceByID(t.Place).ID(); {
	case place.Workspace != t.Place.Workspace:
		return t.Place.Workspace
	case place.Tenant != t.Place.Tenant:
		return t.Place.Tenant
	case t.Cell == OwnRole() && t.Role == 0:
		return -1
	case s.roles.get(t.Role) == nil:
		return t.Role
	}
	return 0
}
