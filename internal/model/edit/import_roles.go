package edit

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// ImportRoles adds or updates custom roles from the rows of a table. A new role has nothing that the rows do not give.
type ImportRoles struct {
	File string    `json:"file"`
	Rows []RoleRow `json:"rows"`

	// Problems were found in reading the table. The import then fails, with these and any others.
	Problems fault.Problems `json:"problems,omitempty"`
}

// RoleRow is some values of one role.
type RoleRow struct {
	Row      int            `json:"row"`
	Role     rbac.Name      `json:"role"`
	Settings []rbac.Setting `json:"settings,omitempty"`

	// Description leaves the role's description as it is, if it is empty.
	Description string `json:"description,omitempty"`
}

// Scope needs everyone, since any of them may hold one of the roles.
func (ImportRoles) Scope() rbac.Scope { return rbac.Everything() }

func (e ImportRoles) apply(w *work) error {
	w.label = "import: "
	if w.isEmpty() {
		w.tolerateNames() // the table may come from a store from before the rules on new names
	}
	problems := slices.Clone(e.Problems)
	roles := lists.GroupBy(e.Rows, func(r RoleRow) rbac.Key { return rbac.KeyOf(r.Role) })
	if err := checkValues(e.File, len(roles)*ValuesPerRole); err != nil {
		return err
	}
	var shutOut []rbac.Name
	for _, rows := range roles {
		role, old := &rbac.Role{Name: rows[0].Role}, w.FindRole(rows[0].Role)
		patch(role, old)
		given := e.applyRows(role, rows, &problems)
		if old != nil && old.Predefined() {
			warnOfPredefined(w, old, role)
			continue
		}
		// If the table has problems, the role may have a value that was not understood.
		if old == nil && len(given) == 0 && len(e.Problems) == 0 {
			err := fault.Invalidf("the new role %q has no value at all", fault.Clip(string(role.Name))).
				WithHint("Give it one, or remove the row.")
			problems.Add(fault.Position{File: e.File, Row: rows[0].Row}, err)
			continue
		}
		if kept := unnamedLevels(role, rows); old != nil && len(kept) > 0 {
			w.warn("%s keeps the levels that have no row: %s", role.Name, english.And(kept))
		}
		if left := given.leftOut(); old == nil && len(left) > 0 {
			w.warn("the new role %s has nothing of what the table leaves out: %s", role.Name, english.And(left))
		}
		if _, hasWorkspace := given[rbac.PermWorkspace]; old == nil && !hasWorkspace {
			shutOut = append(shutOut, role.Name)
		}
		problems.Add(fault.Position{File: e.File, Row: rows[0].Row}, w.draft.PutRole(role))
	}
	if len(shutOut) > 0 {
		w.warn("the table has no value for the permission workspace, so %s cannot enter any workspace; "+
			"give that at least R", english.Some(shutOut, 10))
	}
	return problems.Err()
}

// applyRows gives a role what its rows say.
func (e ImportRoles) applyRows(role *rbac.Role, rows []RoleRow, problems *fault.Problems) givenCells {
	given, described := givenCells{}, RoleRow{}
	for _, row := range rows {
		at := fault.Position{File: e.File, Row: row.Row}
		for _, s := range row.Settings {
			problems.Add(at, cmp.Or(given.add(s, row.Row), role.Values.Apply(s)))
		}
		switch {
		case row.Description == "":
		case described.Description == "":
			role.Description, described = row.Description, row
		case row.Description != described.Description:
			problems.Add(at, fault.Invalidf("%s has another description in row %d", role.Name, described.Row).
				WithHint("Keep one of them."))
		}
	}
	return given
}

// unnamedLevels lists the levels that a role has and no row names, where the rows name other levels one by one.
func unnamedLevels(role *rbac.Role, rows []RoleRow) (kept []string) {
	var named rbac.Values
	for _, row := range rows {
		for _, s := range row.Settings {
			if s.All {
				return nil
			}
			if s.IsRelative() {
				named[s.Permission] |= s.Levels
			}
		}
	}
	for p, levels := range named.All() {
		if rest := role.Values[p] &^ levels; levels != rbac.None && rest != rbac.None {
			kept = append(kept, fmt.Sprintf("%s of %s", rest.Letters(), p))
		}
	}
	return kept
}

func warnOfPredefined(w *work, role, inTable *rbac.Role) {
	var differing []string
	if inTable.Description != role.Description {
		differing = append(differing, "another description")
	}
	for p, levels := range inTable.Values.All() {
		if levels != role.Values[p] {
			differing = append(differing, fmt.Sprintf("%s=%s (not %s)", p, p.Format(levels), p.Format(role.Values[p])))
		}
	}
	if len(differing) > 0 {
		w.warn("%s is predefined and stays as it is, though the table gives it %s", role.Name, english.And(differing))
	}
}

// givenCells has the rows that gave a value to each permission of one role, or of one member at one place.
type givenCells map[rbac.Permission]givenCell

type givenCell struct {
	setting rbac.Setting
	row     int

	added, removed rbac.Levels // by rows that are each about a single level
}

// contradicts reports whether a later setting disagrees with what the cell was given.
func (c givenCell) contradicts(s rbac.Setting) bool {
	switch {
	case s.Op == rbac.Add && c.setting.IsRelative():
		return s.Levels&c.removed != rbac.None
	case s.Op == rbac.Remove && c.setting.IsRelative():
		return s.Levels&c.added != rbac.None
	}
	return c.setting != s && (s.All || !c.setting.All)
}

// add refuses a row that disagrees with an earlier row about a permission.
// A row for all permissions only gives a starting point, which later rows for single permissions may change.
func (g givenCells) add(s rbac.Setting, row int) error {
	for p := range rbac.Permissions() {
		if !s.All && s.Permission != p || s.Op == rbac.Unmodified {
			continue
		}
		cell, repeated := g[p]
		if repeated && cell.contradicts(s) {
			if s.IsRelative() && cell.setting.IsRelative() {
				return fault.Invalidf("this row has %s, but an earlier row has the opposite", s).
					WithHint("Keep one of them.")
			}
			return fault.Invalidf("this row has %s, but row %d has %s", s, cell.row, cell.setting).
				WithHint("Keep one of them.")
		}
		cell.setting, cell.row = s, row
		switch s.Op {
		case rbac.Add:
			cell.added |= s.Levels
		case rbac.Remove:
			cell.removed |= s.Levels
		default:
		}
		g[p] = cell
	}
	return nil
}

func (g givenCells) leftOut() (names []string) {
	for p := range rbac.Permissions() {
		if _, given := g[p]; !given {
			names = append(names, p.String())
		}
	}
	return names
}
