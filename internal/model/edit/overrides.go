package edit

import (
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// SetOverrides applies settings to members × workspaces or, if tenants are
// named, to those tenants of the one workspace and nothing else.
type SetOverrides struct {
	Selection
	Settings      []rbac.Setting `json:"settings"`
	Workspaces    []rbac.Name    `json:"workspaces,omitempty"`
	AllWorkspaces bool           `json:"all_workspaces,omitempty"`
	Tenants       []rbac.Name    `json:"tenants,omitempty"`
	Term

	noFreeze bool // see WithoutFreeze
}

func (e SetOverrides) apply(w *work) error {
	members, err := e.pick(w)
	if err != nil {
		return err
	}
	places, err := e.places(w)
	if err != nil {
		return err
	}
	set, err := w.setter(e.Term)
	if err != nil {
		return err
	}
	if e.isFreeze() {
		if err := set.beginFreeze(e.freezeRule(w, members, places), members, places); err != nil {
			return err
		}
	}
	if e.isBulk() && !e.lasts() && !e.noFreeze && !e.secondRelease {
		e.remarkOnReach(w, set.span)
	}
	err = set.change(members, overridesAt(places, e.Settings), e.Settings, func(m *rbac.Member) error {
		for _, place := range places {
			if err := set.overrides(m, place, e.Settings); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil || !e.lasts() {
		return err
	}
	for _, m := range members {
		for _, place := range places {
			w.noteOverruled(w.draft.MemberByID(m.ID), place, e.Settings)
		}
	}
	return nil
}

func (e SetOverrides) places(w *work) ([]rbac.Place, error) {
	inWorkspace := func(workspace *rbac.Workspace) rbac.Place { return rbac.Place{Workspace: workspace} }
	workspaces, err := lists.Resolve(e.Workspaces, w.Workspace)
	switch {
	case err != nil:
		return nil, err
	case len(e.Tenants) > 0 && (len(workspaces) != 1 || e.AllWorkspaces):
		return nil, fault.Invalidf("a tenant needs exactly one workspace").WithHint("Give one -w with -t.")
	case len(e.Tenants) > 0:
		return lists.Resolve(e.Tenants, func(name rbac.Name) (rbac.Place, error) {
			return w.tenant(rbac.PlaceName{Workspace: workspaces[0].Name, Tenant: name})
		})
	case e.AllWorkspaces:
		return lists.Map(w.Workspaces(), inWorkspace), nil
	}
	return lists.Map(workspaces, inWorkspace), nil
}
