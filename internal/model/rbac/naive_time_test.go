package rbac_test

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// diary is a second account of time, to hold the real one to. It has each member's role and dates as plain fields, and
// a plain list of the temporary values in the order in which they were written. It works from the edits, and knows
// nothing of numbers, marks, changes or the product's order of cells.
type diary struct {
	naive   // its team gives the roles' values and the lasting overrides
	now     time.Time
	people  map[rbac.ID]person
	values  []*written
	freezes []*freeze
}

type written struct {
	member, role rbac.ID
	cell         rbac.Cell
	setting      rbac.Setting
	from, until  time.Time

	revision rbac.Revision // whose undo ends it, or 0 if the diary does not follow that undo
	freeze   *freeze
	outlived bool // it is a suspension, and the member has got another regular role since
}

func newDiary(n naive, s *rbac.Stored) *diary {
	d := &diary{naive: n, people: map[rbac.ID]person{}}
	for _, m := range s.Members() {
		d.people[m.ID] = person{role: m.Role}
	}
	d.turnTo(s)
	return d
}

// turnTo takes a team's lasting values and its time, and forgets all that is over.
func (d *diary) turnTo(s *rbac.Stored) {
	d.team, d.now = s.Snapshot(), s.Time
	d.drop(func(w *written) bool { return !w.until.After(d.now) })
	d.freezes = slices.DeleteFunc(d.freezes, func(f *freeze) bool { return !f.until.After(d.now) })
	for id, p := range d.people {
		d.people[id] = p.asOf(d.now)
	}
}

func (d *diary) clone() *diary {
	clone := *d
	clone.people, clone.values = maps.Clone(d.people), lists.Map(d.values, func(w *written) *written { return new(*w) })
	return &clone
}

func (d *diary) drop(drops func(*written) bool) { d.values = slices.DeleteFunc(d.values, drops) }

func (d *diary) on(member rbac.ID, cell rbac.Cell) []*written {
	return slices.DeleteFunc(slices.Clone(d.values), func(w *written) bool { return w.member != member || w.cell != cell })
}

// at returns a member with the values that are in force at a time.
func (d *diary) at(member rbac.ID, at time.Time) *rbac.Member {
	return d.laid(member, d.people[member].roleAt(at), d.values, at)
}

// laid lays those of some values that are in force over a member's lasting values: roles first, then workspaces, and
// then tenants.
func (d *diary) laid(member, role rbac.ID, values []*written, at time.Time) *rbac.Member {
	lasting := d.team.Members[slices.IndexFunc(d.team.Members, func(m *rbac.Member) bool { return m.ID == member })]
	n := d.naive
	n.member = &rbac.Member{ID: member, Role: role, Layers: slices.Clone(lasting.Layers)}
	for pass := range 3 {
		for _, w := range values {
			if w.member == member && w.pass() == pass && w.contains(at) {
				w.applyTo(n)
			}
		}
	}
	return n.member
}

func (w *written) contains(at time.Time) bool { return !at.Before(w.from) && at.Before(w.until) }

func (w *written) pass() int {
	switch {
	case w.cell.IsRole:
		return 0
	case w.cell.Place.Tenant == 0:
		return 1
	}
	return 2
}

func (w *written) applyTo(n naive) {
	m, place, p := n.member, w.cell.Place, w.cell.Permission
	if place.Workspace == 0 {
		m.Role = w.role
		return
	}
	i := slices.IndexFunc(m.Layers, func(l rbac.Layer) bool { return l.Place == place })
	if i < 0 {
		i, m.Layers = len(m.Layers), append(m.Layers, rbac.Layer{Place: place})
	}
	switch layer := &m.Layers[i]; {
	case w.cell.IsRole:
		layer.Role = w.role
	case w.setting.Op == rbac.Inherit:
		layer.Overrides.Inherit(p)
	case w.setting.Op == rbac.Assign:
		layer.Overrides.Set(p, w.setting.Levels)
	default:
		beneath := n.stored(p.String(), place)
		levels := beneath | w.setting.Levels
		if w.setting.Op == rbac.Remove {
			levels = beneath &^ w.setting.Levels
		}
		if levels != beneath {
			layer.Overrides.Set(p, levels)
		}
	}
}

// stored is the value that the layers give at a place, whatever a suspension or the tenant's RBAC says.
func (n naive) stored(permission string, place rbac.PlaceID) (levels rbac.Levels) {
	ofTenantRole := ""
	if role := n.tenantRole(&rbac.Tenant{ID: place.Tenant}); role != 0 && n.permissions[permission]["scope"] == "environment" {
		ofTenantRole = n.roleValue(role, permission)
	}
	value := cmp.Or(n.override(permission, place.Workspace, place.Tenant), ofTenantRole,
		n.override(permission, place.Workspace, 0), n.roleValue(n.member.Role, permission))
	for letter, level := range map[string]rbac.Levels{"C": rbac.Create, "R": rbac.Read, "U": rbac.Update, "D": rbac.Delete} {
		if strings.Contains(value, letter) {
			levels |= level
		}
	}
	return levels
}

// turnsIn lists the times in a value's span at which anything starts or ends for its member.
func (d *diary) turnsIn(w *written) []time.Time {
	times := []time.Time{d.now, w.from, d.people[w.member].start, d.people[w.member].end}
	for _, other := range d.values {
		if other.member == w.member {
			times = append(times, other.from, other.until)
		}
	}
	return slices.DeleteFunc(times, func(at time.Time) bool { return at.Before(d.now) || !w.contains(at) })
}

// repeatedBy lists the values that have the same setting as a new value, at an overlapping time.
func (d *diary) repeatedBy(w *written) []*written {
	return slices.DeleteFunc(d.on(w.member, w.cell), func(old *written) bool {
		return old.role != w.role || old.setting != w.setting || !old.until.After(w.from) || !w.until.After(old.from)
	})
}

func (w *written) moveTo(from, until time.Time) {
	w.outlived = w.outlived && w.until.Equal(until)
	w.from, w.until = slices.MinFunc([]time.Time{w.from, from}, time.Time.Compare), until
}

// moveRepeated moves the values that a write to one cell repeats. Such a write never covers a freeze.
func (d *diary) moveRepeated(w *written) (movedSome bool) {
	for _, old := range d.repeatedBy(w) {
		if old.freeze == nil {
			old.moveTo(w.from, w.until)
			movedSome = true
		}
	}
	return movedSome
}

// lay adds a value, or moves those that it repeats, or drops a whole value that the cell has throughout anyway.
func (d *diary) lay(w *written) {
	with := append(slices.Clone(d.values), w)
	hasEffect := func(at time.Time) bool {
		then := d.laid(w.member, d.people[w.member].roleAt(at), with, at)
		return valueOf(d.at(w.member, at), w.cell) != valueOf(then, w.cell)
	}
	isStored := w.setting.IsRelative() || len(d.repeatedBy(w)) > 0 || slices.ContainsFunc(d.turnsIn(w), hasEffect)
	if !d.moveRepeated(w) && isStored {
		d.values = with
	}
}

// valueOf reads a cell of a member whose layers are in no order.
func valueOf(m *rbac.Member, cell rbac.Cell) rbac.Value {
	sorted := &rbac.Member{Role: m.Role}
	for _, layer := range m.Layers {
		sorted.SetLayer(layer)
	}
	return sorted.Value(cell)
}
