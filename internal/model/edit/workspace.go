package edit

import (
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// CreateWorkspace makes one or more workspaces.
type CreateWorkspace struct {
	Name        rbac.Name   `json:"name"`
	Others      []rbac.Name `json:"others,omitempty"`
	Marketplace bool        `json:"marketplace,omitempty"`
	XanoID      rbac.XanoID `json:"xano_id,omitempty"`
	IfNotExists bool        `json:"if_not_exists,omitempty"`

	Like rbac.Name        `json:"like,omitempty"` // the workspace whose overrides it gets
	Only []rbac.MemberRef `json:"only,omitempty"` // it is closed to everyone else but Admins
}

// Scope needs everyone, to count who can enter it.
func (CreateWorkspace) Scope() rbac.Scope { return rbac.Everything() }

func (e CreateWorkspace) apply(w *work) error {
	if e.XanoID != 0 && len(e.Others) > 0 {
		return fault.Invalidf("one Xano id is given for several workspaces").WithHint("Create them one at a time.")
	}
	var made []*rbac.Workspace
	for _, names := range lists.GroupBy(append([]rbac.Name{e.Name}, e.Others...), rbac.KeyOf) {
		var err error
		if old := w.FindWorkspace(names[0]); old != nil {
			err = exists(rbac.KindWorkspace, old.Name, e.IfNotExists)
		} else {
			made = append(made, &rbac.Workspace{Name: names[0], Marketplace: e.Marketplace, XanoID: e.XanoID})
			err = w.draft.PutWorkspace(made[len(made)-1])
		}
		if err != nil {
			return err
		}
	}
	if e.Like == "" && len(e.Only) == 0 {
		return nil
	}
	return e.writeOverrides(w, made)
}

// writeOverrides gives the members their overrides in the new workspaces.
func (e CreateWorkspace) writeOverrides(w *work, made []*rbac.Workspace) error {
	model, err := w.Place(rbac.PlaceName{Workspace: e.Like})
	if err != nil {
		return err
	}
	listed, err := lists.Resolve(e.Only, w.Member)
	if err != nil {
		return err
	}
	var limited []rbac.Email
	err = w.change(w.Members(), noCell, func(m *rbac.Member) error {
		for _, workspace := range made {
			m.SetLayer(rbac.Layer{Place: entryTo(workspace).Place, Overrides: m.Layer(model.ID()).Overrides})
			if slices.Contains(listed, w.MemberByID(m.ID)) {
				w.letIn(m, workspace)
			} else if len(listed) > 0 && m.RegularRole(w.Time) != rbac.Admin {
				shutOut(m, workspace)
			}
		}
		isLimitThere := func(t rbac.Temporary) bool { return !t.IsRole && t.Place == model.ID() && w.IsLimit(m, t) }
		if slices.ContainsFunc(m.Unfinished(w.Time), isLimitThere) {
			limited = append(limited, m.Email)
		}
		return nil
	})
	if len(limited) > 0 && len(made) > 0 {
		w.warn("only lasting overrides are copied, and not the temporary limits in %s on %s; "+
			"only a freeze of all workspaces reaches a new workspace", model.Name(), english.Some(limited, fewNames))
	}
	return err
}

// checkXanoIDs refuses two workspaces with one Xano id, which would leave open where a route is asked.
func checkXanoIDs(s *rbac.Stored) error {
	owners := map[rbac.XanoID]rbac.Name{}
	for _, w := range s.Workspaces() {
		if other := owners[w.XanoID]; other != "" && w.XanoID != 0 {
			return fault.Refusedf("workspaces %s and %s cannot both have the Xano id %s", other, w.Name, w.XanoID).
				WithHint("Take it from the wrong one first, with workspace set and --xano-id none.")
		}
		owners[w.XanoID] = w.Name
	}
	return nil
}

// SetWorkspace changes a workspace's name, marketplace or Xano id.
type SetWorkspace struct {
	Name        rbac.Name    `json:"name"`
	NewName     *rbac.Name   `json:"new_name,omitempty"`
	Marketplace *bool        `json:"marketplace,omitempty"`
	XanoID      *rbac.XanoID `json:"xano_id,omitempty"`
}

// Scope needs no members: no grant depends on these settings.
func (SetWorkspace) Scope() rbac.Scope { return rbac.Only() }

func (e SetWorkspace) apply(w *work) error {
	old, err := w.Workspace(e.Name)
	if err != nil {
		return err
	}
	workspace := *old
	patch(&workspace.Name, e.NewName)
	patch(&workspace.Marketplace, e.Marketplace)
	patch(&workspace.XanoID, e.XanoID)
	return w.draft.PutWorkspace(&workspace)
}

// DeleteWorkspace removes a workspace with its inactive tenants and all that is stored in it.
type DeleteWorkspace struct {
	Name     rbac.Name `json:"name"`
	IfExists bool      `json:"if_exists,omitempty"`
}

// Scope needs everyone, to find the overrides.
func (DeleteWorkspace) Scope() rbac.Scope { return rbac.Everything() }

func (e DeleteWorkspace) apply(w *work) error {
	workspace, err := w.Workspace(e.Name)
	if err != nil {
		return w.missing(err, e.IfExists)
	}
	if active := w.ActiveTenants(workspace); len(active) > 0 {
		return fault.Refusedf("workspace %s cannot be deleted while it has an active tenant: %s",
			workspace.Name, english.Some(active, 5)).
			WithHint("Delete each of them first, or mark it inactive:").
			WithCommand("tenant", "set", string(active[0]), "-w", string(workspace.Name), "--active=false")
	}
	w.draft.RemovePlaces(rbac.Place{Workspace: workspace})
	return nil
}
