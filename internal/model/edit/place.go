package edit

import (
	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// SetInstance changes the instance's settings that are given.
type SetInstance struct {
	Deployment  *rbac.Deployment `json:"deployment,omitempty"`
	TenantSlots *int             `json:"tenant_slots,omitempty"`
	Tier3Slots  *int             `json:"tier3_slots,omitempty"`
	Clusters    *int             `json:"clusters,omitempty"`
}

// Scope needs everyone, since these settings are gates.
func (SetInstance) Scope() rbac.Scope { return rbac.Everything() }

func (e SetInstance) apply(w *work) error {
	instance := w.Instance
	patch(&instance.Deployment, e.Deployment)
	patch(&instance.TenantSlots, e.TenantSlots)
	patch(&instance.Tier3Slots, e.Tier3Slots)
	patch(&instance.Clusters, e.Clusters)
	return w.draft.SetInstance(instance)
}

// TenantPatch holds the settings of a tenant that are given.
type TenantPatch struct {
	Tier     *rbac.Tier     `json:"tier,omitempty"`
	RBAC     *bool          `json:"rbac,omitempty"`
	ProxyURL *rbac.ProxyURL `json:"proxy_url,omitempty"`
	Active   *bool          `json:"active,omitempty"`
}

func (p TenantPatch) over(settings rbac.TenantSettings) rbac.TenantSettings {
	patch(&settings.Tier, p.Tier)
	patch(&settings.RBAC, p.RBAC)
	patch(&settings.ProxyURL, p.ProxyURL)
	patch(&settings.Active, p.Active)
	return settings
}

// CreateTenant makes a tenant.
type CreateTenant struct {
	rbac.PlaceName
	TenantPatch
	IfNotExists bool `json:"if_not_exists,omitempty"`
}

// Scope needs everyone, to count who can see it.
func (CreateTenant) Scope() rbac.Scope { return rbac.Everything() }

func (e CreateTenant) apply(w *work) error {
	workspace, err := w.Workspace(e.Workspace)
	if err != nil {
		return err
	}
	if old := w.FindTenant(workspace.ID, e.Tenant); old != nil {
		return exists(rbac.KindTenant, old.Name, e.IfNotExists)
	}
	settings := e.over(rbac.DefaultTenantSettings())
	return w.draft.PutTenant(&rbac.Tenant{Workspace: workspace.ID, Name: e.Tenant, TenantSettings: settings})
}

// SetTenant changes a tenant's name or settings.
type SetTenant struct {
	rbac.PlaceName
	TenantPatch
	NewName *rbac.Name `json:"new_name,omitempty"`
}

// Scope needs everyone where a setting changes that grants depend on.
func (e SetTenant) Scope() rbac.Scope {
	return rbac.Scope{Everyone: e.RBAC != nil || e.ProxyURL != nil}
}

func (e SetTenant) apply(w *work) error {
	place, err := w.tenant(e.PlaceName)
	if err != nil {
		return err
	}
	tenant := *place.Tenant
	patch(&tenant.Name, e.NewName)
	tenant.TenantSettings = e.over(tenant.TenantSettings)
	return w.draft.PutTenant(&tenant)
}

// DeleteTenant removes a tenant with its overrides and tenant roles.
type DeleteTenant struct {
	rbac.PlaceName
	IfExists bool `json:"if_exists,omitempty"`
}

// Scope needs everyone, to find the overrides.
func (DeleteTenant) Scope() rbac.Scope { return rbac.Everything() }

func (e DeleteTenant) apply(w *work) error {
	place, err := w.tenant(e.PlaceName)
	if err != nil {
		return w.missing(err, e.IfExists)
	}
	w.draft.RemovePlaces(place)
	return nil
}

// tenant looks up a place that must be a tenant.
func (w *work) tenant(name rbac.PlaceName) (rbac.Place, error) {
	if name.Tenant == "" {
		return rbac.Place{}, fault.Invalidf("no tenant is named").WithHint("Name a workspace and a tenant.")
	}
	return w.Place(name)
}
