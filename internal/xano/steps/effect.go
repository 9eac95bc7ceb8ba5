package steps

import (
	"slices"

	"permctl/internal/model/rbac"
)

// effect is the most that a step can give and take, whichever other steps have been done by then.
type effect struct {
	gives, takes rbac.Values
	members      []rbac.ID      // nil for everyone
	places       []rbac.PlaceID // nil for everywhere
	onlyNew      bool           // all of the members are still to be invited
}

// bounds are the levels that a value has at some point during the steps, and those that it has throughout.
type bounds struct{ may, must rbac.Levels }

func boundsOf(values ...rbac.Levels) bounds {
	b := bounds{must: values[0]}
	for _, levels := range values {
		b.may, b.must = b.may|levels, b.must&levels
	}
	return b
}

// addChange records that one value changes. A gate, such as Read on a workspace, controls other permissions, so opening
// or closing a gate counts as giving or taking every permission.
func (e *effect) addChange(p rbac.Permission, from, to bounds) {
	gives, takes := to.may&^from.must, from.may&^to.must
	e.gives[p], e.takes[p] = e.gives[p]|gives, e.takes[p]|takes
	gate := (rbac.Read | rbac.On) & p.Full()
	isGate := p == rbac.PermWorkspace || p == rbac.PermTenantCenter ||
		p == rbac.PermTenantImpersonate || p == rbac.PermTenantMetadataAPI
	if isGate {
		e.addEverything(gives.Has(gate), takes.Has(gate))
	}
}

// addEverything records that the step may give, or may take, every permission.
func (e *effect) addEverything(gives, takes bool) {
	if gives {
		e.gives = rbac.FullValues()
	}
	if takes {
		e.takes = rbac.FullValues()
	}
}

// phaseOf says when a change of access is made, given what it has to wait for.
func (e *effect) phaseOf(needsNewRole, needsOtherNew bool) phase {
	switch {
	case e.takes == rbac.Values{}:
		return give
	case needsOtherNew:
		return takeFromNew
	case e.gives != rbac.Values{}:
		return giveAndTake
	case needsNewRole:
		return takeWithNewRoles
	}
	return take
}

// closes reports whether an effect takes some of what an earlier effect gives, from a member that they share.
func (e *effect) closes(earlier *effect) bool {
	overlap := false
	for p, levels := range earlier.gives {
		overlap = overlap || levels&e.takes[p] != rbac.None
	}
	return overlap && e.sharesPlaceWith(earlier)
}

// sharesPlaceWith reports whether two effects reach a common place. A workspace includes its tenants.
func (e *effect) sharesPlaceWith(other *effect) bool {
	if e.places == nil || other.places == nil {
		return true
	}
	return slices.ContainsFunc(e.places, func(a rbac.PlaceID) bool {
		return slices.ContainsFunc(other.places, func(b rbac.PlaceID) bool {
			return a.Workspace == b.Workspace && (a.Tenant == b.Tenant || a.Tenant == 0 || b.Tenant == 0)
		})
	})
}

// noteOpenings marks each step that may open something which a later step closes.
func noteOpenings(steps []*Step) {
	// These are the later steps that take something, the last first.
	var all, fromEveryone []int
	byMember := map[rbac.ID][]int{}
	for i, s := range slices.Backward(steps) {
		look := func(takers []int) {
			for _, later := range takers {
				notYetInvited := steps[later].onlyNew && s.members == nil && s.phase < invite
				if !notYetInvited && steps[later].closes(&s.effect) {
					s.ClosedBy = max(s.ClosedBy, later-i)
					return
				}
			}
		}
		switch {
		case s.gives == rbac.Values{}:
		case s.members == nil:
			look(all)
		default:
			look(fromEveryone)
			for _, id := range s.members {
				look(byMember[id])
			}
		}
		if s.takes == (rbac.Values{}) {
			continue
		}
		all = append(all, i)
		if s.members == nil {
			fromEveryone = append(fromEveryone, i)
		}
		for _, id := range s.members {
			byMember[id] = append(byMember[id], i)
		}
	}
}
