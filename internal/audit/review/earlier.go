package review

import (
	"slices"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/when"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
)

// Applied is a review that was applied, and that the store has recorded.
type Applied struct {
	Time time.Time
	*signoff.Record
}

// Earlier is a decision of an earlier review, other than to keep a member.
type Earlier struct {
	signoff.Decided
	Time         time.Time
	Gained, Lost bool // whether their lasting access has grown or shrunk since that review

	Reentered []rbac.Name // after a remove-here, the workspaces of that review that they can enter
}

func (e Earlier) words() string {
	text := "The review of " + when.Day(e.Time)
	if e.Decision == signoff.Remove {
		return text + " removed them, and they are back"
	}
	if e.Decision == signoff.RemoveHere {
		return text + " shut them out of a workspace. Of those that it covered, they can enter " +
			english.Some(e.Reentered, 5)
	}
	text += " asked for a change"
	if e.Note != "" {
		text += ": “" + e.Note + "”"
	}
	switch {
	case e.Gained && e.Lost:
		return text + ". Their access has changed since"
	case e.Lost:
		return text + ". Their access has changed since: they have less"
	case e.Gained:
		return text + ". Their access has changed since: they have only gained"
	}
	return text + ". Their lasting access has not changed since"
}

// Overlaps reports whether an earlier review covered any of the workspaces under review.
func (r *Review) Overlaps(applied Applied) bool {
	return !r.IsPartial() || slices.ContainsFunc(r.Only, func(w *rbac.Workspace) bool { return applied.Covers(w.ID) })
}

// Requests has, for some members, the decisions of earlier reviews to change or remove them that still stand.
type Requests map[rbac.ID][]Earlier

// StandingRequests reads reviews that are given newest first. A decision stands until a later review of at least the
// same workspaces decides on the member. For each review that asked for a change, teamOf is called once, for the whole
// team that it looked at.
func (r *Review) StandingRequests(reviews []Applied, teamOf func(Applied) (*rbac.State, error)) (Requests, error) {
	now := r.State.Stored().Regular()
	requests, later := Requests{}, map[rbac.ID][]*signoff.Record{}
	for _, applied := range reviews {
		var then *rbac.State
		for _, d := range applied.Decisions {
			isOvertaken := slices.ContainsFunc(later[d.ID], applied.isWithin)
			later[d.ID] = append(later[d.ID], applied.Record)
			if isOvertaken || d.Decision == signoff.Keep || now.MemberByID(d.ID) == nil {
				continue
			}
			if d.Decision == signoff.Change && then == nil {
				team, err := teamOf(applied)
				if err != nil {
					return nil, err
				}
				then = team.Stored().Regular()
			}
			earlier := withChangesSince(Earlier{Decided: d, Time: applied.Time}, then, now)
			if d.Decision == signoff.RemoveHere {
				if earlier.Reentered = r.reentered(applied, d.ID); len(earlier.Reentered) == 0 {
					continue
				}
			}
			requests[d.ID] = append(requests[d.ID], earlier)
		}
	}
	return requests, nil
}

// isWithin reports whether the other review covered every workspace that this review covered.
func (a Applied) isWithin(other *signoff.Record) bool {
	isLeftOut := func(w signoff.Workspace) bool { return !other.Covers(w.ID) }
	return len(other.Scope) == 0 || len(a.Scope) > 0 && !slices.ContainsFunc(a.Scope, isLeftOut)
}

// withChangesSince fills in what has changed for a member. A workspace or a tenant that came or went does not count as
// a change to the member.
func withChangesSince(e Earlier, then, now *rbac.State) Earlier {
	if e.Decision != signoff.Change {
		return e
	}
	for _, d := range impact.OfMember(then, now, e.ID, 0) {
		if place := d.Place.ID(); then.HasPlace(place) && now.HasPlace(place) {
			e.Gained = e.Gained || d.Right&^d.Left != rbac.None
			e.Lost = e.Lost || d.Left&^d.Right != rbac.None
		}
	}
	return e
}
