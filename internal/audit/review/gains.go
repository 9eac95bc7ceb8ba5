package review

import (
	"slices"

	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

// Gains has the members who have gained access, and for each whether any of it is sensitive.
type Gains map[rbac.Email]bool

// GainsSince finds the members of an earlier team who have more access now, or who are due to get more than was
// planned then. It looks in some workspaces or, if none is given, everywhere. Access to a new workspace or tenant
// counts.
func GainsSince(then, now *rbac.State, workspaces []*rbac.Workspace) Gains {
	gains := Gains{}
	if len(then.Members()) == 0 {
		return gains
	}
	counts := func(place rbac.PlaceName) bool {
		return len(workspaces) == 0 || place.Workspace == "" ||
			slices.Contains(workspaces, now.FindWorkspace(place.Workspace))
	}
	shifts := impact.Between(then, now).Gained
	if len(then.Stored().WithTemporary())+len(now.Stored().WithTemporary()) > 0 {
		shifts = append(shifts, impact.Of(then.Stored(), now.Stored()).Gained...)
	}
	for _, shift := range shifts {
		if shift.Permission == nil || len(workspaces) > 0 && !slices.ContainsFunc(shift.Places.Names(), counts) {
			continue
		}
		for _, email := range shift.Members {
			gains[email] = gains[email] || shift.IsSensitive()
		}
	}
	newPlaces := slices.DeleteFunc(now.Places(), func(place rbac.Place) bool {
		return then.HasPlace(place.ID()) || !counts(place.Name())
	})
	for _, m := range now.Members() {
		if len(newPlaces) > 0 && then.MemberByID(m.ID) != nil {
			gains.addNewPlaces(now, m, newPlaces)
		}
	}
	return gains
}

func (g Gains) addNewPlaces(s *rbac.State, m *rbac.Member, places []rbac.Place) {
	for _, stage := range stagesOf(s, m) {
		for _, place := range places {
			if g[m.Email] {
				return
			}
			if values := effectiveAccess(s, stage.Member, place); values != (rbac.Values{}) {
				g[m.Email] = isSensitive(values)
			}
		}
	}
}

func isSensitive(values rbac.Values) bool {
	for p, levels := range values.Held() {
		if levels&p.Sensitive() != rbac.None {
			return true
		}
	}
	return false
}
