package edit

import (
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Invite records new members.
type Invite struct {
	Emails      []rbac.Email `json:"emails"`
	Role        rbac.Name    `json:"role"` // may be left out with Like
	Name        string       `json:"name,omitempty"`
	IfNotExists bool         `json:"if_not_exists,omitempty"`
	Term                     // their start and their end

	Like       rbac.MemberRef `json:"like,omitempty"`       // the member whose access they get
	Workspaces []rbac.Name    `json:"workspaces,omitempty"` // the only ones that they can enter
}

// Scope needs whoever already has one of the emails. It also needs the member to copy or else the role's other holders,
// to tell which workspaces those are all shut out of.
func (e Invite) Scope() rbac.Scope {
	refs := lists.Map(e.Emails, rbac.Email.Ref)
	if e.Like != "" {
		return rbac.Only(append(refs, e.Like)...)
	}
	return rbac.Only(refs...).WithHoldersOf(e.Role)
}

func (e Invite) apply(w *work) error {
	model, err := e.model(w)
	if err != nil {
		return err
	}
	join, err := e.joining(w, model.Role)
	if err != nil {
		return err
	}
	workspaces, err := lists.Resolve(e.Workspaces, w.Workspace)
	if err != nil {
		return err
	}
	if e.Name != "" && len(e.Emails) > 1 {
		return fault.Invalidf("one display name is given for several members").WithHint("Invite them one at a time.")
	}
	var invited []*rbac.Member
	for _, emails := range lists.GroupBy(e.Emails, rbac.KeyOf) {
		if old := w.FindMember(emails[0]); old != nil {
			if err := exists(rbac.KindMember, old.Email, e.IfNotExists); err != nil {
				return err
			}
			if role := w.RoleByID(old.RegularRole(w.Time)); role.ID != model.Role {
				w.warn("%s is a member already, and keeps the role %s; assign changes it", old.Email, role.Name)
			}
			continue
		}
		m := &rbac.Member{Email: emails[0], Name: e.Name, Layers: slices.Clone(model.Layers)}
		if err := join(m); err != nil {
			return err
		}
		if len(workspaces) > 0 {
			w.keepTo(m, workspaces)
		}
		if err := w.draft.PutMember(m); err != nil {
			return err
		}
		invited = append(invited, m)
	}
	if e.Like != "" {
		w.remarkOnSource(w.MemberByID(model.ID), invited, everyCell)
	}
	return nil
}

// model returns a member with the role and the overrides that the new members get.
func (e Invite) model(w *work) (*rbac.Member, error) {
	model := &rbac.Member{}
	if e.Like != "" {
		source, err := w.Member(e.Like)
		if err != nil {
			return nil, err
		}
		model = source.Regular(w.Time)
	}
	if e.Role != "" || e.Like == "" {
		role, err := w.Role(e.Role)
		if err != nil {
			return nil, err
		}
		model.Role = role.ID
	} else if model.Role == rbac.Suspended {
		return nil, fault.Refusedf("%s is Suspended, so a member like them would have no access", model.Email).
			WithHint("Add --role to give the new member a role, with the overrides of %s.", model.Email)
	}
	return model, nil
}

// joining returns the way to give a new member their role.
func (e Invite) joining(w *work, role rbac.ID) (func(*rbac.Member) error, error) {
	e.isStay = true
	lasting, temporaryRole, term := rbac.Suspended, role, e.Term
	if e.startsOnly() { // a joiner has the role for good, and is Suspended until the start
		start, err := e.start(w.Time)
		if err != nil {
			return nil, err
		}
		lasting, temporaryRole, term = role, rbac.Suspended, Term{Until: &start, isStay: true}
	}
	set, err := w.setter(term)
	return func(m *rbac.Member) error {
		m.Role = lasting
		return set.role(m, rbac.OwnRole(), temporaryRole)
	}, err
}
