package sheet

import (
	"cmp"
	"fmt"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// memberReader turns the rows of a table into an import of members.
type memberReader struct {
	MemberOptions
	team   *rbac.State
	result edit.Import

	roleNamed  func(cell string) rbac.Name
	workspaces workspaceReader
	dates      dateReader
	rowDates   []rowDates // for each row of the result

	// What to warn of: members with their statuses, and numbers of rows.
	suspended, notSuspended, inactive                       []string
	byPrincipal, noAddress, otherRole, noWorkspace, endKept []int
}

func memberTable(table Table, options MemberOptions, team *rbac.State) (edit.Import, []string, error) {
	m := &memberReader{
		MemberOptions: options,
		team:          team,
		result:        edit.Import{File: table.Name, Role: options.Role, NewOnly: options.NewOnly},
		roleNamed:     cached(func(cell string) rbac.Name { return resolveRoleName(team, cell) }),
		workspaces:    newWorkspaceReader(team),
		dates:         dateReader{clock: options.Clock, now: team.Stored().Time, given: options.DateOrder},
	}
	t, err := read(table, memberLayout(options), m.readRow)
	if err != nil {
		return m.result, nil, err
	}
	if m.WorkspacesFrom != "" && t.indexes[workspacesColumn] < 0 {
		return m.result, nil, noWorkspacesColumn(table.Name, m.WorkspacesFrom).
			WithHint("Its columns are %s.", quotedTitles(t.titles))
	}
	for i, dates := range m.rowDates {
		m.settleDates(&m.result.Rows[i], dates)
	}
	m.warn(t)
	m.result.Problems = append(m.result.Problems, t.problems...)
	return m.result, t.warnings, nil
}

func (m *memberReader) readRow(r *row) {
	email, name := splitAddress(r.text(emailColumn))
	switch principal := addressIn(r.raw(principalColumn)); {
	case email != "":
	case principal != "":
		email, m.byPrincipal = string(principal), append(m.byPrincipal, r.at.Row)
	case r.text(roleColumn) == "" && isDirectory(r.header): // a built-in or service account
		m.noAddress = append(m.noAddress, r.at.Row)
		return
	}
	row := edit.ImportRow{Row: r.at.Row, Email: rbac.Email(email), Name: cmp.Or(fullestName(r), name)}
	row.Role = m.readRole(r, row.Email)
	m.readStatus(r, &row)
	m.readWorkspaces(r, &row)
	m.result.Rows = append(m.result.Rows, row)
	m.rowDates = append(m.rowDates, m.dates.read(r, &m.result.Problems))
}

// readRole returns a row's regular role. In what member list prints, the columns role and until are about the role
// in force, which may be a temporary role.
func (m *memberReader) readRole(r *row, email rbac.Email) rbac.Name {
	role, regular := m.roleNamed(r.raw(roleColumn)), m.roleNamed(r.raw(regularRoleColumn))
	isTemporary := false
	for _, i := range r.timeColumns {
		isTemporary = isTemporary || r.headings[i].name == untilHeader && !isNoTime(r.textAt(i))
	}
	if regular == "" {
		if isTemporary {
			m.result.Problems.Add(r.at,
				fault.Invalidf("the row has an until, and an import would make its role last").WithHint(
					`If that is when the member leaves, call the column "End date". If not, give the role with `+
						"assign --until, or pass the column over with --ignore-column."))
		}
		return role
	}
	if old := m.team.FindMember(email); role != "" && role != regular && !isTemporary &&
		(old == nil || !m.isRole(role, old.Role)) {
		m.otherRole = append(m.otherRole, r.at.Row)
	}
	return regular
}

func (m *memberReader) isRole(name rbac.Name, id rbac.ID) bool {
	role := m.team.FindRole(name)
	return role != nil && role.ID == id
}

// isLeftAlone reports whether a row has no effect because of --new-only.
func (m *memberReader) isLeftAlone(row *edit.ImportRow) bool {
	return m.NewOnly && m.team.FindMember(row.Email) != nil
}

func (m *memberReader) readStatus(r *row, row *edit.ImportRow) {
	s := statusOf(r)
	if s.text == "" {
		return
	}
	named := fmt.Sprintf("%s (row %d, %s)", row.Email, row.Row, s.text)
	switch {
	case !s.meansSuspended:
		m.inactive = append(m.inactive, named)
		return
	case m.isLeftAlone(row) && m.team.Stored().FindMember(row.Email).RegularRole(m.dates.now) != rbac.Suspended:
		m.notSuspended = append(m.notSuspended, named)
	default:
		m.suspended = append(m.suspended, named)
	}
	row.Role = m.team.RoleByID(rbac.Suspended).Name
}

func (m *memberReader) readWorkspaces(r *row, row *edit.ImportRow) {
	if m.WorkspacesFrom == "" {
		m.workspaces.survey(r)
		return
	}
	list, isSuspended := m.workspaces.list(r.raw(workspacesColumn)), m.isRole(row.Role, rbac.Suspended)
	switch {
	case list.hasUnknown && isSuspended: // a workspace that is gone must not hold up a suspension
	case len(list.names) > 0 || list.all:
		row.Workspaces, row.AllWorkspaces = list.names, list.all
	case !isSuspended && m.team.FindMember(row.Email) == nil:
		m.noWorkspace = append(m.noWorkspace, row.Row)
	}
}

func (m *memberReader) settleDates(row *edit.ImportRow, dates rowDates) {
	old := m.team.Stored().FindMember(row.Email)
	start, end, problems := m.dates.settle(dates, old, fault.Position{File: m.result.File, Row: row.Row})
	switch {
	case m.isLeftAlone(row), m.isRole(cmp.Or(row.Role, m.Role), rbac.Suspended): // no date changes what the row does
	case len(problems) > 0:
		m.result.Problems.Add(fault.Position{}, problems.Err())
	default:
		row.Start, row.End = start, end
		if dates.saysNoEnd && end.IsZero() && old != nil && old.Dates(m.dates.now).End.After(m.dates.now) {
			m.endKept = append(m.endKept, row.Row)
		}
	}
}

func (m *memberReader) warn(t *tableReader) {
	ofMembers := func(members []string, format string) {
		if len(members) > 0 {
			t.warn(format, english.Plural(len(members), "this account is", "these accounts are"), english.And(members))
		}
	}
	ofRows := func(rows []int, format string) {
		if len(rows) > 0 {
			t.warn(format, rowList(rows))
		}
	}
	ofMembers(m.suspended, "%s read as Suspended, because of the status: %s")
	ofMembers(m.notSuspended, "%s not suspended, in spite of the status, because of --new-only: %s")
	ofMembers(m.inactive, "%s not active according to the file, but imported like the rest: %s")
	for _, column := range []int{firstNameColumn, lastNameColumn} {
		if i := t.indexes[column]; i >= 0 && !hasBothNames(t.header) {
			t.warn("%s is half a name, and was not used", t.titles[i])
		}
	}
	if m.WorkspacesFrom == "" {
		m.workspaces.warnOfUnusedColumns(t)
	}
	t.warnOfDateColumns()
	ofRows(m.byPrincipal, "the user principal name stands in for the missing email in %s")
	ofRows(m.otherRole, "role and regular_role differ in %s, and only regular_role is read")
	ofRows(m.noWorkspace, "no workspace is listed in %s, so a new member there has their role in every workspace")
	ofRows(m.endKept, `"never" in %s leaves the end that the store has; member set --until never removes an end`)
	ofRows(m.noAddress, "accounts with no address were left out: %s")
}
