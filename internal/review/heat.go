package review

import "permctl/internal/rbac"

// Heat is how much someone can do in a workspace.
type Heat int

// The heats, from the least.
const (
	Closed Heat = iota
	ReadOnly
	CanChange
	Sensitive
)

// HeatOf sums up effective access. A toggle that is on counts as changing things, but for the one that only shows logs.
func HeatOf(values rbac.Values) (heat Heat) {
	for p, levels := range values.Held() {
		switch {
		case levels&p.Sensitive() != rbac.None:
			return Sensitive
		case levels != rbac.Read && p != rbac.PermTenantLogs:
			heat = CanChange
		default:
			heat = max(heat, ReadOnly)
		}
	}
	return heat
}

// Heat returns the most that a person can do in a workspace or any of its tenants.
func (r *Review) Heat(p *Person, w *rbac.Workspace) (heat Heat) {
	for _, place := range r.State.PlacesIn(w) {
		heat = max(heat, HeatOf(r.State.Reach(p.Member, place)))
	}
	return heat
}
