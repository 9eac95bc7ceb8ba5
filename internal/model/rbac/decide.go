package rbac

import (
	"cmp"
	"slices"
)

// Decision is the answer to a question, with every check that applied to it.
type Decision struct {
	Question
	Allowed  bool
	Checks   []Check
	Standing Standing // at the place where the checks were made
}

// Allows answers a question with a bare yes or no. It does not allocate.
func (s *State) Allows(q Question) bool {
	var e evaluation
	return e.decide(s, q)
}

// Decide answers a question and keeps the checks that led there.
func (s *State) Decide(q Question) Decision {
	e := evaluation{keep: true}
	allowed := e.decide(s, q)
	slices.SortStableFunc(e.checks, func(a, b Check) int { return cmp.Compare(a.Code, b.Code) })
	return Decision{q, allowed, e.checks, e.Standing}
}

// MainSource returns the source of the first grant that a question needs.
func (s *State) MainSource(q Question) Source {
	standing := s.Standing(q.Member, q.Topic.Narrow(q.Place))
	return standing.Granted(q.Topic.MainGrant().Permission).Source
}

// SpecificSource returns the most specific source among all the grants that a question needs, gates included.
func (s *State) SpecificSource(q Question) Source {
	e := evaluation{specific: FromRole}
	e.decide(s, q)
	return e.specific
}

// Effective returns, for every permission, the levels that are allowed with no
// datasource. At the instance, only what needs no workspace has any.
func (st *Standing) Effective(via Via) Values {
	var open [numScopes]bool
	for scope := range numScopes {
		e := evaluation{Standing: *st, via: via}
		e.gates(scope)
		open[scope] = !e.denied
	}
	var values Values
	for p := range numPermissions {
		if open[p.Scope()] {
			values[p] = st.usable(p)
		}
	}
	return values
}

// usable returns the levels of a permission whose grant check would hold.
func (st *Standing) usable(p Permission) Levels {
	granted := st.Granted(p).Levels
	var levels Levels
	for level := range (granted | Create).Each() {
		g := Grant{p, level}
		if granted.Has(g.AnsweredAs().Level) && (st.Place.Workspace != nil || !Topic{Grant: g}.NeedsWorkspace()) {
			levels |= level
		}
	}
	return levels
}

// evaluation is the one evaluator. Every answer in permctl comes from its methods.
type evaluation struct {
	Standing
	via    Via
	live   bool
	denied bool

	specific Source // the most specific so far

	keep   bool
	checks []Check
}

func (e *evaluation) decide(s *State, q Question) bool {
	if !q.Topic.AskableAt(q.Place) {
		return false
	}
	e.Standing, e.via, e.live = s.Standing(q.Member, q.Topic.Narrow(q.Place)), q.Via, q.OnLive()
	action := q.Topic.Action
	if action == nil {
		e.grant(q.Topic.Grant)
		return !e.denied
	}
	if action.IsRoute {
		e.via = API
	}
	for _, g := range action.Needs {
		e.grant(g)
	}
	if e.via != API {
		for _, g := range action.UINeeds {
			e.grant(g)
		}
	}
	for _, c := range action.Conditions {
		e.condition(c)
	}
	return !e.denied
}

func (e *evaluation) grant(g Grant) {
	e.gates(g.Permission.Scope())
	e.need(CodeGrant, g.AnsweredAs())
	if g.Permission == PermContent && e.live {
		e.need(CodeLiveDatasource, Grant{PermLiveDatasource, g.Level})
	}
}

// gates makes the checks that stand before any grant of a scope.
func (e *evaluation) gates(scope PermissionScope) {
	instance := &e.state.Instance
	e.require(CodeSuspended, !e.suspended(scope))
	if scope == InstanceScope {
		e.require(CodeTier3Slots, instance.Tier3Slots > 0)
		return
	}
	if e.Place.Workspace != nil {
		e.need(CodeWorkspaceGate, Grant{PermWorkspace, Read})
	}
	inTenant := e.Place.Tenant != nil && scope.reachesTenants()
	if inTenant || scope == TenantCenterScope {
		e.require(CodeTenantSlots, instance.TenantSlots > 0)
		e.need(CodeTenantCenterGate, Grant{PermTenantCenter, Read})
	}
	switch {
	case inTenant && e.via == API:
		e.need(CodeMetadataAPIGate, Grant{PermTenantMetadataAPI, On})
	case inTenant && scope == EnvironmentScope:
		e.need(CodeImpersonationGate, Grant{PermTenantImpersonate, On})
		e.condition(NoProxy)
	}
}

func (e *evaluation) condition(c Condition) {
	workspace, tenant := e.Place.Workspace, e.Place.Tenant
	switch c {
	case NoActiveTenants:
		active := slices.ContainsFunc(e.state.Tenants(workspace), func(t *Tenant) bool { return t.Active })
		e.require(CodeNoActiveTenants, !active)
	case NoVisibleCluster:
		seeClusters := Question{Member: e.Member, Topic: Topic{Grant: Grant{PermClusters, Read}}}
		e.require(CodeNoVisibleCluster, e.via == API || e.state.Instance.Clusters == 0 || !e.state.Allows(seeClusters))
	case MarketplaceEnabled:
		e.require(CodeMarketplaceEnabled, workspace.Marketplace)
	case LiveReadable:
		if e.live {
			e.need(CodeLiveDatasource, Grant{PermLiveDatasource, Read})
		} else {
			e.require(CodeLiveDatasource, true)
		}
	case NotInTenant:
		e.require(CodeNotInTenant, tenant == nil)
	case NoProxy:
		e.require(CodeNoProxy, tenant.ProxyURL == "")
	case Tier2Or3:
		e.record(Check{Code: CodeTenantTier, OK: tenant.Tier >= 2, MinTier: 2})
	case Tier3:
		e.record(Check{Code: CodeTenantTier, OK: tenant.Tier >= 3, MinTier: 3})
	case TenantRBACOn:
		e.require(CodeTenantRBACOn, tenant.RBAC)
	default:
		panic("no rule for condition " + c)
	}
}

func (e *evaluation) need(code Code, g Grant) {
	granted := e.Granted(g.Permission)
	e.specific = min(e.specific, granted.Source)
	e.record(Check{Code: code, OK: granted.Levels.Has(g.Level), Grant: g, Granted: granted})
}

func (e *evaluation) require(code Code, ok bool) { e.record(Check{Code: code, OK: ok}) }

func (e *evaluation) record(c Check) {
	e.denied = e.denied || !c.OK
	if e.keep && !slices.Contains(e.checks, c) {
		e.checks = append(e.checks, c)
	}
}
