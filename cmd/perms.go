package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
	"permctl/internal/storage/backend"
)

func (a *app) permsCommand() *cobra.Command {
	return group("perms", "Override members' permissions in workspaces and tenants", `
		permctl perms set contractor live-datasource=R -w shop
		permctl perms list -m contractor`,
		a.permsSet(), a.permsCopy(), a.permsBulkEdit(), a.permsList(), a.permsImport())
}

func (a *app) permsSet() *cobra.Command {
	var place rbac.PlaceName
	cmd := command("set MEMBER SETTING... -w WORKSPACE", `Override one member's permissions in a workspace or tenant

		An override replaces the role's value whole, and =inherit removes it. See
		"permctl help settings".`, `
		permctl perms set contractor live-datasource=R export=off -w shop
		permctl perms set contractor tenant-backups+=U -w shop -t acme
		permctl perms set contractor live-datasource+=U -w shop --for 4h
		permctl perms set contractor all=inherit -w shop`, between(2, unlimited))
	a.placeFlags(cmd, &place)
	readTerm := a.termFlags(cmd)
	completeArgs(cmd, a.completeMembers, completeSettings)
	return a.writes(cmd, func(args []string) (_ write, err error) {
		if err := requireFlags(cmd, "workspace"); err != nil {
			return write{}, err
		}
		e := edit.SetOverrides{Workspaces: []rbac.Name{place.Workspace}}
		if e.Term, err = readTerm(); err != nil {
			return write{}, err
		}
		e.Members = []rbac.MemberRef{rbac.MemberRef(args[0])}
		if place.Tenant != "" {
			e.Tenants = []rbac.Name{place.Tenant}
		}
		e.Settings, err = parseSettings(args[1:])
		return write{edit: e, confirm: noConfirmation}, err
	})
}

func (a *app) permsCopy() *cobra.Command {
	var e edit.Copy
	cmd := command("copy FROM TO...", `Give members the same access as another

		The targets get the source's role, overrides and tenant roles, and lose their
		own. With -w they keep their role, and overrides make up the difference there.`, `
		permctl perms copy contractor dev
		permctl perms copy support finance -w shop`, between(2, unlimited))
	a.workspacesFlag(cmd, &e.Workspaces, "copy only in the workspace `NAME`")
	completeArgs(cmd, a.completeMembers)
	a.promptForMissing(cmd, (*interview).permsCopy)
	return a.writes(cmd, func(args []string) (_ write, err error) {
		e.From = rbac.MemberRef(args[0])
		e.To, err = memberList[rbac.MemberRef](a, args[1:])
		return write{edit: e, confirm: confirmAtTerminal}, err
	})
}

func (a *app) permsBulkEdit() *cobra.Command {
	var e edit.SetOverrides
	var members []string
	cmd := command("bulk-edit SETTING...", `Apply settings to many members in many workspaces

		Choose members with -m, --holders-of or --all-members, and workspaces with -w or
		--all-workspaces. A permission that no setting names stays as it is.`, `
		permctl perms bulk-edit export=off --holders-of Developer --all-workspaces
		permctl perms bulk-edit live-datasource-=CUD -m dev -m contractor -w shop
		permctl perms bulk-edit export=off -m dev -w shop --starting friday --for 3d`, between(1, unlimited))
	a.membersFlag(cmd, &members)
	a.roleFlag(cmd, &e.HoldersOf, "holders-of", "everyone whose role is `ROLE`")
	cmd.Flags().BoolVar(&e.AllMembers, "all-members", false, "every member")
	a.workspacesFlag(cmd, &e.Workspaces, "a workspace `NAME`")
	cmd.Flags().BoolVar(&e.AllWorkspaces, "all-workspaces", false, "every workspace")
	repeatedFlag(cmd.Flags(), &e.Tenants, "tenant", "t",
		"a tenant `NAME` of the one workspace, to edit instead of it", nonEmpty)
	completeFlag(cmd, "tenant", a.completeTenants)
	readTerm := a.termFlags(cmd)
	completeArgs(cmd, completeSettings)
	a.promptForMissing(cmd, (*interview).bulkEdit)
	return a.writes(cmd, func(args []string) (_ write, err error) {
		switch {
		case countTrue(len(members) > 0, e.HoldersOf != "", e.AllMembers) != 1:
			return write{}, usageError(cmd, "choose the members in exactly one way: -m, --holders-of or --all-members")
		case countTrue(len(e.Workspaces) > 0, e.AllWorkspaces) != 1:
			return write{}, usageError(cmd, "choose the workspaces in exactly one way: -w or --all-workspaces")
		}
		if e.Settings, err = parseSettings(args); err != nil {
			return write{}, err
		}
		if e.Term, err = readTerm(); err != nil {
			return write{}, err
		}
		e.Members, err = memberList[rbac.MemberRef](a, members)
		return write{edit: e, confirm: confirmAtTerminal}, err
	})
}

func countTrue(conditions ...bool) (n int) {
	for _, condition := range conditions {
		if condition {
			n++
		}
	}
	return n
}

func (a *app) permsList() *cobra.Command {
	var member rbac.MemberRef
	var workspace rbac.Name
	var temporary bool
	cmd := command("list", "List the overrides, tenant roles and temporary values", `
		permctl perms list -w shop
		permctl perms list --temporary`, exactly(0))
	a.memberFlag(cmd, &member, "only those of `MEMBER`")
	a.workspaceFlag(cmd, &workspace, "only those in the workspace `NAME`")
	cmd.Flags().BoolVar(&temporary, "temporary", false,
		"only temporary values: in force, to come, and of the past 30 days")
	return a.reads(cmd, func([]string) error {
		s, members, err := a.loadMembers(member)
		if err != nil {
			return err
		}
		place, err := s.Place(rbac.PlaceName{Workspace: workspace})
		if err != nil {
			return err
		}
		if !temporary {
			return view.Overrides(a.Printer, s, members, place.Workspace)
		}
		history, err := a.backend.History(a.ctx, backend.Query{To: s.Revision, Kind: rbac.KindTemporary, Changes: true})
		if err != nil {
			return err
		}
		return view.TemporaryValues(a.Printer, s, members, place.Workspace, history)
	})
}
