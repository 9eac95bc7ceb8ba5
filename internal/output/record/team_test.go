package record_test

import (
	"testing"

	"permctl/internal/dev/scenes"
	"permctl/internal/output/ui"
)

func TestTheTeamsListsAreRecords(t *testing.T) {
	g := scenes.NewGolden(t, "team")
	g.Show("members", scenes.AWeekLater(scenes.Members), ui.CSV)
	g.Show("one member", scenes.AWeekLater(scenes.OneMember), ui.JSON)
	g.ShowOnly("roles", scenes.Roles, ui.CSV, `^name|^Support`)
	g.Show("one role", scenes.OneRole, ui.JSON)
	g.Show("instance", scenes.Instance, ui.JSON)
	g.Show("workspaces", scenes.Workspaces, ui.JSON, ui.CSV)
	g.Show("tenants", scenes.Tenants, ui.CSV)
	g.Show("overrides", scenes.Overrides, ui.CSV)
	g.Show("temporary values", scenes.AWeekLater(scenes.TemporaryValues), ui.JSON, ui.CSV)
	g.Show("no temporary values", scenes.TemporaryValues, ui.JSON, ui.CSV)
}

func TestDifferencesAndRevisionsAreRecords(t *testing.T) {
	g := scenes.NewGolden(t, "history")
	g.ShowOnly("two members", scenes.Diff("dev", "contractor"), ui.CSV, `permission|live-datasource|export|tenant-backups`)
	g.Show("two roles", scenes.RoleDiff, ui.JSON)
	g.ShowOnly("one member over time", scenes.DiffSince, ui.CSV, `permission|^shop|,workspace,`)
	g.Show("the log", scenes.AWeekLater(scenes.Log), ui.CSV)
	g.Show("all that happened", scenes.Timeline, ui.CSV)
	g.Show("one revision", scenes.OneRevision, ui.JSON)
}

func TestFindingsAndExpectationsAreRecords(t *testing.T) {
	g := scenes.NewGolden(t, "checks")
	g.Show("findings", scenes.Findings(""), ui.CSV)
	g.ShowOnly("expectations without their explanations", scenes.Expectations, ui.JSON, `^ {0,4}\S`)
}

func TestTheChecklistsRecordHasTheMarkToGiveAfterwards(t *testing.T) {
	g := scenes.NewGolden(t, "checklist")
	g.Show("a week", scenes.AWeekLater(scenes.Checklist), ui.JSON, ui.CSV)
	g.Show("marked with nothing to close", scenes.Marked, ui.JSON)
}

func TestAReviewIsDataInJSONAndWordsInCSV(t *testing.T) {
	g := scenes.NewGolden(t, "review")
	g.Show("one workspace", scenes.AWeekLater(scenes.ReviewOf("payroll")), ui.CSV)
	g.ShowOnly("one workspace without what is nested", scenes.AWeekLater(scenes.ReviewOf("payroll")), ui.JSON, `^ {0,4}\S|^ {6}"|"from"|^ {8}"role"`)
	g.Show("applied", scenes.ReviewApplied, ui.CSV)
}

func TestTheCatalogsEntriesAreRecords(t *testing.T) {
	g := scenes.NewGolden(t, "catalog")
	g.Show("a permission", scenes.Catalog("live-datasource"), ui.JSON)
	g.Show("a task", scenes.Catalog("edit a record"), ui.CSV)
}
