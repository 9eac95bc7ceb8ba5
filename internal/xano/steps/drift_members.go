package steps

import (
	"cmp"
	"slices"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// leftoverCells holds the values, other than today's, that a member's cells have had since the mark, newest first. A
// deleted role keeps the id that it had.
type leftoverCells map[rbac.Cell][]rbac.Value

// memberWalk undoes the history one revision at a time, and compares only the members whom each revision changed. Its
// work therefore grows with the number of changes, and not with members times revisions.
type memberWalk struct {
	*possibleDrift
	draft    *rbac.Draft
	until    map[rbac.ID]time.Time    // when a member's version in the draft gave way to the next; now if absent
	relative map[rbac.Field][]rbac.ID // the members who have had a temporary += or -= of a permission
}

func newMemberWalk(d *possibleDrift, history []rbac.Entry) *memberWalk {
	stored := d.now.Stored()
	w := &memberWalk{
		possibleDrift: d, draft: stored.Draft(),
		until: map[rbac.ID]time.Time{}, relative: map[rbac.Field][]rbac.ID{},
	}
	note := func(member rbac.ID, t *rbac.Temporary) {
		if t != nil && t.IsRelative() {
			w.relative[t.Field()] = append(w.relative[t.Field()], member)
		}
	}
	for _, m := range stored.WithTemporary() {
		for _, t := range m.Temporary {
			note(m.ID, &t)
		}
	}
	for _, e := range history {
		for i := range e.Changes {
			note(e.Changes[i].Subject, e.Changes[i].Before.Temporary)
		}
	}
	for field, members := range w.relative {
		w.relative[field] = lists.Distinct(members)
	}
	return w
}

// stepBack looks at the members as a revision left them, and then takes it back.
func (w *memberWalk) stepBack(e rbac.Entry) error {
	team := w.draft.Peek()
	for _, id := range w.affected(e) {
		if m := team.MemberByID(id); m != nil {
			w.compareVersion(team, m, e.Time)
		}
		w.until[id] = e.Time
	}
	return w.draft.Revert(e.Changes)
}

// affected lists the members whose cells a revision changes. A change to a role also affects the holders who have a
// temporary += or -=, since that builds on the role's value.
func (w *memberWalk) affected(e rbac.Entry) (members []rbac.ID) {
	through := func(role rbac.ID, field rbac.Field) {
		for _, id := range w.relative[field] {
			if m := w.draft.MemberByID(id); m != nil && m.Holds(role, e.Time) {
				members = append(members, id)
			}
		}
	}
	for _, c := range e.Changes {
		switch {
		case c.Kind == rbac.KindRole:
			through(c.Subject, c.Field)
		case c.Field == rbac.FieldDeployment:
			through(rbac.Developer, rbac.PermTenantSecrets.Field())
		case (c.InLayer() || c.Kind == rbac.KindMember) && Matters(c):
			members = append(members, c.Subject)
		}
	}
	return lists.Distinct(members)
}

// finish looks at the members as they were at the mark, and as their temporary values changed them from then on.
func (w *memberWalk) finish() {
	team := w.draft.Peek()
	for _, m := range team.Members() {
		if _, changed := w.until[m.ID]; changed || len(m.Unfinished(w.then.Time)) > 0 {
			w.compareVersion(team, m, w.then.Time)
		}
	}
}

// compareVersion compares one version of a member with today's, in each period from a time until the next version.
func (w *memberWalk) compareVersion(team *rbac.Stored, m *rbac.Member, from time.Time) {
	w.mayDiffer[m.ID] = true
	if t := w.entities[m.ID]; t != nil && len(m.UnfinishedOn(rbac.OwnRole(), from)) > 0 {
		t.wasTemporary = true
	}
	// Xano identifies an account by its email, but an account keeps its values when its email changes.
	byEmail, byID, partner := w.now.FindMember(m.Email), w.now.MemberByID(m.ID), w.now.MemberByID(w.currentID(m.ID))
	targets := lists.Distinct([]*rbac.Member{byEmail, byID, partner})
	until := cmp.Or(w.until[m.ID], w.now.Time)
	for period, inForce := range team.Stages(m, from) {
		if period.From.After(until) {
			break
		}
		version := w.withCurrentIDs(inForce)
		for _, target := range targets {
			if target != nil {
				w.mayDiffer[target.ID] = true
				w.noteLeftovers(version, target, from)
			}
		}
	}
}

func (w *memberWalk) noteLeftovers(version, target *rbac.Member, from time.Time) {
	var old *rbac.Member
	for _, cell := range rbac.CellsThatDiffer(version, target) {
		if old == nil {
			// An invitation gives a role, but does not change the role that an earlier invitation gave.
			old = w.withCurrentIDs(cmp.Or(w.oldMember(target), &rbac.Member{Role: target.Role}))
		}
		isListed := old.Value(cell) != target.Value(cell)
		ownRole := rbac.Address{Kind: rbac.KindMember, Subject: version.ID, Field: rbac.FieldRole}
		wasPulled := cell == rbac.OwnRole() && w.pulled[ownRole]
		if isListed || wasPulled {
			continue
		}
		if w.cells[target.ID] == nil {
			w.cells[target.ID] = leftoverCells{}
		}
		if leftovers, value := w.cells[target.ID], version.Value(cell); !slices.Contains(leftovers[cell], value) {
			leftovers[cell] = append(leftovers[cell], value)
		}
		if len(version.UnfinishedOn(cell, from))+len(target.UnfinishedOn(cell, w.now.Time)) > 0 {
			w.leftByTemporary = true
		}
	}
}

// withCurrentIDs returns a member of the past with today's places and roles, and without their layers at
// places that are gone.
func (d *possibleDrift) withCurrentIDs(m *rbac.Member) *rbac.Member {
	role := func(id rbac.ID) rbac.ID { return cmp.Or(d.currentID(id), id) }
	place := func(id rbac.PlaceID) (rbac.PlaceID, bool) {
		now := rbac.PlaceID{Workspace: d.currentID(id.Workspace), Tenant: d.currentID(id.Tenant)}
		return now, now.Workspace != 0 && (now.Tenant != 0 || id.Tenant == 0)
	}
	translated := &rbac.Member{ID: m.ID, Role: role(m.Role), Temporary: m.Temporary}
	for _, layer := range m.Layers {
		if id, remains := place(layer.Place); remains {
			translated.SetLayer(rbac.Layer{Place: id, Role: role(layer.Role), Overrides: layer.Overrides})
		}
	}
	return translated
}
