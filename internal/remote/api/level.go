package api

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

// Level is a capability level: how much a client or a server understands. It
// covers the fields of requests and replies, the kinds of change, and the catalog.
//
// A client decides questions itself, from the state that it is sent. So a server
// leaves out what a client's level lacks where that cannot change an answer, and
// refuses the request with "upgrade permctl" where it could. From level 2 on a
// client refuses a state or a history with a field that it does not know, so no
// field may be sent below the level that added it.
type Level int

// The levels. A release that adds anything to the API or the catalog adds one here.
const (
	// FirstRelease is the level of a client or a server that names none. It ignores unknown fields.
	FirstRelease Level = 1

	// SecondRelease adds:
	//   - renamed_from in an applied file, and new_only in an import
	//   - entrants and sensitive in gains and losses
	//   - who made a token, and the route that counts tokens
	//   - temporary values: in edits, states, changes, and gains and losses
	//   - routes of the Metadata API as questions
	//   - a state's time, workspaces' Xano ids, marks, and imports of roles and overrides
	SecondRelease Level = 2

	// ThirdRelease adds:
	//   - gains and losses that start later, and the time, the roles in force and the remarks in a write's outcome
	//   - temporary values that are not plain: several on a cell, with a start, or relative
	//   - the kind of edit that made a revision
	//   - an import that suspends the members whom it lacks
	//   - indirect, in a question and in an expectation
	//   - events, and the record of a review in a commit
	ThirdRelease Level = 3

	// Current is this build's level.
	Current = ThirdRelease
)

const levelHeader = "Permctl-Level"

// LevelOf reads the level of a request or a reply. An unreadable level counts as the lowest, which is always safe.
func LevelOf(header http.Header) Level {
	n, _ := strconv.Atoi(header.Get(levelHeader))
	return max(Level(n), FirstRelease)
}

// SetLevel puts this build's level on a request or a reply.
func SetLevel(header http.Header) { header.Set(levelHeader, strconv.Itoa(int(Current))) }

// Snapshot returns as much of a state as a client of the level knows.
// It refuses a state that the client would misread.
func (l Level) Snapshot(s rbac.Snapshot) (State, error) {
	state := NewState(s)
	if l >= ThirdRelease {
		return state, nil
	}
	for i, m := range s.Members {
		values, err := l.temporaryValues(m, s.Time)
		if err != nil {
			return State{}, err
		}
		state.Members[i].Temporary = lists.Map(values, newTemporary)
	}
	if l == FirstRelease {
		state.Time = time.Time{}
		for i := range state.Workspaces {
			state.Workspaces[i].XanoID = 0
		}
	}
	return state, nil
}

// temporaryValues returns a member's temporary values as a client of an earlier release knows them.
func (l Level) temporaryValues(m *rbac.Member, now time.Time) (values []rbac.Temporary, _ error) {
	if l == FirstRelease {
		// Sent the lasting values, it would answer wrongly. Sent the values in force, it would export them as lasting.
		if len(m.TemporaryInForce(now)) > 0 {
			return nil, tooOld(string(m.Email) + " has temporary access")
		}
		return nil, nil
	}
	// The second release knows one whole value on a cell, which has started: in force, or else the last to end.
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
		if l < ThirdRelease {
			e.Edit, e.Changes = "", l.knownChanges(e.Changes)
		}
		known[i] = NewEntry(e)
	}
	return known, nil
}

func (l Level) misreads(c rbac.Change) bool {
	return l == FirstRelease && c.Kind == rbac.KindTemporary || l == SecondRelease && !c.IsPlain()
}

// knownChanges gives the second release each temporary value as a plain one, so that it names who set the one in force.
func (l Level) knownChanges(changes []rbac.Change) []rbac.Change {
	if l == SecondRelease {
		return lists.Map(changes, plain)
	}
	return slices.DeleteFunc(slices.Clone(changes), func(c rbac.Change) bool {
		return c.Field == rbac.FieldXanoID || c.Kind == rbac.KindTemporary
	})
}

// plainValue returns a temporary value as its whole value at its start, until its end.
func plainValue(t rbac.Temporary) rbac.Temporary {
	t.Relative, t.From, t.Number = rbac.Setting{}, time.Time{}, 0
	return t
}

func plain(c rbac.Change) rbac.Change {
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
	if l == SecondRelease {
		return edit.ForSecondRelease(e)
	}
	return e
}

// Outcome returns what a write did, for a client of the level. The write is made, so nothing is refused.
func (l Level) Outcome(o edit.Outcome) Outcome {
	if l >= ThirdRelease {
		return NewOutcome(o)
	}
	startsLater := func(s impact.Shift) bool { return !s.From.IsZero() }
	if slices.ContainsFunc(o.Gained, startsLater) || slices.ContainsFunc(o.Lost, startsLater) {
		o.Warnings = append(o.Warnings, "some of these gains and losses start later; upgrade permctl to see when")
	}
	o.Time, o.Roles, o.Remarks = time.Time{}, nil, nil
	o.Changes = lists.Map(o.Changes, plain)
	return NewOutcome(o)
}

func tooOld(cause string) error {
	return fault.New(fault.Upgrade, "%s, which this release does not know: upgrade permctl", cause).
		WithHint("The server is from a later release.")
}
