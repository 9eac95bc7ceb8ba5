package rbac_test

import (
	"slices"
	"time"

	"permctl/internal/model/rbac"
)

// This file has the diary's account of dates, of what a lasting write keeps, and of freezes.

// person is a member's regular role and dates.
type person struct {
	role       rbac.ID
	start, end time.Time

	waits                      bool // the start was written as a suspension, which a repeat can lengthen
	startOutlived, endOutlived bool // the member has got another regular role since that date was written
}

func (p person) roleAt(at time.Time) rbac.ID {
	if at.Before(p.start) || !p.end.IsZero() && !at.Before(p.end) {
		return rbac.Suspended
	}
	return p.role
}

func (p person) asOf(now time.Time) person {
	if !p.start.After(now) {
		p.start, p.waits = time.Time{}, false
	}
	if !p.end.IsZero() && !p.end.After(now) {
		return person{role: rbac.Suspended}
	}
	return p
}

func (p *person) moveStart(to time.Time) {
	p.start, p.startOutlived = to, p.startOutlived && p.start.Equal(to)
}

// moveEnd takes the zero time for no end.
func (p *person) moveEnd(to time.Time) {
	p.end, p.endOutlived, p.waits = to, p.endOutlived && p.end.Equal(to), p.waits || to.IsZero()
}

// endRoles ends the temporary roles on a cell, but for the suspensions that keeps picks.
func (d *diary) endRoles(member rbac.ID, cell rbac.Cell, keeps func(*written) bool) {
	d.drop(func(w *written) bool {
		return w.member == member && w.cell == cell && (w.role != rbac.Suspended || !keeps(w))
	})
}

// assign follows a lasting assign of a member's own role.
func (d *diary) assign(member, role rbac.ID) {
	p := d.people[member]
	switch {
	case role == rbac.Suspended || p.role == rbac.Suspended:
		p = person{role: role}
		d.endRoles(member, rbac.OwnRole(), func(*written) bool { return false })
	case role == p.role:
		if !p.startOutlived {
			p.moveStart(time.Time{})
		}
		if !p.endOutlived {
			p.moveEnd(time.Time{})
		}
		d.endRoles(member, rbac.OwnRole(), func(w *written) bool { return w.outlived })
	default:
		p.role, p.startOutlived, p.endOutlived = role, true, true
		d.endRoles(member, rbac.OwnRole(), func(w *written) bool { w.outlived = true; return true })
	}
	d.people[member] = p
}

// assignFor follows a temporary assign of a member's own role.
func (d *diary) assignFor(w *written) {
	p := d.people[w.member]
	switch {
	case p.role == rbac.Suspended && w.role != rbac.Suspended:
		p = person{role: w.role, start: w.from, end: w.until}
	case w.role == p.role && w.from.Before(p.end) && w.until.After(p.start):
		p.moveEnd(w.until)
		d.moveRepeated(w)
	case w.role == rbac.Suspended && p.waits && w.from.Before(p.start):
		if movedSome := d.moveRepeated(w); !w.until.Before(p.start) {
			p.moveStart(w.until)
		} else if !movedSome {
			d.values = append(d.values, w)
		}
	default:
		d.lay(w)
	}
	d.people[w.member] = p
}

// setEnd gives a member an end that is to come.
func (d *diary) setEnd(member rbac.ID, end time.Time) {
	p := d.people[member]
	p.moveEnd(end)
	d.people[member] = p
	d.cutRoles(member, end)
}

func (d *diary) cutRoles(member rbac.ID, end time.Time) {
	for _, w := range d.on(member, rbac.OwnRole()) {
		if w.role != rbac.Suspended && w.until.After(end) {
			w.until = end
		}
	}
	d.drop(func(w *written) bool { return !w.from.Before(w.until) })
}

// levels returns what a member has of an override at a time, with their regular role and with no suspension. Of the
// values on the override itself, only those before the nth value of the diary count.
func (d *diary) levels(w *written, nth int, at time.Time) rbac.Levels {
	var values []*written
	for i, other := range d.values {
		if other.role != rbac.Suspended && (other.cell != w.cell || i < nth) {
			values = append(values, other)
		}
	}
	n := d.naive
	n.member = d.laid(w.member, d.people[w.member].role, values, at)
	return n.stored(w.cell.Permission.String(), w.cell.Place)
}

// takes returns the levels that a temporary override takes away.
func (d *diary) takes(w *written) (taken rbac.Levels) {
	switch {
	case w.setting.Op == rbac.Remove:
		return w.setting.Levels
	case w.setting.Op == rbac.Assign && w.setting.Levels == rbac.None:
		return rbac.CRUD
	}
	nth := slices.Index(d.values, w)
	for _, at := range d.turnsIn(w) {
		taken |= d.levels(w, nth, at) &^ d.levels(w, nth+1, at)
	}
	return taken
}

func (w *written) keepAway(levels rbac.Levels) {
	if isNone := w.setting.Op == rbac.Assign && w.setting.Levels == rbac.None; !isNone || levels != rbac.CRUD {
		w.setting.Op, w.setting.Levels = rbac.Remove, levels
	}
}

// set follows a lasting setting: what the override's values give ends, and what they take away stays unless it is named.
func (d *diary) set(member rbac.ID, cell rbac.Cell, setting rbac.Setting) {
	named := rbac.CRUD
	if setting.IsRelative() {
		named = map[rbac.Op]rbac.Levels{rbac.Add: setting.Levels}[setting.Op]
	}
	kept := map[*written]rbac.Levels{}
	for _, w := range d.on(member, cell) {
		kept[w] = d.takes(w) &^ named
	}
	for w, levels := range kept {
		w.keepAway(levels)
	}
	d.drop(func(w *written) bool { return w.setting.Op == rbac.Remove && w.setting.Levels == rbac.None })
}

// keepInherited follows any lasting write: a temporary inherit must not give back what it took away before the write.
func (d *diary) keepInherited(before *diary, originals []*written) {
	for nth, w := range d.values {
		was := slices.Index(originals, w)
		if w.setting.Op != rbac.Inherit || before.people[w.member].role == rbac.Suspended {
			continue
		}
		taken := before.takes(before.values[was])
		givesBack := func(at time.Time) bool { return taken&d.levels(w, nth+1, at)&^before.levels(w, was+1, at) != 0 }
		if slices.ContainsFunc(append(d.turnsIn(w), before.turnsIn(w)...), givesBack) {
			w.keepAway(taken)
		}
	}
}

// freeze takes levels from all members, in one workspace or, for 0, in all workspaces.
type freeze struct {
	written
	workspace rbac.ID
}

// valueFor returns the value that the freeze gives a member in a workspace, or nil.
func (f *freeze) valueFor(member, workspace rbac.ID) *written {
	if f.workspace != 0 && f.workspace != workspace {
		return nil
	}
	w := f.written
	w.member, w.cell.Place.Workspace, w.freeze = member, workspace, f
	return &w
}

// valuesOf lists what a freeze gives those members and workspaces that are wanted.
func (d *diary) valuesOf(f *freeze, wanted func(member, workspace rbac.ID) bool) (values []*written) {
	for _, m := range d.team.Members {
		for _, workspace := range d.team.Workspaces {
			if w := f.valueFor(m.ID, workspace.ID); w != nil && wanted(m.ID, workspace.ID) {
				values = append(values, w)
			}
		}
	}
	return values
}

func everyone(_, _ rbac.ID) bool { return true }

// welcome lays every freeze on a new member, or in a new workspace.
func (d *diary) welcome(id rbac.ID) {
	isNew := func(member, workspace rbac.ID) bool { return member == id || workspace == id }
	for _, f := range d.freezes {
		d.values = append(d.values, d.valuesOf(f, isNew)...)
	}
}

// coveredBy lists the freezes that a new freeze repeats in all their workspaces.
func (d *diary) coveredBy(f *freeze) []*freeze {
	return slices.DeleteFunc(slices.Clone(d.freezes), func(old *freeze) bool {
		covers := f.setting == old.setting && (f.workspace == 0 || f.workspace == old.workspace)
		return !covers || !old.until.After(f.from) || !f.until.After(old.from)
	})
}

// begin follows a freeze. It gives its dates to the freezes that it covers, and to single values that it repeats.
func (d *diary) begin(f *freeze) {
	owner := f
	for _, old := range d.coveredBy(f) {
		old.moveTo(f.from, f.until)
		for _, w := range d.values {
			if w.freeze == old {
				w.moveTo(f.from, f.until)
			}
		}
		if f.revision = 0; old.workspace == f.workspace {
			owner = old
		}
	}
	if owner == f {
		d.freezes = append(d.freezes, f)
	}
	for _, w := range d.valuesOf(f, everyone) {
		repeated := d.repeatedBy(w)
		isOwn := func(old *written) bool { return old.freeze == owner }
		single := slices.IndexFunc(repeated, func(old *written) bool { return old.freeze == nil })
		switch w.freeze = owner; {
		case single >= 0:
			d.moveRepeated(w)
			repeated[single].freeze, repeated[single].revision, f.revision = owner, 0, 0
		case !slices.ContainsFunc(repeated, isOwn):
			d.values = append(d.values, w)
		}
	}
}

func (d *diary) undo(revision rbac.Revision) {
	d.freezes = slices.DeleteFunc(d.freezes, func(f *freeze) bool { return f.revision == revision })
	d.drop(func(w *written) bool { return w.undoneBy() == revision })
}

func (w *written) undoneBy() rbac.Revision {
	if w.freeze != nil {
		return w.freeze.revision
	}
	return w.revision
}
