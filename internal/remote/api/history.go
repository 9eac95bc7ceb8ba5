package api

import (
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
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
	DueSince  time.Time     `json:"due_since,omitzero"`
	DueUntil  time.Time     `json:"due_until,omitzero"`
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
	Edit     rbac.EditKind `json:"edit,omitempty"`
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

func newRecorded(r rbac.Recorded) recorded { return recorded{r.Set, r.Text, r.Role} }

func (r recorded) model() rbac.Recorded { return rbac.Recorded{Set: r.Set, Text: r.Text, Role: r.Role} }

// NewEntry makes an element of the history route's reply.
func NewEntry(e rbac.Entry) Entry {
	return Entry{
		Revision: e.Revision, Time: e.Time, Actor: e.Actor, Reason: e.Reason, Summary: e.Summary, Undoes: e.Undoes,
		Edit: e.Edit, Changes: lists.Map(e.Changes, newChange),
	}
}

// Model reverses NewEntry.
func (e Entry) Model() (rbac.Entry, error) {
	changes, err := lists.Try(e.Changes, change.model)
	return rbac.Entry{
		Revision: e.Revision, Time: e.Time, Actor: e.Actor, Reason: e.Reason, Summary: e.Summary, Undoes: e.Undoes,
		Edit: e.Edit, Changes: changes,
	}, err
}

func newChange(c rbac.Change) change {
	c = c.Encode()
	return change{
		Kind: c.Kind, Subject: c.Subject, Place: placeID(c.Place), Field: c.Field,
		Name: c.Name, Where: placeName(c.Where),
		Before: newRecorded(c.Before),
		After:  newRecorded(c.After),
	}
}

func (c change) model() (rbac.Change, error) {
	return rbac.Change{
		Address: rbac.Address{Kind: c.Kind, Subject: c.Subject, Place: rbac.PlaceID(c.Place), Field: c.Field},
		Name:    c.Name,
		Where:   rbac.PlaceName(c.Where),
		Before:  c.Before.model(),
		After:   c.After.model(),
	}.Decode()
}
