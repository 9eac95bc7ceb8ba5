package edit

import (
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

// put stores a member with new lasting values. It ends the temporary values of each cell whose lasting value
// changes, and of each cell that written picks, changed or not. A command picks the cells that it names.
// A file picks none, so that applying the file again does not end a temporary restriction.
func (w *work) put(m *rbac.Member, written cells) error {
	if old := w.MemberByID(m.ID); old != nil {
		m.EndTemporary(w.Time, func(t rbac.Temporary) bool {
			cell := t.Cell
			return written(cell) || m.Value(cell) != old.Value(cell)
		})
	}
	return w.draft.PutMember(m)
}
