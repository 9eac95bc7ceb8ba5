package view_test

import (
	"testing"

	"permctl/internal/dev/scenes"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
)

func TestAnAnswerIsOneWordWithItsWaysOnStandardError(t *testing.T) {
	g := scenes.NewGolden(t, "tables_answers")
	g.Show("yes", scenes.Can("support", "record.edit"), ui.Table)
	g.Show("no", scenes.Can("contractor", "record.edit"), ui.Table)
	g.Show("yes, but not on live data", scenes.Can("contractor", "update content"), ui.Table)
	g.Show("yes by a way round", scenes.CanIndirectly("contractor", "record.edit"), ui.Table)
	g.Show("no by any way", scenes.CanIndirectly("finance", "record.edit"), ui.Table)
	g.Show("a batch", scenes.Answers, ui.Table)
	g.Show("a batch by every way", scenes.IndirectAnswers, ui.Table)
}

func TestExplainGivesReasonsAtEachDepth(t *testing.T) {
	g := scenes.NewGolden(t, "tables_explain")
	g.Show("one question", scenes.Why{Member: "support", Topic: "record.edit", Place: scenes.Shop}.Scene, ui.Table)
	g.Show("one question with a history", scenes.AWeekLater(scenes.Why{Member: "support", Topic: "record.edit", Place: scenes.Shop}.Scene), ui.Table)
	g.Show("one question in every workspace", scenes.Why{Member: "dev", Topic: "workspace.enter"}.Scene, ui.Table)
	g.Show("one permission", scenes.Why{Member: "contractor", Topic: "live-datasource", Place: scenes.Shop}.Scene, ui.Table)
	g.Show("everything", scenes.Why{Member: "contractor", Place: scenes.Shop}.Scene, ui.Table)
	g.Show("content with a limit on live data", scenes.Why{Member: "contractor", Topic: "content", Place: scenes.Shop}.Scene, ui.Table)
	g.Show("a grant with a limit on live data", scenes.Why{Member: "contractor", Topic: "update content", Place: scenes.Shop}.Scene, ui.Table)
	g.Show("a tenant", scenes.Why{Member: "contractor", Place: scenes.Acme}.Scene, ui.Table)
	g.Show("a closed workspace", scenes.Why{Member: "contractor", Place: scenes.Payroll}.Scene, ui.Table)
	for _, member := range []rbac.MemberRef{"contractor", "ci", "on-leave"} {
		g.Show("all of "+string(member), scenes.Why{Member: member}.Scene, ui.Table)
	}
	for _, member := range []rbac.MemberRef{"dev", "new"} {
		g.Show("all of "+string(member)+" a week later", scenes.AWeekLater(scenes.Why{Member: member}.Scene), ui.Table)
	}
	g.Show("one question in full", scenes.Why{Member: "contractor", Topic: "record.edit", Place: scenes.Shop, Verbose: true}.Scene, ui.Table)
	g.Show("one permission in full", scenes.Why{Member: "contractor", Topic: "live-datasource", Place: scenes.Shop, Verbose: true}.Scene, ui.Table)
	g.Show("everything in full", scenes.Why{Member: "contractor", Place: scenes.Shop, Verbose: true}.Scene, ui.Table)
	g.Show("by every way", scenes.Why{Member: "contractor", Topic: "record.edit", Place: scenes.Shop, Indirect: true}.Scene, ui.Table)
}

func TestAReplyIsInPlainSentences(t *testing.T) {
	g := scenes.NewGolden(t, "tables_replies")
	for _, why := range []scenes.Why{
		{Member: "contractor", Topic: "record.edit", Place: scenes.Shop},
		{Member: "contractor", Topic: "update content", Place: scenes.Shop},
		{Member: "contractor", Topic: "record.view", Place: scenes.Payroll},
		{Member: "ci", Topic: "backup.restore", Place: scenes.Acme},
		{Member: "owner", Topic: "workspace.delete", Place: scenes.Shop},
		{Member: "on-leave", Topic: "record.view", Place: scenes.Shop},
		{Member: "new", Topic: "record.view", Place: scenes.Shop},
		{Member: "dev", Topic: "read cluster-secrets"},
	} {
		why.Brief = true
		g.Show(string(why.Member)+" "+why.Topic, scenes.AWeekLater(why.Scene), ui.Table)
	}
}

func TestAFixSaysWhatElseItOpens(t *testing.T) {
	g := scenes.NewGolden(t, "tables_fixes")
	g.Show("sensitive", scenes.Why{Member: "contractor", Topic: "record.edit", Place: scenes.Shop}.Scene, ui.Table)
	g.Show("in an access file", scenes.Why{Member: "contractor", Topic: "record.edit", Place: scenes.Shop, AccessFile: "access.yaml"}.Scene, ui.Table)
	g.Show("opens a workspace", scenes.Why{Member: "dev", Topic: "record.view", Place: scenes.Payroll}.Scene, ui.Table)
}

func TestATicketsAnswerSaysHowItWasRead(t *testing.T) {
	g := scenes.NewGolden(t, "tables_tickets")
	g.Show("denied", scenes.TicketFrom("contractor", "I can't edit a record in shop"), ui.Table)
	g.Show("allowed", scenes.TicketFrom("support", "I can't edit a record in shop"), ui.Table)
	g.Show("asks to restrict", scenes.TicketFrom("dev", "Please make sure they cannot delete records in shop"), ui.Table)
}

func TestAMatrixMarksWhereEachValueComesFrom(t *testing.T) {
	g := scenes.NewGolden(t, "tables_matrices")
	const some = `^[^ |│]|^\n|^  [^a-z]|^  [a-z] |Permission|workspace|content|live-datasource|export|tenant-backups`
	g.Show("one member", scenes.Matrix(rbac.UI, []rbac.MemberRef{"contractor"}, scenes.Payroll, scenes.Shop, scenes.Acme), ui.Table)
	g.ShowOnly("alike members share a column", scenes.Matrix(rbac.UI, []rbac.MemberRef{"owner", "ops", "support", "on-leave"}, scenes.Shop), ui.Table, some)
	g.ShowOnly("through the API", scenes.Matrix(rbac.API, []rbac.MemberRef{"ci"}, scenes.Shop, scenes.Acme), ui.Table, some)
	g.ShowOnly("roles", scenes.RoleMatrix, ui.Table, some)
	g.Show("nobody", scenes.Matrix(rbac.UI, nil, scenes.Shop), ui.Table)
}

func TestAMatrixOfTheTeamNamesItsGroupsAndExceptions(t *testing.T) {
	g := scenes.NewGolden(t, "tables_team_matrices")
	overview := view.Matrix{Overview: true}
	content := record.MatrixFilter{Permissions: []rbac.Permission{rbac.PermContent}}
	differences := record.MatrixFilter{Differences: true}
	g.Show("one workspace", scenes.TeamMatrix(view.Matrix{}, "shop"), ui.Table)
	g.Show("one permission in a closed workspace", scenes.TeamMatrix(view.Matrix{MatrixFilter: content}, "payroll"), ui.Table)
	g.Show("differences a week later", scenes.AWeekLater(scenes.TeamMatrix(view.Matrix{MatrixFilter: differences}, "shop")), ui.Table, ui.Markdown)
	g.Show("no differences", scenes.TeamMatrix(view.Matrix{MatrixFilter: differences}, "sandbox"), ui.Table)
	g.Show("everyone", scenes.TeamMatrix(overview), ui.Table, ui.Markdown)
	g.Show("everyone a week later", scenes.AWeekLater(scenes.TeamMatrix(overview)), ui.Table)
	g.Show("everyone's content", scenes.TeamMatrix(view.Matrix{Overview: true, MatrixFilter: content}), ui.Table)
	g.Show("everyone who differs", scenes.TeamMatrix(view.Matrix{Overview: true, MatrixFilter: differences}), ui.Table)
}

func TestWhoCanJoinsThePlacesThatAgree(t *testing.T) {
	g := scenes.NewGolden(t, "tables_whocan")
	g.Show("every workspace", scenes.WhoCan("workspace.enter", scenes.Everywhere), ui.Table)
	g.Show("someone for a time", scenes.AWeekLater(scenes.WhoCan("cluster-credentials.view", scenes.Everywhere)), ui.Table)
	g.Show("by every way", scenes.WhoCanIndirectly, ui.Table)
}
