package edit

import (
	"cmp"
	"slices"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// markStepsUndone marks the freeze steps of the revision that is undone. If that revision is itself an undo, the
// steps that it took back count again.
func (w *work) markStepsUndone(target rbac.Entry) error {
	if len(w.steps) == 0 {
		return nil
	}
	w.steps = slices.Clone(w.steps)
	for isUndone := true; ; isUndone = !isUndone {
		for i, step := range w.steps {
			if step.Revision == target.Revision {
				w.steps[i].Undone = isUndone
				w.changesFreeze = w.changesFreeze || !step.Until.IsZero()
			}
		}
		if target.Undoes == 0 {
			return nil
		}
		entries, err := w.past(target.Undoes, target.Undoes)
		if err != nil || len(entries) == 0 {
			return err
		}
		target = entries[0]
	}
}

// withoutMovedExtensions leaves out of the revision's changes the values that a freeze gave a joiner or a new
// workspace, if the freeze has since been moved or ended. Those values are the freeze's, and must not block the undo.
func (u undoRequest) withoutMovedExtensions(steps []rbac.FreezeStep) undoRequest {
	extends := func(s rbac.FreezeStep) bool { return s.Revision == u.target.Revision && s.Until.IsZero() }
	if u.target.Edit == setOverridesKind || !slices.ContainsFunc(steps, extends) {
		return u
	}
	isExtension, isMoved := map[rbac.Address]bool{}, map[rbac.Address]bool{}
	for _, c := range u.target.Changes {
		isExtension[c.Address] = c.Fate(u.target.Time) == rbac.Began && !c.After.Temporary.IsRole
	}
	u.later = lists.Map(u.later, func(e rbac.Entry) rbac.Entry {
		e.Changes = slices.DeleteFunc(slices.Clone(e.Changes), func(c rbac.Change) bool {
			isMoved[c.Address] = isExtension[c.Address]
			return isExtension[c.Address]
		})
		return e
	})
	u.target.Changes = slices.DeleteFunc(slices.Clone(u.target.Changes), func(c rbac.Change) bool {
		return isMoved[c.Address]
	})
	return u
}

// followUndoneFreezes brings the values of freezes into line with an undo whose own changes are taken back already.
// It reaches the members and the workspaces that came later, which are in none of the revision's changes.
func (w *work) followUndoneFreezes(u undoRequest) error {
	before, after := freezesOf(w.FreezeSteps(), w.Time), freezesOf(w.steps, time.Time{})
	if len(before) == 0 {
		return nil
	}
	// The freezes that go on are given their values first, so that an equal freeze cannot end those.
	ends := func(f *freeze) bool { return findFreeze(after, f.revision) == nil }
	ending := slices.DeleteFunc(slices.Clone(before), func(f *freeze) bool { return !ends(f) })
	before = append(slices.DeleteFunc(before, ends), ending...)
	type memberCell struct {
		member rbac.ID
		cell   rbac.Cell
	}
	takenBack := map[memberCell]bool{}
	for _, c := range u.target.Changes {
		if t := cmp.Or(c.After.Temporary, c.Before.Temporary); t != nil {
			takenBack[memberCell{c.Subject, t.Cell}] = true
		}
	}
	draft := w.draft.Peek()
	return w.eachOwnedValue(before, func(m *rbac.Member, owned ownedValue) {
		t, f := owned.value, findFreeze(after, owned.freeze.revision)
		isThis := func(other rbac.Temporary) bool { return other == t }
		switch {
		case !draft.Has(t) || f == nil && !takenBack[memberCell{m.ID, t.Cell}]:
			m.EndTemporary(w.Time, isThis)
		case f == nil:
		case f.Span != owned.freeze.Span && m.Has(t):
			t.Span = f.Span
			m.SetTemporary(t)
		case u.target.Revision < f.revision && len(valuesOfFreezes([]*freeze{f}, m, t.Cell, w.Time)) == 0:
			t.Number = 0 // the freeze had lengthened the value that is undone, and still needs a value of its own
			draft.LayOnTop(m, t)
		}
	})
}
