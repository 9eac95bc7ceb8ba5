package view

import (
	"strconv"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// Instance is the instance's settings, and the store's revision.
type Instance struct {
	rbac.Instance
	Revision rbac.Revision `json:"revision"`
}

// ShowInstance prints the instance's settings.
func ShowInstance(p *ui.Printer, s *rbac.State) error {
	i := s.Instance
	return ui.One(p, Instance{i, s.Revision}, func(page *ui.Page) {
		list := ui.List{Header: []string{"Setting", "Value"}}
		list.Add("deployment", string(i.Deployment))
		list.Add("tenant slots", strconv.Itoa(i.TenantSlots))
		list.Add("tier 3 slots", strconv.Itoa(i.Tier3Slots))
		list.Add("clusters", strconv.Itoa(i.Clusters))
		list.Add("store revision", s.Revision.String())
		page.List(list)
	})
}

// Workspace is a workspace with the names of its tenants.
type Workspace struct {
	Name        rbac.Name    `json:"name"`
	Marketplace bool         `json:"marketplace"`
	Tenants     []rbac.Name  `json:"tenants"`
	XanoID      *rbac.XanoID `json:"xano_id"`
}

// WorkspaceRecords describes the workspaces.
func WorkspaceRecords(s *rbac.State) []Workspace {
	return lists.Map(s.Workspaces(), func(w *rbac.Workspace) Workspace {
		record := Workspace{Name: w.Name, Marketplace: w.Marketplace, Tenants: s.TenantNames(w)}
		if w.XanoID != 0 {
			record.XanoID = &w.XanoID
		}
		return record
	})
}

// Workspaces prints workspaces.
func Workspaces(p *ui.Printer, records []Workspace) error {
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

// Tenant is a tenant with its settings.
type Tenant struct {
	Name      rbac.Name `json:"name"`
	Workspace rbac.Name `json:"workspace"`
	rbac.TenantSettings
}

// TenantRecords describes the tenants of some workspaces.
func TenantRecords(s *rbac.State, workspaces []*rbac.Workspace) (records []Tenant) {
	for _, w := range workspaces {
		for _, t := range s.Tenants(w) {
			records = append(records, Tenant{t.Name, w.Name, t.TenantSettings})
		}
	}
	return records
}

// Tenants prints tenants.
func Tenants(p *ui.Printer, records []Tenant) error {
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
