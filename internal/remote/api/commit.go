package api

import (
	"encoding/json"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
	"permctl/internal/storage/backend"
)

// CommitRequest has no actor: that is the token's member.
type CommitRequest struct {
	Kind       edit.Kind         `json:"kind"`
	Edit       json.RawMessage   `json:"edit"`
	Reason     string            `json:"reason,omitempty"`
	IfRevision *rbac.Revision    `json:"if_revision,omitempty"`
	RequestID  backend.RequestID `json:"request_id,omitempty"`
	Review     *signoff.Record   `json:"review,omitempty"`
}

// CommitReply is the reply of the commit route: an edit.Outcome as JSON.
type CommitReply struct {
	Revision rbac.Revision `json:"revision"`
	Time     time.Time     `json:"time,omitzero"`
	Changes  []change      `json:"changes"`
	Gained   []shift       `json:"gained"`
	Lost     []shift       `json:"lost"`
	Roles    []roleShift   `json:"roles,omitempty"`
	Remarks  []remark      `json:"remarks,omitempty"`
	Warnings []string      `json:"warnings,omitempty"`

	Dates         []dateShift `json:"dates,omitempty"`
	ChangesFreeze bool        `json:"changes_freeze,omitempty"`
}

type dateShift struct {
	Member  rbac.ID    `json:"member"`
	Email   rbac.Email `json:"email"`
	Before  tenure     `json:"before,omitzero"`
	After   tenure     `json:"after"`
	Numbers []int      `json:"numbers,omitempty"`

	IsComeback bool `json:"comeback,omitempty"`
}

type tenure struct {
	Role     rbac.ID   `json:"role"`
	RoleName rbac.Name `json:"role_name"`
	span
}

func newDateShift(s impact.DateShift) dateShift {
	wire := func(t impact.Tenure) tenure { return tenure{t.Role, t.RoleName, span(t.Span())} }
	return dateShift{s.Member, s.Email, wire(s.Before), wire(s.After), s.Numbers, s.IsComeback}
}

func (s dateShift) model() impact.DateShift {
	model := func(t tenure) impact.Tenure {
		dates := rbac.Dates{Role: t.Role, Start: t.From.UTC(), End: t.Until.UTC()}
		return impact.Tenure{Dates: dates, RoleName: t.RoleName}
	}
	return impact.DateShift{
		Member: s.Member, Email: s.Email, Before: model(s.Before), After: model(s.After), Numbers: s.Numbers,
		IsComeback: s.IsComeback,
	}
}

type span struct {
	From  time.Time `json:"from,omitzero"`
	Until time.Time `json:"until,omitzero"`
}

func (s span) model() rbac.Span { return rbac.Span{From: s.From.UTC(), Until: s.Until.UTC()} }

type shift struct {
	Members    []rbac.Email     `json:"members"`
	Places     impact.Places    `json:"places"`
	Permission *rbac.Permission `json:"permission"`
	Levels     rbac.Levels      `json:"levels"`
	Via        rbac.Via         `json:"via"`
	span
	Entrants  *int              `json:"entrants,omitempty"`
	Sensitive []rbac.Permission `json:"sensitive,omitempty"`
}

func newShift(s impact.Shift) shift {
	return shift{s.Members, s.Places, s.Permission, s.Levels, s.Via, span(s.Span), s.Entrants, s.Sensitive}
}

func (s shift) model() impact.Shift {
	return impact.Shift{
		Members: s.Members, Places: s.Places, Permission: s.Permission, Levels: s.Levels, Via: s.Via,
		Span: s.span.model(), Entrants: s.Entrants, Sensitive: s.Sensitive,
	}
}

type roleShift struct {
	Member rbac.ID    `json:"member"`
	Email  rbac.Email `json:"email"`
	Where  placeName  `json:"where,omitzero"`
	Before recorded   `json:"before,omitzero"`
	After  recorded   `json:"after,omitzero"`
	span
}

func newRoleShift(s impact.RoleShift) roleShift {
	return roleShift{s.Member, s.Email, placeName(s.Place), newRecorded(s.Before), newRecorded(s.After), span(s.Span)}
}

func (s roleShift) model() impact.RoleShift {
	return impact.RoleShift{
		Member: s.Member, Email: s.Email, Place: rbac.PlaceName(s.Where),
		Before: s.Before.model(), After: s.After.model(), Span: s.span.model(),
	}
}

type remark struct {
	Kind    edit.RemarkKind `json:"kind"`
	Who     string          `json:"who"`
	Text    string          `json:"text"`
	Advice  string          `json:"advice,omitempty"`
	Command fault.Command   `json:"command,omitempty"`
}

// NewCommitReply makes the reply of the commit route.
func NewCommitReply(o edit.Outcome) CommitReply {
	return CommitReply{
		Revision: o.Revision, Time: o.Time, Changes: lists.Map(o.Changes, newChange),
		Gained: lists.Map(o.Gained, newShift), Lost: lists.Map(o.Lost, newShift),
		Roles: lists.Map(o.Roles, newRoleShift), Dates: lists.Map(o.Dates, newDateShift),
		Remarks: lists.Map(o.Remarks, func(r edit.Remark) remark { return remark(r) }), Warnings: o.Warnings,
		ChangesFreeze: o.ChangesFreeze,
	}
}

// Model reverses NewCommitReply.
func (o CommitReply) Model() (edit.Outcome, error) {
	changes, err := lists.Try(o.Changes, change.model)
	effect := impact.Impact{
		Gained: lists.Map(o.Gained, shift.model), Lost: lists.Map(o.Lost, shift.model),
		Roles: lists.Map(o.Roles, roleShift.model), Dates: lists.Map(o.Dates, dateShift.model),
	}
	return edit.Outcome{
		Revision: o.Revision, Time: o.Time, Changes: changes, Impact: effect, ChangesFreeze: o.ChangesFreeze,
		Remarks: lists.Map(o.Remarks, func(r remark) edit.Remark { return edit.Remark(r) }), Warnings: o.Warnings,
	}, err
}
