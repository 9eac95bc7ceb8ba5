package record

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/history"
)

// Event is one entry of the timeline: the fields of a revision, and then those of the other kinds.
type Event struct {
	Revision *rbac.Revision    `json:"revision"` // the revision that the event is, made, marked or was set by
	Time     time.Time         `json:"time"`
	Actor    rbac.Actor        `json:"actor"`
	Reason   string            `json:"reason"`
	Summary  string            `json:"summary"`
	Kind     backend.EventKind `json:"kind"`
	Members  []rbac.Email      `json:"members"` // of a token, a start or an end
	Review   *AppliedReview    `json:"review"`
	Token    *TokenEvent       `json:"token"`
}

// AppliedReview is the record of a review.
type AppliedReview struct {
	Reviewer  string         `json:"reviewer"`
	SHA256    string         `json:"sha256"`
	Revision  *rbac.Revision `json:"revision"` // the revision that was reviewed
	AsOf      *time.Time     `json:"as_of"`
	Scope     []rbac.Name    `json:"scope"`
	Decisions []Decision     `json:"decisions"`
	Undecided []rbac.Email   `json:"undecided"`
	Notes     []Decision     `json:"notes"` // the notes about members who have no decision
}

// Decision is one decision of a review.
type Decision struct {
	Member   rbac.Email       `json:"member"`
	Decision signoff.Decision `json:"decision"`
	Note     string           `json:"note"`
	Reviewer string           `json:"reviewer"`
}

// TokenEvent is what happened to a token.
type TokenEvent struct {
	Action  backend.TokenAction `json:"action"`
	ID      backend.TokenID     `json:"id"`
	Scope   backend.TokenScope  `json:"scope"`
	Name    string              `json:"name"`
	Expires *time.Time          `json:"expires"`
}

// EventOf describes an item of the timeline.
func EventOf(h history.Item) Event {
	record := Event{
		Time: h.Time.UTC(), Actor: h.Actor, Reason: h.Reason, Summary: eventSummary(h), Kind: h.Kind,
	}
	record.Members = append([]rbac.Email{}, membersOfValues(h.Values)...)
	if h.Revision > 0 {
		record.Revision = &h.Revision
	}
	if t := h.Token; t != nil {
		record.Members = []rbac.Email{t.Member}
		record.Token = &TokenEvent{t.Action, t.ID, t.Scope, t.Name, t.Expires}
	}
	if r := h.Review; r != nil {
		decision := func(d signoff.Decided) Decision {
			return Decision{d.Email, d.Decision, d.Note, cmp.Or(d.Reviewer, r.Reviewer)}
		}
		noted := slices.DeleteFunc(slices.Clone(r.Undecided), func(d signoff.Decided) bool { return d.Note == "" })
		record.Review = &AppliedReview{
			Reviewer: r.Reviewer, SHA256: r.SHA256,
			Revision: r.Revision, AsOf: timeOrNull(r.AsOf), Scope: ReviewedWorkspaces(r),
			Decisions: lists.Map(r.Decisions, decision), Undecided: emailsOf(r.Undecided),
			Notes: lists.Map(noted, decision),
		}
	}
	return record
}

// ReviewedWorkspaces names the workspaces that a recorded review was limited to.
func ReviewedWorkspaces(r *signoff.Record) []rbac.Name {
	return lists.Map(r.Scope, func(w signoff.Workspace) rbac.Name { return w.Name })
}

func emailsOf(decisions []signoff.Decided) []rbac.Email {
	return lists.Map(decisions, func(d signoff.Decided) rbac.Email { return d.Email })
}

func membersOfValues(values []rbac.Life) []rbac.Email {
	return lists.Distinct(lists.Map(values, func(l rbac.Life) rbac.Email { return l.Email }))
}

func eventSummary(h history.Item) string {
	switch {
	case h.Review != nil:
		return reviewSummary(h.Review)
	case h.Token != nil:
		t := h.Token
		what := string(t.Action)
		if t.Action == backend.TokenWasLost {
			what = "lost with its member"
		}
		return fmt.Sprintf("%s token %s of %s %s", t.Scope, t.ID, t.Member, what)
	case h.Kind == backend.MarkEvent:
		return fmt.Sprintf("Xano marked as matching revision %d, as of %s", h.Revision, when.UTC(h.AsOf))
	case h.Kind == backend.RevisionEvent:
		return h.Summary
	}
	const mostNames = 3
	values := lists.Distinct(lists.Map(h.Values, temporaryValueWords))
	return fmt.Sprintf("%s of %s, for %s",
		h.Kind, english.Some(values, mostNames), english.Some(membersOfValues(h.Values), mostNames))
}

func reviewSummary(r *signoff.Record) string {
	text := "review"
	if len(r.Scope) > 0 {
		text += " of " + english.And(ReviewedWorkspaces(r))
	}
	return fmt.Sprintf("%s by %s: %s", text, cmp.Or(r.Reviewer, "a reviewer who is not named"), r.Tally())
}

func temporaryValueWords(l rbac.Life) string {
	text := "the temporary role " + l.Text
	if !l.IsRole {
		text = "the temporary " + l.Setting().String()
	}
	if l.Where.Workspace != "" {
		text += " in " + l.Where.String()
	}
	return text
}
