package api

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"time"

	"permctl/internal/edit"
	"permctl/internal/fault"
	"permctl/internal/lists"
	"permctl/internal/rbac"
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
	//   - gains and losses that start later, and the time and the roles in force in a write's outcome
	ThirdRelease Level = 3
	// Current is this build's level.
	Current = ThirdRelease
)

const levelHeader = "Permctl-Level"

// LevelOf reads the level of a request or a reply. One that cannot be read is the lowest, which is always safe.
func LevelOf(header http.Header) Level {
	n, _ := strconv.Atoi(header.Get(levelHeader))
	return max(Level(n), FirstRelease)
}

// SetLevel puts this build's level on a request or a reply.
func SetLevel(header http.Header) { header.Set(levelHeader, strconv.Itoa(int(Current))) }

// Snapshot returns as much of a state as a client of the level knows. It refuses one that the client would misread.
func (l Level) Snapshot(s rbac.Snapshot) (State, error) {
	state := NewState(s)
	if l >= SecondRelease {
		return state, nil
	}
	state.Time = time.Time{}
	for i := range state.Workspaces {
		state.Workspaces[i].XanoID = 0
	}
	for i, m := range s.Members {
		// With the lasting values it would answer wrongly, and those in force it would export as lasting.
		if state.Members[i].Temporary = nil; len(m.TemporaryInForce(s.Time)) > 0 {
			return State{}, tooOld(string(m.Email) + " has temporary access")
		}
	}
	return state, nil
}

// History returns as much of some revisions as a client of the level knows. It refuses a whole revision that the client would misread.
func (l Level) History(entries []rbac.Entry, q Query) ([]Entry, error) {
	if l >= SecondRelease {
		return lists.Map(entries, NewEntry), nil
	}
	for i := range entries {
		e := &entries[i]
		if len(q.Subjects) == 0 && slices.ContainsFunc(e.Changes, func(c rbac.Change) bool { return c.Kind == rbac.KindTemporary }) {
			return nil, tooOld(fmt.Sprintf("revision %d changes temporary access", e.Revision))
		}
		e.Changes = slices.DeleteFunc(e.Changes, func(c rbac.Change) bool { return c.Field == rbac.FieldXanoID || c.Kind == rbac.KindTemporary })
	}
	return lists.Map(entries, NewEntry), nil
}

// Outcome returns what a write did, for a client of the level. The write is made, so nothing is refused.
func (l Level) Outcome(o edit.Outcome) Outcome {
	if l >= ThirdRelease {
		return NewOutcome(o)
	}
	startsLater := func(s rbac.Shift) bool { return !s.From.IsZero() }
	if slices.ContainsFunc(o.Gained, startsLater) || slices.ContainsFunc(o.Lost, startsLater) {
		o.Warnings = append(o.Warnings, "some of these gains and losses start later; upgrade permctl to see when")
	}
	o.Time, o.Roles = time.Time{}, nil
	return NewOutcome(o)
}

func tooOld(cause string) error {
	return fault.New(fault.Upgrade, "%s, which this release does not know: upgrade permctl", cause).WithHint("The server is from a later release.")
}
