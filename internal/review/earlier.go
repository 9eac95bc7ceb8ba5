package review

import (
	"slices"
	"time"

	"permctl/internal/rbac"
)

// Applied is a review on the record.
type Applied struct {
	Time time.Time
	*Record
}

// Earlier is the last decision on a member, where that was not to keep them.
type Earlier struct {
	Decided
	Time         time.Time
	Gained, Lost bool // lasting access, since what was reviewed
}

func (e Earlier) words() string {
	text := "The review of " + e.Time.UTC().Format(time.DateOnly)
	if e.Decision == Remove {
		return text + " removed them, and they are back"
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

// Requests finds the people whose last decision was to change or remove them, in reviews that are given newest
// first. For each review that asked for a change, teamOf is called once, for the whole team that it looked at.
func (r *Review) Requests(reviews []Applied, teamOf func(Applied) (*rbac.State, error)) (map[rbac.ID]Earlier, error) {
	now := r.State.Stored().Lasting()
	requests, decided := map[rbac.ID]Earlier{}, map[rbac.ID]bool{}
	for _, applied := range reviews {
		if r.IsPartial() && !slices.ContainsFunc(r.Only, func(w *rbac.Workspace) bool { return applied.Covers(w.ID) }) {
			continue
		}
		var then *rbac.State
		for _, d := range applied.Decisions {
			isLast := !decided[d.ID] && now.MemberByID(d.ID) != nil
			decided[d.ID] = true
			if !isLast || d.Decision == Keep {
				continue
			}
			if d.Decision == Change && then == nil {
				team, err := teamOf(applied)
				if err != nil {
					return nil, err
				}
				then = team.Stored().Lasting()
			}
			requests[d.ID] = since(Earlier{Decided: d, Time: applied.Time}, then, now)
		}
	}
	return requests, nil
}

// since fills in what has changed for a member. A workspace or a tenant that came or went is no change to them.
func since(e Earlier, then, now *rbac.State) Earlier {
	if e.Decision != Change {
		return e
	}
	for _, d := range now.DifferencesSince(then, e.ID, 0) {
		if place := d.Place.ID(); then.HasPlace(place) && now.HasPlace(place) {
			e.Gained = e.Gained || d.Right&^d.Left != rbac.None
			e.Lost = e.Lost || d.Left&^d.Right != rbac.None
		}
	}
	return e
}
