package edit

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// extendFreezes takes the team as an edit has left it, and lays each freeze on the members and the workspaces that the
// edit has brought under the freeze. Every edit ends with this, so no edit needs to know of freezes.
func (w *work) extendFreezes(after *rbac.Stored) (*rbac.Stored, error) {
	freezes := freezesOf(w.steps, w.Time)
	if len(freezes) == 0 {
		return after.WithFreezeSteps(w.steps), nil
	}
	x := extension{work: w, after: after, draft: after.Draft(), freezes: freezes}
	earlier := freezesOf(w.FreezeSteps(), w.Time)
	for _, f := range freezes {
		isRevived := w.undoes != 0 && findFreeze(earlier, f.revision) == nil
		if err := x.extend(f, isRevived); err != nil {
			return nil, err
		}
	}
	extended, err := x.draft.Finish()
	return extended.WithFreezeSteps(w.steps), err
}

type extension struct {
	*work
	after   *rbac.Stored
	draft   *rbac.Draft
	freezes []*freeze
}

// extend extends one freeze. A freeze is revived if its undo is undone, and it then reaches all that came in between.
func (x extension) extend(f *freeze, isRevived bool) error {
	places := f.placesIn(x.after)
	newPlaces := slices.DeleteFunc(slices.Clone(places), func(place rbac.Place) bool {
		return x.HasPlace(place.ID()) && (!isRevived || f.hasWorkspace[place.Workspace.ID])
	})
	step := rbac.FreezeStep{Freeze: f.revision}
	var frozen []memberAt
	for _, m := range x.after.Loaded() {
		where := newPlaces
		if x.joins(f, m, isRevived) {
			where = places
		} else if !f.hasMember[m.ID] || len(where) == 0 {
			continue
		}
		m = x.draft.MemberByID(m.ID).Clone()
		for _, place := range where {
			if x.lay(f, m, place.ID()) {
				frozen = append(frozen, memberAt{m.Email, place.Name()})
			}
		}
		if !f.hasMember[m.ID] {
			step.Members, f.hasMember[m.ID] = append(step.Members, m.ID), true
		}
		if err := x.draft.PutMember(m); err != nil {
			return err
		}
	}
	step.Workspaces = lists.Map(newPlaces, func(place rbac.Place) rbac.ID { return place.Workspace.ID })
	if len(frozen)+len(step.Members)+len(step.Workspaces) > 0 {
		x.addStep(step)
	}
	for _, g := range groupByPlaces(frozen) {
		settings := english.And(lists.Map(f.Settings, rbac.Setting.String))
		span := rbac.Span{Until: f.Until}
		if f.From.After(x.Time) {
			span = f.Span
		}
		text := fmt.Sprintf("the freeze of revision %d reaches them in %s: %s.",
			f.revision, g.placeNames(), span.AppendTo(settings))
		x.remarks = append(x.remarks, Remark{Kind: Keeps, Who: english.And(g.members), Text: text})
	}
	return nil
}

// joins reports whether the write brings a member under a freeze.
func (x extension) joins(f *freeze, m *rbac.Member, isRevived bool) bool {
	old := x.MemberByID(m.ID)
	switch {
	case old == nil:
		return f.hasMember[m.ID] || f.picks(m, x.Time)
	case f.hasMember[m.ID]:
		return old != m && !f.picks(old, x.Time) && f.picks(m, x.Time)
	}
	return (isRevived || !old.HasSameRoles(m)) && f.picks(m, x.Time)
}

// lay gives a cloned member the values of a freeze that they lack at a place, and reports whether they lacked any.
func (x extension) lay(f *freeze, m *rbac.Member, place rbac.PlaceID) (lackedSome bool) {
	isOfFreeze := func(owned ownedValue) bool { return owned.freeze == f }
	for _, t := range f.valuesAt(place, x.Time) {
		if !slices.ContainsFunc(valuesOfFreezes(x.freezes, m, t.Cell, x.Time), isOfFreeze) {
			x.after.LayOnTop(m, t)
			lackedSome = true
		}
	}
	return lackedSome
}
