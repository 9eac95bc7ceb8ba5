package edit

import (
	"cmp"
	"slices"

	"permctl/internal/model/rbac"
)

// cells picks some of a member's cells.
type cells func(rbac.Cell) bool

func noCell(rbac.Cell) bool    { return false }
func everyCell(rbac.Cell) bool { return true }

func only(cell rbac.Cell) cells { return func(other rbac.Cell) bool { return other == cell } }

// overridesAt picks the overrides that some settings are about, at some places.
func overridesAt(places []rbac.Place, settings []rbac.Setting) cells {
	return func(cell rbac.Cell) bool {
		return !cell.IsRole &&
			slices.ContainsFunc(settings, func(s rbac.Setting) bool { return s.Covers(cell.Permission) }) &&
			slices.ContainsFunc(places, func(place rbac.Place) bool { return place.ID() == cell.Place })
	}
}

// within picks all that a member has in some workspaces and their tenants.
func within(workspaces []*rbac.Workspace) cells {
	return func(cell rbac.Cell) bool {
		return slices.ContainsFunc(workspaces, func(w *rbac.Workspace) bool { return w.ID == cell.Place.Workspace })
	}
}

// put is the one setter, through which every lasting write to a member goes. It holds the rule that a write lifts only
// the limits that it names.
//
// The write is to each cell whose lasting value changes, and to each cell that named picks, changed or not. A command
// picks the cells that it names, and a file picks none, so that applying the file again ends nothing. On those cells,
// what temporary values give ends, and what they take away stays. Only a command's own settings lift a limit: a += on
// the levels that it names, and a whole value on every level.
func (w *work) put(m *rbac.Member, named cells, settings ...rbac.Setting) error {
	old := w.MemberByID(m.ID)
	if old == nil || len(m.Temporary) == 0 {
		return w.draft.PutMember(m)
	}
	written := func(cell rbac.Cell) bool {
		if cell == rbac.OwnRole() {
			return named(cell) || m.RegularRole(w.Time) != old.RegularRole(w.Time)
		}
		return named(cell) || m.Value(cell) != old.Value(cell)
	}
	lifted := func(cell rbac.Cell) rbac.Levels { return rbac.Lifts(cell.Permission, settings) }
	if w.KeepLimits(old, m, written, lifted) {
		w.needsDates = true
	}
	return w.draft.PutMember(m)
}

// change passes a copy of each member to modify, and puts the copy.
func (w *work) change(members []*rbac.Member, named cells, modify func(*rbac.Member) error) error {
	for _, m := range members {
		m = m.Clone()
		if err := cmp.Or(modify(m), w.put(m, named)); err != nil {
			return err
		}
	}
	return nil
}
