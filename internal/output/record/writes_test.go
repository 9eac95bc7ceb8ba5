package record_test

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"permctl/internal/dev/scenes"
	"permctl/internal/dev/teamtest"
	"permctl/internal/output/ui"
)

func TestAWritesRecordHasItsChangesGainsAndLosses(t *testing.T) {
	g := scenes.NewGolden(t, "writes")
	g.Show("from and until", scenes.Write(scenes.FromAndUntil), ui.JSON, ui.CSV)
	g.Show("a joiner", scenes.Write(scenes.Joiner), ui.JSON)
	g.Show("remarks go to standard error", scenes.Write(scenes.FromAndUntil, teamtest.Set("contractor", "live-datasource=R", "shop", scenes.Lasting)), ui.JSON)
	g.Show("nothing changes", scenes.Write(scenes.SmallLoss, scenes.SmallLoss), ui.JSON)
	g.Show("a role from its tasks", scenes.RoleFromTasks, ui.CSV)
	g.Show("a plan", scenes.Plan, ui.JSON)
}

// written is the parts of a write's JSON that tests spell out, so that -update cannot accept a mistake in them.
type written struct {
	Changes []struct{ Name string }
	Gained  []struct{ From, Until time.Time }
}

func decodeWrite(t *testing.T, s scenes.Scene) (w written) {
	t.Helper()
	if err := json.NewDecoder(strings.NewReader(scenes.Printed(t, s, ui.JSON))).Decode(&w); err != nil {
		t.Fatal(err)
	}
	return w
}

func TestATemporaryGainRunsFromItsStartUntilItsEnd(t *testing.T) {
	gained := decodeWrite(t, scenes.Write(scenes.FromAndUntil)).Gained
	if len(gained) == 0 {
		t.Fatal("nothing is gained")
	}
	for _, gain := range gained {
		if !gain.From.Equal(*scenes.January(4)) || !gain.Until.Equal(*scenes.January(6)) {
			t.Errorf("gained %+v, want from 4 until 6 January", gain)
		}
	}
}

func TestJSONListsAllThatATableCuts(t *testing.T) {
	if changes := decodeWrite(t, scenes.UnlikeChanges(52)).Changes; len(changes) != 52 {
		t.Errorf("%d changes, want 52", len(changes))
	}
}
