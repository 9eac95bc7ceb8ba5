package edit

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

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
