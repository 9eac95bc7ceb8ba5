package edit

import (
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// RemoveAccess suspends some members for good, and shuts other members out of some workspaces, in one write.
// It carries out a review that has the decision remove-here.
type RemoveAccess struct {
	Suspend []rbac.MemberRef `json:"suspend,omitempty"`
	ShutOut []Exclusion      `json:"shut_out,omitempty"`
}

// Exclusion gives some members a lasting workspace=none in some workspaces.
type Exclusion struct {
	Members    []rbac.MemberRef `json:"members"`
	Workspaces []rbac.Name      `json:"workspaces"`
}

// Scope needs the members who are named.
func (e RemoveAccess) Scope() rbac.Scope {
	members := slices.Clone(e.Suspend)
	for _, exclusion := range e.ShutOut {
		members = append(members, exclusion.Members...)
	}
	return rbac.Only(members...)
}

func (e RemoveAccess) apply(w *work) error {
	suspension := Assign{Selection: Selection{Members: e.Suspend}, Role: w.RoleByID(rbac.Suspended).Name}
	if err := suspension.apply(w); err != nil {
		return err
	}
	var admins []rbac.Email
	for _, exclusion := range e.ShutOut {
		set := SetOverrides{Settings: []rbac.Setting{noEntry()}, Workspaces: exclusion.Workspaces}
		set.Members = exclusion.Members
		if err := set.apply(w); err != nil {
			return err
		}
		members, _ := set.pick(w) // apply has checked them
		admins = append(admins, rbac.Emails(slices.DeleteFunc(members, w.isNeverAdmin))...)
	}
	if admins = lists.Distinct(admins); len(admins) > 0 {
		w.warn("an Admin can undo this by removing the override, so give another role to %s", english.And(admins))
	}
	return nil
}

// isNeverAdmin reports whether a member is not an Admin now, and is not due to become one.
func (w *work) isNeverAdmin(m *rbac.Member) bool {
	for _, stage := range w.Stages(m, w.Time) {
		if stage.Role == rbac.Admin {
			return false
		}
	}
	return true
}
