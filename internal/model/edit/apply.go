package edit

import (
	"cmp"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/expect"
	"permctl/internal/model/rbac"
)

// Apply makes everything that a team lists match it exactly. With Prune, it also
// removes what is not listed, in the sections that the team has.
type Apply struct {
	Team
	Prune bool `json:"prune,omitempty"`
}

// Scope needs the whole team.
func (Apply) Scope() rbac.Scope { return rbac.Everything() }

func (e Apply) apply(w *work) error {
	w.label, w.isFromAccessFile = "apply: ", true
	a := applier{
		edit: e, work: w, problems: slices.Clone(e.Problems),
		listed: map[rbac.ID]bool{}, renamed: map[rbac.ID]rbac.Name{}, rolesInFile: map[rbac.ID]rbac.ID{},
	}
	if w.isEmpty() {
		w.tolerateNames() // the file may be the export of a store from before the rules on new names
	}
	if e.Instance != nil {
		a.check(0, w.draft.SetInstance(*e.Instance))
	}
	a.workspaces()
	a.roles()
	if e.Prune && e.Workspaces != nil {
		a.prunePlaces()
	}
	a.now = w.draft.Peek()
	a.members()
	a.remarkOnReopened()
	w.warnOfStayingOut("write until: never or a later date to bring someone back, or remove them from the file")
	if values := w.CountTemporary(); values != "" {
		w.warn("an access file has only lasting values and dates; the store also has %s (perms list --temporary)",
			values)
	}
	if e.Prune && e.Members != nil {
		a.pruneMembers()
	}
	if e.Prune && e.Roles != nil {
		a.pruneRoles()
	}
	if after, err := w.draft.Finish(); err == nil {
		if w.judged, err = a.asInFile(after); err == nil {
			w.expectations, err = expect.Check(w.judged, e.Expect)
		}
		a.check(0, err)
	}
	return a.problems.Err()
}

// applier goes on past each problem, so that one run reports them all.
type applier struct {
	edit     Apply
	work     *work
	now      *rbac.Stored // the draft, once its workspaces, tenants and roles are in
	listed   map[rbac.ID]bool
	renamed  map[rbac.ID]rbac.Name // to their new names
	problems fault.Problems

	rolesInFile map[rbac.ID]rbac.ID // by member
	mentioned   map[rbac.Key]bool   // the workspaces in which the file gives any member something
	reopened    []memberAt
}

func (a *applier) check(line int, err error) bool { return !a.problems.Add(a.edit.at(line), err) }

func (a *applier) workspaces() {
	entries := lists.Map(a.edit.Workspaces, func(spec WorkspaceSpec) entryName {
		return entryName{spec.Mention, spec.RenamedFrom}
	})
	identities := a.identify(rbac.KindWorkspace, entries, func(name rbac.Name) (found identity) {
		if w := a.work.FindWorkspace(name); w != nil {
			return identity{w.ID, w.Name}
		}
		return found
	})
	for i, spec := range a.edit.Workspaces {
		workspace := &rbac.Workspace{ID: identities[i].id, Name: identities[i].name, Marketplace: spec.Marketplace}
		if old := a.work.PlaceByID(rbac.PlaceID{Workspace: workspace.ID}).Workspace; old != nil {
			workspace.XanoID = old.XanoID
		}
		patch(&workspace.XanoID, spec.XanoID)
		if a.check(spec.Line, a.work.draft.PutWorkspace(workspace)) {
			a.listed[workspace.ID] = true
			a.tenants(workspace.ID, spec.Tenants)
		}
	}
}

func (a *applier) tenants(workspace rbac.ID, specs []TenantSpec) {
	entries := lists.Map(specs, func(spec TenantSpec) entryName { return entryName{spec.Mention, spec.RenamedFrom} })
	identities := a.identify(rbac.KindTenant, entries, func(name rbac.Name) (found identity) {
		if t := a.work.FindTenant(workspace, name); t != nil {
			return identity{t.ID, t.Name}
		}
		return found
	})
	for i, spec := range specs {
		tenant := &rbac.Tenant{
			ID: identities[i].id, Workspace: workspace, Name: identities[i].name, TenantSettings: spec.TenantSettings,
		}
		a.check(spec.Line, a.work.draft.PutTenant(tenant))
		a.listed[tenant.ID] = true
	}
}

func (a *applier) roles() {
	entries := lists.Map(a.edit.Roles, func(spec RoleSpec) entryName {
		return entryName{spec.Mention, spec.RenamedFrom}
	})
	identities := a.identify(rbac.KindRole, entries, func(name rbac.Name) (found identity) {
		if r := a.work.FindRole(name); r != nil {
			return identity{r.ID, r.Name}
		}
		return found
	})
	for i, spec := range a.edit.Roles {
		role := &rbac.Role{
			ID: identities[i].id, Name: identities[i].name, Description: spec.Description, Values: spec.Values,
		}
		a.check(spec.Line, a.work.draft.PutRole(role))
		a.listed[role.ID] = true
	}
}

// gone is the error for a name that the store has now, and would not have afterwards.
func (a *applier) gone(kind rbac.Kind, id rbac.ID, name rbac.Name) error {
	if newName, renamed := a.renamed[id]; renamed {
		return fault.Invalidf("the file renames %s %q", kind, name).WithHint("Call it %s here too.", newName)
	}
	return fault.Refusedf("%s %q is not listed, so --prune would remove it", kind, name).
		WithHint("List it, or drop this reference.")
}

func (a *applier) prunePlaces() {
	var gone []rbac.Place
	for _, place := range a.work.Places()[1:] {
		if id := place.ID(); !a.listed[cmp.Or(id.Tenant, id.Workspace)] {
			gone = append(gone, place)
		}
	}
	a.work.draft.RemovePlaces(gone...)
}

func (a *applier) pruneMembers() {
	for _, m := range a.work.Members() {
		if !a.listed[m.ID] {
			a.work.draft.RemoveMember(m.ID)
		}
	}
}

func (a *applier) prunes(role *rbac.Role) bool {
	return a.edit.Prune && a.edit.Roles != nil && !role.Predefined() && !a.listed[role.ID]
}

func (a *applier) pruneRoles() {
	members := a.now.Members()
	for _, role := range a.work.Roles() {
		if !a.prunes(role) {
			continue
		}
		if holders := a.work.holdersAnywhere(members, role); len(holders) > 0 {
			a.check(0, stillHeld(role, holders).WithHint("List the role, or list them with another."))
		} else {
			a.check(0, a.work.draft.RemoveRole(role.ID))
		}
	}
}
