package record_test

import (
	"testing"

	"permctl/internal/dev/scenes"
	"permctl/internal/output/ui"
)

func TestProfilesAndTokensAreRecordsWithoutTheirSecrets(t *testing.T) {
	g := scenes.NewGolden(t, "remote")
	g.Show("profiles", scenes.Profiles, ui.CSV)
	g.Show("whoami", scenes.Whoami, ui.JSON)
	g.Show("tokens", scenes.Tokens, ui.CSV)
}

func TestWhatXanoSaysIsRecords(t *testing.T) {
	g := scenes.NewGolden(t, "xano")
	g.Show("whoami", scenes.XanoWhoami, ui.CSV)
	g.ShowOnly("explain without what is nested", scenes.XanoExplanation, ui.JSON, `^ {0,4}\S`)
	g.Show("verify", scenes.XanoVerdict, ui.JSON, ui.CSV)
}
