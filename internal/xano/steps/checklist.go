package steps

import (
	"permctl/internal/model/rbac"
)

// List is what to do in Xano.
type List struct {
	Steps  []Step
	Checks []Step // needed only if part of an earlier list was carried out

	// LeftByTemporary is true if one of the checks is for something that a temporary value left behind.
	LeftByTemporary bool
}

// Since lists what to do in Xano, given that Xano matched the team then and should match the team now. The history
// holds the revisions in between, newest first and with their changes. Both teams must be whole.
func Since(then, now *rbac.State, history []rbac.Entry) (List, error) {
	var list List
	inXano, pulls := then, pullsIn(history)
	if len(pulls) > 0 { // what a pull read is in Xano already, so those steps come first, marked as done
		inXano = withPulls(then.Stored(), pulls).InForce()
		for _, s := range Between(then, inXano) {
			s.Done, s.ClosedBy, s.Caution = true, 0, ""
			list.Steps = append(list.Steps, s)
		}
	}
	d, err := findPossibleDrift(pair(inXano, now), history, pulls)
	if err != nil {
		return list, err
	}
	open := (&planner{pairing: d.pairing, isUnchanged: d.isUnchanged}).plan()
	d.noteNames(open)
	list.Steps = append(list.Steps, open...)
	list.Checks, err = d.checks()
	list.Checks = append(list.Checks, d.retriesAfterChecks(list.Steps, list.Checks)...)
	list.LeftByTemporary = d.leftByTemporary
	return list, err
}

// Open counts the steps that are still to do.
func (l List) Open() (n int) {
	for i := range l.Steps {
		if !l.Steps[i].Done {
			n++
		}
	}
	return n
}

// NeedsWork reports whether a step is open, or a temporary value may have left something behind in Xano.
func (l List) NeedsWork() bool { return l.Open() > 0 || l.LeftByTemporary }

// Matters reports whether Xano needs a change. It needs no change to a display name, a description or a Xano id.
func Matters(c rbac.Change) bool {
	isDisplayName := c.Kind == rbac.KindMember && c.Field == rbac.FieldName
	return !isDisplayName && c.Field != rbac.FieldDescription && c.Field != rbac.FieldXanoID
}
