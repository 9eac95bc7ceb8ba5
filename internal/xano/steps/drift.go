package steps

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// possibleDrift is what may be wrong in Xano, even after today's steps, if someone carried out part of an earlier list.
// For example, a role was given and taken back since the mark: no step mentions the role, but Xano may still have it.
// Ids are today's, unless a field says otherwise.
type possibleDrift struct {
	*pairing // pairs the team at the mark, plus what pulls read, with today's team

	entities    map[rbac.ID]*entity // the entities that the history changes, by their ids at the time
	entityOrder []*entity
	pulled      map[rbac.Address]bool // a later pull read the value, so earlier values do not count

	missing   map[rbac.ID]bool               // entities that existed at the mark and exist now, but not throughout
	fields    map[rbac.Address]rbac.Recorded // another value that a setting or a role's permission had
	cells     map[rbac.ID]leftoverCells      // by member
	mayDiffer map[rbac.ID]bool               // members who may have differed in any way

	leftByTemporary bool
}

// entity is a workspace, tenant, role or member in the history.
type entity struct {
	id, workspace rbac.ID // workspace is only for a tenant
	kind          rbac.Kind
	lastName      rbac.Name
	names         []rbac.Name // the names that the entity was given since the mark
	wasRemoved    bool
	wasPulled     bool // a pull created it, so no list asked for it to be made
	wasTemporary  bool // a member with a temporary role
}

func findPossibleDrift(p *pairing, history, pulls []rbac.Entry) (*possibleDrift, error) {
	d := &possibleDrift{
		pairing: p, entities: map[rbac.ID]*entity{}, pulled: map[rbac.Address]bool{}, missing: map[rbac.ID]bool{},
		fields: map[rbac.Address]rbac.Recorded{}, cells: map[rbac.ID]leftoverCells{}, mayDiffer: map[rbac.ID]bool{},
	}
	d.findEntities(history, pulls)
	d.findMissing()
	clear(d.pulled)
	w := newMemberWalk(d, history)
	for _, e := range history {
		for _, c := range e.Changes {
			d.noteField(c)
		}
		if err := w.stepBack(e); err != nil {
			return nil, fmt.Errorf("revision %d: %w", e.Revision, err)
		}
		d.notePulled(e, pulls)
	}
	w.finish()
	return d, nil
}

// notePulled records which values a revision read from Xano, if the revision is a pull that was not undone.
func (d *possibleDrift) notePulled(e rbac.Entry, pulls []rbac.Entry) {
	if slices.ContainsFunc(pulls, func(pull rbac.Entry) bool { return pull.Revision == e.Revision }) {
		for _, c := range e.Changes {
			d.pulled[c.Address] = true
		}
	}
}

func isName(c rbac.Change) bool {
	return c.Field == rbac.FieldEmail || c.Field == rbac.FieldName && c.Kind != rbac.KindMember
}

func (d *possibleDrift) findEntities(history, pulls []rbac.Entry) {
	for _, e := range history {
		for _, c := range e.Changes {
			if c.InLayer() || c.Kind == rbac.KindInstance {
				continue
			}
			t := d.entities[c.Subject]
			if t == nil {
				t = &entity{id: c.Subject, workspace: c.Place.Workspace, kind: c.Kind, lastName: c.Name}
				d.entities[t.id], d.entityOrder = t, append(d.entityOrder, t)
			}
			t.wasRemoved = t.wasRemoved || c.Removes()
			t.wasPulled = t.wasPulled || c.Creates() && edit.IsPull(e)
			if isName(c) && c.After.Set && !d.pulled[c.Address] {
				t.names = append(t.names, rbac.Name(c.After.Text))
			}
		}
		d.notePulled(e, pulls)
	}
}

// findID returns the id of the entity in a team that has a kind and a name, or 0. The workspace matters only for a
// tenant.
func findID(s *rbac.Team, kind rbac.Kind, workspace rbac.ID, name rbac.Name) rbac.ID {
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

// currentID returns the id that an entity from the history has in today's team, or 0. The match is the entity's partner
// in the pairing, or else the entity itself, or else an entity that has one of its names.
func (d *possibleDrift) currentID(id rbac.ID) rbac.ID {
	t := d.entities[id]
	switch {
	case d.newID[id] != 0:
		return d.newID[id]
	case t == nil || nameIn(d.now, id) != "":
		return id
	case nameIn(d.then, id) != "":
		return 0 // a step removes it
	}
	for _, name := range t.names {
		if found := d.findCurrent(t, name); found != 0 {
			return found
		}
	}
	return 0
}

func (d *possibleDrift) findCurrent(t *entity, name rbac.Name) rbac.ID {
	var workspace rbac.ID
	if t.kind == rbac.KindTenant {
		workspace = d.currentID(t.workspace)
	}
	return findID(&d.now.Team, t.kind, workspace, name)
}

func (d *possibleDrift) findMissing() {
	for _, t := range d.entityOrder {
		id := d.currentID(t.id)
		// The ids differ if an email went to another account.
		if old := d.oldID[id]; old != 0 && (t.wasRemoved || old != id) {
			d.missing[id] = true
		}
	}
}

// noteField notes the value that a change gave a setting, unless the setting has that value today, or a step changes
// the setting anyway.
func (d *possibleDrift) noteField(c rbac.Change) {
	if c.InLayer() || c.Kind == rbac.KindMember || !c.After.Set || isName(c) || !Matters(c) || d.pulled[c.Address] {
		return
	}
	id := d.currentID(c.Subject)
	if id == 0 && c.Kind != rbac.KindInstance {
		return
	}
	now, then := rbac.Address{Kind: c.Kind, Subject: id, Field: c.Field}, c.Address
	then.Subject = d.oldID[id]
	value, old := d.now.Recorded(now), d.then.Recorded(then)
	if isListed := old.Set && old != value; !isListed && c.After != value {
		d.fields[now] = c.After
	}
}

// isUnchanged reports whether a member has had the same values, both in force and lasting, ever since the mark.
func (d *possibleDrift) isUnchanged(m *rbac.Member) bool {
	return !d.mayDiffer[m.ID] && d.oldID[m.ID] == m.ID
}
