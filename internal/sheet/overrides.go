package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// overrideReader reads a table of overrides, or the grids that Xano shows under a line for each workspace.
type overrideReader struct {
	edit.ImportOverrides
	team       *rbac.State
	values     *permissionColumns
	defaults   rbac.PlaceName
	workspaces workspaceReader
	headings   placeHeadings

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
	o := &overrideReader{team: team, defaults: defaults, workspaces: newWorkspaceReader(team)}
	o.headings = newPlaceHeadings()
	want := layout{
		columns: []column{
			memberColumn:    memberColumnSpec("members", "name", "displayname"),
			workspaceColumn: workspaceColumnSpec(optional),
			tenantColumn:    tenantColumnSpec(optional),
		},
		maxRows:     maxRows,
		example:     "member,workspace,permission,value",
		meanings:    []string{"member", "workspace", "tenant"},
		heading:     o.readHeading,
		checkGroup:  o.checkGroup,
		endsInNotes: true,
	}
	o.File, o.values = table.Name, addPermissionColumns(&want, table)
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
	if len(o.Rows) > maxRows {
		return o.ImportOverrides, nil, pastLimit(t.Name+", with a row for each workspace,", maxRows, "rows")
	}
	if len(o.otherRoles) > 0 {
		t.warn("roles are not imported, and these differ from the store's: %s", english.And(o.otherRoles))
	}
	if defaults.Workspace != "" && !o.usedDefault {
		t.warn("every row has a workspace of its own, so -w was not used")
	}
	err = cmp.Or(o.headings.conflict, o.values.check(t), o.checkPlaceColumns(t), o.copyToAllWorkspaces(t))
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
		if mentionsPlace && !isUnmodelledPermission(title) && !t.ignoresColumn(t.source, i, title) {
			return fault.Invalidf("%s: the column %q may say where a row applies", at, fault.Clip(title)).
				WithHint("Say with --column %q whether it is the workspace, the tenant or a permission, "+
					"or pass it over with --ignore-column.", fault.Clip(title)+"=MEANING")
		}
	}
	return nil
}

func (o *overrideReader) readRow(r *row, m *rbac.Member) {
	o.Problems.Add(r.at, r.checkNoStartOrEnd())
	defaults := o.defaultPlace()
	if !o.usedDefault && r.text(workspaceColumn) == "" {
		o.usedDefault = rbac.KeyOf(defaults.Workspace) == rbac.KeyOf(o.defaults.Workspace)
	}
	workspaces, err := o.workspacesOf(r)
	if o.Problems.Add(r.at, err) || len(o.Rows) > maxRows {
		return
	}
	row := edit.OverrideRow{Row: r.at.Row, Member: m.Email}
	if o.values.isLong(r.header) && r.text(o.values.permission) == "" {
		row.TenantRole = resolveRoleName(o.team, r.raw(o.values.value))
	} else {
		row.Settings = o.values.settings(r, &o.Problems)
	}
	for _, workspace := range workspaces {
		row.PlaceName = resolvePlaceIn(o.team, workspace, r.raw(tenantColumn), defaults)
		o.checkTitles(r, row.PlaceName)
		switch {
		case o.team.FindWorkspace(row.Workspace) != nil || workspace == "" || !isEveryWorkspace(row.Workspace):
			o.Rows = append(o.Rows, row)
		case row.Tenant != "":
			o.Problems.Add(r.at, fault.Invalidf("the row is for all workspaces, and also for a tenant").
				WithHint("Name its workspace."))
		default:
			o.allWorkspaceRows = append(o.allWorkspaceRows, row)
		}
	}
}

// workspacesOf splits a cell such as "shop, sandbox", unless a workspace has that very name.
func (o *overrideReader) workspacesOf(r *row) ([]rbac.Name, error) {
	cell := r.text(workspaceColumn)
	if cell == "" {
		return []rbac.Name{""}, nil
	}
	list := o.workspaces.list(r.raw(workspaceColumn))
	isKnown := func(name rbac.Name) bool { return o.team.FindWorkspace(name) != nil }
	if !slices.ContainsFunc(list.names, isKnown) {
		_, err := rbac.EverydaySetting(rbac.PermWorkspace.String(), cell)
		if err == nil && !list.all && !o.values.isLong(r.header) {
			return nil, fault.Invalidf("unknown workspace %q", cell).
				WithHint("If the column holds the Workspace permission, call it Instance Workspace.")
		}
		return []rbac.Name{rbac.Name(cell)}, nil
	}
	if list.all {
		return nil, fault.Invalidf("%q is all workspaces, and also some of them", fault.Clip(cell)).
			WithHint("Write All, or list the workspaces.")
	}
	first := o.team.FindWorkspace(list.names[0])
	if first != nil && len(list.names) == 2 && strings.Contains(cell, "/") &&
		o.team.FindTenant(first.ID, list.names[1]) != nil {
		return nil, fault.Invalidf("%q could be two workspaces, or a workspace and its tenant", fault.Clip(cell)).
			WithHint("Put commas between workspaces, and put a tenant in a column called tenant.")
	}
	return list.names, nil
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
