package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
)

func (a *app) instanceCommand() *cobra.Command {
	return group("instance", "Record the facts about the instance that access depends on", `
		permctl instance show
		permctl instance set --tenant-slots 10`,
		a.instanceShow(), a.instanceSet())
}

func (a *app) instanceShow() *cobra.Command {
	cmd := command("show", "Show the instance's settings and the store's revision", "permctl instance show", exactly(0))
	return a.reads(cmd, func([]string) error {
		s, err := a.load(rbac.Only())
		if err != nil {
			return err
		}
		return view.ShowInstance(a.Printer, s)
	})
}

func (a *app) instanceSet() *cobra.Command {
	var e edit.SetInstance
	cmd := command("set", "Change the instance's settings",
		"permctl instance set --deployment standalone --clusters 1", exactly(0))
	optionalFlag(cmd.Flags(), &e.Deployment, "deployment",
		"the `KIND` of deployment: cloud or standalone", rbac.ParseDeployment)
	optionalFlag(cmd.Flags(), &e.TenantSlots, "tenant-slots",
		"`N` tenant slots; with none, the Tenant Center is closed", rbac.ParseCount)
	optionalFlag(cmd.Flags(), &e.Tier3Slots, "tier3-slots",
		"`N` tier 3 slots; with none, clusters are closed", rbac.ParseCount)
	optionalFlag(cmd.Flags(), &e.Clusters, "clusters", "`N` clusters are registered", rbac.ParseCount)
	completeFlag(cmd, "deployment", completeWords(rbac.Cloud, rbac.Standalone))
	return a.writes(cmd, func([]string) (write, error) {
		err := requireAnyFlag(cmd, "deployment", "tenant-slots", "tier3-slots", "clusters")
		return write{edit: e, confirm: noConfirmation}, err
	})
}
