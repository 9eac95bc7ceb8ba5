package view_test

import (
	"testing"

	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

func TestAnswersAndTheirReasonsAreRecords(t *testing.T) {
	g := newGolden(t, "records_answers")
	g.show("can", can("contractor", "record.edit"), ui.JSON, ui.CSV)
	g.show("can by every way", canIndirectly("contractor", "record.edit"), ui.JSON)
	g.show("a batch", answers, ui.CSV)
	g.show("a batch by every way", indirectAnswers, ui.CSV)
	g.show("explain", why{member: "contractor", topic: "record.edit", place: shop}.scene, ui.JSON, ui.CSV)
	g.show("explain by every way", why{member: "contractor", topic: "record.edit", place: shop, indirect: true}.scene, ui.JSON)
	g.show("a ticket", ticketFrom("contractor", "I can't edit a record in shop"), ui.CSV)
	g.show("who can", aWeekLater(whoCan("cluster-credentials.view", everywhere)), ui.CSV)
	g.show("who can by every way", whoCanIndirectly, ui.CSV)
}

func TestAMatrixHasARecordForEachCell(t *testing.T) {
	g := newGolden(t, "records_matrices")
	const some = `permission|,(workspace|content|live-datasource|tenant-backups),`
	g.showOnly("one member", matrix(rbac.UI, []rbac.MemberRef{"contractor"}, payroll, shop, acme), ui.CSV, some)
	g.showOnly("roles", roleMatrix, ui.CSV, some)
}
