package steps

import (
	"cmp"
	"fmt"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// changedSettings gathers the settings of an instance, workspace or tenant that differ, in words and as flags.
type changedSettings struct {
	values []Value
	flags  []string
}

func noteSetting[T comparable](c *changedSettings, title, flag string, old, value T) {
	if old == value {
		return
	}
	text := fmt.Sprint(value)
	c.flags = append(c.flags, "--"+flag+"="+text)
	if on, isToggle := any(value).(bool); isToggle {
		text = enabled(on)
	}
	c.values = append(c.values, Value{title, cmp.Or(text, "None")})
}

func (p *planner) instance() {
	var c changedSettings
	old, now := p.then.Instance, p.now.Instance
	noteSetting(&c, "Deployment", "deployment", old.Deployment, now.Deployment)
	noteSetting(&c, "Tenant slots", "tenant-slots", old.TenantSlots, now.TenantSlots)
	noteSetting(&c, "Tier 3 slots", "tier3-slots", old.Tier3Slots, now.Tier3Slots)
	noteSetting(&c, "Registered clusters", "clusters", old.Clusters, now.Clusters)
	if c.flags == nil {
		return
	}
	command := append(fault.Command{"instance", "set"}, c.flags...)
	s := p.add(changeInstance, instanceScreen, command, "See to it that the instance has:")
	opens := func(a, b rbac.Instance) bool {
		return a.TenantSlots == 0 && b.TenantSlots > 0 ||
			a.Tier3Slots == 0 && b.Tier3Slots > 0 ||
			a.Deployment == rbac.Cloud && b.Deployment != rbac.Cloud
	}
	s.Values = c.values
	gives, takes := opens(old, now), opens(now, old)
	s.addEverything(gives, takes)
	if takes {
		s.phase = s.phaseOf(false, false)
	}
}

func (p *planner) removePlaces() {
	destroys := func(s *Step) {
		s.Caution = "In Xano this destroys its data. If it was only meant to leave permctl, skip the step."
		s.does = removes
		s.addEverything(false, true)
	}
	for _, w := range p.then.Workspaces() {
		for _, t := range p.then.Tenants(w) {
			if p.newID[t.ID] == 0 && (t.Active || p.newID[w.ID] != 0) { // an inactive tenant goes with its workspace
				command := fault.Command{"tenant", "delete", string(t.Name), "-w", string(w.Name), "--yes"}
				destroys(p.add(remove, tenantsScreen, command, "In %s, delete the tenant %s.", w.Name, t.Name))
			}
		}
	}
	for _, w := range p.then.Workspaces() {
		if p.newID[w.ID] == 0 {
			command := fault.Command{"workspace", "delete", string(w.Name), "--yes"}
			destroys(p.add(remove, workspacesScreen, command, "Delete the workspace %s.", w.Name))
		}
	}
}

func (p *planner) workspaces() {
	for _, w := range p.now.Workspaces() {
		var c changedSettings
		id := rbac.PlaceID{Workspace: w.ID}
		old := p.oldPlace(id).Workspace
		noteSetting(&c, "Marketplace", "marketplace", old != nil && old.Marketplace, w.Marketplace)
		switch {
		case old == nil:
			command := append(fault.Command{"workspace", "create", string(w.Name)}, c.flags...)
			s := p.add(addWorkspaces, workspacesScreen, command, "Create the workspace %s%s", w.Name, sentenceEnd(c))
			s.Values, s.places, s.does = c.values, []rbac.PlaceID{id}, creates
			s.addEverything(true, false)
		case c.flags != nil:
			when := take
			if w.Marketplace {
				when = give
			}
			command := append(fault.Command{"workspace", "set", string(w.Name)}, c.flags...)
			s := p.add(when, workspacesScreen, command, "In the settings of %s, set:", w.Name)
			s.Values = c.values
		}
	}
}

func sentenceEnd(c changedSettings) string {
	if c.values == nil {
		return "."
	}
	return ", with:"
}

func (p *planner) tenants() {
	for _, place := range p.now.Places() {
		if place.Tenant == nil {
			continue
		}
		var c changedSettings
		t, old, was := place.Tenant, p.oldPlace(place.ID()).Tenant, rbac.DefaultTenantSettings()
		if old != nil {
			was = old.TenantSettings
		}
		noteSetting(&c, "Tier", "tier", was.Tier, t.Tier)
		noteSetting(&c, "RBAC", "rbac", was.RBAC, t.RBAC)
		noteSetting(&c, "Proxy URL", "proxy-url", was.ProxyURL, t.ProxyURL)
		noteSetting(&c, "Active", "active", was.Active, t.Active)
		args := append([]string{string(t.Name), "-w", string(place.Workspace.Name)}, c.flags...)
		var s *Step
		switch {
		case old == nil:
			s = p.add(addTenants, tenantsScreen, append(fault.Command{"tenant", "create"}, args...),
				"In %s, add the tenant %s%s", place.Workspace.Name, t.Name, sentenceEnd(c))
			s.does = creates
			s.addEverything(true, false)
		case c.flags != nil:
			s = p.add(give, editTenantScreen, append(fault.Command{"tenant", "set"}, args...),
				"For the tenant %s of %s, set:", t.Name, place.Workspace.Name)
			togglesRBAC := was.RBAC != t.RBAC
			losesProxy, gainsProxy := was.ProxyURL != "" && t.ProxyURL == "", was.ProxyURL == "" && t.ProxyURL != ""
			s.addEverything(togglesRBAC || losesProxy, togglesRBAC || gainsProxy)
			s.phase = s.phaseOf(false, false)
			if t.RBAC && !was.RBAC {
				s.phase = addTenants // its RBAC screen works only from then on
			}
		default:
			continue
		}
		s.Values, s.places = c.values, []rbac.PlaceID{place.ID()}
	}
}

// waitsForTenant reports whether a place is a tenant whose RBAC a step turns on.
func (p *planner) waitsForTenant(place rbac.PlaceID) bool {
	old := p.oldPlace(place).Tenant
	return old != nil && !old.RBAC && p.now.PlaceByID(place).Tenant.RBAC
}

// rbacCaution is for a step on the RBAC screen of a tenant.
func rbacCaution(t *rbac.Tenant) string {
	if t.RBAC {
		return ""
	}
	return "The tenant is to have RBAC off. Xano may show this screen only while it is on."
}
