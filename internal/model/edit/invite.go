package edit

import (
	"cmp"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Invite records new members.
type Invite struct {
	Emails      []rbac.Email `json:"emails"`
	Role        rbac.Name    `json:"role"`
	Name        string       `json:"name,omitempty"`
	IfNotExists bool         `json:"if_not_exists,omitempty"`
	Term                     // they are Suspended outside it
}

// Scope needs whoever already has one of the emails.
func (e Invite) Scope() rbac.Scope { return rbac.Only(lists.Map(e.Emails, rbac.Email.Ref)...) }

func (e Invite) apply(w *work) error {
	role, err := w.Role(e.Role)
	if err != nil {
		return err
	}
	join, err := e.joining(w, role.ID)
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
			m := &rbac.Member{Email: email, Name: e.Name}
			err = cmp.Or(join(m), w.draft.PutMember(m))
		}
		if err != nil {
			return err
		}
		seen[rbac.KeyOf(email)] = true
	}
	return nil
}

// joining returns the way to give a new member their role.
func (e Invite) joining(w *work, role rbac.ID) (func(*rbac.Member) error, error) {
	lasting, temporaryRole, term := rbac.Suspended, role, e.Term
	if e.startsOnly() { // a joiner has the role for good, and is Suspended until the start
		start, err := e.start(w.Time)
		if err != nil {
			return nil, err
		}
		lasting, temporaryRole, term = role, rbac.Suspended, Term{Until: &start}
	}
	set, err := w.setter(term)
	return func(m *rbac.Member) error {
		m.Role = lasting
		return set.role(m, rbac.OwnRole(), temporaryRole)
	}, err
}
