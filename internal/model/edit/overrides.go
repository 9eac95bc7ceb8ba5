package edit

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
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
	err = set.change(members, overridesAt(places, e.Settings), func(m *rbac.Member) error {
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

// Copy gives the targets the source's access: everywhere, role included, or in
// some workspaces only, where overrides make up for the difference in roles.
type Copy struct {
	From       rbac.MemberRef   `json:"from"`
	To         []rbac.MemberRef `json:"to"`
	Workspaces []rbac.Name      `json:"workspaces,omitempty"`
}

// Scope needs the source and the targets.
func (e Copy) Scope() rbac.Scope { return rbac.Only(append(slices.Clone(e.To), e.From)...) }

func (e Copy) apply(w *work) error {
	source, err := w.Member(e.From)
	if err != nil {
		return err
	}
	targets, err := lists.Resolve(e.To, w.Member)
	if err != nil {
		return err
	}
	workspaces, err := lists.Resolve(e.Workspaces, w.Workspace)
	if err != nil {
		return err
	}
	if i := slices.Index(targets, source); i >= 0 {
		w.warn("%s is the source, and stays as they are", source.Email)
		targets = slices.Delete(targets, i, i+1)
	}
	w.label = fmt.Sprintf("copy from %s: ", source.Email)
	if n := len(source.Unfinished(w.Time)); n > 0 {
		w.warn("only lasting values are copied, and not the %s of %s",
			english.Count(n, "temporary value"), source.Email)
	}
	written := everyCell
	if len(workspaces) > 0 {
		written = within(workspaces)
	}
	return w.change(targets, written, func(m *rbac.Member) error {
		if len(workspaces) > 0 {
			w.noteKept(m, only(rbac.OwnRole())) // the overrides make up for their lasting role alone
			return copyWithin(w.lasting(), source, m, workspaces)
		}
		m.Role, m.Layers = source.Role, slices.Clone(source.Layers)
		return nil
	})
}

func copyWithin(s *rbac.State, source, target *rbac.Member, workspaces []*rbac.Workspace) error {
	for _, m := range []*rbac.Member{source, target} {
		if m.Role == rbac.Suspended {
			return fault.Refusedf("%s is Suspended, so overrides cannot make the two members alike", m.Email).
				WithHint("Give them another role first, or copy without -w.")
		}
	}
	role := s.RoleByID(target.Role)
	for _, workspace := range workspaces {
		place := rbac.Place{Workspace: workspace}
		standing, layer := s.Standing(source, place), rbac.Layer{Place: place.ID()}
		for p := range rbac.Permissions() {
			if levels := standing.Granted(p).Levels; p.SettableAt(layer.Place) && levels != role.Values[p] {
				layer.Overrides.Set(p, levels)
			}
		}
		target.SetLayer(layer)
		for _, tenant := range s.Tenants(workspace) {
			target.SetLayer(source.Layer(rbac.PlaceID{Workspace: workspace.ID, Tenant: tenant.ID}))
		}
	}
	return nil
}
