package rbac

import (
	"slices"
)

// Diff lists the stored values that differ between a state and one drafted from
// it: the instance, workspaces, tenants, roles, members, temporary roles, and then all that members have at places.
// A thing that comes or goes contributes every one of its fields.
func Diff(before, after *Stored) []Change {
	d := differ{before: before, after: after, changes: []Change{}}
	oldInstance, newInstance := before.Instance, after.Instance
	d.fields(Change{Address: Address{Kind: KindInstance}}, oldInstance.fields(), newInstance.fields())
	for _, id := range changedIDs(before.workspaces, after.workspaces) {
		old, w := before.workspaces.get(id), after.workspaces.get(id)
		d.fields(d.about(KindWorkspace, id, PlaceID{Workspace: id}, newerOf(old, w).Name), old.fields(), w.fields())
	}
	for _, id := range changedIDs(before.tenants, after.tenants) {
		old, t := before.tenants.get(id), after.tenants.get(id)
		last := newerOf(old, t)
		d.fields(d.about(KindTenant, id, PlaceID{last.Workspace, id}, last.Name), old.fields(), t.fields())
	}
	for _, id := range changedIDs(before.roles, after.roles) {
		if old, r := before.roles.get(id), after.roles.get(id); id >= FirstID {
			d.fields(d.about(KindRole, id, PlaceID{}, newerOf(old, r).Name), old.fields(), r.fields())
		}
	}
	members := changedIDs(before.members, after.members)
	for _, id := range members {
		old, m := before.members.get(id), after.members.get(id)
		c := d.about(KindMember, id, PlaceID{}, Name(newerOf(old, m).Email))
		d.fields(c, old.fields(&before.Team), m.fields(&after.Team))
	}
	for _, id := range members {
		d.temporary(before.members.get(id), after.members.get(id), true)
	}
	for _, id := range members {
		old, m := before.members.get(id), after.members.get(id)
		d.layers(newerOf(old, m), newerOf(&Member{}, old), newerOf(&Member{}, m))
		d.temporary(old, m, false)
	}
	return d.changes
}

// newerOf returns the later version of a record, or the earlier version if the record was removed.
func newerOf[T any](then, now *T) *T {
	if now == nil {
		return then
	}
	return now
}

type differ struct {
	before, after *Stored
	changes       []Change
}

func (d *differ) about(kind Kind, subject ID, place PlaceID, name Name) Change {
	then, now := d.before.PlaceByID(place), d.after.PlaceByID(place)
	where := Place{newerOf(then.Workspace, now.Workspace), newerOf(then.Tenant, now.Tenant)}
	return Change{Address: Address{Kind: kind, Subject: subject, Place: place}, Name: name, Where: where.Name()}
}

func (d *differ) add(c Change, field Field, before, after Recorded) {
	if !before.Same(after) {
		c.Field, c.Before, c.After = field, before, after
		if len(d.changes) == cap(d.changes) {
			d.changes = slices.Grow(d.changes, len(d.changes)) // append would grow a long list by a quarter at a time
		}
		d.changes = append(d.changes, c)
	}
}

// fields compares the fields of one thing. Either list is empty where the thing does not exist.
func (d *differ) fields(c Change, before, after []field) {
	for i := range max(len(before), len(after)) {
		var name Field
		var was, is Recorded
		if before != nil {
			name, was = before[i].name, before[i].recorded
		}
		if after != nil {
			name, is = after[i].name, after[i].recorded
		}
		// Adding or removing a workspace with no Xano id records no change to that field, so that the
		// first release can read the revision.
		if name != FieldXanoID || was.Text+is.Text != XanoID(0).String() {
			d.add(c, name, was, is)
		}
	}
}

func (d *differ) layers(subject, before, after *Member) {
	for _, place := range placesOfLayers(before, after) {
		was, is := before.Layer(place), after.Layer(place)
		if was == is {
			continue
		}
		c := d.about(KindTenantRole, subject.ID, place, Name(subject.Email))
		d.add(c, FieldRole, d.before.RecordRole(was.Role), d.after.RecordRole(is.Role))
		c.Kind = KindOverride
		for p := range numPermissions {
			if was.Overrides.Has(p) || is.Overrides.Has(p) {
				d.add(c, p.Field(), was.Overrides.recorded(p), is.Overrides.recorded(p))
			}
		}
	}
}

// temporary compares a member's temporary roles, or else all their other temporary values. Either member may be nil.
func (d *differ) temporary(old, m *Member, ownRole bool) {
	subject, none := newerOf(old, m), &Member{}
	old, m = newerOf(none, old), newerOf(none, m)
	if slices.Equal(old.Temporary, m.Temporary) {
		return
	}
	record := func(s *Stored, m *Member, t Temporary) Recorded {
		if i, found := slices.BinarySearchFunc(m.Temporary, t, Temporary.Compare); found {
			return s.recordTemporary(m.Temporary[i])
		}
		return Recorded{}
	}
	values := slices.Concat(old.Temporary, m.Temporary)
	slices.SortFunc(values, Temporary.Compare)
	for _, t := range slices.CompactFunc(values, func(a, b Temporary) bool { return a.Compare(b) == 0 }) {
		if (t.Cell == OwnRole()) == ownRole {
			c := d.about(KindTemporary, subject.ID, t.Place, Name(subject.Email))
			c.Number = t.Number
			d.add(c, t.Field(), record(d.before, old, t), record(d.after, m, t))
		}
	}
}
