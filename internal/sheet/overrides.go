package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// overrideReader reads a table of overrides, or the grids that Xano shows under a line for each workspace.
type overrideReader struct {
	edit.ImportOverrides
	team     *rbac.State
	values   *permissionColumns
	defaults rbac.PlaceName
	heading  *regexp.Regexp

	workspace        rbac.Name          // the workspace that the last heading named
	allWorkspaceRows []edit.OverrideRow // the rows for all workspaces
	usedDefault      bool
	otherRoles       []string // describes each member whose role in the table differs from the store's
}

// The columns that say whose values a row has, and where.
const (
	memberColumn = iota
	workspaceColumn
	tenantColumn
)

// Overrides reads a table of overrides, long or wide, and returns warnings about the data that it did not use. An empty
// workspace or tenant cell gets its value from defaults. The team must hold every member, but need not hold their
// layers.
func Overrides(table Table, defaults rbac.PlaceName, team *rbac.State) (edit.ImportOverrides, []string, error) {
	o := &overrideReader{team: team, defaults: defaults, heading: regexp.MustCompile(`^(.*\S)\s*#(\d+)$`)}
	want := layout{
		columns: []column{
			memberColumn:    memberColumnSpec("members", "name", "displayname"),
			workspaceColumn: workspaceColumnSpec(optional),
			tenantColumn:    tenantColumnSpec(optional),
		},
		maxRows:     maxRows,
		example:     "member,workspace,permission,value",
		heading:     o.readHeading,
		checkGroup:  o.checkGroup,
		endsInNotes: true,
	}
	o.File, o.values = table.Name, addPermissionColumns(&want)
	_, err := team.Place(rbac.PlaceName{Workspace: defaults.Workspace})
	if err != nil && !errors.Is(err, rbac.ErrOutOfScope) {
		return o.ImportOverrides, nil, err
	}
	members := cached(o.findMember)
	t, err := read(table, want, func(r *row) {
		member := members(r.raw(memberColumn))
		if !o.Problems.Add(r.at, member.err) {
			o.readRow(r, member.value)
		}
	})
	if err != nil {
		return o.ImportOverrides, nil, err
	}
	if len(o.otherRoles) > 0 {
		t.warn("roles are not imported, and these differ from the store's: %s", english.And(o.otherRoles))
	}
	if defaults.Workspace != "" && !o.usedDefault {
		t.warn("every row has a workspace of its own, so -w was not used")
	}
	err = cmp.Or(o.values.check(t), o.checkPlaceColumns(t), o.copyToAllWorkspaces(t))
	o.Problems = append(o.Problems, t.problems...)
	return o.ImportOverrides, t.warnings, err
}

// checkPlaceColumns refuses a column that was not used but may say where a row applies.
func (o *overrideReader) checkPlaceColumns(t *tableReader) error {
	at := fault.Position{File: t.Name, Row: t.row}
	for _, i := range t.unusedColumns() {
		title := t.title(i)
		if o.team.FindWorkspace(rbac.Name(title)) != nil && !t.ignoresColumn(t.source, i, title) {
			return fault.Invalidf("%s: the column %q is a workspace", at, title).
				WithHint("Give each member and workspace a row, under: member,workspace,permission,value. " +
					"To shut someone out, give the permission workspace the value none.")
		}
		name := parseHeading(title).name
		mentionsPlace := strings.Contains(name, "tenant") || strings.Contains(name, "workspace")
		if mentionsPlace && !t.ignoresColumn(t.source, i, title) {
			return fault.Invalidf("%s: the column %q may say where a row applies", at, fault.Clip(title)).
				WithHint("Call it workspace or tenant, or pass it over with --ignore-column.")
		}
	}
	return nil
}

// readHeading reads a line such as "shop #3", which names the workspace of the rows under it.
func (o *overrideReader) readHeading(r *row) bool {
	if !isBlank(r.cells[1:]) {
		return false
	}
	parts := o.heading.FindStringSubmatch(clean(r.cells[0]))
	if parts == nil {
		return false
	}
	o.workspace = resolvePlaceName(o.team, parts[1], "", rbac.PlaceName{}).Workspace
	if id, err := rbac.ParseXanoID(parts[2]); !o.Problems.Add(r.at, err) {
		o.XanoIDs = append(o.XanoIDs, edit.XanoIDRow{Row: r.at.Row, Workspace: o.workspace, XanoID: id})
	}
	return true
}

func (o *overrideReader) readRow(r *row, m *rbac.Member) {
	o.Problems.Add(r.at, r.checkNoStartOrEnd())
	defaults := rbac.PlaceName{Workspace: cmp.Or(o.workspace, o.defaults.Workspace), Tenant: o.defaults.Tenant}
	if !o.usedDefault && r.text(workspaceColumn) == "" {
		o.usedDefault = rbac.KeyOf(defaults.Workspace) == rbac.KeyOf(o.defaults.Workspace)
	}
	place := resolvePlaceName(o.team, r.raw(workspaceColumn), r.raw(tenantColumn), defaults)
	row := edit.OverrideRow{Row: r.at.Row, Member: m.Email, PlaceName: place}
	isUnknown := o.team.FindWorkspace(row.Workspace) == nil && r.text(workspaceColumn) != ""
	everywhere := isUnknown && isEveryWorkspace(row.Workspace)
	if isUnknown && !everywhere && !o.values.isLong(r.header) {
		if _, err := parseCell(rbac.PermWorkspace.String(), r.text(workspaceColumn)); err == nil {
			o.Problems.Add(r.at, fault.Invalidf("unknown workspace %q", row.Workspace).
				WithHint("If the column holds the Workspace permission, call it Instance Workspace."))
			return
		}
	}
	if o.values.isLong(r.header) && r.text(o.values.permission) == "" {
		row.TenantRole = resolveRoleName(o.team, r.raw(o.values.value))
	} else {
		row.Settings = o.values.settings(r, &o.Problems)
	}
	switch {
	case everywhere && row.Tenant != "":
		o.Problems.Add(r.at, fault.Invalidf("the row is for all workspaces, and also for a tenant").
			WithHint("Name its workspace."))
	case everywhere:
		o.allWorkspaceRows = append(o.allWorkspaceRows, row)
	default:
		o.Rows = append(o.Rows, row)
	}
}

// checkGroup refuses a heading that mentions a place, since the rows under it may be meant for that place alone.
func (o *overrideReader) checkGroup(text string) error {
	partsWords := func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) }
	words := func(text string) string {
		return " " + strings.Join(strings.FieldsFunc(strings.ToLower(text), partsWords), " ") + " "
	}
	heading := words(text)
	for _, name := range o.team.WorkspaceNames() {
		for _, place := range append(o.team.TenantNames(o.team.FindWorkspace(name)), name) {
			if strings.Contains(heading, words(string(place))) {
				return fault.Invalidf("the heading mentions %s, and may say where the rows under it apply", place).
					WithHint("Say that in a workspace or tenant column, and remove the heading.")
			}
		}
	}
	return nil
}

// findMember looks up the member in a cell. It also accepts a display name followed by a role, as in Xano's grid.
func (o *overrideReader) findMember(raw string) lookupResult[*rbac.Member] {
	cell := clean(raw)
	if cell == "" {
		return lookupResult[*rbac.Member]{err: fault.Invalidf("the row has no member")}
	}
	m, err := o.team.Member(memberRef(raw))
	name, role, several := o.splitRole(cell)
	switch {
	case role == nil:
		return lookupResult[*rbac.Member]{m, err}
	case several || err == nil:
		err = fault.Invalidf("%q can be read as more than one member", cell).WithHint("Give the email.")
		return lookupResult[*rbac.Member]{err: err}
	}
	switch named := o.team.Named(name); len(named) {
	case 0:
		m, err = o.team.Member(name)
	case 1:
		m, err = named[0], nil
	default:
		emails := slices.Sorted(slices.Values(rbac.Emails(named)))
		err = fault.Invalidf("%q could be %s", name, english.Or(emails)).WithHint("Give the email.")
	}
	if err == nil && m.Role != role.ID {
		both := fmt.Sprintf("%s (%s in the table, %s in the store)", m.Email, role.Name, o.team.RoleByID(m.Role).Name)
		o.otherRoles = append(o.otherRoles, both)
	}
	return lookupResult[*rbac.Member]{m, err}
}

// splitRole finds the role that a cell ends with, after a member's name. It returns a nil role if there is none.
func (o *overrideReader) splitRole(cell string) (name rbac.MemberRef, role *rbac.Role, several bool) {
	if len(cell) > 2*rbac.MaxNameLength {
		return "", nil, false
	}
	for i, c := range cell {
		if c != ' ' {
			continue
		}
		ending, start := o.team.FindRole(resolveReadonlyAlias(o.team, rbac.Name(cell[i+1:]))), rbac.MemberRef(cell[:i])
		if ending == nil {
			continue
		}
		if _, err := o.team.Member(start); !fault.Is(err, fault.NotFound) {
			name, role, several = start, ending, role != nil
		}
	}
	return name, role, several
}
