// Package backend says what commands need of a store, whether it is a SQL
// database, a server or an access file.
package backend

import (
	"cmp"
	"context"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
)

// Backend holds a team and its history.
type Backend interface {
	// Load returns at least the scope, from one consistent snapshot, with the values that are in force at a moment.
	Load(ctx context.Context, scope rbac.Scope, at Moment) (*rbac.State, error)

	// Commit runs an edit on the current state, and stores all of the edit's changes or none.
	Commit(ctx context.Context, req Request) (edit.Outcome, error)

	// History returns revisions, newest first.
	History(ctx context.Context, q Query) ([]rbac.Entry, error)

	Close() error
}

// RequestID names a request to commit one edit, so that it can be sent again without being applied twice.
type RequestID string

// Request is an edit to commit.
type Request struct {
	Edit       edit.Edit
	Actor      rbac.Actor // a server ignores it, and takes the token's member
	Reason     string
	IfRevision *rbac.Revision
	ID         RequestID // a server derives it from the id that the client sent

	// HasOlderPreview is set by a server if the edit was previewed by a release that knows no dates or freezes.
	HasOlderPreview bool

	// Review is recorded with the edit, even if the edit changes nothing.
	Review *signoff.Record
}

// Check refuses a request that cannot be recorded, or that was meant for another revision.
func (r Request) Check(current rbac.Revision) error {
	if r.IfRevision != nil && *r.IfRevision != current {
		return fault.New(fault.Stale, "the store is at revision %d, not %d, so nothing was written",
			current, *r.IfRevision).
			WithHint("See what changed, then run the command again:").WithCommand("log")
	}
	return cmp.Or(
		rbac.CheckText("reason", r.Reason),
		rbac.CheckNoToken("reason", r.Reason),
		rbac.CheckLine("actor", string(r.Actor)),
	)
}

// Run checks the request, and computes the result of its edit on a state. Previews and commits both use Run.
func (r Request) Run(s *rbac.Stored, past edit.Past) (edit.Result, error) {
	if err := r.Check(s.Revision); err != nil {
		return edit.Result{}, err
	}
	if r.Review != nil {
		if err := r.Review.Check(s); err != nil {
			return edit.Result{}, err
		}
	}
	result, err := edit.Run(s, r.Edit, past)
	if err == nil && r.HasOlderPreview {
		err = edit.CheckOlderPreview(s, r.Edit, past, result)
	}
	if err != nil {
		return edit.Result{}, err
	}
	return result, nil
}

// Query picks revisions. Its zero value picks them all, without their changes.
type Query struct {
	From  rbac.Revision
	To    rbac.Revision
	Since time.Time
	Limit int

	// A revision is picked if one of its changes matches all of these that are set.
	Subjects  []rbac.ID
	Workspace rbac.ID
	Kind      rbac.Kind

	// If DueUntil is set, a backend may leave out the changes of each member who has no temporary value that starts or
	// ends from DueSince to DueUntil, both included. That only saves work: a backend may as well send everything.
	DueSince time.Time
	DueUntil time.Time

	// Changes asks for the changes that match.
	Changes bool
}

// Past lets an edit read a backend's history.
func Past(ctx context.Context, b Backend) edit.Past {
	return func(from, to rbac.Revision, subjects ...rbac.ID) ([]rbac.Entry, error) {
		return b.History(ctx, Query{From: from, To: to, Subjects: subjects, Changes: true})
	}
}
