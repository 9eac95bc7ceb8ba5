package rbac

import (
	"math"

	"permctl/internal/base/fault"
)

// Deployment says who runs the instance.
type Deployment string

// The deployments.
const (
	Cloud      Deployment = "cloud"
	Standalone Deployment = "standalone"
)

// ParseDeployment reads a deployment in any letter case.
func ParseDeployment(text string) (Deployment, error) {
	return ParseChoice("deployment", text, Cloud, Standalone)
}

// Instance holds the facts about a Xano instance that gates depend on.
type Instance struct {
	Deployment  Deployment `json:"deployment"`
	TenantSlots int        `json:"tenant_slots"`
	Tier3Slots  int        `json:"tier3_slots"`
	Clusters    int        `json:"clusters"`
}

// DefaultInstance returns the instance of an empty store.
func DefaultInstance() Instance {
	return Instance{Deployment: Cloud, TenantSlots: 1, Tier3Slots: 1}
}

// Check refuses values that an instance cannot have.
func (i Instance) Check() error {
	if i.Deployment != Cloud && i.Deployment != Standalone {
		return fault.Invalidf("unknown deployment %q", i.Deployment).WithHint("Choose from cloud or standalone.")
	}
	for _, n := range []int{i.TenantSlots, i.Tier3Slots, i.Clusters} {
		if n < 0 || n > math.MaxInt32 {
			return fault.Invalidf("%d is not a count of slots or clusters", n).
				WithHint("Give a whole number from 0 up.")
		}
	}
	return nil
}
