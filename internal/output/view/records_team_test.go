package view_test

import (
	"testing"

	"permctl/internal/output/ui"
)

func TestTheTeamsListsAreRecords(t *testing.T) {
	g := newGolden(t, "records_team")
	g.show("members", aWeekLater(members), ui.CSV)
	g.show("one member", aWeekLater(oneMember), ui.JSON)
	g.showOnly("roles", roles, ui.CSV, `^name|^Support`)
	g.show("one role", oneRole, ui.JSON)
	g.show("instance", instance, ui.JSON)
	g.show("workspaces", workspaces, ui.JSON, ui.CSV)
	g.show("tenants", tenants, ui.CSV)
	g.show("overrides", overrides, ui.CSV)
	g.show("temporary values", aWeekLater(temporaryValues), ui.JSON, ui.CSV)
	g.show("no temporary values", temporaryValues, ui.JSON, ui.CSV)
}

func TestDifferencesAndRevisionsAreRecords(t *testing.T) {
	g := newGolden(t, "records_history")
	g.showOnly("two members", diff("dev", "contractor"), ui.CSV, `permission|live-datasource|export|tenant-backups`)
	g.show("two roles", roleDiff, ui.JSON)
	g.showOnly("one member over time", diffSince, ui.CSV, `permission|^shop|,workspace,`)
	g.show("the log", aWeekLater(log), ui.CSV)
	g.show("all that happened", timeline, ui.CSV)
	g.show("one revision", oneRevision, ui.JSON)
}

func TestFindingsAndExpectationsAreRecords(t *testing.T) {
	g := newGolden(t, "records_checks")
	g.show("findings", findings(""), ui.CSV)
	g.showOnly("expectations without their explanations", expectations, ui.JSON, `^ {0,4}\S`)
}

func TestTheChecklistsRecordHasTheMarkToGiveAfterwards(t *testing.T) {
	g := newGolden(t, "records_checklist")
	g.show("a week", aWeekLater(checklist), ui.JSON, ui.CSV)
	g.show("marked with nothing to close", marked, ui.JSON)
}

func TestAReviewIsDataInJSONAndWordsInCSV(t *testing.T) {
	g := newGolden(t, "records_review")
	g.show("one workspace", aWeekLater(reviewOf("payroll")), ui.CSV)
	g.showOnly("one workspace without what is nested", aWeekLater(reviewOf("payroll")), ui.JSON, `^ {0,4}\S|^ {6}"|"from"|^ {8}"role"`)
	g.show("applied", reviewApplied, ui.CSV)
}

func TestTheCatalogsEntriesAreRecords(t *testing.T) {
	g := newGolden(t, "records_catalog")
	g.show("a permission", catalog("live-datasource"), ui.JSON)
	g.show("a task", catalog("edit a record"), ui.CSV)
}
