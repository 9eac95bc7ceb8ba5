package record

import (
	"iter"
	"slices"

	"permctl/internal/model/rbac"
)

// MatrixFilter says which rows of a matrix to keep. The zero value keeps every row.
type MatrixFilter struct {
	Permissions []rbac.Permission // none means all
	Differences bool              // only where the roles differ, or where a member differs from their role
}

// Keeps reports whether a permission is among those that were asked for.
func (f MatrixFilter) Keeps(p rbac.Permission) bool {
	return len(f.Permissions) == 0 || slices.Contains(f.Permissions, p)
}

// Rows lists the permissions that the filter keeps, in the catalog's order. It calls differs only for Differences.
func (f MatrixFilter) Rows(differs func(rbac.Permission) bool) (kept []rbac.Permission) {
	for p := range rbac.Permissions() {
		if f.Keeps(p) && (!f.Differences || differs(p)) {
			kept = append(kept, p)
		}
	}
	return kept
}

// RoleRows is Rows for a matrix of roles. Suspended has nothing, so it does not count as a difference.
func (f MatrixFilter) RoleRows(roles []*rbac.Role) []rbac.Permission {
	roles = slices.DeleteFunc(slices.Clone(roles), func(r *rbac.Role) bool { return r.ID == rbac.Suspended })
	return f.Rows(func(p rbac.Permission) bool {
		return slices.ContainsFunc(roles, func(r *rbac.Role) bool { return r.Values[p] != roles[0].Values[p] })
	})
}

// RoleComparison is what takes effect for a member at a place, beside what their role alone would give there.
type RoleComparison struct {
	rbac.Standing
	Has, RoleGives rbac.Values
}

// CompareWithRole compares a member with someone who has the same role and nothing else. The same gates stand before
// both, so a gate that is closed to everyone makes no difference.
func CompareWithRole(s *rbac.State, m *rbac.Member, place rbac.Place, via rbac.Via) RoleComparison {
	standing, plain := s.Standing(m, place), s.Standing(&rbac.Member{Role: m.Role}, place)
	return RoleComparison{standing, standing.Effective(via), plain.Effective(via)}
}

// Differs reports whether what is granted of a permission, or what takes effect, is not what the role gives.
func (c *RoleComparison) Differs(p rbac.Permission) bool {
	return c.Has[p] != c.RoleGives[p] || c.Granted(p).Levels != c.Role.Values[p]
}

// CanEnter reports whether the member can enter the place's workspace.
func (c *RoleComparison) CanEnter() bool { return c.Has[rbac.PermWorkspace].Has(rbac.Read) }

// Matrix yields each member's access to each permission at each place, through the UI or through the API.
func Matrix(
	s *rbac.State, members []*rbac.Member, places []rbac.Place, via rbac.Via, filter MatrixFilter,
) iter.Seq[Access] {
	return func(yield func(Access) bool) {
		for _, member := range members {
			for _, place := range places {
				c := CompareWithRole(s, member, place, via)
				for _, p := range filter.Rows(c.Differs) {
					granted := c.Granted(p)
					record := Access{
						member.Email, place.Name(), p, ValueOf(p, granted.Levels), ValueOf(p, c.Has[p]), granted.Source,
					}
					if !yield(record) {
						return
					}
				}
			}
		}
	}
}
