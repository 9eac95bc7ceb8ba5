package teamtest

import (
	"testing"
	"time"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// Planned is a write at the start of a day in January 2027.
type Planned struct {
	Day  int
	Name string
	Edit edit.Edit
}

// Day returns the start of a day in January 2027, the month in which a Clock starts.
func Day(n int) time.Time { return time.Date(2027, 1, n, 0, 0, 0, 0, time.UTC) }

// Days returns a term from one Day until another. A 0 leaves that side open.
func Days(from, until int) (term edit.Term) {
	if from != 0 {
		term.Starting = new(Day(from))
	}
	if until != 0 {
		term.Until = new(Day(until))
	}
	return term
}

// Month is a run of writes to the sample team, with temporary values, dates, freezes and undos of most kinds.
// Each write makes a revision, and the first makes revision 2.
func Month() []Planned {
	shop, acme := []rbac.Name{"shop"}, rbac.PlaceName{Workspace: "shop", Tenant: "acme"}
	freeze := func(until int) edit.Edit {
		e := Set("", "content-=U", "sandbox", Days(0, until))
		e.Selection = edit.Selection{HoldersOf: "Support"}
		return e
	}
	invite := func(email rbac.Email, role rbac.Name, term edit.Term) edit.Edit {
		return edit.Invite{Emails: []rbac.Email{email}, Role: role, Term: term}
	}
	settings := func(text string) []rbac.Setting { return Set("", text, "", edit.Term{}).Settings }
	return []Planned{
		{2, "a temporary override", Set("support", "files=CRUD", "shop", Days(0, 8))},
		{2, "a shorter one on top", Set("support", "files=RU", "shop", Days(0, 4))},
		{2, "a += that starts later", Set("support", "files+=D", "shop", Days(3, 10))},
		{2, "a change of the role beneath them", edit.SetRole{Name: "Support", Settings: settings("files=none")}},
		{5, "the first one is lengthened", Set("support", "files=CRUD", "shop", Days(0, 9))},
		{6, "a lasting value ends them", Set("support", "files=R", "shop", edit.Term{})},
		{6, "the undo of that", edit.Undo{Revision: 7}},
		{7, "a temporary role", Assign("Support", "ci", Days(0, 12))},
		{7, "a leave in the middle of it", Assign("Suspended", "ci", Days(9, 10))},
		{7, "a tenant role for later", edit.AssignInTenant{
			Selection: Who("contractor"), Role: "Support", PlaceName: acme, Term: Days(11, 13),
		}},
		{8, "a joiner with a start and an end", invite("temp@example.com", "Support", Days(11, 20))},
		{8, "their start is brought forward", edit.SetMember{Member: "temp", Starting: edit.On(Day(10))}},
		{11, "a freeze", freeze(16)},
		{12, "a joiner meets the freeze", invite("new@example.com", "Support", edit.Term{})},
		{13, "the freeze is lengthened", freeze(18)},
		{13, "the joiner is undone", edit.Undo{Revision: 15}},
		{14, "one member is let past the freeze", Set("support", "content=RU", "sandbox", edit.Term{})},
		{14, "the lengthening is undone", edit.Undo{Revision: 16}},
		{15, "a planned leaver", Assign("Suspended", "finance", Days(19, 0))},
		{15, "a copy", edit.Copy{From: "contractor", To: []rbac.MemberRef{"dev"}, Workspaces: shop}},
		{16, "a workspace like another", edit.CreateWorkspace{Name: "blog", Like: "payroll"}},
		{17, "a workspace is closed for a time", Set("dev", "workspace=none", "sandbox", Days(18, 22))},
		{21, "a leaver comes back", Assign("Billing", "finance", edit.Term{})},
		{21, "an undo of what is in force", edit.Undo{Revision: 23}},
		{22, "a removal", edit.RemoveMembers{Members: []rbac.MemberRef{"temp"}}},
		{23, "a rename", edit.SetMember{Member: "ci", Email: new(rbac.Email("bot@example.com"))}},
		{24, "a tenant is deleted", edit.DeleteTenant{PlaceName: acme}},
	}
}

// Play makes a planned write on its day.
func (s *Story) Play(p Planned) edit.Result {
	s.tb.Helper()
	s.Wait(Day(p.Day).Sub(s.Team.Time))
	return s.Do(p.Edit)
}

// MonthStory starts from the sample team as revision 1, as Month expects.
func MonthStory(tb testing.TB) *Story {
	tb.Helper()
	s := EmptyStory(tb)
	s.Do(edit.Apply{Team: Sample(tb).Team})
	return s
}
