package rbac_test

import (
	"testing"

	"permctl/internal/model/rbac"
)

func TestTypedSettingsTakeEverydayWordsButNoMarks(t *testing.T) {
	const refused = ""
	for typed, want := range map[string]string{
		"Files=Full access": "files=CRUD", "files=read only": "files=R", "files=No access": "files=none",
		"files=Read/Update": "files=RU", "export=allowed": "export=on", "all=no access": "all=none",
		"files=Inherit Full": "files=inherit", "files+=D": "files+=D",
		"export=x": refused, "export=X": refused, "files=-": refused, "files=—": refused, "files=": refused,
		"files=write": refused, "files=yes": refused, "files-=no access": refused, "files": refused,
	} {
		got, err := rbac.ParseTypedSetting(typed)
		if want == refused {
			if err == nil {
				t.Errorf("%s was read as %s", typed, got)
			}
		} else if plain, _ := rbac.ParseSetting(want); err != nil || got != plain {
			t.Errorf("%s: got %s, %v, want %s", typed, got, err, want)
		}
	}
}
