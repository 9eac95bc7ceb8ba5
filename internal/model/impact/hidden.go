package impact

import (
	"slices"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Hiding is some temporary values of one member that keep a write from having all of its effect.
type Hiding struct {
	Member *rbac.Member
	By     []rbac.Temporary
}

// Hidden finds the temporary values that a write leaves as they are, and that hide some of what it gives or takes.
// A value hides a write if the write would change some answer without the value, but does not with it.
func Hidden(before, after *rbac.Stored) (hidings []Hiding) {
	members := after.WithTemporary()
	if len(members) == 0 {
		return nil
	}
	h := hidingSearch{write: newComparison(before.AsOf(after.Time), after)}
	h.values = h.write.withinAfter()
	for _, m := range members {
		old := before.MemberByID(m.ID)
		if old == nil || !h.write.affects(old, m) {
			continue
		}
		if by := h.hiding(h.write.whileDifferent(old, m)); len(by) > 0 {
			hidings = append(hidings, Hiding{m, by})
		}
	}
	return hidings
}

type hidingSearch struct {
	write  *comparison // of the teams before and after the write
	values *comparison // of a member with and without some values, both after the write
}

// withinAfter returns a comparison that has the later team on both sides, and numbers its places alike.
func (c *comparison) withinAfter() *comparison {
	within := *c
	within.before, within.byRoles = c.after, map[[2]rbac.ID]moves{}
	within.oldPlaces = c.places.All
	return &within
}

// hiding tries the values that were written together, and then all at once, since several can hide the same thing.
func (h hidingSearch) hiding(old, m *rbac.Member) (by []rbac.Temporary) {
	type write struct {
		place rbac.PlaceID
		span  rbac.Span
	}
	now := h.write.after.Time
	kept := slices.DeleteFunc(m.Unfinished(now), func(t rbac.Temporary) bool {
		return !old.Has(t) || isUncovered(t, old, m) || t.Role != rbac.Suspended && m.IsDate(t, now)
	})
	groups := lists.GroupBy(kept, func(t rbac.Temporary) write { return write{t.Place, t.Span} })
	for _, values := range groups {
		old, m := old.During(values[0].Span), m.During(values[0].Span)
		if workspace := values[0].Place.Workspace; workspace != 0 {
			old, m = old.In(workspace), m.In(workspace)
		}
		if h.hides(old, m, values) {
			by = append(by, values...)
		}
	}
	if by == nil && len(groups) > 1 && h.hides(old, m, kept) {
		return kept
	}
	return by
}

// isUncovered reports whether a write removes another temporary role from above t.
// The write then means t to show, so t hides nothing.
func isUncovered(t rbac.Temporary, old, m *rbac.Member) bool {
	return t.IsRole && slices.ContainsFunc(old.Temporary, func(above rbac.Temporary) bool {
		covered := above.Cell == t.Cell && above.Number > t.Number && above.Role != t.Role
		return covered && !slices.Contains(m.Temporary, above)
	})
}

func (h hidingSearch) hides(old, m *rbac.Member, values []rbac.Temporary) bool {
	without := func(m *rbac.Member) *rbac.Member {
		bare := *m
		bare.Temporary = slices.DeleteFunc(slices.Clone(m.Temporary), func(t rbac.Temporary) bool {
			return slices.Contains(values, t)
		})
		return &bare
	}
	wouldMove := h.write.movesOf(without(old), without(m))
	if len(wouldMove) == 0 {
		return false
	}
	for held, heldAt := range h.values.movesOf(m, without(m)) {
		for mv, places := range wouldMove {
			if mv.overlaps(held) && places.Overlaps(heldAt) {
				return true
			}
		}
	}
	return false
}

func (mv move) overlaps(other move) bool {
	sameWayIn := mv.via == other.via || mv.via == rbac.Both || other.via == rbac.Both
	return mv.gained == other.gained && mv.permission == other.permission && mv.levels&other.levels != rbac.None &&
		sameWayIn && mv.span.Overlaps(other.span)
}
