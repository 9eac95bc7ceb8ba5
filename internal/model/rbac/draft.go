package rbac

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/fault"
)

// Draft is a state being changed. It shares with the state that it was taken
// from every record that it has not replaced, which is how Diff finds changes.
//
// Each Put stores the record that it is given, which must not be one of a
// Team's own, and gives it an id if it has none.
type Draft struct {
	// Tolerate, if set, is called for each new name or email that breaks the rules, and the draft then accepts it.
	Tolerate func(error)

	base       *Stored
	next       Stored
	lookalikes map[Kind]map[label][]ID // see checkNewName
}

// Draft starts a change to the state, which itself stays as it is.
func (s *Stored) Draft() *Draft {
	if s.scope.Narrow {
		panic(ErrOutOfScope)
	}
	return s.draft()
}

func (s *Stored) draft() *Draft {
	d := &Draft{base: s, next: *s, lookalikes: map[Kind]map[label][]ID{}}
	d.next.workspaces, d.next.tenants = s.workspaces.clone(), s.tenants.clone()
	d.next.roles, d.next.members = s.roles.clone(), s.members.clone()
	return d
}

// Peek returns the draft so far, to look names up in. The result is valid until the
// draft's workspaces or tenants next change.
func (d *Draft) Peek() *Stored {
	d.next.index()
	return &d.next
}

// FindMember is Team.FindMember for the draft so far.
func (d *Draft) FindMember(email Email) *Member { return d.next.FindMember(email) }

// MemberByID is Team.MemberByID for the draft so far.
func (d *Draft) MemberByID(id ID) *Member { return d.next.MemberByID(id) }

// Finish ends the draft. Its error is a *DanglingError.
func (d *Draft) Finish() (*Stored, error) {
	// A temporary value that has ended does not keep its role or its place from being removed.
	isObsolete := func(t Temporary) bool { return !t.Unfinished(d.next.Time) && d.next.missing(t) != 0 }
	for _, m := range d.Peek().withTemporary() {
		if slices.ContainsFunc(m.Temporary, isObsolete) {
			own := d.ownMember(m.ID)
			own.Temporary = slices.DeleteFunc(own.Temporary, isObsolete)
		}
	}
	return d.Peek(), d.next.checkReferences()
}

// TakenError reports a name that another thing of the same kind has.
type TakenError struct {
	Kind Kind
	Name string
	By   ID
}

func (e *TakenError) Error() string { return fmt.Sprintf("%s %q already exists", e.Kind, e.Name) }

// Unwrap gives the error in words for the user.
func (e *TakenError) Unwrap() error {
	return fault.Refusedf("%s", e.Error()).WithHint("Choose another name; letter case does not tell two names apart.")
}

func taken[S ~string](kind Kind, name S, by ID) error {
	if by == 0 {
		return nil
	}
	return &TakenError{kind, string(name), by}
}

// SetInstance replaces the instance's settings.
func (d *Draft) SetInstance(instance Instance) error {
	if err := instance.Check(); err != nil {
		return err
	}
	d.next.setInstance(instance)
	return nil
}

// PutWorkspace adds or replaces a workspace.
func (d *Draft) PutWorkspace(w *Workspace) error {
	if err := w.Name.Check("workspace"); err != nil {
		return err
	}
	if _, err := ParseXanoID(w.XanoID.String()); err != nil {
		return err
	}
	nameOf := func(w *Workspace) Name { return w.Name }
	return putNamed(d, d.next.workspaces, KindWorkspace, d.identify(&w.ID), w.label(), w, nameOf)
}

// ReleaseName frees a workspace's name for another.
// The workspace must be put again, or removed, before the draft is finished.
func (d *Draft) ReleaseName(workspace ID) {
	if w := d.next.workspaces.get(workspace); w != nil {
		d.next.workspaces.put(workspace, label{parent: workspace}, w)
	}
}

// PutTenant adds or replaces a tenant.
func (d *Draft) PutTenant(t *Tenant) error {
	if err := cmp.Or(t.Name.Check("tenant"), t.Tier.Check(), t.ProxyURL.Check()); err != nil {
		return err
	}
	nameOf := func(t *Tenant) Name { return t.Name }
	return putNamed(d, d.next.tenants, KindTenant, d.identify(&t.ID), t.label(), t, nameOf)
}

// PutRole adds or replaces a custom role.
func (d *Draft) PutRole(r *Role) error {
	if err := cmp.Or(CheckRoleName(r.Name), CheckText("description", r.Description)); err != nil {
		return err
	}
	if err := d.base.checkCustom(r.ID); err != nil {
		return err
	}
	if old := d.next.roles.get(r.ID); old == nil || old.Description != r.Description {
		if err := d.refuseOrTolerate(CheckNoToken("description", r.Description)); err != nil {
			return err
		}
	}
	return putNamed(d, d.next.roles, KindRole, d.identify(&r.ID), r.label(), r, func(r *Role) Name { return r.Name })
}

func putNamed[T any](d *Draft, t table[T], kind Kind, id ID, l label, thing *T, nameOf func(*T) Name) error {
	if err := checkNewName(d, t, kind, id, l, nameOf(thing), nameOf); err != nil {
		return err
	}
	return taken(kind, nameOf(thing), t.put(id, l, thing))
}

// PutMember adds or replaces a member, with their layers.
func (d *Draft) PutMember(m *Member) error {
	if err := cmp.Or(m.Email.Check(), CheckLine("display name", m.Name)); err != nil {
		return err
	}
	if err := d.refuseOrTolerate(m.checkNew(newerOf(&Member{}, d.next.members.get(m.ID)))); err != nil {
		return err
	}
	for i := range m.Layers {
		if m.Layers[i].Role != 0 && m.Layers[i].Place.Tenant == 0 {
			return fault.Invalidf("%s has a role in a workspace", m.Email).WithHint("Only a tenant can have one.")
		}
		for p := range m.Layers[i].Overrides.All() {
			if err := p.CheckSettableAt(m.Layers[i].Place); err != nil {
				return err
			}
		}
	}
	return taken(KindMember, m.Email, d.next.members.put(d.identify(&m.ID), m.label(), m))
}

// RemoveMember removes a member with their layers.
func (d *Draft) RemoveMember(id ID) { d.next.members.remove(id) }

// RemoveRole removes a custom role. Its holders must be moved before the draft is finished.
func (d *Draft) RemoveRole(id ID) error {
	if err := d.base.checkCustom(id); err != nil {
		return err
	}
	d.next.roles.remove(id)
	return nil
}

// RemovePlaces removes tenants and workspaces, with every member's layers there.
// A workspace takes its tenants along. The scope must be everyone.
func (d *Draft) RemovePlaces(places ...Place) {
	gone := map[ID]bool{}
	for _, place := range places {
		if place.Tenant != nil {
			gone[place.Tenant.ID] = true
		} else {
			gone[place.Workspace.ID] = true
			d.next.workspaces.remove(place.Workspace.ID)
		}
	}
	for id, t := range d.next.tenants.rows {
		if gone[id] || gone[t.thing.Workspace] {
			d.next.tenants.remove(id)
		}
	}
	isGone := func(p PlaceID) bool { return gone[p.Workspace] || gone[p.Tenant] }
	for _, m := range d.next.Members() {
		losesLayer := slices.ContainsFunc(m.Layers, func(l Layer) bool { return isGone(l.Place) })
		losesTemporary := slices.ContainsFunc(m.Temporary, func(t Temporary) bool { return isGone(t.Place) })
		if losesLayer || losesTemporary {
			d.ownMember(m.ID).DropLayers(isGone)
		}
	}
}

// ownMember returns the draft's own copy of a member, to change in place, or nil.
func (d *Draft) ownMember(id ID) *Member {
	m := d.next.members.get(id)
	if m != nil && m == d.base.members.get(id) {
		m = m.Clone()
		d.next.members.put(id, m.label(), m)
	}
	return m
}

func (d *Draft) identify(id *ID) ID {
	if *id == 0 {
		*id = d.next.nextID
		d.next.nextID++
	}
	return *id
}

func (s *Stored) checkCustom(id ID) error {
	if r := s.roles.get(id); r != nil && r.Predefined() {
		return fault.Refusedf("%s is a predefined role, and cannot be changed, renamed or deleted", r.Name).
			WithHint("Make a custom role from it:").
			WithCommand("role", "create", "Custom "+string(r.Name), "--from", string(r.Name))
	}
	return nil
}
