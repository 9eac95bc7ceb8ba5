package edit

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// isOfTemporaryWrite reports whether the revision only began or moved
// temporary values, perhaps for new members who are Suspended beneath them.
func (u undoRequest) isOfTemporaryWrite() bool {
	gives := false
	for _, c := range u.target.Changes {
		fate := c.Fate(u.target.Time)
		givesAccess := c.Field == rbac.FieldRole && c.After.Role != rbac.Suspended
		invites := c.Kind == rbac.KindMember && c.Creates() && !givesAccess
		if !invites && fate != rbac.Began && fate != rbac.Moved {
			return false
		}
		gives = gives || !invites
	}
	return gives
}

// laterChange is what later revisions have done to one of the temporary values that a revision wrote.
type laterChange struct {
	moved   bool
	gone    bool          // it is no longer at its address
	endedBy rbac.Revision // if it did not run out by itself
}

// laterChanges follows each of the revision's temporary values. It also finds the members whom anything else has
// changed.
func (u undoRequest) laterChanges() (laterChanges map[rbac.Address]*laterChange, inUse map[rbac.ID]bool) {
	laterChanges, inUse = map[rbac.Address]*laterChange{}, map[rbac.ID]bool{}
	for _, c := range u.target.Changes {
		if c.Kind == rbac.KindTemporary {
			laterChanges[c.Address] = &laterChange{}
		}
	}
	for _, e := range slices.Backward(u.later) {
		for _, c := range e.Changes {
			switch s, fate := laterChanges[c.Address], c.Fate(e.Time); {
			case s == nil || s.gone:
				inUse[c.Subject] = true
			case fate == rbac.Moved:
				s.moved = true
			case fate.Stops():
				s.gone, s.endedBy = true, e.Revision
				inUse[c.Subject] = inUse[c.Subject] || fate.Gives()
			default:
				s.gone, inUse[c.Subject] = true, true
			}
		}
	}
	return laterChanges, inUse
}

// changesToTakeBack returns the changes of a temporary write that are to be taken back. It leaves out the values
// that are gone already, and keeps on the team a new member whom anything else has changed since.
func (u undoRequest) changesToTakeBack(w *work) (standing []rbac.Change, _ error) {
	laterChanges, inUse := u.laterChanges()
	var staying []rbac.Name
	var ended []string
	isNew := map[rbac.ID]bool{}
	for _, c := range u.target.Changes {
		isNew[c.Subject] = isNew[c.Subject] || c.Creates()
		switch s := laterChanges[c.Address]; {
		case s == nil && inUse[c.Subject]:
			if w.MemberByID(c.Subject) != nil {
				staying = append(staying, c.Name)
			}
		case s != nil && s.endedBy != 0:
			ended = append(ended, fmt.Sprintf("%s (by revision %d)", c.Target(), s.endedBy))
		case s != nil && s.gone:
		case s != nil && inUse[c.Subject] && isNew[c.Subject] && !c.After.Temporary.IsRole: // a freeze, which stays
		case s != nil && s.moved && c.Fate(u.target.Time) == rbac.Moved:
			return nil, u.refuseFor(hasChanged, func(later rbac.Change) bool { return later.Address == c.Address })
		default:
			standing = append(standing, c)
		}
	}
	switch {
	case len(standing) == 0 && w.changesFreeze: // the rule of the freeze is still to be taken back
	case len(standing) == 0 && len(ended) > 0:
		return nil, u.refuseFor("has already ended what it began for", func(c rbac.Change) bool {
			return laterChanges[c.Address] != nil && laterChanges[c.Address].endedBy != 0
		})
	case len(standing) == 0:
		w.warn("what revision %d began has ended by itself", u.target.Revision)
	case len(ended) > 0:
		w.warn("ended already, and left as it is now: %s", english.Some(lists.Distinct(ended), maxWarnings))
	}
	if len(staying) > 0 {
		w.warn("kept on the team with their lasting role, since later revisions have changed them: %s",
			english.Some(lists.Distinct(staying), maxWarnings))
	}
	return standing, nil
}
