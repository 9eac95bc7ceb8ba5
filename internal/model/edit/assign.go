package edit

import (
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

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
	holders := w.RegularHolders(role)
	if len(holders) == 0 {
		w.warn("no member has %s as their own role", role.Name)
	}
	for _, m := range w.WithTemporary() {
		w.needsDates = w.needsDates || (m.Role == role.ID) != (m.RegularRole(w.Time) == role.ID)
	}
	hasItRegularly := func(m *rbac.Member) bool { return w.MemberByID(m.ID).RegularRole(w.Time) == role.ID }
	leftOut := slices.DeleteFunc(w.InForce().Holders(role.ID), hasItRegularly)
	if len(leftOut) > 0 {
		w.warn("left out, since they hold %s only for now: %s", role.Name, english.And(rbac.Emails(leftOut)))
	}
	return lists.Distinct(append(members, holders...)), nil
}

// Assign gives members a role for the whole instance.
type Assign struct {
	Selection
	Role           rbac.Name `json:"role"`
	ClearOverrides bool      `json:"clear_overrides,omitempty"`
	Term
}

// Scope also needs the role's other holders, to tell which workspaces they are all shut out of.
func (e Assign) Scope() rbac.Scope { return e.Selection.Scope().WithHoldersOf(e.Role) }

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
	named := only(rbac.OwnRole())
	switch {
	case e.ClearOverrides && !e.lasts():
		return fault.Invalidf("--clear-overrides lasts, and so does not go with a temporary role").
			WithHint("Make them two changes.")
	case e.ClearOverrides:
		named = everyCell
	case e.startsOnly() && role.ID == rbac.Suspended:
		return e.leave(w, members)
	}
	set, err := w.setter(e.Term)
	if err != nil {
		return err
	}
	byName, _ := lists.Resolve(e.Members, w.Member) // pick has checked them
	defer w.warnOfStayingOut(adviceToAssign)
	return set.change(members, named, nil, func(m *rbac.Member) error {
		if e.ClearOverrides {
			m.Layers = nil
		}
		isNamed := slices.Contains(byName, w.MemberByID(m.ID))
		switch dates := m.Dates(w.Time); {
		case !isNamed && (e.lasts() || dates.HasEnded()):
			w.giveRole(m, role.ID)
		case !e.lasts():
			return set.role(m, rbac.OwnRole(), role.ID)
		case dates.Role == role.ID && role.ID != rbac.Suspended && !e.ClearOverrides:
			m.LiftRoleLimits(w.Time) // scripts hire a contractor, or end a leave, in this way
			w.remarkOnOutlived(m)
		default:
			m.SetRegularRole(role.ID, w.Time)
		}
		return nil
	})
}

// leave suspends members for good from the start on. It ends nothing before then, and so does not go through put.
func (e Assign) leave(w *work, members []*rbac.Member) error {
	start, err := e.start(w.Time)
	if err != nil {
		return err
	}
	var already []rbac.Email
	for _, old := range lists.Distinct(members) {
		m := old.Clone()
		if dates := m.Dates(w.Time); dates.Role != rbac.Suspended && (dates.End.IsZero() || dates.End.After(start)) {
			m.SetEnd(start, w.Time)
		}
		m.CutRoles(start, w.Time)
		if slices.Equal(m.Temporary, old.Temporary) {
			already = append(already, m.Email)
		}
		if err := w.draft.PutMember(m); err != nil {
			return err
		}
	}
	if len(already) > 0 {
		w.warn("Suspended by then already: %s; to let someone stay longer, assign their role with --until",
			english.Some(already, maxWarnings))
	}
	return nil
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
	set, err := w.setter(e.Term)
	if err != nil {
		return err
	}
	cell := rbac.Cell{Place: place.ID(), IsRole: true}
	return set.change(members, only(cell), nil, func(m *rbac.Member) error { return set.role(m, cell, id) })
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
