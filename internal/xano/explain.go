package xano

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/explain"
	"permctl/internal/model/rbac"
)

// Explanation is why a token is allowed something by the Metadata API, or gets a 403.
type Explanation struct {
	explain.Explanation
	Causes  []explain.Cause `json:"causes"`
	Assumed bool            `json:"assumed"` // the answer rests on something that is not known
}

// Explain answers a question with permctl's usual decision function, on a team that holds only this member. The names
// in the question's place are only labels, since nothing is known about the place.
func (me *Me) Explain(ask rbac.Ask) (Explanation, error) {
	if call := ask.Topic.Call; call != nil {
		ask.Tenant, ask.Topic.Call = cmp.Or(call.Tenant, ask.Tenant), nil
	}
	s, q, err := me.question(ask)
	if err != nil {
		return Explanation{}, err
	}
	token := explain.Token{PlaceName: ask.PlaceName, ExpiredOn: me.ExpiredOn, BoundTo: me.Binding.String()}
	for p := range rbac.Permissions() {
		if v := me.Scope.Value(p); v.Reading != Absent {
			token.Scope.Set(p, v.Levels)
		}
	}
	d := s.Decide(q)
	token.Assumptions = me.uncertainties(d)
	e, causes := token.Explain(s, d)
	if doubts := me.reasonsToDoubtYes(d); e.Allowed && len(doubts) > 0 {
		token.Assumptions = append(token.Assumptions, doubts...)
		e, causes = token.Explain(s, d)
	}
	grantsNothing := func(c rbac.Check) bool { return !c.OK && c.OnGrant() && c.Granted.Levels == rbac.None }
	if slices.ContainsFunc(d.Checks, grantsNothing) {
		e.Notes = append(e.Notes,
			"Where a role shows nothing of a permission, the instance's plan may also lack the feature.")
	}
	if d.Standing.Place.Tenant != nil {
		e.Notes = append(e.Notes,
			"A tenant with its own RBAC on may give this member more, or less; that is not known.")
	}
	return Explanation{e, causes, token.IsAssumed()}, nil
}

// question sets the place and the instance up so that every condition on them holds.
func (me *Me) question(ask rbac.Ask) (*rbac.State, rbac.Question, error) {
	const workspace, tenant, role, member = rbac.FirstID, rbac.FirstID + 1, rbac.FirstID + 2, rbac.FirstID + 3
	settings := rbac.TenantSettings{Tier: 3, RBAC: true}
	snap := rbac.Snapshot{
		Scope: rbac.Everything(), Instance: rbac.DefaultInstance(),
		Workspaces: []*rbac.Workspace{{ID: workspace, Name: ask.Workspace, Marketplace: true}},
		Tenants:    []*rbac.Tenant{{ID: tenant, Workspace: workspace, Name: ask.Tenant, TenantSettings: settings}},
		Roles:      []*rbac.Role{{ID: role, Name: me.Role + " in Xano"}},
		Members:    []*rbac.Member{{ID: member, Email: me.Email, Role: role}},
	}
	for p := range rbac.Permissions() {
		snap.Roles[0].Values[p] = me.RolePermissions.Value(p).Levels
	}
	if predefined, _ := rbac.PredefinedRole(me.Role, rbac.Cloud); predefined.ID == rbac.Suspended {
		snap.Members[0].Role = rbac.Suspended
	}
	q := rbac.Question{Member: snap.Members[0], Topic: ask.Topic, Via: rbac.API, Datasource: ask.Datasource}
	if ask.Topic.NeedsWorkspace() || ask.Workspace != "" {
		q.Place.Workspace = snap.Workspaces[0]
	}
	if ask.Topic.Place() == rbac.AtTenant || ask.Tenant != "" {
		q.Place = rbac.Place{Workspace: snap.Workspaces[0], Tenant: snap.Tenants[0]}
	}
	s, err := rbac.NewStored(snap)
	if err != nil {
		return nil, q, err
	}
	return s.InForce(), q, nil
}

// uncertainties returns a sentence for each unknown fact that a decision depends on.
func (me *Me) uncertainties(d rbac.Decision) (sentences []string) {
	add := func(sentence string) {
		if sentence != "" && !slices.Contains(sentences, sentence) {
			sentences = append(sentences, sentence)
		}
	}
	for _, c := range d.Checks {
		if p := c.Grant.Permission; c.OnGrant() && c.Granted.Source != rbac.FromSuspension {
			add(describeUncertainty("role", p, me.RolePermissions.Value(p)))
			if c.OK {
				add(describeUncertainty("scope", p, me.Scope.Value(p)))
			}
		}
	}
	if note := me.OverridesNote(); note != "" && d.Standing.Place.Workspace != nil {
		add(note + ".")
	}
	return sentences
}

// reasonsToDoubtYes returns a sentence for each unknown fact that could only turn a yes into a no.
func (me *Me) reasonsToDoubtYes(d rbac.Decision) (sentences []string) {
	var missing []string
	for _, c := range d.Checks {
		if p := c.Grant.Permission; c.OnGrant() && isListedByScopes(p) && me.Scope.Value(p).Reading == Absent {
			missing = append(missing, p.Key())
		}
	}
	if len(missing) > 0 {
		sentences = append(sentences, fmt.Sprintf("Assumed: the token's scope does not list %s, and that is read as "+
			"no limit. Xano does not say so. If it answers 403, make a new token whose scope has what is missing.",
			english.Or(lists.Distinct(missing))))
	}
	if me.expiryIsUnclear {
		sentences = append(sentences, fmt.Sprintf(
			"Not known: whether the token has expired, since its expires_at is %q.", fault.Clip(string(me.Expires))))
	}
	return sentences
}

// isListedByScopes reports whether a token's scope can have the permission. Only the role limits the others.
func isListedByScopes(p rbac.Permission) bool {
	return p != rbac.PermWorkspace && p != rbac.PermSettings &&
		!strings.HasPrefix(p.Key(), "workspace:action:") && !strings.HasPrefix(p.Key(), "workspace:feature:")
}

func describeUncertainty(holder string, p rbac.Permission, v Value) string {
	switch v.Reading {
	case Assumed:
		return fmt.Sprintf("Assumed: the %s's %s for %s is read as %s. Xano does not say which bit is which level.",
			holder, v.Raw, p, v.Levels.Letters())
	case Unrecognized:
		return fmt.Sprintf("Not known: what the %s's %s for %s means. It is counted as not granted.", holder, v.Raw, p)
	default:
		return ""
	}
}

// Effective returns the levels of a permission that the token is allowed in a
// workspace, and whether any of that rests on an assumption.
func (me *Me) Effective(p rbac.Permission) (levels rbac.Levels, assumed bool, err error) {
	plain := *me // the caller mentions the overrides and the expiry once, not for each permission
	plain.UnreadOverrides, plain.expiryIsUnclear = false, false
	for _, topic := range p.Topics() {
		e, err := plain.Explain(rbac.Ask{Topic: topic})
		if err != nil {
			return rbac.None, false, err
		}
		assumed = assumed || e.Assumed
		if e.Allowed {
			levels |= topic.Grant.Level
		}
	}
	return levels, assumed, nil
}
