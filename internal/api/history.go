package api

import (
	"encoding/json"
	"time"

	"permctl/internal/backend"
	"permctl/internal/edit"
	"permctl/internal/lists"
	"permctl/internal/rbac"
)

// Query is a backend.Query.
type Query struct {
	From      rbac.Revision `json:"from,omitempty"`
	To        rbac.Revision `json:"to,omitempty"`
	Since     time.Time     `json:"since,omitzero"`
	Limit     int           `json:"limit,omitempty"`
	Subjects  []rbac.ID     `json:"subjects,omitempty"`
	Workspace rbac.ID       `json:"workspace,omitempty"`
	Kind      rbac.Kind     `json:"kind,omitempty"`
	Changes   bool          `json:"changes,omitempty"`
}

// IsHeavy reports whether the reply may have the changes to a whole team.
func (q Query) IsHeavy() bool {
	const oneMembersSubjects = 100
	return q.Changes && (len(q.Subjects) == 0 || len(q.Subjects) > oneMembersSubjects)
}

// Entry is an rbac.Entry.
type Entry struct {
	Revision rbac.Revision `json:"revision"`
	Time     time.Time     `json:"time"`
	Actor    rbac.Actor    `json:"actor"`
	Reason   string        `json:"reason"`
	Summary  string        `json:"summary"`
	Undoes   rbac.Revision `json:"undoes,omitempty"`
	Changes  []change      `json:"changes,omitempty"`
}

type change struct {
	Kind    rbac.Kind  `json:"kind"`
	Subject rbac.ID    `json:"subject"`
	Place   placeID    `json:"place,omitzero"`
	Field   rbac.Field `json:"field"`
	Name    rbac.Name  `json:"name"`
	Where   placeName  `json:"where,omitzero"`
	Before  recorded   `json:"before,omitzero"`
	After   recorded   `json:"after,omitzero"`
}

type placeName struct {
	Workspace rbac.Name `json:"workspace"`
	Tenant    rbac.Name `json:"tenant"`
}

type recorded struct {
	Set  bool    `json:"set"`
	Text string  `json:"text"`
	Role rbac.ID `json:"role,omitempty"`
}

// NewEntry makes an element of the history route's reply.
func NewEntry(e rbac.Entry) Entry {
	return Entry{
		Revision: e.Revision, Time: e.Time, Actor: e.Actor, Reason: e.Reason, Summary: e.Summary, Undoes: e.Undoes,
		Changes: lists.Map(e.Changes, newChange),
	}
}

// Model reverses NewEntry.
func (e Entry) Model() (rbac.Entry, error) {
	changes, err := lists.Try(e.Changes, change.model)
	return rbac.Entry{
		Revision: e.Revision, Time: e.Time, Actor: e.Actor, Reason: e.Reason, Summary: e.Summary, Undoes: e.Undoes,
		Changes: changes,
	}, err
}

func newChange(c rbac.Change) change {
	c = c.Encode()
	return change{
		Kind: c.Kind, Subject: c.Subject, Place: placeID(c.Place), Field: c.Field, Name: c.Name, Where: placeName(c.Where),
		Before: recorded{c.Before.Set, c.Before.Text, c.Before.Role},
		After:  recorded{c.After.Set, c.After.Text, c.After.Role},
	}
}

func (c change) model() (rbac.Change, error) {
	return rbac.Change{
		Address: rbac.Address{Kind: c.Kind, Subject: c.Subject, Place: rbac.PlaceID(c.Place), Field: c.Field},
		Name:    c.Name,
		Where:   rbac.PlaceName(c.Where),
		Before:  rbac.Recorded{Set: c.Before.Set, Text: c.Before.Text, Role: c.Before.Role},
		After:   rbac.Recorded{Set: c.After.Set, Text: c.After.Text, Role: c.After.Role},
	}.Decode()
}

// CommitRequest has no actor: that is the token's member.
type CommitRequest struct {
	Kind       edit.Kind         `json:"kind"`
	Edit       json.RawMessage   `json:"edit"`
	Reason     string            `json:"reason,omitempty"`
	IfRevision *rbac.Revision    `json:"if_revision,omitempty"`
	RequestID  backend.RequestID `json:"request_id,omitempty"`
}

// Outcome is an edit.Outcome.
type Outcome struct {
	Revision rbac.Revision `json:"revision"`
	Changes  []change      `json:"changes"`
	Gained   []shift       `json:"gained"`
	Lost     []shift       `json:"lost"`
	Warnings []string      `json:"warnings,omitempty"`
}

type shift struct {
	Members    []rbac.Email      `json:"members"`
	Places     rbac.Places       `json:"places"`
	Permission *rbac.Permission  `json:"permission"`
	Levels     rbac.Levels       `json:"levels"`
	Via        rbac.Via          `json:"via"`
	Until      *time.Time        `json:"until,omitempty"`
	Entrants   *int              `json:"entrants,omitempty"`
	Sensitive  []rbac.Permission `json:"sensitive,omitempty"`
}

// NewOutcome makes the reply of the commit route.
func NewOutcome(o edit.Outcome) Outcome {
	wire := func(s rbac.Shift) shift { return shift(s) }
	return Outcome{Revision: o.Revision, Changes: lists.Map(o.Changes, newChange), Gained: lists.Map(o.Gained, wire), Lost: lists.Map(o.Lost, wire), Warnings: o.Warnings}
}

// Model reverses NewOutcome.
func (o Outcome) Model() (edit.Outcome, error) {
	changes, err := lists.Try(o.Changes, change.model)
	model := func(s shift) rbac.Shift { return rbac.Shift(s) }
	impact := rbac.Impact{Gained: lists.Map(o.Gained, model), Lost: lists.Map(o.Lost, model)}
	return edit.Outcome{Revision: o.Revision, Changes: changes, Impact: impact, Warnings: o.Warnings}, err
}
