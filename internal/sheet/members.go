package sheet

import (
	"cmp"

	"permctl/internal/edit"
	"permctl/internal/fault"
	"permctl/internal/input"
	"permctl/internal/rbac"
)

func emailHeaders() []string {
	return []string{"email", "emailaddress", "mail", "mailaddress", "workemail", "primaryemail", "useremail", "memberemail", "emailid"}
}

// Members reads a table of members to import. Role stands in where a row has none.
func Members(file input.File, role rbac.Name) (e edit.Import, err error) {
	columns := []column{
		{names: emailHeaders(), loosely: []string{"member", "user", "username", "login", "userprincipalname"}, required: true},
		{names: []string{"role", "rolename", "xanorole", "accessrole", "userrole"}, loosely: []string{"roles"}, required: role == ""},
		{names: []string{"name", "fullname", "displayname"}, loosely: []string{"membername", "employeename"}},
	}
	e = edit.Import{File: file.Name, Role: role}
	e.Problems, err = read(file, columns, func(at fault.Position, cells []string) {
		email, name := address(cells[0])
		e.Rows = append(e.Rows, edit.ImportRow{Row: at.Row, Email: rbac.Email(email), Role: rbac.Name(cells[1]), Name: cmp.Or(cells[2], name)})
	})
	return e, err
}
