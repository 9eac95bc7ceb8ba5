package cmd

import (
	"cmp"

	"github.com/spf13/cobra"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/view"
)

func (a *app) tenantCommand() *cobra.Command {
	return group("tenant", "Record and inspect tenants", `
		permctl tenant create initech -w shop --tier 2 --rbac
		permctl tenant list`,
		a.tenantCreate(), a.tenantSet(), a.tenantList(), a.tenantRename(), a.tenantDelete())
}

func tenantSettingFlags(cmd *cobra.Command, patch *edit.TenantPatch) {
	optionalFlag(cmd.Flags(), &patch.Tier, "tier", "its tier `N`, from 1 to 3 (new: 1)", rbac.ParseTier)
	optionalBoolFlag(cmd.Flags(), &patch.RBAC, "rbac", "whether its overrides and tenant roles count (new: false)")
	optionalFlag(cmd.Flags(), &patch.ProxyURL, "proxy-url", "its proxy `URL`, or \"\" for none", rbac.ParseProxyURL)
	optionalBoolFlag(cmd.Flags(), &patch.Active, "active", "whether it is active (new: true)")
	completeFlag(cmd, "tier", completeWords("1", "2", "3"))
}

// tenantWrite sets up a write whose first argument is a tenant of the workspace in -w.
func (a *app) tenantWrite(
	cmd *cobra.Command, build func(tenant rbac.PlaceName, args []string) (write, error),
) *cobra.Command {
	var workspace rbac.Name
	a.workspaceFlag(cmd, &workspace, "the tenant's workspace `NAME`")
	return a.writes(cmd, func(args []string) (write, error) {
		w, err := build(rbac.PlaceName{Workspace: workspace, Tenant: rbac.Name(args[0])}, args[1:])
		return w, cmp.Or(requireFlags(cmd, "workspace"), err)
	})
}

func (a *app) tenantCreate() *cobra.Command {
	var e edit.CreateTenant
	cmd := command("create NAME -w WORKSPACE", "Record a tenant",
		"permctl tenant create initech -w shop --tier 2 --rbac", exactly(1))
	tenantSettingFlags(cmd, &e.TenantPatch)
	ifNotExistsFlag(cmd, &e.IfNotExists)
	return a.tenantWrite(cmd, func(tenant rbac.PlaceName, _ []string) (write, error) {
		e.PlaceName = tenant
		return write{edit: e, confirm: noConfirmation}, nil
	})
}

func (a *app) tenantSet() *cobra.Command {
	var e edit.SetTenant
	cmd := command("set NAME -w WORKSPACE", "Change a tenant's settings",
		"permctl tenant set acme -w shop --rbac=false", exactly(1))
	tenantSettingFlags(cmd, &e.TenantPatch)
	completeArgs(cmd, a.completeTenants, completeNothing)
	return a.tenantWrite(cmd, func(tenant rbac.PlaceName, _ []string) (write, error) {
		e.PlaceName = tenant
		return write{edit: e, confirm: noConfirmation}, requireAnyFlag(cmd, "tier", "rbac", "proxy-url", "active")
	})
}

func (a *app) tenantList() *cobra.Command {
	var workspace rbac.Name
	cmd := command("list", "List the tenants", "permctl tenant list -w shop", exactly(0))
	a.workspaceFlag(cmd, &workspace, "only those of the workspace `NAME`")
	return a.reads(cmd, func([]string) error {
		s, err := a.load(rbac.Only())
		if err != nil {
			return err
		}
		workspaces, err := pickWorkspaces(s, workspace)
		if err != nil {
			return err
		}
		return view.Tenants(a.Printer, record.Tenants(s, workspaces))
	})
}

func (a *app) tenantRename() *cobra.Command {
	cmd := command("rename OLD NEW -w WORKSPACE", "Rename a tenant, which keeps its overrides and tenant roles",
		"permctl tenant rename trial pilot -w shop", exactly(2))
	completeArgs(cmd, a.completeTenants, completeNothing)
	return a.tenantWrite(cmd, func(tenant rbac.PlaceName, args []string) (write, error) {
		e := edit.SetTenant{PlaceName: tenant, NewName: new(rbac.Name(args[0]))}
		return write{edit: e, confirm: noConfirmation}, nil
	})
}

func (a *app) tenantDelete() *cobra.Command {
	var e edit.DeleteTenant
	cmd := command("delete NAME -w WORKSPACE", "Delete a tenant, with its overrides and tenant roles",
		"permctl tenant delete trial -w shop --yes", exactly(1))
	ifExistsFlag(cmd, &e.IfExists)
	completeArgs(cmd, a.completeTenants, completeNothing)
	return a.tenantWrite(cmd, func(tenant rbac.PlaceName, _ []string) (write, error) {
		e.PlaceName = tenant
		return write{edit: e, confirm: alwaysConfirm}, nil
	})
}
