package edit

import (
	"cmp"
	"slices"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// freeze is a freeze that has not ended, as its steps so far have left it.
type freeze struct {
	revision rbac.Revision // that began it
	rbac.FreezeRule
	rbac.Span
	hasMember, hasWorkspace map[rbac.ID]bool // those that it has reached
}

// freezesOf lists the freezes that are in force at a time or still to come, oldest first.
func freezesOf(steps []rbac.FreezeStep, now time.Time) (freezes []*freeze) {
	byRevision := map[rbac.Revision]*freeze{}
	for _, step := range steps {
		if step.Rule != nil && !step.Undone {
			byRevision[step.Freeze] = &freeze{
				revision: step.Freeze, FreezeRule: *step.Rule,
				hasMember: map[rbac.ID]bool{}, hasWorkspace: map[rbac.ID]bool{},
			}
			freezes = append(freezes, byRevision[step.Freeze])
		}
		f := byRevision[step.Freeze]
		if f == nil || step.Undone && !step.Until.IsZero() {
			continue
		}
		if !step.Until.IsZero() {
			f.Span = rbac.Span{From: step.From.UTC(), Until: step.Until.UTC()}
		}
		for _, id := range step.Members {
			f.hasMember[id] = true
		}
		for _, id := range step.Workspaces {
			f.hasWorkspace[id] = true
		}
	}
	return slices.DeleteFunc(freezes, func(f *freeze) bool { return !f.Until.After(now) })
}

func findFreeze(freezes []*freeze, revision rbac.Revision) *freeze {
	if i := slices.IndexFunc(freezes, func(f *freeze) bool { return f.revision == revision }); i >= 0 {
		return freezes[i]
	}
	return nil
}

// picks reports whether the freeze is for a member: everyone, those named, or whoever has or will have the role.
func (f *freeze) picks(m *rbac.Member, now time.Time) bool {
	givesRole := func(t rbac.Temporary) bool { // a leave, or the wait for a start, gives no role
		return t.Role == f.HoldersOf && t.Role != rbac.Suspended && t.Overlaps(f.Span)
	}
	return f.AllMembers || slices.Contains(f.Members, m.ID) || f.HoldersOf != 0 &&
		(m.RegularRole(now) == f.HoldersOf || slices.ContainsFunc(m.UnfinishedOn(rbac.OwnRole(), now), givesRole))
}

func (f *freeze) isAt(place rbac.PlaceID) bool {
	if place.Tenant != 0 {
		return slices.Contains(f.Tenants, place.Tenant)
	}
	return place.Workspace != 0 && (f.AllWorkspaces || slices.Contains(f.Workspaces, place.Workspace))
}

func (f *freeze) placesIn(s *rbac.Stored) []rbac.Place {
	return slices.DeleteFunc(s.Places(), func(place rbac.Place) bool { return !f.isAt(place.ID()) })
}

// valuesAt returns the temporary values that the freeze gives a member at a place.
func (f *freeze) valuesAt(place rbac.PlaceID, now time.Time) (values []rbac.Temporary) {
	span := f.Span
	if !span.From.After(now) {
		span.From = time.Time{}
	}
	for p := range rbac.Permissions() {
		if settings := rbac.Fold(p, f.Settings); len(settings) > 0 && p.SettableAt(place) {
			values = append(values, rbac.NewTemporary(place, settings[0], span))
		}
	}
	return values
}

// ownedValue is a temporary value with the freeze that it belongs to.
type ownedValue struct {
	freeze *freeze
	value  rbac.Temporary
}

// valuesOfFreezes says which of the values on one of a member's cells belong to which freeze. A freeze has at most one
// value on a cell. That value ends with the freeze, and has the freeze's setting or has been narrowed from it.
func valuesOfFreezes(freezes []*freeze, m *rbac.Member, cell rbac.Cell, now time.Time) (owned []ownedValue) {
	stack := m.UnfinishedOn(cell, now)
	for _, f := range freezes {
		if cell.IsRole || !f.hasMember[m.ID] || !f.isAt(cell.Place) {
			continue
		}
		for _, setting := range rbac.Fold(cell.Permission, f.Settings) {
			isSame := func(t rbac.Temporary) bool { return t.Until.Equal(f.Until) && t.Setting() == setting }
			isNarrowed := func(t rbac.Temporary) bool {
				return t.Until.Equal(f.Until) && t.Relative.Op == rbac.Remove &&
					cmp.Or(setting.Levels, rbac.CRUD).Has(t.Relative.Levels)
			}
			i := slices.IndexFunc(stack, isSame)
			if i < 0 {
				i = slices.IndexFunc(stack, isNarrowed)
			}
			if i >= 0 {
				owned, stack = append(owned, ownedValue{f, stack[i]}), slices.Delete(stack, i, i+1)
			}
		}
	}
	return owned
}

// eachOwnedValue calls visit for each value that belongs to one of some freezes in the team as it was found.
// It passes a copy of the member as the draft has them, and puts the copy back.
func (w *work) eachOwnedValue(freezes []*freeze, visit func(*rbac.Member, ownedValue)) error {
	for _, old := range w.WithTemporary() {
		if w.draft.MemberByID(old.ID) == nil {
			continue
		}
		m := w.draft.MemberByID(old.ID).Clone()
		written := lists.Map(old.Temporary, func(t rbac.Temporary) rbac.Cell { return t.Cell })
		for _, cell := range lists.Distinct(written) {
			for _, owned := range valuesOfFreezes(freezes, old, cell, w.Time) {
				visit(m, owned)
			}
		}
		if !slices.Equal(m.Temporary, w.draft.MemberByID(m.ID).Temporary) {
			if err := w.draft.PutMember(m); err != nil {
				return err
			}
		}
	}
	return nil
}

// addStep records what this write does to a freeze.
func (w *work) addStep(step rbac.FreezeStep) {
	step.Revision = w.Revision + 1
	w.newSteps, w.steps = append(w.newSteps, step), append(slices.Clip(w.steps), step)
	w.changesFreeze = w.changesFreeze || !step.Until.IsZero()
}
