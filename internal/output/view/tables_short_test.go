package view_test

import (
	"strings"
	"testing"

	"permctl/internal/base/lists"
	"permctl/internal/dev/scenes"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

func TestAShortReportSaysWhatHappenedInASentence(t *testing.T) {
	settings := func(texts ...string) []rbac.Setting { return teamtest.Must(lists.Try(texts, rbac.ParseSetting))(t) }
	everyone := teamtest.Set("", "export=on", "shop", scenes.Lasting)
	everyone.Selection = edit.Selection{AllMembers: true}
	acme := rbac.PlaceName{Workspace: "shop", Tenant: "acme"}

	g := scenes.NewGolden(t, "tables_short")
	saved := func(name string, edits ...edit.Edit) { g.Show(name, scenes.Short(true, edits...), ui.Table) }
	saved("a role with everything", edit.CreateRole{Name: "QA", Settings: settings("content=R")})
	saved("a role from another", edit.CreateRole{Name: "QA", From: "Readonly", Settings: settings("content=RU")})
	saved("a changed role", edit.SetRole{Name: "Support", Settings: settings("content=R", "export=on")})
	saved("a deleted role", edit.DeleteRole{Name: "Support", Reassign: "Readonly"})
	saved("a new Admin", scenes.NewAdmin)
	saved("an Admin for a week", scenes.AdminForAWeek)
	saved("a tenant role", edit.AssignInTenant{Selection: teamtest.Who("support"), Role: "Developer", PlaceName: acme})
	saved("the holders of a role", edit.Assign{Selection: edit.Selection{HoldersOf: "Developer"}, Role: "Readonly"})
	saved("a planned leaver", scenes.PlannedLeaver)
	saved("a contractor is suspended", scenes.PlannedLeaver, scenes.Suspension)
	saved("a contractor is removed", scenes.PlannedLeaver, edit.RemoveMembers{Members: []rbac.MemberRef{"ci"}})
	saved("a joiner", scenes.Joiner)
	saved("from and until", scenes.FromAndUntil)
	saved("a copy", edit.Copy{From: "contractor", To: []rbac.MemberRef{"support", "finance"}})
	saved("a bulk edit", everyone)
	saved("a freeze", scenes.Freeze)
	saved("a lifted limit", scenes.Freeze, teamtest.Set("dev", "api=CRUD", "shop", scenes.Lasting))
	saved("a new workspace", scenes.NewWorkspace)
	saved("a deleted workspace", edit.DeleteWorkspace{Name: "payroll"})
	saved("an undo", scenes.NewAdmin, edit.Undo{Revision: 1})
	g.Show("a dry run", scenes.Short(false, scenes.NewAdmin), ui.Table, ui.Markdown)
	g.Show("a dry run of a freeze", scenes.Short(false, scenes.Freeze), ui.Table)
}

func TestVerboseCutsNoList(t *testing.T) {
	verbose := func(scene scenes.Scene) scenes.Scene {
		return func(s *scenes.Story, p *ui.Printer) error {
			p.Verbose = true
			return scene(s, p)
		}
	}
	for last, scene := range map[string]scenes.Scene{
		"m52@example.com":     scenes.UnlikeChanges(52),
		"m40@example.com":     scenes.Short(true, scenes.Invitation(40)),
		"support@example.com": scenes.Short(true, scenes.Freeze, edit.Undo{Revision: 1}),
	} {
		text := scenes.Printed(t, verbose(scene), ui.Table)
		if !strings.Contains(text, last) || strings.Contains(text, "more") {
			t.Errorf("a list is cut, or lacks %s:\n%s", last, text)
		}
	}
}
