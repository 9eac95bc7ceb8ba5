package view_test

import (
	"strings"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/output/ui"
)

func TestAWritesReportPutsWhatMattersMostFirst(t *testing.T) {
	g := newGolden(t, "tables_writes")
	g.show("a new Admin", write(newAdmin), ui.Table)
	g.show("a suspension", write(suspension), ui.Table)
	g.show("a planned leaver", write(plannedLeaver), ui.Table)
	g.show("a joiner", write(joiner), ui.Table)
	g.show("from and until", write(fromAndUntil), ui.Table, ui.Markdown)
	g.show("a lasting write ends a temporary one", write(fromAndUntil, teamtest.Set("contractor", "live-datasource=none", "shop", lasting)), ui.Table)
	g.show("a freeze", write(freeze), ui.Table)
	g.show("a removal", write(removal), ui.Table)
	g.show("a new workspace", write(newWorkspace), ui.Table)
	g.show("a role from its tasks", roleFromTasks, ui.Table)
}

func TestWhatIsCutSaysThatJSONListsItAll(t *testing.T) {
	g := newGolden(t, "tables_cuts")
	const ends = `^[^~]|m01|m5`
	g.showOnly("50 rows are whole", unlikeChanges(50), ui.Table, ends)
	g.showOnly("52 rows are cut", unlikeChanges(52), ui.Table, ends)
	g.show("4 names are whole", write(invitation(4)), ui.Table)
	g.show("5 names are cut", write(invitation(5)), ui.Table)

	// Said here too, so that -update cannot accept its loss.
	for name, s := range map[string]scene{"table": unlikeChanges(52), "list": write(invitation(5))} {
		if text := printed(t, s, ui.Table); !strings.Contains(text, "-o json lists them all") {
			t.Errorf("a cut %s does not say where the rest is:\n%s", name, text)
		}
	}
}

func TestAPreviewEndsWithItsTotalsOrASummary(t *testing.T) {
	g := newGolden(t, "tables_previews")
	g.show("short", preview(smallLoss), ui.Table)
	g.show("longer than a screen", preview(adminForAWeek), ui.Table)
}

func TestAPlanSaysWhichExpectationItBreaks(t *testing.T) {
	newGolden(t, "tables_plan").show("a broken expectation", plan, ui.Table, ui.Markdown)
}

func TestTimesAreAlsoGivenByTheReadersClock(t *testing.T) {
	time.Local = time.FixedZone("PST", -8*60*60)
	t.Cleanup(func() { time.Local = time.UTC })
	term := edit.Term{Starting: january(4), Until: new(january(6).Add(-2 * time.Hour))}
	newGolden(t, "tables_zone").show("starts on the same date, and ends on another", write(teamtest.Set("support", "content-=U", "shop", term)), ui.Table)
}
