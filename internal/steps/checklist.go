package steps

import (
	"slices"
	"time"

	"permctl/internal/edit"
	"permctl/internal/rbac"
)

// Checklist is Between for a store whose history in that time has some pulls, which are given newest first with their changes.
// What a pull read is in Xano already, so the steps to it come first, ticked.
func Checklist(then, now *rbac.State, pulls []rbac.Entry) []Step {
	if len(pulls) == 0 {
		return Between(then, now)
	}
	seen := withPulls(then.Stored(), pulls).InForce()
	done := Between(then, seen)
	for i := range done {
		done[i].Done, done[i].ClosedBy, done[i].Caution = true, 0, ""
	}
	return append(done, Between(seen, now)...)
}

// withPulls returns a team with what some pulls read from Xano. A pull that does not fit it is left out, and so stays steps to do.
func withPulls(seen *rbac.Stored, pulls []rbac.Entry) *rbac.Stored {
	for _, pull := range slices.Backward(pulls) {
		draft := seen.Draft()
		draft.Tolerate = func(error) {}
		var changes []rbac.Change
		made := map[rbac.ID]bool{}
		exists := func(id rbac.ID) bool {
			return made[id] || seen.RoleByID(id) != nil || seen.MemberByID(id) != nil || seen.PlaceByID(rbac.PlaceID{Workspace: id, Tenant: id}) != rbac.Place{}
		}
		for _, c := range pull.Changes {
			made[c.Subject] = made[c.Subject] || c.Creates()
			if in := c.Place.Workspace; in != 0 && !exists(in) { // it was made in the store first, and then found in Xano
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
			seen = next
		}
	}
	return seen
}

// Pulls picks the pulls that were not undone from a history, which is newest first.
func Pulls(history []rbac.Entry) []rbac.Entry {
	return slices.DeleteFunc(edit.NotUndone(history, 0), func(e rbac.Entry) bool { return !edit.IsPull(e) })
}

// Open counts the steps that are still to do.
func Open(list []Step) (n int) {
	for i := range list {
		if !list[i].Done {
			n++
		}
	}
	return n
}

// Matters is false of a change that Xano need not be told of: to a display name, a description or a Xano id.
func Matters(c rbac.Change) bool {
	return c.Field != rbac.FieldXanoID && c.Field != rbac.FieldDescription && (c.Kind != rbac.KindMember || c.Field != rbac.FieldName)
}

// Next returns the first time at which the end of temporary values makes steps due, and those steps.
func Next(now *rbac.State) (*time.Time, []Step) {
	const mostEnds = 20 // that change nothing, before it is no longer worth the time to look
	for i, end := range slices.DeleteFunc(now.Stored().Times(), func(end time.Time) bool { return !end.After(now.Time) }) {
		if list := Between(now, now.Stored().At(end)); len(list) > 0 || i == mostEnds {
			return &end, list
		}
	}
	return nil, nil
}
