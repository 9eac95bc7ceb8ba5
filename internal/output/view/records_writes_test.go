package view_test

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/output/ui"
)

func TestAWritesRecordHasItsChangesGainsAndLosses(t *testing.T) {
	g := newGolden(t, "records_writes")
	g.show("from and until", write(fromAndUntil), ui.JSON, ui.CSV)
	g.show("a joiner", write(joiner), ui.JSON)
	g.show("remarks go to standard error", write(fromAndUntil, teamtest.Set("contractor", "live-datasource=R", "shop", lasting)), ui.JSON)
	g.show("nothing changes", write(smallLoss, smallLoss), ui.JSON)
	g.show("a role from its tasks", roleFromTasks, ui.CSV)
	g.show("a plan", plan, ui.JSON)
}

// written is the parts of a write's JSON that tests spell out, so that -update cannot accept a mistake in them.
type written struct {
	Changes []struct{ Name string }
	Gained  []struct{ From, Until time.Time }
}

func decodeWrite(t *testing.T, s scene) (w written) {
	t.Helper()
	if err := json.NewDecoder(strings.NewReader(printed(t, s, ui.JSON))).Decode(&w); err != nil {
		t.Fatal(err)
	}
	return w
}

func TestATemporaryGainRunsFromItsStartUntilItsEnd(t *testing.T) {
	gained := decodeWrite(t, write(fromAndUntil)).Gained
	if len(gained) == 0 {
		t.Fatal("nothing is gained")
	}
	for _, gain := range gained {
		if !gain.From.Equal(*january(4)) || !gain.Until.Equal(*january(6)) {
			t.Errorf("gained %+v, want from 4 until 6 January", gain)
		}
	}
}

func TestJSONListsAllThatATableCuts(t *testing.T) {
	if changes := decodeWrite(t, unlikeChanges(52)).Changes; len(changes) != 52 {
		t.Errorf("%d changes, want 52", len(changes))
	}
}
