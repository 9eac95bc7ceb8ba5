package edit_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

func workspacesOf(s *teamtest.Story, member rbac.MemberRef) string {
	var open []string
	for _, w := range s.Team.Workspaces() {
		if s.Can(member, "workspace.enter", w.Name) {
			open = append(open, string(w.Name))
		}
	}
	return strings.Join(open, " ")
}

func TestWhichWorkspacesSomeoneCanEnter(t *testing.T) {
	invited := []rbac.Email{"new@example.com"}
	for name, c := range map[string]struct {
		edit   edit.Edit
		member rbac.MemberRef
		want   string
	}{
		"a role reaches every workspace": {inviteDeveloper(lasting), "new", "payroll sandbox shop"},
		"an invitation with -w":          {edit.Invite{Emails: invited, Role: "Developer", Workspaces: []rbac.Name{"shop"}}, "new", "shop"},
		"an invitation like a member":    {edit.Invite{Emails: invited, Like: "dev"}, "new", "sandbox shop"},
		"member set -w reopens":          {edit.SetMember{Member: "dev", Workspaces: []rbac.Name{"payroll"}}, "dev", "payroll"},
		"--only lets its members in":     {edit.CreateWorkspace{Name: "zoo", Only: []rbac.MemberRef{"dev"}}, "dev", "sandbox shop zoo"},
		"--only shuts others out":        {edit.CreateWorkspace{Name: "zoo", Only: []rbac.MemberRef{"dev"}}, "contractor", "sandbox shop"},
		"--only leaves Admins in":        {edit.CreateWorkspace{Name: "zoo", Only: []rbac.MemberRef{"dev"}}, "ops", "payroll sandbox shop zoo"},
		"--like copies a closed door":    {edit.CreateWorkspace{Name: "zoo", Like: "payroll"}, "dev", "sandbox shop"},
	} {
		s := teamtest.NewStory(t)
		s.Do(c.edit)
		if got := workspacesOf(s, c.member); got != c.want {
			t.Errorf("%s: %s can enter %q, want %q", name, c.member, got, c.want)
		}
	}
}

func TestAReportWarnsOfAWorkspaceThatIsOpenByAccident(t *testing.T) {
	onlyShop := edit.SetMember{Member: "contractor", Workspaces: []rbac.Name{"shop"}}
	for name, c := range map[string]struct {
		edits []edit.Edit
		want  string // the start of the command that closes it
	}{
		"a joiner": {[]edit.Edit{inviteDeveloper(lasting)}, "perms set new@example.com workspace=none -w payroll"},
		"a workspace that comes back": {
			[]edit.Edit{edit.DeleteWorkspace{Name: "payroll"}, inviteDeveloper(lasting), edit.Undo{Revision: 1}},
			"perms set new@example.com workspace=none -w payroll",
		},
		"a member who comes back": {
			[]edit.Edit{
				edit.RemoveMembers{Members: []rbac.MemberRef{"dev"}}, edit.CreateWorkspace{Name: "zoo", Only: []rbac.MemberRef{"ci"}},
				edit.Undo{Revision: 1},
			},
			"perms set dev@example.com workspace=none -w zoo",
		},
		"a second joiner, after one slipped through": {
			[]edit.Edit{teamtest.Assign("Developer", "finance", lasting), inviteDeveloper(lasting)},
			"perms set new@example.com workspace=none -w payroll",
		},
		"a workspace like a client's": {
			[]edit.Edit{onlyShop, edit.CreateWorkspace{Name: "zoo", Like: "shop"}}, "perms set contractor@example.com workspace=none -w zoo",
		},
		"a new role":      {[]edit.Edit{teamtest.Assign("Developer", "finance", lasting)}, "perms set finance@example.com workspace=none -w payroll"},
		"a new workspace": {[]edit.Edit{onlyShop, edit.CreateWorkspace{Name: "zoo"}}, "perms set contractor@example.com workspace=none -w zoo"},
	} {
		remarks := teamtest.NewStory(t).Do(c.edits...).Remarks
		if !slices.ContainsFunc(remarks, func(r edit.Remark) bool {
			return r.Kind == edit.CheckFirst && strings.Join(r.Command, " ") == c.want
		}) {
			t.Errorf("%s: got %+v, want the command %q", name, remarks, c.want)
		}
	}
}

func bulk(setting string, who edit.Selection, term edit.Term) edit.SetOverrides {
	e := teamtest.Set("", "live-datasource"+setting, "", term)
	e.Selection, e.Workspaces, e.AllWorkspaces = who, nil, true
	return e
}

func TestWhomAFreezeReaches(t *testing.T) {
	type edits = []edit.Edit
	everyone, developers := edit.Selection{AllMembers: true}, edit.Selection{HoldersOf: "Developer"}
	freeze, ofRole, hire := bulk("-=CUD", everyone, hours(0, 4)), bulk("-=CUD", developers, hours(0, 4)), inviteDeveloper(lasting)
	for name, c := range map[string]struct {
		edits     edits
		member    rbac.MemberRef
		workspace rbac.Name
		isFrozen  bool // two hours later
	}{
		"a joiner":                     {edits{freeze, hire}, "new", "shop", true},
		"a joiner with the role":       {edits{ofRole, hire}, "new", "shop", true},
		"someone given the role":       {edits{ofRole, teamtest.Assign("Developer", "finance", lasting)}, "finance", "shop", true},
		"someone given it by a copy":   {edits{ofRole, edit.Copy{From: "dev", To: []rbac.MemberRef{"finance"}}}, "finance", "shop", true},
		"someone who leaves the role":  {edits{ofRole, role("Admin", lasting)}, "dev", "shop", true},
		"nobody with another role":     {edits{ofRole}, "ops", "shop", false},
		"a new workspace":              {edits{freeze, edit.CreateWorkspace{Name: "zoo"}}, "dev", "zoo", true},
		"=R reaches no joiner":         {edits{bulk("=R", everyone, hours(0, 4)), hire}, "new", "shop", false},
		"its undo covers a joiner":     {edits{freeze, hire, edit.Undo{Revision: 1}}, "new", "shop", false},
		"nobody after its undo":        {edits{freeze, edit.Undo{Revision: 1}, hire}, "new", "shop", false},
		"a shorter one covers joiners": {edits{freeze, hire, bulk("-=CUD", everyone, hours(0, 1))}, "new", "shop", false},
		"a longer one covers joiners":  {edits{bulk("-=CUD", everyone, hours(0, 1)), hire, freeze}, "new", "shop", true},
		"one member's hour lies on it": {edits{freeze, live("-=CUD", hours(0, 1))}, "dev", "shop", true},
		"a += of another level":        {edits{freeze, live("+=R", lasting)}, "dev", "shop", true},
		"a += of the level":            {edits{freeze, live("+=D", lasting)}, "dev", "shop", false},
		"a whole value":                {edits{freeze, live("=inherit", lasting)}, "dev", "shop", false},
		"a copy over it":               {edits{freeze, edit.Copy{From: "ops", To: []rbac.MemberRef{"dev"}}}, "dev", "shop", true},
	} {
		s := teamtest.NewStory(t)
		s.Do(c.edits...)
		s.Wait(2 * time.Hour)
		if can := s.Can(c.member, "record.delete", c.workspace); can == c.isFrozen {
			t.Errorf("%s: %s can delete live records: %t", name, c.member, can)
		}
		if s.Wait(3 * time.Hour); !s.Can(c.member, "record.delete", c.workspace) {
			t.Errorf("%s: %s is still frozen after the end", name, c.member)
		}
	}
}

func TestAWorkspaceFromAFileNamesWhoIsShutOutOfTheOthers(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(edit.SetMember{Member: "contractor", Workspaces: []rbac.Name{"shop"}})
	file := teamtest.ApplyExport(t, s.Team)
	file.Workspaces = append(file.Workspaces, edit.WorkspaceSpec{Mention: edit.Mention{Name: "zoo"}})
	remarks := s.Do(file).Remarks
	if len(remarks) != 1 || !strings.HasPrefix(remarks[0].String(), "contractor@example.com: can enter zoo, though") {
		t.Errorf("got %q", remarks)
	}
}

func TestAnImportSaysThatATemporaryGrantKeepsAWorkspaceOpen(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(teamtest.Set("dev", "workspace=CRUD", "payroll", hours(0, 4)))
	row := edit.ImportRow{Email: "dev@example.com", Role: "Developer", Workspaces: []rbac.Name{"shop", "sandbox"}}
	if warnings := s.Do(edit.Import{Rows: []edit.ImportRow{row}}).Warnings; !strings.Contains(strings.Join(warnings, ""), "workspace=CRUD in payroll") {
		t.Errorf("got %q", warnings)
	}
}

func TestTheSummaryOfAnInvitationWithDatesNamesTheMember(t *testing.T) {
	invitation := inviteDeveloper(hours(0, 4))
	invitation.Workspaces = []rbac.Name{"shop"}
	summary := teamtest.NewStory(t).Do(invitation).Summary
	if !strings.HasPrefix(summary, "add member new@example.com, as Developer until ") || !strings.Contains(summary, "payroll") {
		t.Errorf("got %q", summary)
	}
}
