package explain

import (
	"fmt"

	"permctl/internal/base/english"
	"permctl/internal/model/rbac"
)

func (w *wording) line(c rbac.Check) Line {
	line := Line{Result: Failed, grant: c.Grant, source: c.Granted.Source}
	if c.OK {
		line.Result = Passed
	}
	if !w.isKnown(c) {
		line.Result = Unknown
	}
	switch {
	case c.Code == rbac.CodeTokenScope:
		return w.scopeLine(c, line.Result)
	case c.OnGrant():
		line.Label, line.Why = label(c.Grant), append(w.whyGranted(c), gateEffect(c)...)
		line.Origins = w.origins(c.Grant.Permission, c.Granted.Source)
	case c.Code == rbac.CodeSuspended:
		line.Label, line.Why = "Suspension", []string{"the member is not Suspended"}
		if !c.OK {
			line.Why[0] = w.suspension() + ", which grants nothing, whatever overrides say"
			line.Origins = w.origins(0, rbac.FromSuspension)
		}
	default:
		label, why := w.condition(c)
		if line.Result == Unknown {
			why = "not known; this takes " + w.neededToPass(c)
		}
		line.Label, line.Why = label, []string{why}
	}
	return line
}

func label(g rbac.Grant) string {
	if g.Permission.IsToggle() {
		return g.Permission.Title()
	}
	return g.Permission.Title() + ": " + g.Level.Words()
}

func (w *wording) suspension() string {
	if st := w.d.Standing; st.Role.ID != rbac.Suspended {
		return fmt.Sprintf("their role in %s is Suspended", w.tenant)
	}
	if w.isOutsideDates() {
		return dateWords(w.datesOf(w.d.Member)) + ", so they are Suspended"
	}
	return "their role is Suspended"
}

// whyGranted says where a value came from, and what the layers beneath would have given.
func (w *wording) whyGranted(c rbac.Check) []string {
	p, st := c.Grant.Permission, &w.d.Standing
	parts := []string{"from " + w.source(c.Granted.Source)}
	if c.Granted.Source == rbac.FromSuspension {
		parts[0] = w.suspension()
	} else if !c.OK {
		parts[0] = w.source(c.Granted.Source) + " " + describeLevels(p, c.Granted.Levels)
	}
	for layer := c.Granted; layer.Source != rbac.FromRole; {
		layer = st.Beneath(p, layer.Source)
		switch allows := layer.Levels.Has(c.Grant.Level); {
		case allows && c.OK:
			parts = append(parts, w.source(layer.Source)+" would allow it too")
		case allows:
			parts = append(parts, w.source(layer.Source)+" would allow it")
		case c.OK:
			parts = append(parts, w.source(layer.Source)+" would not allow it")
		default:
			parts = append(parts, w.source(layer.Source)+" would not allow it either")
		}
	}
	if stored := st.Stored(p); stored.Source < c.Granted.Source {
		parts = append(parts, w.source(stored.Source)+" does nothing while the tenant's RBAC is off")
	}
	return parts
}

func (w *wording) mainSource() string {
	p := w.d.Topic.MainGrant().Permission
	granted := w.d.Standing.Granted(p)
	if granted.Source == rbac.FromSuspension {
		return w.suspension()
	}
	text := w.source(granted.Source) + " " + describeLevels(p, granted.Levels)
	if beneath := w.d.Standing.Beneath(p, granted.Source); beneath.Levels != granted.Levels {
		text += ", where " + w.source(beneath.Source) + " " + describeLevels(p, beneath.Levels)
	}
	return text
}

func (w *wording) source(source rbac.Source) string {
	st := &w.d.Standing
	switch source {
	case rbac.FromTenantOverride:
		return "the override on " + w.tenant
	case rbac.FromTenantRole:
		return "tenant role " + string(st.TenantRole.Name)
	case rbac.FromWorkspaceOverride:
		return "the override on " + w.workspace
	default:
		return "role " + string(st.Role.Name)
	}
}

func describeLevels(p rbac.Permission, levels rbac.Levels) string {
	switch {
	case p.IsToggle():
		return "has it " + p.Format(levels)
	case levels == rbac.None:
		return "gives nothing"
	case levels == rbac.CRUD:
		return "gives every level"
	}
	return "gives only " + levels.Words()
}

// gateEffect says why a closed gate matters to a question that is about something else.
func gateEffect(c rbac.Check) []string {
	if c.OK || c.Granted.Source == rbac.FromSuspension {
		return nil
	}
	switch c.Code {
	case rbac.CodeWorkspaceGate:
		return []string{"this closes the whole workspace"}
	case rbac.CodeTenantCenterGate:
		return []string{"this closes the Tenant Center"}
	case rbac.CodeMetadataAPIGate:
		return []string{"this closes the tenant to the API"}
	case rbac.CodeImpersonationGate:
		return []string{"this closes the tenant's inside to the UI"}
	default:
		return nil
	}
}

// condition returns the label and the reason for a check on the instance or the place.
func (w *wording) condition(c rbac.Check) (label, why string) {
	either := func(held, failed string) string {
		if c.OK {
			return held
		}
		return failed
	}
	instance, place := w.State.Instance, w.d.Standing.Place
	switch c.Code {
	case rbac.CodeTenantSlots:
		return "Tenant slots", "the instance has " + english.Count(instance.TenantSlots, "tenant slot")
	case rbac.CodeTier3Slots:
		return "Tier 3 slots", "the instance has " + english.Count(instance.Tier3Slots, "tier 3 slot")
	case rbac.CodeNoProxy:
		return "Proxy URL", either("the tenant has none", "the tenant has one, so nobody can go inside it in the UI")
	case rbac.CodeLiveDatasource:
		return "Live Datasource", "the datasource is not the live one"
	case rbac.CodeNoActiveTenants:
		active := english.Some(w.State.ActiveTenants(place.Workspace), 5)
		return "Active tenants", either("there are none", "still active: "+active)
	case rbac.CodeNoVisibleCluster:
		return "Clusters", either("none stands in the way",
			"the member can see a registered cluster, which turns the UI's button off")
	case rbac.CodeMarketplaceEnabled:
		return "Workspace's marketplace", either("it is enabled", "it is not enabled")
	case rbac.CodeNotInTenant:
		return "Outside tenants", either("no tenant is named",
			"inside a tenant, a request can be viewed but not replayed")
	case rbac.CodeTenantTier:
		return "Tenant tier", fmt.Sprintf("the tenant is tier %d, and this needs at least %d",
			place.Tenant.Tier, c.MinTier)
	case rbac.CodeTenantRBACOn:
		return "Tenant's RBAC", either("it is on", "it is off")
	default:
		panic("no words for check " + c.Code.String())
	}
}
