package edit

import (
	"cmp"
	"math"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
)

// SetMember changes a member's display name, email, dates or workspaces.
type SetMember struct {
	Member rbac.MemberRef `json:"member"`
	Name   *string        `json:"name,omitempty"`
	Email  *rbac.Email    `json:"email,omitempty"`

	Starting Date   `json:"starting,omitzero"`
	Until    Date   `json:"until,omitzero"`
	Seconds  *int64 `json:"for_seconds,omitempty"` // in place of Until: counted from their start, or else from now

	Workspaces []rbac.Name `json:"workspaces,omitempty"` // the only ones that they can enter
}

// Scope needs the member, and whoever already has the new email.
func (e SetMember) Scope() rbac.Scope {
	if e.Email == nil {
		return rbac.Only(e.Member)
	}
	return rbac.Only(e.Member, e.Email.Ref())
}

func (e SetMember) apply(w *work) error {
	old, err := w.Member(e.Member)
	if err != nil {
		return err
	}
	workspaces, err := lists.Resolve(e.Workspaces, w.Workspace)
	if err != nil {
		return err
	}
	m, named := old.Clone(), noCell
	patch(&m.Name, e.Name)
	patch(&m.Email, e.Email)
	if len(workspaces) > 0 {
		named = w.keepTo(m, workspaces)
	}
	if !e.Starting.IsZero() || !e.Until.IsZero() || e.Seconds != nil {
		if err := e.setDates(w, m); err != nil {
			return err
		}
	}
	return w.put(m, named)
}

func (e SetMember) setDates(w *work, m *rbac.Member) error {
	dates := m.Dates(w.Time)
	if e.Seconds != nil {
		if !e.Until.IsZero() {
			return fault.Invalidf("both a length and an end are given").WithHint("Give --for or --until, not both.")
		}
		start := rbac.Span{From: cmp.Or(e.Starting.time(w.Time), dates.Start)}.Start(w.Time)
		e.Until = On(start.Add(time.Duration(max(0, min(*e.Seconds, math.MaxInt32))) * time.Second))
	}
	for _, date := range []Date{e.Starting, e.Until} {
		if !date.At.IsZero() && !date.At.After(w.Time) {
			return fault.Invalidf("%s is not in the future: by the store's clock it is %s",
				when.UTC(date.At), when.UTC(w.Time)).WithHint("Give a later date, or the word now.")
		}
	}
	switch {
	case dates.HasEnded() && e.Until.Now && e.Starting.IsZero():
		m.SetRegularRole(rbac.Suspended, w.Time)
		return nil
	case dates.Role == rbac.Suspended:
		return e.refuseSuspended(w, m)
	case dates.Start.IsZero() && !e.Starting.IsZero():
		return e.refuseStarted(w, m)
	}
	return w.setDates(m, e.Starting, e.Until)
}

func (e SetMember) refuseSuspended(w *work, m *rbac.Member) error {
	why := "is Suspended for good"
	if dates := m.Dates(w.Time); dates.HasEnded() {
		why = "has been Suspended since their end on " + when.UTC(dates.End)
	}
	err := fault.Refusedf("%s %s, and so has no dates to move", m.Email, why)
	if e.Until.Now {
		return err.WithHint("They have no access to end. To make sure of that:").
			WithCommand(cmdline.Assign("Suspended", m.Email, rbac.Span{})...)
	}
	role, hint := rbac.Name("ROLE"), "To bring them back, give them a role:"
	for _, t := range m.Temporary {
		if t.Cell == rbac.OwnRole() && t.Number == m.Marks.EndNumber && m.Dates(w.Time).HasEnded() {
			role = w.RoleByID(t.Role).Name
		}
	}
	span := rbac.Span{From: e.Starting.At, Until: e.Until.At}
	if span.Until.Sub(w.Time) > rbac.LongestTerm || span.Until.IsZero() && !span.From.IsZero() {
		span.Until = span.Start(w.Time).Add(time.Hour).Truncate(time.Second)
		hint = "To bring them back, give them a role for a while, and then move their end with member set --until:"
	}
	return err.WithHint("%s", hint).WithCommand(cmdline.Assign(role, m.Email, span)...)
}

func (e SetMember) refuseStarted(w *work, m *rbac.Member) error {
	err := fault.Refusedf("%s has started already, so their start cannot be moved", m.Email)
	if e.Starting.Now {
		return err.WithHint("If they are on leave, give them their own role again to end it:").
			WithCommand(cmdline.Assign(w.RoleByID(m.RegularRole(w.Time)).Name, m.Email, rbac.Span{})...)
	}
	return err.WithHint("To keep them out until then:").
		WithCommand(cmdline.Assign("Suspended", m.Email, rbac.Span{Until: e.Starting.At})...)
}

// RemoveMembers removes members with their overrides and tenant roles.
type RemoveMembers struct {
	Members  []rbac.MemberRef `json:"members"`
	IfExists bool             `json:"if_exists,omitempty"`
}

// Scope needs the members.
func (e RemoveMembers) Scope() rbac.Scope { return rbac.Only(e.Members...) }

func (e RemoveMembers) apply(w *work) error {
	var refs []rbac.MemberRef
	for _, ref := range e.Members {
		if _, err := w.Member(ref); err == nil || w.missing(err, e.IfExists) != nil {
			refs = append(refs, ref)
		}
	}
	members, err := lists.Resolve(refs, w.Member)
	for _, m := range members {
		w.draft.RemoveMember(m.ID)
	}
	return err
}
