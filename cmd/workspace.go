package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/view"
)

const (
	marketplaceUsage = "whether its marketplace is enabled: --marketplace=true or =false"
	xanoIDUsage      = "its number `N` in Xano, or none"
)

func (a *app) workspaceCommand() *cobra.Command {
	return group("workspace", "Record and inspect workspaces", `
		permctl workspace create blog
		permctl workspace list`,
		a.workspaceCreate(), a.workspaceSet(), a.workspaceList(), a.workspaceRename(), a.workspaceDelete())
}

func (a *app) workspaceCreate() *cobra.Command {
	var e edit.CreateWorkspace
	var marketplace *bool
	cmd := command("create NAME...", `Record workspaces

		Every role reaches a new workspace, unless --only or --like holds people back.`, `
		permctl workspace create blog --marketplace --xano-id 12
		permctl workspace create docs intranet
		permctl workspace create client-b --only dev --only support
		permctl workspace create benefits --like payroll`, between(1, unlimited))
	singleFlag(cmd.Flags(), &e.XanoID, "xano-id", "", xanoIDUsage, rbac.ParseXanoID)
	optionalBoolFlag(cmd.Flags(), &marketplace, "marketplace", marketplaceUsage)
	repeatedFlag(cmd.Flags(), &e.Only, "only", "", "close it to everyone but `MEMBER` and the Admins", nonEmpty)
	completeFlag(cmd, "only", a.completeMembers)
	singleFlag(cmd.Flags(), &e.Like, "like", "", "give everyone the overrides that they have in `WORKSPACE`", nonEmpty)
	completeFlag(cmd, "like", a.completeWorkspaces)
	ifNotExistsFlag(cmd, &e.IfNotExists)
	return a.writes(cmd, func(args []string) (write, error) {
		e.Name, e.Marketplace = rbac.Name(args[0]), marketplace != nil && *marketplace
		e.Others = lists.Map(args[1:], func(arg string) rbac.Name { return rbac.Name(arg) })
		return write{edit: e, confirm: noConfirmation}, nil
	})
}

func (a *app) workspaceSet() *cobra.Command {
	var e edit.SetWorkspace
	cmd := command("set NAME", "Change a workspace's settings",
		"permctl workspace set shop --marketplace=false", exactly(1))
	optionalBoolFlag(cmd.Flags(), &e.Marketplace, "marketplace", marketplaceUsage)
	optionalFlag(cmd.Flags(), &e.XanoID, "xano-id", xanoIDUsage, rbac.ParseXanoID)
	completeArgs(cmd, a.completeWorkspaces, completeNothing)
	return a.writes(cmd, func(args []string) (write, error) {
		e.Name = rbac.Name(args[0])
		return write{edit: e, confirm: noConfirmation}, requireAnyFlag(cmd, "marketplace", "xano-id")
	})
}

func (a *app) workspaceList() *cobra.Command {
	return a.reads(command("list", "List the workspaces", "permctl workspace list", exactly(0)), func([]string) error {
		s, err := a.load(rbac.Only())
		if err != nil {
			return err
		}
		return view.Workspaces(a.Printer, record.Workspaces(s))
	})
}

func (a *app) workspaceRename() *cobra.Command {
	cmd := command("rename OLD NEW", "Rename a workspace, which keeps its tenants and overrides",
		"permctl workspace rename sandbox playground", exactly(2))
	completeArgs(cmd, a.completeWorkspaces, completeNothing)
	return a.writes(cmd, func(args []string) (write, error) {
		e := edit.SetWorkspace{Name: rbac.Name(args[0]), NewName: new(rbac.Name(args[1]))}
		return write{edit: e, confirm: noConfirmation}, nil
	})
}

func (a *app) workspaceDelete() *cobra.Command {
	var e edit.DeleteWorkspace
	cmd := command("delete NAME", `Delete a workspace, with its overrides and inactive tenants

		A workspace that has an active tenant cannot be deleted.`, "permctl workspace delete sandbox --yes", exactly(1))
	ifExistsFlag(cmd, &e.IfExists)
	completeArgs(cmd, a.completeWorkspaces, completeNothing)
	return a.writes(cmd, func(args []string) (write, error) {
		e.Name = rbac.Name(args[0])
		return write{edit: e, confirm: alwaysConfirm}, nil
	})
}
