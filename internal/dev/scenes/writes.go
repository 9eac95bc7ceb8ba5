package scenes

import (
	"fmt"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
)

// The edits that scenes make.
var (
	NewAdmin      = teamtest.Assign("Admin", "dev", Lasting)
	Suspension    = teamtest.Assign("Suspended", "ci", Lasting)
	PlannedLeaver = teamtest.Assign("Suspended", "ci", edit.Term{Starting: January(15)})
	Joiner        = edit.Invite{
		Emails: []rbac.Email{"new@example.com"}, Role: "Support", Name: "Noor", Term: edit.Term{Starting: January(11)},
	}
	FromAndUntil = teamtest.Set("contractor", "live-datasource+=U", "shop",
		edit.Term{Starting: January(4), Until: January(6)})
	AdminForAWeek = teamtest.Assign("Admin", "support", teamtest.For(7*day))
	SmallLoss     = teamtest.Set("support", "content-=U", "shop", Lasting)
	Removal       = edit.RemoveMembers{Members: []rbac.MemberRef{"contractor"}}
	NewWorkspace  = edit.CreateWorkspace{Name: "billing"}
	Freeze        = func() edit.Edit {
		e := teamtest.Set("", "api-=CUD functions-=CUD", "shop", teamtest.For(2*day))
		e.Selection = edit.Selection{AllMembers: true}
		return e
	}()
)

// Invitation invites a number of new members.
func Invitation(count int) edit.Invite {
	e := edit.Invite{Role: "Billing"}
	for i := range count {
		e.Emails = append(e.Emails, rbac.Email(fmt.Sprintf("m%02d@example.com", i+1)))
	}
	return e
}

// Short gives the short report of the last of some edits, as it is once saved or in a dry run.
func Short(isSaved bool, edits ...edit.Edit) Scene {
	return func(s *Story, p *ui.Printer) error {
		w := view.Write{IsSaved: isSaved}
		for _, e := range edits {
			w.Edit, w.Outcome = e, s.Write(e, "")
		}
		if _, invites := w.Edit.(edit.Invite); invites {
			w.Impact = view.WithPlacesOfJoiners(w.Impact, s.Team)
		}
		return w.Report(p, func(*ui.Page) {})
	}
}

// Write gives the complete report of the last of some edits.
func Write(edits ...edit.Edit) Scene {
	return func(s *Story, p *ui.Printer) error {
		var o edit.Outcome
		for _, e := range edits {
			o = s.Write(e, "")
		}
		return view.Report(p, o, func(page *ui.Page) { view.DrawUndo(page, o) })
	}
}

// UnlikeChanges is a write with a number of changes, no two of which can share a row.
func UnlikeChanges(count int) Scene {
	return func(s *Story, p *ui.Printer) error {
		invite, rename := Invitation(count), edit.Import{File: "people.csv"}
		for i, email := range invite.Emails {
			row := edit.ImportRow{Row: i + 2, Email: email, Role: invite.Role, Name: fmt.Sprint("Name ", i+1)}
			rename.Rows = append(rename.Rows, row)
		}
		return Write(invite, rename)(s, p)
	}
}

// Preview shows what a person is asked to confirm before an edit.
func Preview(e edit.Edit, isComplete bool) Scene {
	return func(s *Story, p *ui.Printer) error {
		view.Write{Outcome: s.Write(e, ""), Edit: e, IsRecord: isComplete}.Preview(p)
		return nil
	}
}

// RoleFromTasks creates a role with just what editing a record needs.
func RoleFromTasks(s *Story, p *ui.Printer) error {
	d := teamtest.Must(indirect.DesignRole(s.Now(), []rbac.Ask{s.ask("", "record.edit", Everywhere)}))(s.t)
	o := s.Write(edit.CreateRole{Name: "Editor", Empty: true, Settings: d.Settings()}, "")
	return view.RoleDesign{Grants: d.Kept(d.Values), Beyond: d.ExtraAccess(d.Values)}.Report(p, o, func(*ui.Page) {})
}
