package rbac

import "iter"

// PlaceKind says what a question must name, and so where its grants are asked.
type PlaceKind string

// The kinds of place.
const (
	AtInstance    PlaceKind = "instance"    // nothing
	AtWorkspace   PlaceKind = "workspace"   // a workspace; a tenant is ignored
	AtEnvironment PlaceKind = "environment" // a workspace, and perhaps a tenant
	AtTenant      PlaceKind = "tenant"      // both
)

// Action is a task that people try to do, with what stands behind it.
type Action struct {
	Name       string
	Phrase     string // completes "the member can …"
	Place      PlaceKind
	Needs      []Grant
	UINeeds    []Grant // needed as well when the way in is the UI
	Conditions []Condition
	IsRoute    bool // of the Metadata API, which is then the only way in
	Inferred   bool // Xano's documentation leaves room for doubt
}

// Actions yields the catalog's actions in order.
func Actions() iter.Seq[*Action] {
	return func(yield func(*Action) bool) {
		for i := range actions {
			if !yield(&actions[i]) {
				return
			}
		}
	}
}
