package review_test

import (
	"maps"
	"testing"

	"permctl/internal/audit/review"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
)

type permissionAt struct {
	permission rbac.Permission
	place      rbac.PlaceName
}

func TestSensitiveAccessAgreesWithAskingAtEveryPlace(t *testing.T) {
	teamtest.Seeds(t, 30, func(t *testing.T, g teamtest.Generator) {
		s := g.Team()
		for _, p := range teamtest.Must(review.New(review.Input{State: s}))(t).People {
			got := map[permissionAt]rbac.Levels{}
			for _, access := range p.Sensitive {
				if access.From.IsZero() {
					for _, place := range access.Places.Names() {
						got[permissionAt{access.Permission, place}] = access.Levels
					}
				}
			}
			if want := sensitiveLevels(s, p.Member); !maps.Equal(got, want) {
				t.Errorf("%s: got %v, want %v", p.Email, got, want)
			}
		}
	})
}

// sensitiveLevels asks at every place what a member has now.
func sensitiveLevels(s *rbac.State, m *rbac.Member) map[permissionAt]rbac.Levels {
	all := map[permissionAt]rbac.Levels{}
	for _, place := range s.Places() {
		lacksTenants := place.Workspace != nil && len(s.Tenants(place.Workspace)) == 0
		values := s.Access(m, place).EitherWay()
		for p, levels := range values.Held() {
			levels &= p.Sensitive()
			if levels != rbac.None && (!lacksTenants || p.Scope() != rbac.TenantCenterScope) {
				all[permissionAt{p, place.Name()}] = levels
			}
		}
	}
	return all
}
