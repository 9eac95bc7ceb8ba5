package view_test

import (
	"strings"
	"testing"
	"time"

	"permctl/internal/dev/scenes"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

func TestAWritesReportPutsWhatMattersMostFirst(t *testing.T) {
	g := scenes.NewGolden(t, "tables_writes")
	g.Show("a new Admin", scenes.Write(scenes.NewAdmin), ui.Table)
	g.Show("a suspension", scenes.Write(scenes.Suspension), ui.Table)
	g.Show("a planned leaver", scenes.Write(scenes.PlannedLeaver), ui.Table)
	g.Show("a joiner", scenes.Write(scenes.Joiner), ui.Table)
	g.Show("from and until", scenes.Write(scenes.FromAndUntil), ui.Table, ui.Markdown)
	g.Show("a lasting write ends a temporary one", scenes.Write(scenes.FromAndUntil, teamtest.Set("contractor", "live-datasource=none", "shop", scenes.Lasting)), ui.Table)
	g.Show("a freeze", scenes.Write(scenes.Freeze), ui.Table)
	g.Show("a contractor is suspended", scenes.Write(scenes.PlannedLeaver, scenes.Suspension), ui.Table)
	g.Show("a contractor is removed", scenes.Write(scenes.PlannedLeaver, edit.RemoveMembers{Members: []rbac.MemberRef{"ci"}}), ui.Table)
	g.Show("a removal", scenes.Write(scenes.Removal), ui.Table)
	g.Show("a new workspace", scenes.Write(scenes.NewWorkspace), ui.Table)
	g.Show("a role from its tasks", scenes.RoleFromTasks, ui.Table)
}

func TestWhatIsCutSaysWhereTheRestIs(t *testing.T) {
	g := scenes.NewGolden(t, "tables_cuts")
	const ends = `^[^~]|m01|m5`
	g.ShowOnly("50 rows are whole", scenes.UnlikeChanges(50), ui.Table, ends)
	g.ShowOnly("52 rows are cut", scenes.UnlikeChanges(52), ui.Table, ends)
	g.Show("4 names are whole", scenes.Write(scenes.Invitation(4)), ui.Table)
	g.Show("5 names are cut", scenes.Write(scenes.Invitation(5)), ui.Table)

	// Said here too, so that -update cannot accept its loss.
	for name, s := range map[string]scenes.Scene{"table": scenes.UnlikeChanges(52), "list": scenes.Write(scenes.Invitation(5))} {
		if text := scenes.Printed(t, s, ui.Table); !strings.Contains(text, "--verbose lists them all") {
			t.Errorf("a cut %s does not say where the rest is:\n%s", name, text)
		}
	}
}

func TestAPreviewEndsWithItsTotalsOrASummary(t *testing.T) {
	g := scenes.NewGolden(t, "tables_previews")
	g.Show("short", scenes.Preview(scenes.SmallLoss, true), ui.Table)
	g.Show("longer than a screen", scenes.Preview(scenes.AdminForAWeek, true), ui.Table)
	g.Show("of an everyday write", scenes.Preview(scenes.AdminForAWeek, false), ui.Table)
}

func TestAPlanSaysWhichExpectationItBreaks(t *testing.T) {
	scenes.NewGolden(t, "tables_plan").Show("a broken expectation", scenes.Plan, ui.Table, ui.Markdown)
}

func TestTimesAreAlsoGivenByTheReadersClock(t *testing.T) {
	time.Local = time.FixedZone("PST", -8*60*60)
	t.Cleanup(func() { time.Local = time.UTC })
	term := edit.Term{Starting: scenes.January(4), Until: new(scenes.January(6).Add(-2 * time.Hour))}
	scenes.NewGolden(t, "tables_zone").Show("starts on the same date, and ends on another", scenes.Write(teamtest.Set("support", "content-=U", "shop", term)), ui.Table)
}
