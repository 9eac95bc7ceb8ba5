package view_test

import (
	"testing"

	"permctl/internal/dev/scenes"
	"permctl/internal/output/ui"
)

func TestAnExportIsYAML(t *testing.T) {
	g := scenes.NewGolden(t, "tables_export")
	const outline = `^[^ ]|^  [^ ]`
	g.ShowOnly("the sample team", scenes.Export, ui.Table, outline)
	g.ShowOnly("the sample team", scenes.Export, ui.Markdown, `^[^ ]`)
}

func TestProfilesAndTokensAreListedWithoutTheirSecrets(t *testing.T) {
	g := scenes.NewGolden(t, "tables_remote")
	g.Show("profiles", scenes.Profiles, ui.Table)
	g.Show("whoami", scenes.Whoami, ui.Table)
	g.Show("tokens", scenes.Tokens, ui.Table)
}

func TestWhatXanoSaysIsShownWithWhatIsNotCertain(t *testing.T) {
	g := scenes.NewGolden(t, "tables_xano")
	g.ShowOnly("whoami", scenes.XanoWhoami, ui.Table, `^[^ ]|^  [^a-z]|workspace|content|database`)
	g.Show("explain", scenes.XanoExplanation, ui.Table)
	g.Show("verify", scenes.XanoVerdict, ui.Table)
}
