package explain

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// tenantGate says how far a member gets in a tenant. It is the zero value if they can go inside.
type tenantGate struct {
	verb     string // what they cannot do: "reach" the tenant at all, or "go inside" it
	way      string // the way in that was asked about, if the other way is open
	why      string
	otherWay string
}

type closedTenant struct {
	name rbac.PlaceName
	tenantGate
}

func isInside(p rbac.Permission) bool { return p.Scope() == rbac.EnvironmentScope }

// tenantExceptions says how a member's values in a tenant differ from their values in its workspace.
func (x *Explainer) tenantExceptions(q rbac.Question, expected rbac.Values) (exceptions []Exception, _ tenantGate) {
	values, standing := x.allowedValues(q), x.State.Standing(q.Member, q.Place)
	if role := standing.TenantRole; role != nil && q.Place.Tenant.RBAC && role.ID != rbac.Suspended {
		inside := permissionsWhere(isInside)
		for _, p := range inside {
			expected[p] = role.Values[p]
		}
		how, tenantRole := "inside the tenant", rbac.Cell{Place: q.Place.ID(), IsRole: true}
		if t, isTemporary := x.State.AsStored(q.Member).TemporaryAt(tenantRole, x.State.Time); isTemporary {
			how = t.AppendTo(how)
		}
		how += ": " + DescribeValues(expected, inside)
		exceptions = []Exception{{What: "role " + string(role.Name), How: how}}
	}
	gate, isBehindIt := x.tenantGate(q)
	for _, p := range permissionsWhere(isBehindIt) {
		expected[p] = rbac.None
	}
	return append(exceptions, x.differences(q, expected, values)...), gate
}

// tenantGate finds the gate that closes a tenant or its inside, and tells which permissions are behind that gate.
func (x *Explainer) tenantGate(q rbac.Question) (gate tenantGate, isBehindIt func(rbac.Permission) bool) {
	probe := rbac.PermTenantCenter
	gate.verb, isBehindIt = "reach", func(p rbac.Permission) bool { return p.SettableAt(q.Place.ID()) }
	w, check, isClosed := x.closedGate(q, probe, unnamedPlace())
	if !isClosed {
		probe, gate.verb, isBehindIt = rbac.PermDatabase, "go inside", isInside
		w, check, isClosed = x.closedGate(q, probe, unnamedPlace())
	}
	if !isClosed {
		return tenantGate{}, func(rbac.Permission) bool { return false }
	}
	gate.why = w.whyClosed(check)
	other, otherWay := byOtherWay(q)
	if _, _, isClosed := x.closedGate(other, probe, placeLabel{}); !isClosed {
		_, gate.way = byOtherWay(other)
		gate.otherWay = otherWay
	}
	return gate, isBehindIt
}

// byOtherWay returns a question as asked by the other way in, and names that way.
func byOtherWay(q rbac.Question) (_ rbac.Question, way string) {
	if q.Via == rbac.API {
		q.Via = rbac.UI
		return q, "in the UI"
	}
	q.Via = rbac.API
	return q, "through the Metadata API"
}

// tenantNotes gives a sentence for the tenants that are closed for each cause. It takes every tenant of every
// workspace that the member can enter.
func tenantNotes(tenants []closedTenant) (notes []string) {
	for _, alike := range lists.GroupBy(tenants, func(t closedTenant) tenantGate { return t.tenantGate }) {
		gate := alike[0].tenantGate
		if gate == (tenantGate{}) {
			continue
		}
		names := english.Or(lists.Map(alike, func(t closedTenant) string { return t.name.String() }))
		if len(alike) == len(tenants) && len(alike) > 1 {
			names = "any tenant"
		}
		if gate.otherWay == "" {
			notes = append(notes, fmt.Sprintf("They cannot %s %s, because %s.", gate.verb, names, gate.why))
		} else {
			notes = append(notes, fmt.Sprintf("They cannot %s %s %s, because %s, but they can %s.",
				gate.verb, names, gate.way, gate.why, gate.otherWay))
		}
	}
	if slices.ContainsFunc(tenants, func(t closedTenant) bool { return t.verb != "reach" }) {
		notes = append(notes, "A tenant follows its workspace unless this says otherwise.")
	}
	return notes
}
