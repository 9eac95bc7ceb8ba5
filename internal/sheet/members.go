package sheet

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/base/when"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// The columns of a table of members. All but the first two come from the exports of user directories.
const (
	emailColumn = iota
	roleColumn
	fullNameColumn
	nameColumn
	displayNameColumn
	firstNameColumn
	lastNameColumn
	principalColumn
	statusColumn
	accountStatusColumn
	employmentColumn
	enabledColumn
	disabledColumn
	flagsColumn
	regularRoleColumn
	workspacesColumn
)

// untilHeader is the column in which member list prints the end of a temporary role.
const untilHeader = "until"

// MemberOptions says how to read a table of members.
type MemberOptions struct {
	Role           rbac.Name  // for rows that have none
	NewOnly        bool       // leaves those who are members already as they are
	WorkspacesFrom string     // the header of the column that lists each member's workspaces
	DateOrder      DateOrder  // if empty, the table has to show the order
	Clock          when.Clock // gives the time zone of dates that have none
}

func memberLayout(options MemberOptions) layout {
	email := column{
		names:         emailHeaders(),
		otherNames:    append(signInHeaders(), "member", "user"),
		fallbackNames: personHeaders(),
		need:          required,
	}
	role := column{
		names:      []string{"role", "rolename", "xanorole", "accessrole", "userrole", "newrole"},
		otherNames: []string{"roles"},
		need:       optional,
	}
	if options.Role == "" { // with a default role, the table may be a directory's, where "level" means something else
		role.fallbackNames, role.need = valueHeaders(), required
	}
	role.fallbackNames = append(role.fallbackNames, "regularrole")
	workspaces := column{need: mustBeUnique}
	if options.WorkspacesFrom != "" {
		workspaces.names = []string{parseHeading(options.WorkspacesFrom).name}
	}
	disabled := column{names: []string{
		"suspended", "disabled", "deactivated", "blocked", "accountdisabled", "blockcredential", "blocksignin",
		"terminated", "left", "leaver",
	}}
	columns := []column{
		emailColumn:    email,
		roleColumn:     role,
		fullNameColumn: {names: []string{"fullname", "realname"}, need: optional},
		nameColumn: {
			names: []string{"name"}, otherNames: []string{"membername", "employeename"}, need: optional,
		},
		displayNameColumn:   {names: []string{"displayname"}, need: optional},
		firstNameColumn:     {names: []string{"firstname", "givenname", "forename"}},
		lastNameColumn:      {names: []string{"lastname", "surname", "familyname"}, otherNames: []string{"sn"}},
		principalColumn:     {names: []string{"userprincipalname"}},
		statusColumn:        {names: []string{"status"}, otherNames: []string{"accounttype", "state"}},
		accountStatusColumn: {names: []string{"accountstatus", "userstatus"}},
		employmentColumn:    {names: []string{"employmentstatus", "employeestatus", "employment"}},
		enabledColumn:       {names: []string{"enabled", "accountenabled", "active", "isactive"}},
		disabledColumn:      disabled,
		flagsColumn:         {names: []string{"useraccountcontrol"}},
		regularRoleColumn:   {names: []string{"regularrole"}, need: mustBeUnique},
		workspacesColumn:    workspaces,
	}
	for i := statusColumn; i <= flagsColumn; i++ {
		columns[i].isNumeric = true
	}
	isTime := func(name string) bool {
		return name == untilHeader || isMemberStartHeader(name) || isMemberEndHeader(name)
	}
	return layout{
		columns: columns, maxRows: MaxMembers, example: "email,role", ownHeader: "email,name,role", isTime: isTime,
		meanings: []string{"email", "role", "name", "start", "end", "status"},
	}
}

// Members reads a table of members to import, and returns warnings about the data that it did not use.
// The team must hold every member.
func Members(table Table, options MemberOptions, team *rbac.State) (e edit.Import, warnings []string, err error) {
	role := options.Role
	listed, badLines, err := readEmailList(table)
	isList := len(listed) > 0 && len(badLines) == 0
	if err == nil && !isList {
		e, warnings, err = memberTable(table, options, team)
		isList = len(listed) > 0 && errors.Is(err, errNoHeader)
	}
	switch {
	case isList && options.WorkspacesFrom != "":
		return e, nil, noWorkspacesColumn(table.Name, options.WorkspacesFrom).
			WithHint("It is a list of emails, so leave out --workspaces-from.")
	case isList && role == "" && len(badLines) == 0:
		return e, nil, fault.Invalidf("%s is a list of emails, with no roles", table.Name).WithHint("Pass --role.")
	case isList && (role != "" || len(listed) > len(badLines)):
		e = edit.Import{File: table.Name, Role: role, NewOnly: options.NewOnly, Rows: listed, Problems: badLines}
	case err != nil:
		return e, nil, err
	}
	var aboutGuests []string
	e.Rows, aboutGuests = withoutGuests(table.Name, e.Rows)
	return e, append(warnings, aboutGuests...), nil
}

// isDirectory reports whether a table is a user directory's export, by the columns that only such exports have.
func isDirectory(h *header) bool {
	headers := []string{"userprincipalname", "samaccountname", "userid", "type"}
	return slices.ContainsFunc(h.titles, func(title string) bool {
		return slices.Contains(headers, parseHeading(title).name)
	})
}

// hasBothNames reports whether there are columns for a last name and a first name.
// Beside Surname, the column for the first name may be called just Name.
func hasBothNames(h *header) bool {
	return h.indexes[lastNameColumn] >= 0 && (h.indexes[firstNameColumn] >= 0 || h.indexes[nameColumn] >= 0)
}

func resolveRoleName(team *rbac.State, cell string) rbac.Name {
	exists := func(name rbac.Name) bool { return team.FindRole(name) != nil }
	return resolveReadonlyAlias(team, resolveName(cell, team.RoleNames, exists))
}

// resolveReadonlyAlias turns Read-only into Readonly, unless a custom role has that name.
func resolveReadonlyAlias(team *rbac.State, name rbac.Name) rbac.Name {
	if isReadonly(name) && team.FindRole(name) == nil {
		return team.RoleByID(rbac.Readonly).Name
	}
	return name
}

// cached returns a function that calls find only once for each key.
func cached[K comparable, V any](find func(K) V) func(K) V {
	known := map[K]V{}
	return func(key K) V {
		value, ok := known[key]
		if !ok {
			value = find(key)
			known[key] = value
		}
		return value
	}
}

// fullestName returns the full-name column's value if the row has it, and otherwise the name with the most words.
func fullestName(r *row) string {
	if full := r.text(fullNameColumn); full != "" {
		return full
	}
	name, first, last := r.exactText(nameColumn), r.text(firstNameColumn), r.text(lastNameColumn)
	switch {
	case !hasBothNames(r.header):
		first, last = "", ""
	case r.indexes[firstNameColumn] < 0 && !strings.Contains(" "+strings.ReplaceAll(name, ",", " ")+" ", " "+last+" "):
		first = name
	}
	names := []string{name, r.text(displayNameColumn), strings.TrimSpace(first + " " + last)}
	return slices.MaxFunc(names, func(a, b string) int {
		return cmp.Compare(len(strings.Fields(a)), len(strings.Fields(b)))
	})
}
