package view

import (
	"slices"

	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

// WithPlacesOfJoiners spells out what the new members of an invitation gain, and where, given the team after it.
// An impact has only one shift for a new member, with no places, and scripts must go on getting it that way.
func WithPlacesOfJoiners(o impact.Impact, after *rbac.Stored) impact.Impact {
	draft := after.Draft()
	for _, s := range o.Dates {
		m := after.MemberByID(s.Member)
		if s.Before.Role != 0 || m == nil {
			continue
		}
		if draft.PutMember(&rbac.Member{ID: m.ID, Email: m.Email, Role: rbac.Suspended}) != nil {
			return o
		}
	}
	withNothing, err := draft.Finish()
	if err != nil {
		return o
	}
	gains := impact.Of(withNothing, after).Gained
	placed := map[rbac.Email][]rbac.Permission{}
	for _, s := range gains {
		if s.IsSensitive() {
			for _, m := range s.Members {
				placed[m] = append(placed[m], *s.Permission)
			}
		}
	}
	o.Gained = slices.Clone(o.Gained)
	for i, s := range o.Gained {
		if len(s.Sensitive) > 0 {
			isPlaced := func(p rbac.Permission) bool { return slices.Contains(placed[s.Members[0]], p) }
			o.Gained[i].Sensitive = slices.DeleteFunc(slices.Clone(s.Sensitive), isPlaced)
		}
	}
	o.Gained = append(o.Gained, gains...)
	return o
}
