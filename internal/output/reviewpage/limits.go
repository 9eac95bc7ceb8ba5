package reviewpage

import (
	"fmt"
	"slices"

	"permctl/internal/audit/review"
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// sharedLimits words the limits that everyone shares, such as a freeze. Places with the same limits share a line.
func (p Page) sharedLimits() []exception {
	type line struct {
		who, what string
		rbac.Span
	}
	type atPlace struct {
		line
		first review.Limit
	}
	placeAndPeople := func(l review.Limit) string { return fmt.Sprint(l.Place, l.Span, p.whoHas(l)) }
	places := lists.Map(lists.GroupBy(p.limits.All, placeAndPeople), func(limits []review.Limit) atPlace {
		return atPlace{line{p.whoHas(limits[0]), takenWords(limits), limits[0].Span}, limits[0]}
	})
	return lists.Map(lists.GroupBy(places, func(a atPlace) line { return a.line }), func(alike []atPlace) exception {
		where, a := lists.Map(alike, func(a atPlace) rbac.PlaceID { return a.first.Place }), alike[0]
		what := a.AppendTo(fmt.Sprintf("%s loses %s in %s", a.who, a.what, p.placeWords(where)))
		return exception{what, describeOrigin("set", p.limitSetBy(a.first))}
	})
}

func (p Page) whoHas(l review.Limit) string {
	exempt := lists.Map(p.limits.Exempt[l], func(person *review.Person) rbac.Email { return person.Email })
	if len(exempt) == 0 {
		return "Everyone"
	}
	return "Everyone but " + english.And(exempt)
}

// takenWords says what some limits at one place take away.
func takenWords(limits []review.Limit) string {
	const mostNamed = 5
	shuts := func(l review.Limit) bool { return l.Permission == rbac.PermWorkspace && l.Takes.Has(rbac.Read) }
	if slices.ContainsFunc(limits, shuts) {
		return "all access"
	}
	return english.Some(lists.Map(limits, func(l review.Limit) string {
		if l.Permission == rbac.PermLiveDatasource && l.Takes == rbac.Write {
			return "the right to change live data"
		}
		return levelWords(l.Permission, l.Takes)
	}), mostNamed)
}

func (p Page) placeWords(places []rbac.PlaceID) string {
	isTenant := func(place rbac.PlaceID) bool { return place.Tenant != 0 }
	if len(places) > 1 && len(places) == len(p.State.Workspaces()) && !slices.ContainsFunc(places, isTenant) {
		return "all workspaces"
	}
	names := lists.Map(places, func(place rbac.PlaceID) string { return p.State.PlaceByID(place).Name().String() })
	slices.Sort(names)
	return english.And(names)
}

// limitSetBy returns the first revision that gave anyone a shared limit, or nil if there is no history.
func (p Page) limitSetBy(l review.Limit) (first *rbac.Entry) {
	for _, person := range p.People {
		for _, t := range person.Temporary {
			if t.Cell != l.Cell || !t.Until.Equal(l.Until) || !p.limits.Has(t) {
				continue
			}
			if e := p.setters[t.Address(person.ID)]; e != nil && (first == nil || e.Revision < first.Revision) {
				first = e
			}
		}
	}
	return first
}

// heldBackByLimits returns the levels in a difference that a person lacks only while the shared limits last.
func (p Page) heldBackByLimits(person *review.Person, d rbac.Difference) rbac.Levels {
	if len(person.Temporary) == 0 || !p.limits.AreAllOf(person) || !p.State.HasPlace(d.Place.ID()) {
		return rbac.None
	}
	lasting := person.Stages[len(person.Stages)-1].Member
	return p.State.Access(lasting, p.State.PlaceByID(d.Place.ID())).EitherWay()[d.Permission]
}
