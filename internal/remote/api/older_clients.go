package api

import (
	"fmt"
	"slices"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

// Snapshot returns as much of a state as a client of the level knows.
// It refuses a state that the client would misread.
func (l Level) Snapshot(s rbac.Snapshot) (State, error) {
	state := NewState(s)
	if !l.Has(Freezes) {
		state.FreezeSteps = nil
	}
	if !l.Has(Dates) {
		for i := range state.Members {
			state.Members[i].Marks = marks{}
		}
	}
	if l.Has(StackedValues) {
		return state, nil
	}
	for i, m := range s.Members {
		values, err := l.temporaryValues(m, s.Time)
		if err != nil {
			return State{}, err
		}
		state.Members[i].Temporary = lists.Map(values, newTemporary)
	}
	if !l.Has(StateTime) {
		state.Time = time.Time{}
	}
	if !l.Has(XanoIDs) {
		for i := range state.Workspaces {
			state.Workspaces[i].XanoID = 0
		}
	}
	return state, nil
}

// temporaryValues returns a member's temporary values as a client of an earlier release knows them.
func (l Level) temporaryValues(m *rbac.Member, now time.Time) (values []rbac.Temporary, _ error) {
	if !l.Has(TemporaryValues) {
		// Given the lasting values, the client would answer wrongly. Given the values in force, the client would export
		// them as lasting.
		if len(m.TemporaryInForce(now)) > 0 {
			return nil, tooOld(string(m.Email) + " has temporary access")
		}
		return nil, nil
	}
	// The second release knows only one temporary value for each cell, which must be a whole value that has started. It
	// gets the value in force, or else the value that ended last.
	for _, stack := range lists.GroupBy(m.Temporary, func(t rbac.Temporary) rbac.Cell { return t.Cell }) {
		t := slices.MaxFunc(stack, func(a, b rbac.Temporary) int { return a.Until.Compare(b.Until) })
		switch unfinished := m.UnfinishedOn(t.Cell, now); {
		case len(unfinished) == 1 && unfinished[0].InForceAt(now) && !unfinished[0].IsRelative():
			t = unfinished[0]
		case len(unfinished) > 0:
			return nil, tooOld(string(m.Email) + " has temporary access that stacks, starts later, or is a += or -=")
		}
		values = append(values, plainValue(t))
	}
	return values, nil
}

// History returns as much of some revisions as a client of the level knows. A query for some subjects only serves
// to tell who set a value, so its reply may lack a change. Any other query is refused if the client would misread
// a change.
func (l Level) History(entries []rbac.Entry, q Query) ([]Entry, error) {
	known := make([]Entry, len(entries))
	for i, e := range entries {
		if slices.ContainsFunc(e.Changes, l.misreads) && len(q.Subjects) == 0 {
			return nil, tooOld(fmt.Sprintf("revision %d has a kind of temporary access", e.Revision))
		}
		if !l.Has(EditKinds) {
			e.Edit = ""
		}
		if !l.Has(StackedValues) {
			e.Changes = l.knownChanges(e.Changes)
		}
		known[i] = NewEntry(e)
	}
	return known, nil
}

func (l Level) misreads(c rbac.Change) bool {
	return !l.Has(TemporaryValues) && c.Kind == rbac.KindTemporary || !l.Has(StackedValues) && !c.IsPlain()
}

// knownChanges leaves out the changes that the level does not know. It turns each temporary value into a plain value,
// so that the second release can still say who set the value in force.
func (l Level) knownChanges(changes []rbac.Change) []rbac.Change {
	return slices.DeleteFunc(lists.Map(changes, plainChange), func(c rbac.Change) bool {
		return c.Field == rbac.FieldXanoID && !l.Has(XanoIDs) || c.Kind == rbac.KindTemporary && !l.Has(TemporaryValues)
	})
}

// plainValue returns a temporary value as its whole value at its start, until its end.
func plainValue(t rbac.Temporary) rbac.Temporary {
	t.Relative, t.From, t.Number = rbac.Setting{}, time.Time{}, 0
	return t
}

func plainChange(c rbac.Change) rbac.Change {
	c.Number = 0
	for _, side := range [...]*rbac.Recorded{&c.Before, &c.After} {
		if t := side.Temporary; t != nil {
			side.Temporary = new(plainValue(*t))
		}
	}
	return c
}

// Edit returns an edit as a client of the level means it.
func (l Level) Edit(e edit.Edit) edit.Edit {
	// The first release has no temporary edits, so a temporary edit with no level comes from a present-day script.
	if l.HasOnlyPlainValues() {
		return edit.ForSecondRelease(e)
	}
	return e
}

// HasOlderPreview reports whether a request follows a preview that knew nothing of dates and freezes. A client names a
// revision after a preview. A request with no level is taken to come from a present-day script, which has no preview.
func (l Level) HasOlderPreview(req CommitRequest) bool {
	return req.IfRevision != nil && l.Has(TemporaryValues) && !l.Has(Dates)
}

// CommitReply returns what a write did, for a client of the level. The write is made, so nothing is refused.
func (l Level) CommitReply(o edit.Outcome) CommitReply {
	if !l.Has(Dates) {
		o.Dates, o.ChangesFreeze = nil, false
		o.Remarks = slices.DeleteFunc(slices.Clone(o.Remarks), func(r edit.Remark) bool { return r.Who == "" })
	}
	if l.Has(FullOutcomes) {
		return NewCommitReply(o)
	}
	startsLater := func(s impact.Shift) bool { return !s.From.IsZero() }
	if slices.ContainsFunc(o.Gained, startsLater) || slices.ContainsFunc(o.Lost, startsLater) {
		o.Warnings = append(o.Warnings, "some of these gains and losses start later; upgrade permctl to see when")
	}
	o.Time, o.Roles, o.Remarks = time.Time{}, nil, nil
	o.Changes = lists.Map(o.Changes, plainChange)
	return NewCommitReply(o)
}

func tooOld(cause string) error {
	return fault.New(fault.Upgrade, "%s, which this release does not know: upgrade permctl", cause).
		WithHint("The server is from a later release.")
}
