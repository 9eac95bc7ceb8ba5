package edit

import (
	"fmt"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// memberAt is a member at a place.
type memberAt struct {
	member rbac.Email
	place  rbac.PlaceName
}

// memberGroup is each of some members at each of some workspaces, or at one other place. One command can name it.
type memberGroup struct {
	members []rbac.Email
	places  []rbac.PlaceName
}

// groupByPlaces gathers the members who are at the same places.
func groupByPlaces(pairs []memberAt) []memberGroup {
	type key struct {
		member rbac.Email
		tenant rbac.PlaceName
	}
	each := lists.Map(lists.GroupBy(pairs, func(p memberAt) key {
		if p.place.Tenant == "" {
			return key{member: p.member}
		}
		return key{p.member, p.place}
	}), func(own []memberAt) memberGroup {
		places := lists.Map(own, func(p memberAt) rbac.PlaceName { return p.place })
		return memberGroup{[]rbac.Email{own[0].member}, lists.Distinct(places)}
	})
	alike := lists.GroupBy(each, func(g memberGroup) string { return fmt.Sprintf("%q", g.places) })
	return lists.Map(alike, func(same []memberGroup) memberGroup {
		return memberGroup{lists.Map(same, func(g memberGroup) rbac.Email { return g.members[0] }), same[0].places}
	})
}

func (g memberGroup) placeNames() string {
	const mostPlaces = 8
	return english.Some(lists.Map(g.places, rbac.PlaceName.String), mostPlaces)
}
