package record_test

import (
	"testing"

	"permctl/internal/dev/scenes"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

func TestAnswersAndTheirReasonsAreRecords(t *testing.T) {
	g := scenes.NewGolden(t, "answers")
	g.Show("can", scenes.Can("contractor", "record.edit"), ui.JSON, ui.CSV)
	g.Show("can by every way", scenes.CanIndirectly("contractor", "record.edit"), ui.JSON)
	g.Show("a batch", scenes.Answers, ui.CSV)
	g.Show("a batch by every way", scenes.IndirectAnswers, ui.CSV)
	g.Show("explain", scenes.Why{Member: "contractor", Topic: "record.edit", Place: scenes.Shop}.Scene, ui.JSON, ui.CSV)
	g.Show("explain by every way", scenes.Why{Member: "contractor", Topic: "record.edit", Place: scenes.Shop, Indirect: true}.Scene, ui.JSON)
	g.Show("a ticket", scenes.TicketFrom("contractor", "I can't edit a record in shop"), ui.CSV)
	g.Show("who can", scenes.AWeekLater(scenes.WhoCan("cluster-credentials.view", scenes.Everywhere)), ui.CSV)
	g.Show("who can by every way", scenes.WhoCanIndirectly, ui.CSV)
}

func TestAMatrixHasARecordForEachCell(t *testing.T) {
	g := scenes.NewGolden(t, "matrices")
	const some = `permission|,(workspace|content|live-datasource|tenant-backups),`
	g.ShowOnly("one member", scenes.Matrix(rbac.UI, []rbac.MemberRef{"contractor"}, scenes.Payroll, scenes.Shop, scenes.Acme), ui.CSV, some)
	g.ShowOnly("roles", scenes.RoleMatrix, ui.CSV, some)
}
