package steps

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// doubts is all that Xano may hold, if parts of earlier lists were carried out, that today's steps do not put right.
// Unless it says otherwise, an id in it is today's.
type doubts struct {
	*pairing // of the team at the mark, with what pulls read, and today's

	things  map[rbac.ID]*thing // that the history changes, by their own ids
	order   []*thing
	settled map[rbac.Address]bool // a pull has read it since, so earlier values do not count

	missing map[rbac.ID]bool               // it was there at the mark and is now, but not all along
	fields  map[rbac.Address]rbac.Recorded // another value that a setting or a role's permission had
	cells   map[rbac.ID]strayCells         // by member
	touched map[rbac.ID]bool               // members who may have differed in any way

	leftByTemporary bool
}

// thing is a workspace, tenant, role or member in the history.
type thing struct {
	id, workspace rbac.ID // workspace is only for a tenant
	kind          rbac.Kind
	lastName      rbac.Name
	names         []rbac.Name // that it was given since the mark
	wasRemoved    bool
	wasPulled     bool // a pull created it, so no list asked for it to be made
	wasTemporary  bool // a member with a temporary role
}

func findDoubts(p *pairing, history, pulls []rbac.Entry) (*doubts, error) {
	d := &doubts{
		pairing: p, things: map[rbac.ID]*thing{}, settled: map[rbac.Address]bool{}, missing: map[rbac.ID]bool{},
		fields: map[rbac.Address]rbac.Recorded{}, cells: map[rbac.ID]strayCells{}, touched: map[rbac.ID]bool{},
	}
	d.findThings(history, pulls)
	d.findMissing()
	clear(d.settled)
	w := newWalk(d, history)
	for _, e := range history {
		for _, c := range e.Changes {
			d.noteField(c)
		}
		if err := w.stepBack(e); err != nil {
			return nil, fmt.Errorf("revision %d: %w", e.Revision, err)
		}
		d.settle(e, pulls)
	}
	w.finish()
	return d, nil
}

// settle notes what a revision read from Xano, if it is a pull that still counts.
func (d *doubts) settle(e rbac.Entry, pulls []rbac.Entry) {
	if slices.ContainsFunc(pulls, func(pull rbac.Entry) bool { return pull.Revision == e.Revision }) {
		for _, c := range e.Changes {
			d.settled[c.Address] = true
		}
	}
}

func isName(c rbac.Change) bool {
	return c.Field == rbac.FieldEmail || c.Field == rbac.FieldName && c.Kind != rbac.KindMember
}

func (d *doubts) findThings(history, pulls []rbac.Entry) {
	for _, e := range history {
		for _, c := range e.Changes {
			if c.InLayer() || c.Kind == rbac.KindInstance {
				continue
			}
			t := d.things[c.Subject]
			if t == nil {
				t = &thing{id: c.Subject, workspace: c.Place.Workspace, kind: c.Kind, lastName: c.Name}
				d.things[t.id], d.order = t, append(d.order, t)
			}
			t.wasRemoved = t.wasRemoved || c.Removes()
			t.wasPulled = t.wasPulled || c.Creates() && edit.IsPull(e)
			if isName(c) && c.After.Set && !d.settled[c.Address] {
				t.names = append(t.names, rbac.Name(c.After.Text))
			}
		}
		d.settle(e, pulls)
	}
}

// find returns the id of the thing in a team that has a kind and a name, or 0. The workspace matters only for a tenant.
func find(s *rbac.Team, kind rbac.Kind, workspace rbac.ID, name rbac.Name) rbac.ID {
	switch kind {
	case rbac.KindWorkspace:
		return cmp.Or(s.FindWorkspace(name), &rbac.Workspace{}).ID
	case rbac.KindTenant:
		return cmp.Or(s.FindTenant(workspace, name), &rbac.Tenant{}).ID
	case rbac.KindRole:
		return cmp.Or(s.FindRole(name), &rbac.Role{}).ID
	default:
		return cmp.Or(s.FindMember(rbac.Email(name)), &rbac.Member{}).ID
	}
}

// nameIn returns the name or the email of whatever has an id in a team, or "" if nothing has.
func nameIn(s *rbac.State, id rbac.ID) rbac.Name {
	place := s.PlaceByID(rbac.PlaceID{Workspace: id, Tenant: id}).Name()
	role, member := cmp.Or(s.RoleByID(id), &rbac.Role{}), cmp.Or(s.MemberByID(id), &rbac.Member{})
	return cmp.Or(place.Workspace, place.Tenant, role.Name, rbac.Name(member.Email))
}

// today returns the id of today's thing that stands for a thing in the history, or 0.
// That is its partner in the pairing, the thing itself, or a thing that has one of its names.
func (d *doubts) today(id rbac.ID) rbac.ID {
	t := d.things[id]
	switch {
	case d.is[id] != 0:
		return d.is[id]
	case t == nil || nameIn(d.now, id) != "":
		return id
	case nameIn(d.then, id) != "":
		return 0 // a step removes it
	}
	for _, name := range t.names {
		if found := d.findToday(t, name); found != 0 {
			return found
		}
	}
	return 0
}

func (d *doubts) findToday(t *thing, name rbac.Name) rbac.ID {
	var workspace rbac.ID
	if t.kind == rbac.KindTenant {
		workspace = d.today(t.workspace)
	}
	return find(&d.now.Team, t.kind, workspace, name)
}

func (d *doubts) findMissing() {
	for _, t := range d.order {
		id := d.today(t.id)
		// The ids differ if an email went to another account.
		if old := d.was[id]; old != 0 && (t.wasRemoved || old != id) {
			d.missing[id] = true
		}
	}
}

// noteField notes the value that a change gave a setting, unless that is today's, or a step sets it anyway.
func (d *doubts) noteField(c rbac.Change) {
	if c.InLayer() || c.Kind == rbac.KindMember || !c.After.Set || isName(c) || !Matters(c) || d.settled[c.Address] {
		return
	}
	id := d.today(c.Subject)
	if id == 0 && c.Kind != rbac.KindInstance {
		return
	}
	now, then := rbac.Address{Kind: c.Kind, Subject: id, Field: c.Field}, c.Address
	then.Subject = d.was[id]
	value, old := d.now.Recorded(now), d.then.Recorded(then)
	if isListed := old.Set && old != value; !isListed && c.After != value {
		d.fields[now] = c.After
	}
}

// isSteady reports whether a member has been the same ever since the mark, in their lasting values too.
func (d *doubts) isSteady(m *rbac.Member) bool { return !d.touched[m.ID] && d.was[m.ID] == m.ID }
