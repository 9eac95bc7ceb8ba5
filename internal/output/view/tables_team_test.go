package view_test

import (
	"testing"

	"permctl/internal/output/ui"
)

func TestTheTeamIsListedAsItIsInForce(t *testing.T) {
	g := newGolden(t, "tables_team")
	g.show("members", aWeekLater(members), ui.Table)
	g.show("one member", aWeekLater(oneMember), ui.Table)
	g.show("roles", roles, ui.Table)
	g.show("one role", oneRole, ui.Table)
	g.show("instance", instance, ui.Table)
	g.show("workspaces", workspaces, ui.Table)
	g.show("tenants", tenants, ui.Table)
	g.show("overrides", overrides, ui.Table)
	g.show("temporary values", aWeekLater(temporaryValues), ui.Table)
	g.show("a temporary value to come", temporaryValueToCome, ui.Table)
	g.show("no temporary values", temporaryValues, ui.Table)
}

func TestADiffFoldsWhatDiffersAlike(t *testing.T) {
	g := newGolden(t, "tables_diffs")
	g.show("two members", diff("dev", "contractor"), ui.Table)
	g.show("no difference", diff("owner", "ops"), ui.Table)
	g.show("two roles", roleDiff, ui.Table)
	g.show("one member over time", diffSince, ui.Table)
}

func TestTheLogSaysWhoDidWhatAndWhy(t *testing.T) {
	g := newGolden(t, "tables_log")
	g.show("a week", aWeekLater(log), ui.Table)
	g.show("empty", log, ui.Table)
	g.show("all that happened", timeline, ui.Table)
	g.show("one revision", oneRevision, ui.Table)
}

func TestFindingsComeUnderTheirRuleWithAFix(t *testing.T) {
	g := newGolden(t, "tables_lint")
	g.show("in a store", findings(""), ui.Table)
	g.show("in an access file", findings("access.yaml"), ui.Table)
}

func TestBrokenExpectationsAreExplained(t *testing.T) {
	newGolden(t, "tables_expectations").show("one held and three broken", expectations, ui.Table, ui.JUnit)
}

func TestTheChecklistSaysWhatToDoNowAndLater(t *testing.T) {
	g := newGolden(t, "tables_checklist")
	g.show("a week", aWeekLater(checklist), ui.Table, ui.Markdown)
	g.show("nothing to do", checklist, ui.Table)
	g.show("marked as done", aWeekLater(marked), ui.Table)
}

func TestAReviewListsLeaversAndThenEachMember(t *testing.T) {
	g := newGolden(t, "tables_review")
	g.show("a week", aWeekLater(reviewOf()), ui.Table)
	g.show("applied", reviewApplied, ui.Table)
}

func TestTheCatalogListsWhatFitsBestFirst(t *testing.T) {
	g := newGolden(t, "tables_catalog")
	g.show("a task", catalog("edit a record"), ui.Table)
	g.show("a permission", catalog("live-datasource"), ui.Table)
	g.show("nothing fits", catalog("zzzz"), ui.Table)
}
