package teamtest

import (
	"testing"

	"permctl/internal/accessfile"
	"permctl/internal/input"
)

// Sample returns testdata/team.yaml, for a test of a package directly under internal.
func Sample(tb testing.TB) *accessfile.Store {
	tb.Helper()
	return Must(accessfile.NewStore(Must(input.Read("../../testdata/team.yaml", nil))(tb)))(tb)
}
