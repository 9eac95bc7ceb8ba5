package steps

import (
	"slices"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// withPulls returns a team with what some pulls read from Xano.
// A pull that does not fit the team is left out, so its changes remain steps to do.
func withPulls(team *rbac.Stored, pulls []rbac.Entry) *rbac.Stored {
	for _, pull := range slices.Backward(pulls) {
		draft := team.Draft()
		draft.Tolerate = func(error) {}
		var changes []rbac.Change
		made := map[rbac.ID]bool{}
		exists := func(id rbac.ID) bool {
			isPlace := team.PlaceByID(rbac.PlaceID{Workspace: id, Tenant: id}) != rbac.Place{}
			return made[id] || isPlace || team.RoleByID(id) != nil || team.MemberByID(id) != nil
		}
		for _, c := range pull.Changes {
			made[c.Subject] = made[c.Subject] || c.Creates()
			// The workspace may have been made in the store first, and then found in Xano.
			if in := c.Place.Workspace; in != 0 && !exists(in) {
				made[in] = draft.PutWorkspace(&rbac.Workspace{ID: in, Name: c.Where.Workspace}) == nil
			}
			if exists(c.Subject) {
				c.Before, c.After = c.After, c.Before
				changes = append(changes, c)
			}
		}
		if draft.Revert(changes) != nil {
			continue
		}
		if next, err := draft.Finish(); err == nil {
			team = next
		}
	}
	return team
}

// pullsIn picks the pulls that were not undone from a history, which is newest first.
func pullsIn(history []rbac.Entry) []rbac.Entry {
	return slices.DeleteFunc(edit.NotUndone(history, 0), func(e rbac.Entry) bool { return !edit.IsPull(e) })
}
