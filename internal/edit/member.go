package edit

import (
	"slices"

	"permctl/internal/english"
	"permctl/internal/fault"
	"permctl/internal/lists"
	"permctl/internal/rbac"
)

// Invite records new members.
type Invite struct {
	Emails      []rbac.Email `json:"emails"`
	Role        rbac.Name    `json:"role"`
	Name        string       `json:"name,omitempty"`
	IfNotExists bool         `json:"if_not_exists,omitempty"`
	Term                     // with which the lasting role is Suspended
}

// Scope needs whoever already has one of the emails.
func (e Invite) Scope() rbac.Scope { return rbac.Only(lists.Map(e.Emails, rbac.Email.Ref)...) }

func (e Invite) apply(w *work) error {
	role, err := w.Role(e.Role)
	if err != nil {
		return err
	}
	until, err := e.end(w.Time)
	if err != nil {
		return err
	}
	if e.Name != "" && len(e.Emails) > 1 {
		return fault.Invalidf("one display name is given for several members").WithHint("Invite them one at a time.")
	}
	seen := map[rbac.Key]bool{}
	for _, email := range e.Emails {
		if old := w.FindMember(email); old != nil {
			err = exists(rbac.KindMember, old.Email, e.IfNotExists)
		} else if !seen[rbac.KeyOf(email)] {
			m := &rbac.Member{Email: email, Name: e.Name, Role: rbac.Suspended}
			w.set(m, rbac.OwnRole(), rbac.Value{Role: role.ID}, until)
			err = w.draft.PutMember(m)
		}
		if err != nil {
			return err
		}
		seen[rbac.KeyOf(email)] = true
	}
	return nil
}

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

// Selection picks members: those named, the holders of a role, or all of them.
type Selection struct {
	Members    []rbac.MemberRef `json:"members,omitempty"`
	HoldersOf  rbac.Name        `json:"holders_of,omitempty"`
	AllMembers bool             `json:"all_members,omitempty"`
}

// Scope needs the members picked.
func (s Selection) Scope() rbac.Scope {
	if s.AllMembers || s.HoldersOf != "" {
		return rbac.Everything()
	}
	return rbac.Only(s.Members...)
}

func (s Selection) pick(w *work) ([]*rbac.Member, error) {
	members, err := lists.Resolve(s.Members, w.Member)
	switch {
	case err != nil:
		return nil, err
	case s.AllMembers:
		return w.Members(), nil
	case s.HoldersOf == "":
		return members, nil
	}
	role, err := w.Role(s.HoldersOf)
	if err != nil {
		return nil, err
	}
	holders := w.Holders(role.ID)
	if len(holders) == 0 {
		w.warn("no member has %s as their own role", role.Name)
	}
	leftOut := slices.DeleteFunc(w.InForce().Holders(role.ID), func(m *rbac.Member) bool { return w.MemberByID(m.ID).Role == role.ID })
	if len(leftOut) > 0 {
		w.warn("left out, since they hold %s only for now: %s", role.Name, english.And(rbac.Emails(leftOut)))
	}
	return append(members, holders...), nil
}

// Assign gives members a role for the whole instance.
type Assign struct {
	Selection
	Role           rbac.Name `json:"role"`
	ClearOverrides bool      `json:"clear_overrides,omitempty"`
	Term
}

func (e Assign) apply(w *work) error {
	if rbac.KeyOf(e.Role) == rbac.InheritWord {
		return fault.Invalidf("inherit removes a tenant role, and no tenant is named").WithHint("Add -w and -t.")
	}
	role, err := w.Role(e.Role)
	if err != nil {
		if n := len(e.Members); n > 0 && w.FindRole(rbac.Name(e.Members[n-1])) != nil {
			return fault.From(err).WithHint("The role comes first, and then the members.").WithCommand()
		}
		return err
	}
	members, err := e.pick(w)
	if err != nil {
		return err
	}
	until, err := e.end(w.Time)
	if err != nil {
		return err
	}
	if e.ClearOverrides && !until.IsZero() {
		return fault.Invalidf("--clear-overrides lasts, and so does not go with a temporary role").WithHint("Make them two changes.")
	}
	written := noCell
	if e.ClearOverrides {
		written = everyCell
	}
	return w.change(members, written, func(m *rbac.Member) error {
		w.set(m, rbac.OwnRole(), rbac.Value{Role: role.ID}, until)
		if e.ClearOverrides {
			m.Layers = nil
		}
		return nil
	})
}

// AssignInTenant gives members a tenant role or, for the role "inherit", takes it away.
type AssignInTenant struct {
	Selection
	Role rbac.Name `json:"role"`
	rbac.PlaceName
	Term
}

func (e AssignInTenant) apply(w *work) error {
	place, err := w.tenant(e.PlaceName)
	if err != nil {
		return err
	}
	id, err := w.tenantRole(e.Role)
	if err != nil {
		return err
	}
	members, err := e.pick(w)
	if err != nil {
		return err
	}
	until, err := e.end(w.Time)
	if err != nil {
		return err
	}
	return w.change(members, noCell, func(m *rbac.Member) error {
		w.set(m, rbac.Cell{Place: place.ID(), IsRole: true}, rbac.Value{Role: id}, until)
		return nil
	})
}

// tenantRole looks up a role, and returns 0 for the word inherit.
func (w *work) tenantRole(name rbac.Name) (rbac.ID, error) {
	if rbac.KeyOf(name) == rbac.InheritWord {
		return 0, nil
	}
	role, err := w.Role(name)
	if err != nil {
		return 0, err
	}
	return role.ID, nil
}
