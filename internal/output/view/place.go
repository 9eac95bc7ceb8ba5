package view

import (
	"strconv"

	"permctl/internal/base/english"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// ShowInstance prints the instance's settings.
func ShowInstance(p *ui.Printer, s *rbac.State) error {
	i := s.Instance
	return ui.One(p, record.Instance{Instance: i, Revision: s.Revision}, func(page *ui.Page) {
		list := ui.List{Header: []string{"Setting", "Value"}}
		list.Add("deployment", string(i.Deployment))
		list.Add("tenant slots", strconv.Itoa(i.TenantSlots))
		list.Add("tier 3 slots", strconv.Itoa(i.Tier3Slots))
		list.Add("clusters", strconv.Itoa(i.Clusters))
		list.Add("store revision", s.Revision.String())
		page.List(list)
	})
}

// Workspaces prints workspaces.
func Workspaces(p *ui.Printer, records []record.Workspace) error {
	return ui.Many(p, records, func(page *ui.Page) {
		list := ui.List{Header: []string{"Workspace", "Marketplace", "Tenants", "Xano id"}, Empty: "No workspaces."}
		for _, w := range records {
			id := ""
			if w.XanoID != nil {
				id = w.XanoID.String()
			}
			list.Add(string(w.Name), english.YesNo(w.Marketplace), english.Some(w.Tenants, 5), id)
		}
		page.List(list)
	})
}

// Tenants prints tenants.
func Tenants(p *ui.Printer, records []record.Tenant) error {
	return ui.Many(p, records, func(page *ui.Page) {
		list := ui.List{
			Header: []string{"Workspace", "Tenant", "Tier", "RBAC", "Active", "Proxy URL"}, Empty: "No tenants.",
		}
		for _, t := range records {
			list.Add(string(t.Workspace), string(t.Name), strconv.Itoa(int(t.Tier)),
				english.YesNo(t.RBAC), english.YesNo(t.Active), string(t.ProxyURL))
		}
		page.List(list)
	})
}
