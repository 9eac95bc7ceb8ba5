package backend

import (
	"context"
	"time"

	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
)

// EventKind says what happened.
type EventKind string

// The kinds. A store keeps the first three, and a Timeline adds the others from the history.
const (
	ReviewEvent   EventKind = "review"
	TokenEvent    EventKind = "token"
	MarkEvent     EventKind = "mark"
	RevisionEvent EventKind = "revision"
	StartEvent    EventKind = "start"
	EndEvent      EventKind = "end"
)

// Event is something that happened outside the revisions. It is never changed.
type Event struct {
	Kind  EventKind  `json:"kind"`
	Time  time.Time  `json:"time"`
	Actor rbac.Actor `json:"actor"` // "" where an earlier release did not record it

	// Revision is the revision that the event made or is about, or 0 for none.
	Revision rbac.Revision `json:"revision"`

	Details
}

// Details holds the fields that only some kinds of event have. Its JSON is part of the store's format, and of the API.
type Details struct {
	Reason string          `json:"reason,omitempty"`
	Review *signoff.Record `json:"review,omitempty"`
	Token  *TokenDetails   `json:"token,omitempty"`
	AsOf   time.Time       `json:"as_of,omitzero"` // of a mark
}

// TokenAction is what happened to a token.
type TokenAction string

// The actions.
const (
	TokenWasMade    TokenAction = "made"
	TokenWasRevoked TokenAction = "revoked"
	TokenWasLost    TokenAction = "lost" // the token's member was removed
)

// TokenDetails says what happened to which token.
type TokenDetails struct {
	Action   TokenAction `json:"action"`
	ID       TokenID     `json:"id"`
	MemberID rbac.ID     `json:"member_id"`
	Member   rbac.Email  `json:"member"`
	Scope    TokenScope  `json:"scope"`
	Name     string      `json:"name"`
	Expires  *time.Time  `json:"expires"`
}

// EventQuery picks events. Its zero value picks them all.
type EventQuery struct {
	Kind  EventKind `json:"kind,omitempty"`
	Since time.Time `json:"since,omitzero"`
	Until time.Time `json:"until,omitzero"` // which is included
	Limit int       `json:"limit,omitempty"`
}

// Picks reports whether an event is of the query's kind and time.
func (q EventQuery) Picks(e Event) bool {
	inTime := !e.Time.Before(q.Since) && (q.Until.IsZero() || !e.Time.After(q.Until))
	return inTime && (q.Kind == "" || q.Kind == e.Kind)
}

// Events is a backend that keeps events.
type Events interface {
	// Events returns events, newest first.
	Events(ctx context.Context, q EventQuery) ([]Event, error)
	// KeepsEvents is false for a server of a release that did not record them. The backend must have been read once.
	KeepsEvents() bool
}

// KeepsEvents reports whether a backend, which must have been read once, records reviews and tokens.
func KeepsEvents(b Backend) bool {
	events, ok := b.(Events)
	return ok && events.KeepsEvents()
}
