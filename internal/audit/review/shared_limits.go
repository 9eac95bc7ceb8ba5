package review

import (
	"slices"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Limit is a temporary override that can only take away, in the form that is the same for everyone who has it.
type Limit struct {
	rbac.Cell
	Takes rbac.Levels
	rbac.Span
}

// limitOf returns the limit that a temporary value is. It reports false for a value that might give something.
func (r *Review) limitOf(t rbac.Temporary) (Limit, bool) {
	limit := Limit{Cell: t.Cell, Span: t.Span}
	if !limit.From.After(r.State.Time) { // whoever joined during a freeze has it from another time
		limit.From = time.Time{}
	}
	switch {
	case t.Relative.Op == rbac.Remove:
		limit.Takes = t.Relative.Levels
	case !t.IsRelative() && t.Overridden && t.Levels == rbac.None:
		limit.Takes = t.Permission.Full()
	}
	return limit, limit.Takes != rbac.None
}

// SharedLimits are the limits that all the people under review have, or all but a few, such as those of a freeze.
// They say nothing about any one person, so the page says them once.
type SharedLimits struct {
	All    []Limit
	Exempt map[Limit][]*Person // who lacks each limit; it has a key for every limit in All

	review *Review
}

// SharedLimits finds the limits that the people share.
func (r *Review) SharedLimits() SharedLimits {
	var limits []Limit
	holders := map[Limit][]*Person{}
	for _, p := range r.People {
		for _, t := range p.Temporary {
			limit, isLimit := r.limitOf(t)
			if so := holders[limit]; isLimit && (len(so) == 0 || so[len(so)-1] != p) {
				limits, holders[limit] = append(limits, limit), append(so, p)
			}
		}
	}
	const few = 3
	fewest := max(2, len(r.People)-min(few, len(r.People)/4))
	shared := SharedLimits{Exempt: map[Limit][]*Person{}, review: r}
	for _, limit := range lists.Distinct(limits) {
		if len(holders[limit]) >= fewest {
			shared.All, shared.Exempt[limit] = append(shared.All, limit), without(r.People, holders[limit])
		}
	}
	return shared
}

// without returns the people who are not among some of them. Both lists are in the same order.
func without(people, some []*Person) (rest []*Person) {
	for _, p := range people {
		if len(some) > 0 && some[0] == p {
			some = some[1:]
		} else {
			rest = append(rest, p)
		}
	}
	return rest
}

// Has reports whether a temporary value is one of the shared limits.
func (s SharedLimits) Has(t rbac.Temporary) bool {
	limit, _ := s.review.limitOf(t)
	_, isShared := s.Exempt[limit]
	return isShared
}

// AreAllOf reports whether a person has no temporary value besides the shared limits.
func (s SharedLimits) AreAllOf(p *Person) bool {
	return !slices.ContainsFunc(p.Temporary, func(t rbac.Temporary) bool { return !s.Has(t) })
}

// exemptions lists the shared limits that a person lacks.
func (s SharedLimits) exemptions(p *Person) (limits []Limit) {
	for _, limit := range s.All {
		if slices.Contains(s.Exempt[limit], p) {
			limits = append(limits, limit)
		}
	}
	return limits
}

// stagesToShow leaves the shared limits out of a person's stages. It keeps them for someone who has other temporary
// values too, whose access would otherwise be shown for times at which they will never have it.
func (s SharedLimits) stagesToShow(p *Person) []Stage {
	if s.AreAllOf(p) {
		return []Stage{{Member: p.Stages[len(p.Stages)-1].Member}}
	}
	return p.Stages
}
