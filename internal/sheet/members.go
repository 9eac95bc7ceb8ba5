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
)

func memberLayout(hasDefaultRole bool) layout {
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
	if !hasDefaultRole { // with a default role, the table may be a directory's, where "level" means something else
		role.fallbackNames, role.need = valueHeaders(), required
	}
	disabled := column{names: []string{
		"suspended", "disabled", "deactivated", "blocked", "accountdisabled", "blockcredential", "blocksignin",
		"left", "leaver",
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
	}
	return layout{
		columns: columns, maxRows: MaxMembers, example: "email,role", ownHeader: "email,name,role", isTime: isEndHeader,
	}
}

// Members reads a table of members to import, and returns warnings about the data that it did not use. A row with no
// role gets the given role. The team only needs to hold the roles.
func Members(table Table, role rbac.Name, team *rbac.State) (e edit.Import, warnings []string, err error) {
	listed, badLines, err := readEmailList(table)
	isList := len(listed) > 0 && len(badLines) == 0
	if err == nil && !isList {
		e, warnings, err = memberTable(table, role, team)
		isList = len(listed) > 0 && errors.Is(err, errNoHeader)
	}
	switch {
	case isList && role == "" && len(badLines) == 0:
		return e, nil, fault.Invalidf("%s is a list of emails, with no roles", table.Name).WithHint("Pass --role.")
	case isList && (role != "" || len(listed) > len(badLines)):
		e = edit.Import{File: table.Name, Role: role, Rows: listed, Problems: badLines}
	case err != nil:
		return e, nil, err
	}
	var aboutGuests []string
	e.Rows, aboutGuests = withoutGuests(table.Name, e.Rows)
	return e, append(warnings, aboutGuests...), nil
}

func memberTable(table Table, role rbac.Name, team *rbac.State) (e edit.Import, warnings []string, err error) {
	e = edit.Import{File: table.Name, Role: role}
	roles := cached(func(cell string) rbac.Name { return resolveRoleName(team, cell) })
	var inactive []string
	var endTitle string
	var byPrincipal, noAddress, withEnd []int
	t, err := read(table, memberLayout(role != ""), func(r *row) {
		switch title := r.timeTitle(); {
		case parseHeading(title).name == "until": // as member list writes a temporary role
			e.Problems.Add(r.at, r.checkNoStartOrEnd())
		case title != "":
			endTitle, withEnd = cmp.Or(endTitle, title), append(withEnd, r.at.Row)
		}
		email, name := splitAddress(r.text(emailColumn))
		switch principal := addressIn(r.raw(principalColumn)); {
		case email != "":
		case principal != "":
			email, byPrincipal = string(principal), append(byPrincipal, r.at.Row)
		case r.text(roleColumn) == "" && isDirectory(r.header): // a built-in or service account
			noAddress = append(noAddress, r.at.Row)
			return
		}
		if status := inactiveStatus(r); status != "" {
			inactive = append(inactive, fmt.Sprintf("%s (row %d, %s)", email, r.at.Row, status))
		}
		e.Rows = append(e.Rows, edit.ImportRow{
			Row:   r.at.Row,
			Email: rbac.Email(email),
			Role:  roles(r.raw(roleColumn)),
			Name:  cmp.Or(fullestName(r), name),
		})
	})
	if err != nil {
		return e, nil, err
	}
	if len(inactive) > 0 {
		t.warn("%s not active according to the file, but %s imported like the rest: %s",
			english.Plural(len(inactive), "this account is", "these accounts are"),
			english.Plural(len(inactive), "is", "are"), english.And(inactive))
	}
	for _, column := range []int{firstNameColumn, lastNameColumn} {
		if i := t.indexes[column]; i >= 0 && !hasBothNames(t.header) {
			t.warn("%s is half a name, and was not used", t.titles[i])
		}
	}
	place := workspaceColumnSpec(firstMatchWins)
	placeHeaders := slices.Concat(place.names, place.otherNames, place.fallbackNames)
	for _, i := range t.unusedColumns() {
		if slices.Contains(placeHeaders, parseHeading(t.title(i)).name) {
			t.warn("a role holds in every workspace, whatever %q says; perms import sets access for one", t.title(i))
		}
	}
	if len(byPrincipal) > 0 {
		t.warn("the user principal name stands in for the missing email in %s", rowList(byPrincipal))
	}
	if len(withEnd) > 0 {
		t.warn("%q is not imported, so the roles in %s will last; member invite --until gives one that ends",
			endTitle, rowList(withEnd))
	}
	if len(noAddress) > 0 {
		t.warn("accounts with no address were left out: %s", rowList(noAddress))
	}
	e.Problems = append(e.Problems, t.problems...)
	return e, t.warnings, nil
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

// inactiveStatus returns the text that marks a row's account as inactive, such as "Suspended", or "" if there is none.
func inactiveStatus(r *row) string {
	const accountDisabled = 2 // the bit in Active Directory's userAccountControl
	stems := []string{
		"deactiv", "suspend", "disabl", "inactiv", "notactiv", "deprovision", "archiv", "delet", "lock", "terminat",
		"expired", "remov", "revok", "left", "leaver", "former", "offboard", "resign", "retire", "depart", "onleave",
		"closed",
	}
	for column := statusColumn; column <= flagsColumn; column++ {
		cell := r.text(column)
		word := letters(strings.ToLower(cell))
		hasStem := func(stem string) bool { return strings.Contains(word, stem) }
		inactive := saysBool(word, column == disabledColumn)
		if column == flagsColumn {
			inactive = number(cell)&accountDisabled != 0
		} else if !strings.HasPrefix(word, "un") && slices.ContainsFunc(stems, hasStem) {
			return cell
		}
		if inactive {
			return r.titles[r.indexes[column]] + ": " + cell
		}
	}
	return ""
}

func saysBool(cell string, want bool) bool {
	words := []string{"false", "no", "n", "0", "off"}
	if want {
		words = []string{"true", "yes", "y", "1", "on"}
	}
	return slices.Contains(words, strings.ToLower(cell))
}
