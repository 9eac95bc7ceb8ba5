package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/view"
)

func (a *app) diffCommand() *cobra.Command {
	var workspace rbac.Name
	var roles, exitCode bool
	cmd := command("diff MEMBER MEMBER | --roles ROLE ROLE", `Compare two members' effective access, or two roles

		Members are compared by both ways in, in every workspace and tenant.`, `
		permctl diff dev contractor -w shop
		permctl diff --roles Readonly Support`, exactly(2))
	a.workspaceFlag(cmd, &workspace, "only in the workspace `NAME` and its tenants")
	cmd.Flags().BoolVar(&roles, "roles", false, "the arguments are roles")
	cmd.Flags().BoolVar(&exitCode, "exit-code", false, "exit 1 if they differ")
	completeArgs(cmd, func(c completion) []string {
		if roles {
			return a.roles(c)
		}
		return a.members(c)
	})
	return a.reads(cmd, func(args []string) (err error) {
		var differences []rbac.Difference
		switch {
		case roles && workspace != "":
			return usageError(cmd, "a role is the same in every workspace, so --roles takes no -w")
		case roles:
			differences, err = a.diffRoles(rbac.Name(args[0]), rbac.Name(args[1]))
		default:
			differences, err = a.diffMembers(rbac.MemberRef(args[0]), rbac.MemberRef(args[1]), workspace)
		}
		return answer(!exitCode || len(differences) == 0, err)
	})
}

func (a *app) diffRoles(names ...rbac.Name) ([]rbac.Difference, error) {
	s, err := a.load(rbac.Only())
	if err != nil {
		return nil, err
	}
	roles, err := lists.Resolve(names, s.Role)
	if err != nil {
		return nil, err
	}
	left, right := roles[0], roles[len(roles)-1]
	differences := rbac.RoleDifferences(left, right)
	return differences, view.RoleDiff(a.Printer, left, right, differences)
}

func (a *app) diffMembers(first, second rbac.MemberRef, workspace rbac.Name) ([]rbac.Difference, error) {
	s, members, err := a.loadMembers(first, second)
	if err != nil {
		return nil, err
	}
	places := s.Places()
	if workspace != "" {
		w, err := s.Workspace(workspace)
		if err != nil {
			return nil, err
		}
		places = s.PlacesIn(w)
	}
	left, right := members[0], members[len(members)-1]
	differences := s.Differences(left, right, places)
	return differences, view.Diff(a.Printer, string(left.Email), string(right.Email), differences)
}
