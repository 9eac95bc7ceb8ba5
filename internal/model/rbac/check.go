package rbac

// Code names a check. An explanation lists its checks in the order of these constants.
type Code uint8

// The codes.
const (
	CodeSuspended Code = iota
	CodeWorkspaceGate
	CodeTenantSlots
	CodeTenantCenterGate
	CodeMetadataAPIGate
	CodeImpersonationGate
	CodeNoProxy
	CodeTier3Slots
	CodeGrant
	CodeLiveDatasource
	CodeNoActiveTenants
	CodeNoVisibleCluster
	CodeMarketplaceEnabled
	CodeNotInTenant
	CodeTenantTier
	CodeTenantRBACOn
	CodeTokenScope // checked for a Xano token, after the decision
)

func (c Code) String() string {
	return [...]string{
		"suspended", "workspace_gate", "tenant_slots", "tenant_center_gate", "metadata_api_gate",
		"impersonation_gate", "no_proxy", "tier3_slots", "grant", "live_datasource", "no_active_tenants",
		"no_visible_cluster", "marketplace_enabled", "not_in_tenant", "tenant_tier", "tenant_rbac_on", "token_scope",
	}[c]
}

// MarshalText writes the code's name.
func (c Code) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// Check is one thing that had to hold for a question, and whether it did.
type Check struct {
	Code Code
	OK   bool

	Grant   Grant   // for a check on a grant, what was needed
	Granted Granted // and what the member has
	MinTier Tier    // for CodeTenantTier
}

// OnGrant reports whether the check is about a value that the member holds.
func (c Check) OnGrant() bool { return c.Grant.Level != None }

// Condition is something that an action requires beyond grants.
type Condition string

// The conditions.
const (
	NoActiveTenants    Condition = "no-active-tenants"
	NoVisibleCluster   Condition = "no-visible-cluster"
	MarketplaceEnabled Condition = "marketplace-enabled"
	LiveReadable       Condition = "live-readable"
	NotInTenant        Condition = "not-in-tenant"
	NoProxy            Condition = "no-proxy"
	Tier2Or3           Condition = "tier2-or-3"
	Tier3              Condition = "tier3"
	TenantRBACOn       Condition = "tenant-rbac-on"
)
