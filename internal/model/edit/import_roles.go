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
		given := givenCells{}
		for _, row := range rows {
			at := fault.Position{File: e.File, Row: row.Row}
			for _, s := range row.Settings {
				problems.Add(at, cmp.Or(given.add(s, row.Row), role.Values.Apply(s)))
			}
		}
		if old != nil && old.Predefined() {
			warnOfPredefined(w, old, role.Values)
			continue
		}
		// If the table has problems, the role may have a value that was not understood.
		if old == nil && len(given) == 0 && len(e.Problems) == 0 {
			err := fault.Invalidf("the new role %q has no value at all", fault.Clip(string(role.Name))).
				WithHint("Give it one, or remove the row.")
			problems.Add(fault.Position{File: e.File, Row: rows[0].Row}, err)
			continue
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

func warnOfPredefined(w *work, role *rbac.Role, inTable rbac.Values) {
	var differing []string
	for p, levels := range inTable.All() {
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
}

// add refuses a row that disagrees with an earlier row about a permission.
// A row for all permissions only gives a starting point, which later rows for single permissions may change.
func (g givenCells) add(s rbac.Setting, row int) error {
	for p := range rbac.Permissions() {
		if !s.All && s.Permission != p || s.Op == rbac.Unmodified {
			continue
		}
		if first, repeated := g[p]; repeated && first.setting != s && (s.All || !first.setting.All) {
			return fault.Invalidf("this row has %s, but row %d has %s", s, first.row, first.setting).
				WithHint("Keep one of them.")
		}
		g[p] = givenCell{s, row}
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
