package view_test

import (
	"testing"

	"permctl/internal/dev/scenes"
	"permctl/internal/output/ui"
)

func TestTheTeamIsListedAsItIsInForce(t *testing.T) {
	g := scenes.NewGolden(t, "tables_team")
	g.Show("members", scenes.AWeekLater(scenes.Members), ui.Table)
	g.Show("one member", scenes.AWeekLater(scenes.OneMember), ui.Table)
	g.Show("roles", scenes.Roles, ui.Table)
	g.Show("one role", scenes.OneRole, ui.Table)
	g.Show("instance", scenes.Instance, ui.Table)
	g.Show("workspaces", scenes.Workspaces, ui.Table)
	g.Show("tenants", scenes.Tenants, ui.Table)
	g.Show("overrides", scenes.Overrides, ui.Table)
	g.Show("temporary values", scenes.AWeekLater(scenes.TemporaryValues), ui.Table)
	g.Show("a temporary value to come", scenes.TemporaryValueToCome, ui.Table)
	g.Show("no temporary values", scenes.TemporaryValues, ui.Table)
}

func TestADiffFoldsWhatDiffersAlike(t *testing.T) {
	g := scenes.NewGolden(t, "tables_diffs")
	g.Show("two members", scenes.Diff("dev", "contractor"), ui.Table)
	g.Show("no difference", scenes.Diff("owner", "ops"), ui.Table)
	g.Show("two roles", scenes.RoleDiff, ui.Table)
	g.Show("one member over time", scenes.DiffSince, ui.Table)
}

func TestTheLogSaysWhoDidWhatAndWhy(t *testing.T) {
	g := scenes.NewGolden(t, "tables_log")
	g.Show("a week", scenes.AWeekLater(scenes.Log), ui.Table)
	g.Show("empty", scenes.Log, ui.Table)
	g.Show("all that happened", scenes.Timeline, ui.Table)
	g.Show("one revision", scenes.OneRevision, ui.Table)
}

func TestFindingsComeUnderTheirRuleWithAFix(t *testing.T) {
	g := scenes.NewGolden(t, "tables_lint")
	g.Show("in a store", scenes.Findings(""), ui.Table)
	g.Show("in an access file", scenes.Findings("access.yaml"), ui.Table)
}

func TestBrokenExpectationsAreExplained(t *testing.T) {
	scenes.NewGolden(t, "tables_expectations").Show("one held and three broken", scenes.Expectations, ui.Table, ui.JUnit)
}

func TestTheChecklistSaysWhatToDoNowAndLater(t *testing.T) {
	g := scenes.NewGolden(t, "tables_checklist")
	g.Show("a week", scenes.AWeekLater(scenes.Checklist), ui.Table, ui.Markdown)
	g.Show("nothing to do", scenes.Checklist, ui.Table)
	g.Show("marked as done", scenes.AWeekLater(scenes.Marked), ui.Table)
}

func TestAReviewListsLeaversAndThenEachMember(t *testing.T) {
	g := scenes.NewGolden(t, "tables_review")
	g.Show("a week", scenes.AWeekLater(scenes.ReviewOf()), ui.Table)
	g.Show("applied", scenes.ReviewApplied, ui.Table)
}

func TestTheCatalogListsWhatFitsBestFirst(t *testing.T) {
	g := scenes.NewGolden(t, "tables_catalog")
	g.Show("a task", scenes.Catalog("edit a record"), ui.Table)
	g.Show("a permission", scenes.Catalog("live-datasource"), ui.Table)
	g.Show("nothing fits", scenes.Catalog("zzzz"), ui.Table)
}
