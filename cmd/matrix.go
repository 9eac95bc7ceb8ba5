package cmd

import (
	"slices"

	"github.com/spf13/cobra"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/view"
)

func (a *app) matrixCommand() *cobra.Command {
	var members []string
	var tenants bool
	var workspaces []rbac.Name
	var tenant rbac.Name
	var roles []rbac.Name
	var m view.Matrix
	cmd := command("matrix", `Show permissions against roles, or against members and workspaces

		Without -m, -w, --all-members or --tenants, the columns are the roles.
		With -w, each column is a group of members who have the same access there.
		With one -m, the columns are the member's workspaces. With --all-members, each
		row is a member, and each cell compares them with their role in a workspace.

		The filters -p, --role and --differences drop rows, in every format.`, `
		permctl matrix
		permctl matrix --role Developer --role Readonly --differences
		permctl matrix -w shop
		permctl matrix --all-members
		permctl matrix --all-members -p live-datasource
		permctl matrix -m contractor -w shop --tenants
		permctl matrix -w shop -t acme --via api`, exactly(0))
	a.membersFlag(cmd, &members)
	cmd.Flags().BoolVar(&m.Overview, "all-members", false, "compare every member with their role, in each workspace")
	a.workspacesFlag(cmd, &workspaces, "a workspace `NAME`")
	a.tenantFlag(cmd, &tenant)
	cmd.Flags().BoolVar(&tenants, "tenants", false, "add every tenant of the workspaces as a place")
	viaFlag(cmd, &m.Via)
	repeatedFlag(cmd.Flags(), &m.Permissions, "permission", "p", "keep only this `PERMISSION`", rbac.ParsePermission)
	completeFlag(cmd, "permission", completeWords(rbac.PermissionNames()...))
	repeatedFlag(cmd.Flags(), &roles, "role", "", "keep only this `ROLE`, or the members who hold it now", nonEmpty)
	completeFlag(cmd, "role", a.completeRoles)
	cmd.Flags().BoolVar(&m.Differences, "differences", false,
		"keep only where the roles differ, or where a member differs from their role")
	return a.reads(cmd, func([]string) error {
		switch {
		case m.Overview && len(members) > 0:
			return usageError(cmd, "give -m or --all-members, not both")
		case tenant != "" && len(workspaces) != 1:
			return usageError(cmd, "-t needs exactly one -w")
		case tenant != "" && tenants:
			return usageError(cmd, "give -t or --tenants, not both")
		case !m.Overview && !tenants && len(members)+len(workspaces) == 0:
			return a.roleMatrix(roles, m.MatrixFilter)
		}
		refs, err := memberList[rbac.MemberRef](a, members)
		if err != nil {
			return err
		}
		if m.State, m.Members, err = a.loadMembers(refs...); err != nil {
			return err
		}
		kept, err := pickRoles(m.State, roles)
		if err != nil {
			return err
		}
		m.Members = slices.DeleteFunc(slices.Clone(m.Members), func(member *rbac.Member) bool {
			return !slices.Contains(kept, m.State.RoleByID(member.Role))
		})
		picked, err := pickWorkspaces(m.State, workspaces...)
		if err != nil {
			return err
		}
		for _, w := range picked {
			place, err := m.State.Place(rbac.PlaceName{Workspace: w.Name, Tenant: tenant})
			if err != nil {
				return err
			}
			m.Places = append(m.Places, place)
			if tenants {
				m.Places = append(m.Places, m.State.PlacesIn(w)[1:]...)
			}
		}
		return m.Print(a.Printer)
	})
}

func (a *app) roleMatrix(names []rbac.Name, filter record.MatrixFilter) error {
	s, err := a.load(rbac.Only())
	if err != nil {
		return err
	}
	roles, err := pickRoles(s, names)
	if err != nil {
		return err
	}
	return view.RoleMatrix(a.Printer, roles, filter)
}

// pickRoles returns the named roles in the team's order, or every role if none is named.
func pickRoles(s *rbac.State, names []rbac.Name) ([]*rbac.Role, error) {
	named, err := lists.Resolve(names, s.Role)
	isDropped := func(r *rbac.Role) bool { return len(names) > 0 && !slices.Contains(named, r) }
	return slices.DeleteFunc(slices.Clone(s.Roles()), isDropped), err
}
