package edit

import (
	"cmp"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// ImportOverrides sets overrides and tenant roles from the rows of a table. What no row names stays as it is.
type ImportOverrides struct {
	File    string        `json:"file"`
	Rows    []OverrideRow `json:"rows"`
	XanoIDs []XanoIDRow   `json:"xano_ids,omitempty"`

	// Problems were found in reading the table. The import then fails, with these and any others.
	Problems fault.Problems `json:"problems,omitempty"`
}

// OverrideRow is some values of one member at one place.
type OverrideRow struct {
	Row    int        `json:"row"`
	Member rbac.Email `json:"member"`
	rbac.PlaceName
	Settings   []rbac.Setting `json:"settings,omitempty"`
	TenantRole rbac.Name      `json:"tenant_role,omitempty"` // or the word inherit
}

// XanoIDRow gives a workspace's id in Xano.
type XanoIDRow struct {
	Row       int         `json:"row"`
	Workspace rbac.Name   `json:"workspace"`
	XanoID    rbac.XanoID `json:"xano_id"`
}

// Scope needs the members in the rows.
func (e ImportOverrides) Scope() rbac.Scope {
	refs := lists.Map(e.Rows, func(r OverrideRow) rbac.MemberRef { return r.Member.Ref() })
	slices.Sort(refs)
	return rbac.Only(slices.Compact(refs)...)
}

func (e ImportOverrides) apply(w *work) error {
	if err := checkValues(e.File, e.values()); err != nil {
		return err
	}
	w.label = "import: "
	problems := newRowProblems(e.File, e.Problems)
	ids := map[rbac.ID]rbac.XanoID{}
	for _, row := range e.XanoIDs {
		problems.add(row.Row, row.apply(w, ids))
	}
	for _, rows := range lists.GroupBy(e.Rows, func(r OverrideRow) rbac.Email { return r.Member }) {
		old, err := w.Member(rows[0].Member.Ref())
		if problems.add(rows[0].Row, err) {
			continue
		}
		m := importedMember{
			Member: old.Clone(), cells: map[rbac.PlaceID]givenCells{}, roles: map[rbac.PlaceID]OverrideRow{},
		}
		for _, row := range rows {
			problems.add(row.Row, m.apply(w, row))
		}
		problems.add(rows[0].Row, w.put(m.Member, noCell))
		w.noteKept(m.Member, m.names)
	}
	return problems.err()
}

// values counts what the rows would store. Consecutive rows for one member and place count that place once.
func (e ImportOverrides) values() (n int) {
	for i, row := range e.Rows {
		if i == 0 || row.Member != e.Rows[i-1].Member || row.PlaceName != e.Rows[i-1].PlaceName {
			n++
		}
		for _, s := range row.Settings {
			n++
			if s.All {
				n += len(rbac.Values{}) - 1
			}
		}
	}
	return n
}

// apply refuses to replace an id, since the table may then be from another instance.
func (r XanoIDRow) apply(w *work, given map[rbac.ID]rbac.XanoID) error {
	old, err := w.Workspace(r.Workspace)
	if err != nil {
		return err
	}
	if known := cmp.Or(given[old.ID], old.XanoID); known != 0 && known != r.XanoID {
		return fault.Invalidf("%s has the Xano id %s, not %s", old.Name, known, r.XanoID).
			WithHint("If that is wrong, change it with workspace set and --xano-id.")
	}
	workspace := *old
	workspace.XanoID, given[old.ID] = r.XanoID, r.XanoID
	return w.draft.PutWorkspace(&workspace)
}

// importedMember is a member with what the rows so far have said of them.
type importedMember struct {
	*rbac.Member
	cells map[rbac.PlaceID]givenCells
	roles map[rbac.PlaceID]OverrideRow
}

// names reports whether a row has given one of the member's cells a value.
func (m importedMember) names(cell rbac.Cell) (named bool) {
	if cell.IsRole {
		_, named = m.roles[cell.Place]
	} else {
		_, named = m.cells[cell.Place][cell.Permission]
	}
	return named
}

func (m importedMember) apply(w *work, row OverrideRow) error {
	place, err := w.Place(row.PlaceName)
	switch {
	case err != nil:
		return err
	case place.Workspace == nil:
		return fault.Invalidf("the row has no workspace").WithHint("Fill it in, or pass -w.")
	case m.cells[place.ID()] == nil:
		m.cells[place.ID()] = givenCells{}
	}
	for _, s := range row.Settings {
		if s.Op == rbac.Inherit && !s.All && !s.Permission.SettableAt(place.ID()) { // it can only inherit there
			continue
		}
		if err := cmp.Or(m.cells[place.ID()].add(s, row.Row), w.OverrideLasting(m.Member, place, s)); err != nil {
			return err
		}
	}
	if row.TenantRole == "" {
		return nil
	}
	if place.Tenant == nil {
		return fault.Invalidf("the row has no permission").
			WithHint("Only a tenant role has none, and the row names no tenant.")
	}
	if first, repeated := m.roles[place.ID()]; repeated && rbac.KeyOf(first.TenantRole) != rbac.KeyOf(row.TenantRole) {
		return fault.Invalidf("this row has the tenant role %s, but row %d has %s",
			row.TenantRole, first.Row, first.TenantRole).WithHint("Keep one of them.")
	}
	m.roles[place.ID()] = row
	layer := m.Layer(place.ID())
	layer.Role, err = w.tenantRole(row.TenantRole)
	m.SetLayer(layer)
	return err
}
