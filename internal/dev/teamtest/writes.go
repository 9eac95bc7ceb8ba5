package teamtest

import (
	"slices"
	"testing"
	"time"

	"permctl/internal/base/input"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/accessfile"
)

// Owner is a member whose role a Writer never changes, so that a token of theirs keeps working.
const Owner rbac.Email = "owner@example.net"

// Writer makes every kind of write for a team as it is at some time. It takes its names from the team, and crowds
// onto a few members and permissions, so that most writes go ahead and many meet a limit.
type Writer struct {
	Generator
	Team *rbac.Stored

	// Files are what ApplyExport returned for the team at earlier times. There must be at least one.
	Files []edit.Apply
}

// ApplyExport returns the edit that applies what export prints for a team.
func ApplyExport(tb testing.TB, s *rbac.Stored) edit.Apply {
	tb.Helper()
	return edit.Apply{Team: Must(accessfile.Parse(input.File{Data: accessfile.Export(s).YAML()}))(tb).Team}
}

// Write returns a write of any kind, which may be refused.
func (w Writer) Write() edit.Edit {
	return Pick(w.Generator,
		w.Edit, w.assign, w.assign, w.assign, w.assignInTenant, w.setOverrides, w.setOverrides, w.setOverrides,
		func() edit.Edit { return w.Freeze() }, w.setMember, w.setMember, w.invite, w.copy, w.NewWorkspace,
		w.importMembers, w.importOverrides, w.apply, w.undo, w.undo, w.other)()
}

func (w Writer) someone() rbac.Email {
	emails := slices.DeleteFunc(rbac.Emails(w.Team.Members()), func(email rbac.Email) bool { return email == Owner })
	if len(emails) == 0 {
		return w.Email()
	}
	return emails[min(w.IntN(len(emails)), w.IntN(len(emails)))]
}

func (w Writer) someMembers() []rbac.MemberRef {
	return []rbac.MemberRef{w.someone().Ref(), w.someone().Ref()}[:Pick(w.Generator, 1, 1, 2)]
}

// Role returns the name of one of the team's roles.
func (w Writer) Role() rbac.Name {
	return Pick(w.Generator, "Developer", "Suspended", Pick(w.Generator, w.Team.Roles()...).Name, w.heldRole())
}

// heldRole returns a role that a member is likely to have. It is never the role of Owner.
func (w Writer) heldRole() rbac.Name {
	if m := w.Team.FindMember(w.someone()); m != nil && m.RegularRole(w.Team.Time) != rbac.Admin {
		return w.Team.RoleByID(m.RegularRole(w.Team.Time)).Name
	}
	return "Readonly"
}

func (w Writer) place(isTenant bool) rbac.PlaceName {
	places := slices.DeleteFunc(w.Team.Places()[1:], func(p rbac.Place) bool { return (p.Tenant != nil) != isTenant })
	if len(places) == 0 {
		return w.tenant()
	}
	return places[min(w.IntN(len(places)), w.IntN(len(places)))].Name()
}

// SomeWorkspaces returns the name of one of the team's workspaces, one time in n, and otherwise nothing.
func (w Writer) SomeWorkspaces(n int) []rbac.Name {
	if !w.Chance(n) {
		return nil
	}
	return []rbac.Name{w.place(false).Workspace}
}

func (w Writer) selection() edit.Selection {
	if w.Chance(5) {
		return edit.Selection{HoldersOf: w.heldRole()}
	}
	return Who(w.someMembers()...)
}

func (w Writer) termOrNone() edit.Term { return Pick(w.Generator, edit.Term{}, w.Term(w.Team.Time)) }

// Stay returns the term of a new member, who may have a start, an end, both or neither.
func (w Writer) Stay() edit.Term {
	return Pick(w.Generator, w.termOrNone(), w.Term(w.Team.Time), edit.Term{Starting: w.start(w.Team.Time)})
}

// date returns a date that is most often left out, and otherwise to come, past or one of some others.
func (w Writer) date(others ...edit.Date) edit.Date {
	ahead := edit.On(w.start(w.Team.Time).Add(time.Duration(w.IntN(2)) * time.Hour))
	past := edit.On(w.Team.Time.Truncate(time.Hour))
	return Pick(w.Generator, append(others, edit.Date{}, edit.Date{}, edit.Date{}, ahead, ahead, past)...)
}

func (w Writer) settings(texts ...string) []rbac.Setting {
	return Set("", Pick(w.Generator, texts...), "", edit.Term{}).Settings
}

func (w Writer) usualSettings() []rbac.Setting {
	return w.settings("content-=CUD", "content-=CUD", "content-=R", "content+=U", "content+=RD", "content=R",
		"content=CRUD", "content=none", "content=inherit", "workspace-=R", "workspace=none", "export=off", "export=on")
}

func (w Writer) assign() edit.Edit {
	e := edit.Assign{Selection: w.selection(), Role: w.Role(), Term: w.termOrNone(), ClearOverrides: w.Chance(10)}
	if w.Chance(8) {
		e.Role, e.Term = "Suspended", edit.Term{Starting: w.start(w.Team.Time)}
	}
	return e
}

func (w Writer) assignInTenant() edit.Edit {
	return edit.AssignInTenant{
		Selection: w.selection(), Role: Pick(w.Generator, w.Role(), w.Role(), "inherit"),
		PlaceName: w.place(true), Term: w.termOrNone(),
	}
}

func (w Writer) overrides(who edit.Selection, settings []rbac.Setting, term edit.Term) edit.SetOverrides {
	e, place := edit.SetOverrides{Selection: who, Settings: settings, Term: term}, w.place(w.Chance(4))
	switch {
	case place.Tenant != "":
		e.Workspaces, e.Tenants = []rbac.Name{place.Workspace}, []rbac.Name{place.Tenant}
	case w.Chance(4):
		e.AllWorkspaces = true
	default:
		e.Workspaces = []rbac.Name{place.Workspace}
	}
	return e
}

func (w Writer) setOverrides() edit.Edit {
	return w.overrides(w.selection(), w.usualSettings(), w.termOrNone())
}

// Freeze returns a freeze of all the members, or of the holders of a role.
func (w Writer) Freeze() edit.SetOverrides {
	who := Pick(w.Generator, edit.Selection{AllMembers: true}, edit.Selection{HoldersOf: w.heldRole()})
	settings := w.settings("content-=CUD", "content-=CUD", "content=none", "content-=CUD export=off", "workspace-=R")
	return w.overrides(who, settings, w.Term(w.Team.Time))
}

func (w Writer) setMember() edit.Edit {
	e := edit.SetMember{Member: w.someone().Ref(), Workspaces: w.SomeWorkspaces(4)}
	e.Until = w.date(edit.Date{Now: true}, edit.Date{Never: true})
	if m := w.Team.FindMember(rbac.Email(e.Member)); m != nil && !m.Dates(w.Team.Time).Start.IsZero() {
		e.Starting = w.date(edit.Date{Now: true})
	}
	return e
}

func (w Writer) invite() edit.Edit {
	e := edit.Invite{Emails: []rbac.Email{w.Email()}, Role: w.Role(), Term: w.Stay(), Workspaces: w.SomeWorkspaces(3)}
	if w.Chance(3) {
		e.Like, e.Role = w.someone().Ref(), Pick(w.Generator, "", e.Role)
	}
	return e
}

func (w Writer) copy() edit.Edit {
	return edit.Copy{From: w.someone().Ref(), To: w.someMembers(), Workspaces: w.SomeWorkspaces(2)}
}

// NewWorkspace returns the creation of a workspace, which may be like another or only for some members.
func (w Writer) NewWorkspace() edit.Edit {
	return Pick(w.Generator,
		edit.CreateWorkspace{Name: w.Workspace()},
		edit.CreateWorkspace{Name: w.Workspace(), Like: w.place(false).Workspace},
		edit.CreateWorkspace{Name: w.Workspace(), Only: w.someMembers()})
}

func (w Writer) importMembers() edit.Edit {
	e := edit.Import{Rows: []edit.ImportRow{{Row: 2, Email: Owner, Role: "Admin"}}, SuspendMissing: w.Chance(10)}
	for _, email := range lists.Distinct([]rbac.Email{w.someone(), w.Email()}) {
		e.Rows = append(e.Rows, edit.ImportRow{
			Row: len(e.Rows) + 2, Email: email, Role: w.Role(),
			Start: w.date(), End: w.date(), Workspaces: w.SomeWorkspaces(4),
		})
	}
	return e
}

func (w Writer) importOverrides() edit.Edit {
	row := edit.OverrideRow{Row: 2, Member: w.someone(), PlaceName: w.place(w.Chance(3))}
	row.Settings = w.settings("content=R", "content=CRUD", "content=inherit", "workspace=R", "export=on")
	if row.Tenant != "" {
		row.TenantRole = w.Role()
	}
	return edit.ImportOverrides{Rows: []edit.OverrideRow{row}}
}

// apply takes an earlier export, in which some members get other roles and dates.
func (w Writer) apply() edit.Edit {
	e := Pick(w.Generator, w.Files...)
	e.Prune = w.Chance(3)
	e.Members = lists.Map(e.Members, func(m edit.MemberSpec) edit.MemberSpec {
		if m.Email != Owner && w.Chance(3) {
			m.Role.Name, m.Starting, m.Until = w.Role(), w.date(), w.date(edit.Date{Never: true})
		}
		return m
	})
	return e
}

// undo leaves the first revision alone, since Owner joins in it.
func (w Writer) undo() edit.Edit {
	return edit.Undo{Revision: max(2, w.Team.Revision-rbac.Revision(w.IntN(1+w.IntN(10))))}
}

func (w Writer) other() edit.Edit {
	pulled := []edit.PulledWorkspace{{Name: w.Workspace()}}
	role := edit.RoleRow{Row: 2, Role: w.customRole(), Settings: w.settings("content=R", "content=CRUD")}
	return Pick[edit.Edit](w.Generator,
		edit.RemoveMembers{Members: w.someMembers()},
		edit.DeleteRole{Name: w.heldRole(), Reassign: w.Role()},
		edit.ImportRoles{Rows: []edit.RoleRow{role}},
		edit.Pull{Email: Pick(w.Generator, w.someone(), w.Email()), Role: w.Role(), Workspaces: pulled})
}
