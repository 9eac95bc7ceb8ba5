package view_test

import (
	"testing"

	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

func TestAnAnswerIsOneWordWithItsWaysOnStandardError(t *testing.T) {
	g := newGolden(t, "tables_answers")
	g.show("yes", can("support", "record.edit"), ui.Table)
	g.show("no", can("contractor", "record.edit"), ui.Table)
	g.show("yes by a way round", canIndirectly("contractor", "record.edit"), ui.Table)
	g.show("no by any way", canIndirectly("finance", "record.edit"), ui.Table)
	g.show("a batch", answers, ui.Table)
	g.show("a batch by every way", indirectAnswers, ui.Table)
}

func TestExplainGivesReasonsAtEachDepth(t *testing.T) {
	g := newGolden(t, "tables_explain")
	g.show("one question", why{member: "support", topic: "record.edit", place: shop}.scene, ui.Table)
	g.show("one question with a history", aWeekLater(why{member: "support", topic: "record.edit", place: shop}.scene), ui.Table)
	g.show("one question in every workspace", why{member: "dev", topic: "workspace.enter"}.scene, ui.Table)
	g.show("one permission", why{member: "contractor", topic: "live-datasource", place: shop}.scene, ui.Table)
	g.show("everything", why{member: "contractor", place: shop}.scene, ui.Table)
	g.show("by every way", why{member: "contractor", topic: "record.edit", place: shop, indirect: true}.scene, ui.Table)
}

func TestAFixSaysWhatElseItOpens(t *testing.T) {
	g := newGolden(t, "tables_fixes")
	g.show("sensitive", why{member: "contractor", topic: "record.edit", place: shop}.scene, ui.Table)
	g.show("in an access file", why{member: "contractor", topic: "record.edit", place: shop, accessFile: "access.yaml"}.scene, ui.Table)
	g.show("opens a workspace", why{member: "dev", topic: "record.view", place: payroll}.scene, ui.Table)
}

func TestATicketsAnswerSaysHowItWasRead(t *testing.T) {
	g := newGolden(t, "tables_tickets")
	g.show("denied", ticketFrom("contractor", "I can't edit a record in shop"), ui.Table)
	g.show("allowed", ticketFrom("support", "I can't edit a record in shop"), ui.Table)
	g.show("asks to restrict", ticketFrom("dev", "Please make sure they cannot delete records in shop"), ui.Table)
}

func TestAMatrixMarksWhereEachValueComesFrom(t *testing.T) {
	g := newGolden(t, "tables_matrices")
	const some = `^[^ |│]|^\n|^  [^a-z]|^  [a-z] |Permission|workspace|content|live-datasource|export|tenant-backups`
	g.show("one member", matrix(rbac.UI, []rbac.MemberRef{"contractor"}, payroll, shop, acme), ui.Table)
	g.showOnly("alike members share a column", matrix(rbac.UI, []rbac.MemberRef{"owner", "ops", "support", "on-leave"}, shop), ui.Table, some)
	g.showOnly("through the API", matrix(rbac.API, []rbac.MemberRef{"ci"}, shop, acme), ui.Table, some)
	g.showOnly("roles", roleMatrix, ui.Table, some)
	g.show("nobody", matrix(rbac.UI, nil, shop), ui.Table)
}

func TestWhoCanJoinsThePlacesThatAgree(t *testing.T) {
	g := newGolden(t, "tables_whocan")
	g.show("every workspace", whoCan("workspace.enter", everywhere), ui.Table)
	g.show("someone for a time", aWeekLater(whoCan("cluster-credentials.view", everywhere)), ui.Table)
	g.show("by every way", whoCanIndirectly, ui.Table)
}
