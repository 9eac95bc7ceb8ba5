package teamtest

import (
	"os"
	"path/filepath"
	"testing"

	"permctl/internal/base/input"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/accessfile"
)

// Testdata returns the path of a file in the repository's testdata folder, for a test of any package.
func Testdata(tb testing.TB, name string) string {
	tb.Helper()
	for folder := Must(os.Getwd())(tb); folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			return filepath.Join(folder, "testdata", name)
		}
	}
	tb.Fatal("the test does not run inside the repository")
	return ""
}

// Sample returns the team in testdata/team.yaml.
func Sample(tb testing.TB) *accessfile.Store {
	tb.Helper()
	return Must(accessfile.NewStore(Must(input.Read(Testdata(tb, "team.yaml"), nil))(tb)))(tb)
}

// StoryFromFile starts a story whose first revision applies an access file in testdata, for a reason.
func StoryFromFile(tb testing.TB, name, reason string) *Story {
	tb.Helper()
	file := Must(accessfile.NewStore(Must(input.Read(Testdata(tb, name), nil))(tb)))(tb)
	s := &Story{tb: tb, Team: rbac.Empty().AsOf(NewClock().Now())}
	s.Do(file.Apply(false))
	s.History[0].Actor, s.History[0].Reason = "owner@example.com", reason
	return s
}
