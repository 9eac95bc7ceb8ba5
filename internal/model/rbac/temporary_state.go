package rbac

import (
	"cmp"
	"slices"
	"time"
)

// AnswerChanges returns when the answer to a question next changes by itself, or nil.
func (s *State) AnswerChanges(q Question) *time.Time {
	if len(q.Member.Temporary) == 0 {
		return nil
	}
	return s.NextChange(s.AsStored(q.Member), func(m *Member) bool {
		q.Member = m
		return s.Allows(q)
	})
}

// RoleEnds returns when a member next has another role, if the one in force is temporary, and otherwise nil.
func (s *State) RoleEnds(m *Member) *time.Time {
	top, isTemporary := m.TemporaryAt(OwnRole(), s.Time)
	if !isTemporary {
		return nil
	}
	hasTheRole := func(then *Member) bool { return then.Role == m.Role }
	return cmp.Or(s.NextChange(s.AsStored(m).In(0), hasTheRole), &top.Until)
}

// TemporaryBehind lists the temporary values in force that decide what is granted of a permission, the nearest first.
func (st *Standing) TemporaryBehind(p Permission) (values []Temporary) {
	if len(st.Member.Temporary) == 0 {
		return nil
	}
	s, stored := st.state, st.state.AsStored(st.Member)
	inForce := stored.TemporaryInForce(s.Time)
	for _, cell := range st.cellsBehind(p, stored, inForce) {
		for _, t := range slices.Backward(inForce) {
			if t.Cell != cell {
				continue
			}
			values = append(values, t)
			if !t.IsRelative() { // it hides those beneath it
				break
			}
		}
	}
	return values
}

// cellsBehind lists the cells that decide what is granted of a permission, the nearest first.
func (st *Standing) cellsBehind(p Permission, stored *Member, inForce []Temporary) (cells []Cell) {
	// A += or -= lets what is beneath it show through, so the source is found without those.
	whole := slices.DeleteFunc(slices.Clone(inForce), Temporary.IsRelative)
	base := st.state.standing(st.state.With(stored, whole), st.Place)
	source, place := base.Granted(p).Source, st.Place.ID()
	tenantRole := Cell{Place: place, IsRole: true}

	if st.tenantInForce(p.Scope()) {
		if source != FromSuspension {
			cells = append(cells, Cell{Place: place, Permission: p})
		}
		givesTheValue := source != FromTenantOverride && p.Scope() == EnvironmentScope
		liftsSuspension := stored.Value(tenantRole).Role == Suspended
		if givesTheValue || liftsSuspension || source == FromSuspension {
			cells = append(cells, tenantRole)
		}
	}
	if source >= FromWorkspaceOverride {
		cells = append(cells, Cell{Place: PlaceID{Workspace: place.Workspace}, Permission: p})
	}
	suspends := func(t Temporary) bool { return t.Cell == OwnRole() && t.Role == Suspended }
	if source == FromRole || stored.Role == Suspended || slices.ContainsFunc(inForce, suspends) {
		cells = append(cells, OwnRole())
	}
	return cells
}
