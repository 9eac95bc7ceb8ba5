package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
)

func (a *app) matrixCommand() *cobra.Command {
	var members []string
	var allMembers, tenants bool
	var workspaces []rbac.Name
	var tenant rbac.Name
	var m view.Matrix
	cmd := command("matrix", `Show permissions against roles, or against members and workspaces

		With no filter the columns are the roles. With one, each cell is a member's
		effective access; all members, or all workspaces, stand in for those not named.`, `
		permctl matrix
		permctl matrix -m contractor
		permctl matrix -m contractor -w shop --tenants
		permctl matrix -w shop -t acme --via api`, exactly(0))
	a.membersFlag(cmd, &members)
	cmd.Flags().BoolVar(&allMembers, "all-members", false, "every member")
	a.workspacesFlag(cmd, &workspaces, "a workspace `NAME`")
	a.tenantFlag(cmd, &tenant)
	cmd.Flags().BoolVar(&tenants, "tenants", false, "add every tenant of the workspaces as a place")
	viaFlag(cmd, &m.Via)
	return a.reads(cmd, func([]string) error {
		switch {
		case allMembers && len(members) > 0:
			return usageError(cmd, "give -m or --all-members, not both")
		case tenant != "" && len(workspaces) != 1:
			return usageError(cmd, "-t needs exactly one -w")
		case tenant != "" && tenants:
			return usageError(cmd, "give -t or --tenants, not both")
		case !allMembers && !tenants && len(members)+len(workspaces) == 0:
			return a.roleMatrix()
		}
		refs, err := memberList[rbac.MemberRef](a, members)
		if err != nil {
			return err
		}
		if m.State, m.Members, err = a.loadMembers(refs...); err != nil {
			return err
		}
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

func (a *app) roleMatrix() error {
	s, err := a.load(rbac.Only())
	if err != nil {
		return err
	}
	return view.RoleMatrix(a.Printer, s.Roles())
}
