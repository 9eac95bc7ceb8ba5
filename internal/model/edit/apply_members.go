package edit

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
)

func (a *applier) members() {
	entries := lists.Map(a.edit.Members, func(spec MemberSpec) entryName {
		return entryName{Mention{rbac.Name(spec.Email), spec.Line}, rbac.Name(spec.RenamedFrom)}
	})
	identities := a.identify(rbac.KindMember, entries, func(name rbac.Name) (found identity) {
		if m := a.work.FindMember(rbac.Email(name)); m != nil {
			return identity{m.ID, rbac.Name(m.Email)}
		}
		return found
	})
	for i, spec := range a.edit.Members {
		a.member(&rbac.Member{ID: identities[i].id, Email: rbac.Email(identities[i].name), Name: spec.Name}, spec)
	}
}

// roleID returns 0 if no role is named, or if the name is in error.
func (a *applier) roleID(mention Mention) rbac.ID {
	if mention.Name == "" {
		return 0
	}
	role, err := a.now.Role(mention.Name)
	if old := a.work.FindRole(mention.Name); old != nil && (err != nil || a.prunes(role)) {
		err = a.gone(rbac.KindRole, old.ID, old.Name)
	}
	if !a.check(mention.Line, err) {
		return 0
	}
	return role.ID
}

func (a *applier) place(layer LayerSpec) (rbac.Place, bool) {
	workspace, err := a.now.Workspace(layer.Workspace.Name)
	if old := a.work.FindWorkspace(layer.Workspace.Name); err != nil && old != nil {
		err = a.gone(rbac.KindWorkspace, old.ID, old.Name)
	}
	if !a.check(layer.Workspace.Line, err) || layer.Tenant.Name == "" {
		return rbac.Place{Workspace: workspace}, err == nil
	}
	tenant, err := a.now.Tenant(workspace, layer.Tenant.Name)
	if old := a.work.FindTenant(workspace.ID, layer.Tenant.Name); err != nil && old != nil {
		err = a.gone(rbac.KindTenant, old.ID, old.Name)
	}
	return rbac.Place{Workspace: workspace, Tenant: tenant}, a.check(layer.Tenant.Line, err)
}

func (a *applier) member(m *rbac.Member, spec MemberSpec) {
	if spec.Role.Name == "" {
		a.check(spec.Line, fault.Invalidf("%s has no role", spec.Email).WithHint("Add one, such as role: Readonly"))
	}
	w, old := a.work, a.work.draft.MemberByID(m.ID)
	if old != nil {
		m.Role, m.Temporary, m.Marks = old.Role, slices.Clone(old.Temporary), old.Marks
	}
	w.needsDates = w.needsDates || !spec.Starting.IsZero() || !spec.Until.IsZero()
	// A member whose role is in error still goes in, or each expectation about them would be an error too.
	role := cmp.Or(a.roleID(spec.Role), rbac.Suspended)
	if dates := m.Dates(w.Time); role == rbac.Suspended && spec.Until.IsZero() && !dates.End.IsZero() {
		a.remarkOnOldExport(m)
	} else if !a.check(spec.Line, w.followFile(m, role, spec.Starting, spec.Until)) {
		m.Role = cmp.Or(m.Role, role)
	}
	for _, layer := range spec.Layers {
		if place, ok := a.place(layer); ok {
			m.SetLayer(rbac.Layer{Place: place.ID(), Role: a.roleID(layer.Role), Overrides: layer.Overrides})
		}
	}
	a.check(spec.Line, w.put(m, noCell))
	a.listed[m.ID], a.rolesInFile[m.ID] = true, role
	if old != nil {
		a.noteReopened(old, m)
	}
}

// remarkOnOldExport is for "role: Suspended" with no until, which is how release 0.3.0 exported every member who had an
// end. Such an entry leaves the member's role and dates alone, so the plan says if they still have access.
func (a *applier) remarkOnOldExport(m *rbac.Member) {
	w := a.work
	for _, t := range slices.Backward(m.UnfinishedOn(rbac.OwnRole(), w.Time)) {
		if t.Role == rbac.Suspended {
			continue
		}
		if dates := m.Dates(w.Time); !dates.HasEnded() {
			t.Role, t.Span = dates.Role, dates.Span()
		}
		span := "until " + when.UTC(t.Until)
		if t.From.After(w.Time) {
			span = "from " + when.UTC(t.From) + " " + span
		}
		w.remarks = append(w.remarks, Remark{
			Kind: CheckFirst, Who: string(m.Email),
			Text: fmt.Sprintf("the file says Suspended, but they still have access as %s %s. "+
				"An entry with no until keeps a member's role and dates.", w.RoleByID(t.Role).Name, span),
			Advice:  "To end their access, add until: " + when.Day(w.Time) + " to the entry, or run:",
			Command: cmdline.Assign("Suspended", m.Email, rbac.Span{}),
		})
		return
	}
}

// noteReopened notes each workspace that the file opens to a member only because it says nothing of that workspace.
func (a *applier) noteReopened(old, m *rbac.Member) {
	for _, layer := range old.Layers {
		workspace := a.now.PlaceByID(layer.Place).Workspace
		if workspace == nil || layer.Place.Tenant != 0 || a.isMentioned(workspace) {
			continue
		}
		levels, isOverridden := layer.Overrides.Get(rbac.PermWorkspace)
		if isOverridden && !levels.Has(rbac.Read) && canEnter(a.now, m, workspace) {
			a.reopened = append(a.reopened, memberAt{m.Email, rbac.PlaceName{Workspace: workspace.Name}})
		}
	}
}

func (a *applier) isMentioned(workspace *rbac.Workspace) bool {
	if a.mentioned == nil {
		a.mentioned = map[rbac.Key]bool{}
		for _, spec := range a.edit.Members {
			for _, layer := range spec.Layers {
				a.mentioned[rbac.KeyOf(layer.Workspace.Name)] = true
			}
		}
	}
	return a.listed[workspace.ID] || a.mentioned[rbac.KeyOf(workspace.Name)]
}

func (a *applier) remarkOnReopened() {
	for _, g := range groupByPlaces(a.reopened) {
		a.work.remarks = append(a.work.remarks, Remark{
			Kind: CheckFirst, Who: english.And(g.members),
			Text: fmt.Sprintf("this lets them into %s, which the file never mentions. A listed member has only the "+
				"overrides in the file.", g.placeNames()),
			Advice: "To keep them out, give them workspace: none there in the file.",
		})
	}
}

// asInFile returns the team with each listed member in the role that the file gives them, whatever their dates.
// Expectations are checked against that, so that an unchanged file passes before and after each of its dates.
func (a *applier) asInFile(after *rbac.Stored) (*rbac.State, error) {
	regular := after.Regular()
	draft := regular.Stored().Draft()
	for id, role := range a.rolesInFile {
		if m := regular.MemberByID(id); m != nil && m.Role != role {
			m = m.Clone()
			m.Role = role
			if err := draft.PutMember(m); err != nil {
				return nil, err
			}
		}
	}
	inFile, err := draft.Finish()
	return inFile.InForce(), err
}
