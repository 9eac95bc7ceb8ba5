package rbac_test

import (
	"testing"

	"permctl/internal/model/rbac"
)

func TestAHyphenIsOnlyAGapInAMask(t *testing.T) {
	const refused = ""
	for text, want := range map[string]string{
		"-RU-": "RU", "c--d": "CD", "----": "none", "---D": "D", "DURC": "CRUD", "read, update": "RU", "C R": "CR",
		"CRUD-D": refused, "CRUD -D": refused, "-D": refused, "R-": refused, "-D--": refused, "CR-U": refused, "-": refused,
		"CRUD,-D": refused, "-R-- D": refused, "CRUD−D": refused, "CRUDD": refused, "CRUD D": refused, "read,R": refused,
	} {
		got := refused
		if levels, err := rbac.PermWorkspace.ParseValue(text); err == nil {
			got = rbac.PermWorkspace.Format(levels)
		}
		if got != want {
			t.Errorf("%q is read as %q, want %q", text, got, want)
		}
	}
}
