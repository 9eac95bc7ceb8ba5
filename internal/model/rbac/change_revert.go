package rbac

import (
	"fmt"
	"iter"
	"slices"

	"permctl/internal/base/fault"
)

// Rewind returns the stored state as it was at an earlier revision. The entries are the later
// revisions, newest first, with their changes to all that is in the state's scope and to nothing else.
func (s *Stored) Rewind(to Revision, entries []Entry) (*Stored, error) {
	d := s.draft()
	for _, e := range entries {
		if err := d.Revert(e.Changes); err != nil {
			return nil, fmt.Errorf("revision %d: %w", e.Revision, err)
		}
	}
	d.next.Revision = to
	return d.Finish()
}

// Revert puts back the values from before one revision's changes. Where the team
// has changed since, it may fail with a *TakenError or a *DanglingError. Any
// member that the changes are to must be in the scope.
func (d *Draft) Revert(changes []Change) error {
	for i := range changes { // a revision can have passed a name from one workspace to another
		if c := &changes[i]; c.Kind == KindWorkspace && c.Field == FieldName {
			d.ReleaseName(c.Subject)
		}
	}
	for run := range Records(changes) {
		if err := d.revertRecord(run); err != nil {
			return err
		}
	}
	return nil
}

// Records splits what Diff returns into runs that each change one thing, or one
// member's overrides or tenant role at one place.
func Records(changes []Change) iter.Seq[[]Change] {
	return func(yield func([]Change) bool) {
		for rest := changes; len(rest) > 0; {
			first, n := &rest[0], 1
			inRun := func(c *Change) bool {
				return c.Kind == first.Kind && c.Subject == first.Subject && c.Place == first.Place
			}
			for n < len(rest) && inRun(&rest[n]) {
				n++
			}
			if !yield(rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

func (d *Draft) revertRecord(run []Change) error {
	id := run[0].Subject
	switch run[0].Kind {
	case KindInstance:
		instance := d.next.Instance
		err := restoreFields(instance.fields(), run)
		d.next.setInstance(instance)
		return err
	case KindWorkspace:
		return revertThing(d.next.workspaces, run, &Workspace{ID: id}, (*Workspace).fields, (*Workspace).label)
	case KindTenant:
		blank := &Tenant{ID: id, Workspace: run[0].Place.Workspace}
		return revertThing(d.next.tenants, run, blank, (*Tenant).fields, (*Tenant).label)
	case KindRole:
		return revertThing(d.next.roles, run, &Role{ID: id}, (*Role).fields, (*Role).label)
	case KindMember:
		d.ownMember(id) // so that its layers are the draft's own, like the copy made below
		fields := func(m *Member) []field { return m.fields(&d.next.Team) }
		return revertThing(d.next.members, run, &Member{ID: id}, fields, (*Member).label)
	case KindOverride, KindTenantRole, KindTemporary:
		return d.revertLayer(run)
	}
	return fault.New(fault.NotFound, "unknown kind of change %q", run[0].Kind)
}

// revertThing starts from blank where the changes removed the thing.
func revertThing[T any](t table[T], run []Change, blank *T, fields func(*T) []field, labelOf func(*T) label) error {
	first := run[0]
	if first.Creates() {
		t.remove(first.Subject)
		return nil
	}
	if !first.Removes() {
		current := t.get(first.Subject)
		if current == nil {
			return &DanglingError{first.Subject, first.Subject}
		}
		*blank = *current
	}
	if err := restoreFields(fields(blank), run); err != nil {
		return err
	}
	name := fields(blank)[0].recorded.Text
	return taken(first.Kind, name, t.put(first.Subject, labelOf(blank), blank))
}

func restoreFields(fields []field, run []Change) error {
	for _, c := range run {
		i := slices.IndexFunc(fields, func(f field) bool { return f.name == c.Field })
		if i < 0 {
			return fault.New(fault.NotFound, "unknown field %q of %s", c.Field, c.Kind)
		}
		if err := fields[i].set(c.Before); err != nil {
			return err
		}
	}
	return nil
}

func (d *Draft) revertLayer(run []Change) error {
	id := run[0].Subject
	m := d.ownMember(id)
	if m == nil {
		if slices.ContainsFunc(run, func(c Change) bool { return c.Before.Set }) {
			return &DanglingError{id, id}
		}
		return nil // the member was made by the same revision, and is gone already
	}
	if run[0].Kind == KindTemporary {
		m.restoreTemporary(run)
		return nil
	}
	layer := m.Layer(run[0].Place)
	for _, c := range run {
		if err := layer.restore(c); err != nil {
			return err
		}
	}
	m.SetLayer(layer)
	return nil
}

func (l *Layer) restore(c Change) error {
	if c.Kind == KindTenantRole {
		l.Role = c.Before.Role
		return nil
	}
	p, err := ParsePermission(string(c.Field))
	if err != nil {
		return err
	}
	l.Overrides.Inherit(p)
	if c.Before.Set {
		levels, err := p.ParseValue(c.Before.Text)
		l.Overrides.Set(p, levels)
		return err
	}
	return nil
}

func (m *Member) restoreTemporary(run []Change) {
	for _, c := range run {
		m.Temporary = slices.DeleteFunc(m.Temporary, func(t Temporary) bool { return t.Address(m.ID) == c.Address })
		if c.Before.Set {
			m.SetTemporary(*c.Before.Temporary)
		}
	}
}
