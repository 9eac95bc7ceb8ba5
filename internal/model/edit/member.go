package edit

import (
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// SetMember changes a member's display name or email.
type SetMember struct {
	Member rbac.MemberRef `json:"member"`
	Name   *string        `json:"name,omitempty"`
	Email  *rbac.Email    `json:"email,omitempty"`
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
	m := old.Clone()
	patch(&m.Name, e.Name)
	patch(&m.Email, e.Email)
	return w.draft.PutMember(m)
}

// RemoveMembers removes members with their overrides and tenant roles.
type RemoveMembers struct {
	Members []rbac.MemberRef `json:"members"`
}

// Scope needs the members.
func (e RemoveMembers) Scope() rbac.Scope { return rbac.Only(e.Members...) }

func (e RemoveMembers) apply(w *work) error {
	members, err := lists.Resolve(e.Members, w.Member)
	for _, m := range members {
		w.draft.RemoveMember(m.ID)
	}
	return err
}
