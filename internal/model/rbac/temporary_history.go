package rbac

import (
	"slices"
	"time"
)

// Fate is what a change does to a temporary value.
type Fate int

// The fates.
const (
	Untouched Fate = iota // the change is of another kind, or to a value that was finished already
	Began
	Moved // its dates changed, it got another role, or it was narrowed to the levels that it takes away
	Ended
	Cancelled // before it started
	Replaced  // by another temporary value; only the second release did this
)

// Gives reports whether the change leaves a value in force or to come.
func (f Fate) Gives() bool { return f == Began || f == Moved || f == Replaced }

// Stops reports whether the change puts an end to the value that was there.
func (f Fate) Stops() bool { return f == Ended || f == Cancelled || f == Replaced }

// Fate says what a change that was made at a time does to a temporary value.
func (c Change) Fate(at time.Time) Fate {
	old, t := c.Before.Temporary, c.After.Temporary
	had, has := old != nil && old.Unfinished(at), t != nil && t.Unfinished(at)
	switch {
	case had && has && (old.sameSetting(*t) || old.Span == t.Span && (t.IsRole || t.Setting().OnlyTakes())):
		return Moved
	case had && has:
		return Replaced
	case has:
		return Began
	case had && old.From.After(at):
		return Cancelled
	case had:
		return Ended
	}
	return Untouched
}

// Life is the history of one temporary value, from the revision that began it to its end.
type Life struct {
	Member    ID
	Temporary        // as it was last; if a write ended it, Until is the time of that, to the microsecond
	Text      string // its value as it was recorded, which still names a role that has been deleted
	Began     *Entry
	Set       *Entry // the revision that began it, or moved it last

	Email Email // the member's email and the place's name, as they were when it began
	Where PlaceName
}

// WasInForce reports whether the value counted at a time in the past.
func (l Life) WasInForce(at time.Time) bool { return l.Contains(at) && !at.Before(l.Began.Time) }

// Lives lists the temporary values in a history, oldest first, without those that were cancelled.
// The history is newest first.
func Lives(history []Entry) []Life {
	var lives []Life
	latest := map[Address]int{}
	for n := range slices.Backward(history) {
		e := &history[n]
		for _, c := range e.Changes {
			fate := c.Fate(e.Time)
			i, known := latest[c.Address]
			switch {
			case known && fate == Moved:
				lives[i].Temporary, lives[i].Text, lives[i].Set = *c.After.Temporary, c.After.Text, e
				continue
			case known && fate == Cancelled:
				lives[i].Began = nil
			case known && fate.Stops():
				lives[i].Until, lives[i].Early = e.Time.UTC(), true
			}
			if fate.Gives() {
				latest[c.Address] = len(lives)
				lives = append(lives, Life{c.Subject, *c.After.Temporary, c.After.Text, e, e, Email(c.Name), c.Where})
			}
		}
	}
	return slices.DeleteFunc(lives, func(l Life) bool { return l.Began == nil })
}

// Remembered is for how long after its end a temporary value is still listed and explained.
const Remembered = 30 * 24 * time.Hour

// EndedLately reports whether the value is finished at a time, and ended no longer ago than Remembered.
func (t Temporary) EndedLately(now time.Time) bool {
	return !t.Unfinished(now) && now.Sub(t.Until) <= Remembered
}

// LatestLives returns the last life at each address. Look an unfinished value up there to learn who set it.
func LatestLives(lives []Life) map[Address]Life {
	givers := make(map[Address]Life, len(lives))
	for _, l := range lives {
		givers[l.Address(l.Member)] = l
	}
	return givers
}
