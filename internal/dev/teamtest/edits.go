package teamtest

import (
	"strings"
	"time"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// Who selects members by name.
func Who(members ...rbac.MemberRef) edit.Selection { return edit.Selection{Members: members} }

// For returns a term that starts now.
func For(length time.Duration) edit.Term { return edit.Term{Seconds: new(int64(length / time.Second))} }

// Assign returns the edit that gives one member a role.
func Assign(role rbac.Name, member rbac.MemberRef, term edit.Term) edit.Assign {
	return edit.Assign{Selection: Who(member), Role: role, Term: term}
}

// Set returns the edit that applies settings, which have spaces between them, to one member in one workspace.
func Set(member rbac.MemberRef, settings string, workspace rbac.Name, term edit.Term) edit.SetOverrides {
	e := edit.SetOverrides{Selection: Who(member), Workspaces: []rbac.Name{workspace}, Term: term}
	for text := range strings.FieldsSeq(settings) {
		setting, err := rbac.ParseSetting(text)
		if err != nil {
			panic(err)
		}
		e.Settings = append(e.Settings, setting)
	}
	return e
}
