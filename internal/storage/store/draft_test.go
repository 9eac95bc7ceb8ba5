//go:build linux || darwin

package store

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
)

func TestABackupRemovesOnlyTheStaleDraftsInItsFolder(t *testing.T) {
	folder := t.TempDir()
	first := filepath.Join(t.TempDir(), "first.db")
	teamtest.Must(filled(t, time.Now(), edit.Apply{Team: teamtest.Sample(t).Team}).Backup(t.Context(), first))(t)
	aStore := string(teamtest.Must(os.ReadFile(first))(t))
	running, discard, err := newDraft(folder)
	if err != nil {
		t.Fatal(err)
	}
	defer discard()
	longAgo := time.Now().Add(-2 * staleAfter)
	if err := os.Chtimes(string(running), longAgo, longAgo); err != nil {
		t.Fatal(err)
	}
	want := []string{"backup.db", filepath.Base(string(running)), filepath.Base(running.lockPath())}
	for _, file := range []struct {
		name, content string
		changed       time.Time
		stays         bool
	}{
		{".permctl-1", aStore, time.Now(), false}, // its process was killed, so nobody holds its lock
		{".permctl-1-lock", "locked\n", time.Now(), false},
		{".permctl-1-journal", "pages", time.Now(), false},
		{".permctl-2", aStore, longAgo, false},   // an earlier release left it
		{".permctl-3", aStore, time.Now(), true}, // an earlier release may still be writing it
		{".permctl-4", "someone's notes", longAgo, true},
		{".permctl-5", aStore, longAgo, true}, // the store that is backed up
		{".permctl-6.db", aStore, longAgo, true},
	} {
		path := filepath.Join(folder, file.name)
		err := errors.Join(os.WriteFile(path, []byte(file.content), 0o600), os.Chtimes(path, file.changed, file.changed))
		if err != nil {
			t.Fatal(err)
		}
		if file.stays {
			want = append(want, file.name)
		}
	}
	s := teamtest.Must(OpenFile(filepath.Join(folder, ".permctl-5"), Options{}))(t)
	defer s.Close()
	teamtest.Must(s.Backup(t.Context(), filepath.Join(folder, "backup.db")))(t)
	slices.Sort(want)
	if got := lists.Map(teamtest.Must(os.ReadDir(folder))(t), os.DirEntry.Name); !slices.Equal(got, want) {
		t.Errorf("the folder has %q, want %q", got, want)
	}
}
