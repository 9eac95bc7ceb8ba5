package edit

import (
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// CreateRole makes a custom role, which has every permission unless From or Empty says otherwise.
type CreateRole struct {
	Name        rbac.Name      `json:"name"`
	From        rbac.Name      `json:"from,omitempty"`
	Empty       bool           `json:"empty,omitempty"`
	Description string         `json:"description,omitempty"`
	Settings    []rbac.Setting `json:"settings,omitempty"`
	IfNotExists bool           `json:"if_not_exists,omitempty"`
}

// Scope needs no members: a new role has no holders.
func (CreateRole) Scope() rbac.Scope { return rbac.Only() }

func (e CreateRole) apply(w *work) error {
	role := &rbac.Role{Name: e.Name, Description: e.Description}
	switch {
	case e.From != "" && e.Empty:
		return fault.Invalidf("a role cannot start both empty and from %s", e.From).WithHint("Give --from or --empty.")
	case e.From != "":
		from, err := w.Role(e.From)
		if err != nil {
			return err
		}
		role.Values = from.Template()
	case !e.Empty:
		role.Values = rbac.FullValues()
	}
	if err := role.Values.Apply(e.Settings...); err != nil {
		return err
	}
	if old := w.FindRole(e.Name); old != nil {
		return exists(rbac.KindRole, old.Name, e.IfNotExists)
	}
	if e.From == "" && !e.Empty && !slices.ContainsFunc(e.Settings, func(s rbac.Setting) bool { return s.All }) {
		w.warn("%s starts with every permission, as in Xano; --empty or --from starts a role with less", e.Name)
	}
	return w.draft.PutRole(role)
}

// SetRole changes a custom role's name, description or values.
type SetRole struct {
	Name        rbac.Name      `json:"name"`
	NewName     *rbac.Name     `json:"new_name,omitempty"`
	Description *string        `json:"description,omitempty"`
	Settings    []rbac.Setting `json:"settings,omitempty"`
}

// Scope needs the holders only when values change.
func (e SetRole) Scope() rbac.Scope { return rbac.Scope{Everyone: len(e.Settings) > 0} }

func (e SetRole) apply(w *work) error {
	old, err := w.Role(e.Name)
	if err != nil {
		return err
	}
	role := *old
	patch(&role.Name, e.NewName)
	patch(&role.Description, e.Description)
	if err := role.Values.Apply(e.Settings...); err != nil {
		return err
	}
	return w.draft.PutRole(&role)
}

// DeleteRole removes a custom role, after moving its holders to Reassign if that is set.
type DeleteRole struct {
	Name     rbac.Name `json:"name"`
	Reassign rbac.Name `json:"reassign,omitempty"`
	IfExists bool      `json:"if_exists,omitempty"`
}

// Scope needs everyone, to find the holders.
func (DeleteRole) Scope() rbac.Scope { return rbac.Everything() }

func (e DeleteRole) apply(w *work) error {
	role, err := w.Role(e.Name)
	if err != nil {
		return w.missing(err, e.IfExists)
	}
	if err := w.draft.RemoveRole(role.ID); err != nil {
		return err
	}
	holders := w.holdersAnywhere(w.Members(), role)
	if e.Reassign == "" {
		if len(holders) > 0 {
			return stillHeld(role, holders).WithHint("Pass --reassign ROLE to move them to another role.")
		}
		return nil
	}
	replacement, err := w.Role(e.Reassign)
	if err != nil {
		return err
	}
	if replacement == role {
		return fault.Invalidf("the holders of %s cannot be moved to the role being deleted", role.Name).
			WithHint("Name another role with --reassign.")
	}
	// The replacement takes the role's place wherever that is, so no temporary value ends.
	for _, m := range holders {
		m = m.Clone()
		m.ReplaceRole(role.ID, replacement.ID, w.Time)
		if err := w.draft.PutMember(m); err != nil {
			return err
		}
	}
	return nil
}

// holdersAnywhere keeps the members who hold the role in any way: as their own, in a tenant, or temporarily.
func (w *work) holdersAnywhere(members []*rbac.Member, role *rbac.Role) []*rbac.Member {
	return slices.DeleteFunc(slices.Clone(members), func(m *rbac.Member) bool { return !m.Holds(role.ID, w.Time) })
}

func stillHeld(role *rbac.Role, holders []*rbac.Member) *fault.Error {
	return fault.Refusedf("role %s cannot be deleted while it is held by %s",
		role.Name, english.Some(rbac.Emails(holders), 3))
}
