package backend

import (
	"context"
	"fmt"
	"strings"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// Mark says that Xano matches the team as it was at a revision and a time.
type Mark struct {
	Revision rbac.Revision `json:"revision"`
	Time     time.Time     `json:"time"`

	// Actor is who made the mark, and Marked is when they made it.
	Actor  rbac.Actor `json:"actor"`
	Marked time.Time  `json:"marked"`
}

// Marks is a backend that keeps marks. They are outside its revisions.
type Marks interface {
	// LastMark returns the mark that was made last, or nil if there is none.
	LastMark(ctx context.Context) (*Mark, error)

	// AddMark marks a moment, which has both a revision and a time or else is the present. A server ignores the actor.
	AddMark(ctx context.Context, at Moment, actor rbac.Actor) (Mark, error)
}

// LastMark returns a backend's last mark, or nil if it has none or cannot have any.
func LastMark(ctx context.Context, b Backend) (*Mark, error) {
	if marks, ok := b.(Marks); ok {
		return marks.LastMark(ctx)
	}
	return nil, nil
}

// Moment returns the moment that Xano matches.
func (m Mark) Moment() Moment { return Moment{Revision: &m.Revision, Time: &m.Time} }

// IsBefore reports whether the mark is earlier than a revision or a time.
func (m Mark) IsBefore(at Moment) bool {
	return at.Revision != nil && m.Revision < *at.Revision || at.Time != nil && m.Time.Before(*at.Time)
}

// String spells the mark as ParseMark reads it.
func (m Mark) String() string {
	return fmt.Sprintf("%d@%s", m.Revision, m.Time.UTC().Format(time.RFC3339))
}

// ParseMark reads a mark such as 24@2026-12-21T09:00:00Z, or the word now.
func ParseMark(text string) (Moment, error) {
	if strings.EqualFold(text, "now") {
		return Moment{}, nil
	}
	number, stamp, _ := strings.Cut(text, "@")
	revision, badRevision := rbac.ParseRevision(number)
	at, badTime := time.Parse(time.RFC3339, stamp)
	if badRevision != nil || badTime != nil {
		return Moment{}, fault.Invalidf("%q is not a mark", fault.Clip(text)).
			WithHint("Give now, or a mark such as 24@2026-12-21T09:00:00Z from the last line of:").
			WithCommand("xano", "steps")
	}
	return Moment{Revision: &revision, Time: &at}, nil
}
