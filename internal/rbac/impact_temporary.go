package rbac

import (
	"fmt"
	"slices"
	"time"
)

// Effect is Compare for a write, at its time. Making a temporary
// value last longer, or for good, counts as its gain or loss again.
func Effect(before, after *Stored, changes []Change) Impact {
	now := after.Time
	impact := Compare(before.At(now), after.InForce())
	if sooner := withoutOutlasted(before, after, changes); sooner != nil {
		again := Compare(sooner.At(now), after.InForce())
		impact = Impact{Gained: union(again.Gained, impact.Gained), Lost: union(again.Lost, impact.Lost)}
	}
	if until := commonEnd(changes); until != nil {
		for _, shifts := range [][]Shift{impact.Gained, impact.Lost} {
			for i := range shifts {
				shifts[i].Until = until
			}
		}
	}
	return impact
}

// withoutOutlasted returns the earlier state without the temporary values that a write replaces with something longer, or nil if there are none.
func withoutOutlasted(before, after *Stored, changes []Change) *Stored {
	var d *Draft
	for i := range changes {
		c := &changes[i]
		if c.Kind != KindTemporary || !c.Before.Set || !c.After.Set {
			continue
		}
		cell := c.Before.Temporary.Cell
		old, wasInForce := before.MemberByID(c.Subject).TemporaryAt(cell, after.Time)
		if t, isInForce := after.MemberByID(c.Subject).TemporaryAt(cell, after.Time); wasInForce && (!isInForce || t.Until.After(old.Until)) {
			if d == nil {
				d = before.draft()
			}
			d.ownMember(c.Subject).EndTemporary(after.Time, func(other Cell) bool { return other == cell })
		}
	}
	if d == nil {
		return nil
	}
	return d.Peek()
}

// union leaves out each shift of the second list that one of the first says already.
func union(first, second []Shift) []Shift {
	key := func(s Shift) string { return fmt.Sprint(s.Members, s.Places.Key(), s.Via, *s.Permission) }
	first = slices.DeleteFunc(first, func(s Shift) bool { return s.Permission == nil })
	said := map[string]int{}
	for i, s := range first {
		said[key(s)] = i + 1
	}
	for _, s := range second {
		if s.Permission != nil && said[key(s)] > 0 {
			first[said[key(s)]-1].Levels |= s.Levels
		} else {
			first = append(first, s)
		}
	}
	return first
}

// commonEnd returns when all that some changes give or take is over, or nil unless they are temporary values with one end.
func commonEnd(changes []Change) (end *time.Time) {
	for i := range changes {
		c := &changes[i]
		until, gives := c.End()
		switch {
		case gives && (end == nil || end.Equal(until)):
			end = &until
		case c.Kind != KindMember || !c.Creates() || c.Field == FieldRole && c.After.Role != Suspended: // other than a temporary invitation
			return nil
		}
	}
	return end
}
