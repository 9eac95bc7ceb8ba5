package review

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
)

// CheckScope refuses a remove-here that does not say which workspaces it is about.
func (v Verdict) CheckScope() error {
	if v.Decision != signoff.RemoveHere || v.Scope != "" {
		return nil
	}
	return fault.Invalidf("%s is marked remove-here, but the row has no scope", v.Email).
		WithHint("Name the workspaces in the column scope. To suspend someone everywhere, write remove.")
}

// findExclusions works out whom some rows shut out of which workspaces. The rows have one scope, which names the
// workspaces as they were called in the team that was reviewed.
func (c *changesSinceReview) findExclusions(reviewed, now *rbac.State, rows []Verdict) error {
	rows = slices.DeleteFunc(slices.Clone(rows), func(v Verdict) bool {
		return v.Decision != signoff.RemoveHere || v.Gone
	})
	if len(rows) == 0 {
		return nil
	}
	if err := rows[0].CheckScope(); err != nil {
		return err
	}
	emails := lists.Map(rows, func(v Verdict) rbac.Email { return v.Email })
	scope, ok := parseScope(reviewed, rows[0].Scope)
	if !ok {
		return fault.Invalidf("cannot remove %s from %q, which is not a list of the workspaces at revision %d",
			english.Some(emails, 5), fault.Clip(rows[0].Scope), reviewed.Revision).
			WithHint("In the column scope, give the names that they had then, with a semicolon between them.")
	}
	exclusion := edit.Exclusion{Members: lists.Map(emails, rbac.Email.Ref)}
	for _, w := range scope {
		if place := now.PlaceByID(rbac.PlaceID{Workspace: w.ID}); place.Workspace != nil {
			exclusion.Workspaces = append(exclusion.Workspaces, place.Workspace.Name)
			continue
		}
		warning := fmt.Sprintf("the workspace %s that was reviewed has been deleted since", w.Name)
		if now.FindWorkspace(w.Name) != nil {
			warning += "; nobody is shut out of the workspace that has its name now"
		}
		c.warnings = lists.Distinct(append(c.warnings, warning))
	}
	if len(exclusion.Workspaces) > 0 {
		c.exclusions = append(c.exclusions, exclusion)
	}
	return nil
}

// reentered names the workspaces under review that an earlier review covered too, and that a member can enter.
func (r *Review) reentered(applied Applied, member rbac.ID) (names []rbac.Name) {
	m := r.State.MemberByID(member)
	for _, w := range r.Workspaces {
		if applied.Covers(w.ID) && isCovered(r.State, m, []signoff.Workspace{{ID: w.ID}}) {
			names = append(names, w.Name)
		}
	}
	return names
}
