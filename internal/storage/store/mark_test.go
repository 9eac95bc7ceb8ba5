package store_test

import (
	"path/filepath"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/store"
)

// withAdmins returns a SQLite store and its clock. Each Admin is invited in a revision of their own, an hour apart.
func withAdmins(t *testing.T, emails ...rbac.Email) (*store.Store, *teamtest.Clock) {
	t.Helper()
	clock := teamtest.NewClock()
	s := teamtest.Must(store.OpenFile(filepath.Join(t.TempDir(), "s.db"), store.Options{Clock: clock.Now}))(t)
	t.Cleanup(func() { _ = s.Close() })
	for _, email := range emails {
		teamtest.Must(s.Commit(t.Context(), backend.Request{Edit: edit.Invite{Emails: []rbac.Email{email}, Role: "Admin"}}))(t)
		clock.Set(clock.Now().Add(time.Hour))
	}
	return s, clock
}

func TestTheLastMarkIsTheOneMadeLastWhateverItsRevision(t *testing.T) {
	for name, step := range map[string]time.Duration{
		"the clock goes on":      time.Minute,
		"the clock stands still": 0,
		"the clock is set back":  -time.Minute,
	} {
		t.Run(name, func(t *testing.T) {
			s, clock := withAdmins(t, "a@example.com", "b@example.com", "c@example.com")
			for _, revision := range []rbac.Revision{2, 3, 1, 2, 2} {
				clock.Set(clock.Now().Add(step))
				asOf := teamtest.NewClock().Now().Add(time.Duration(revision-1) * time.Hour)
				made := teamtest.Must(s.AddMark(t.Context(), backend.Moment{Revision: &revision, Time: &asOf}, "a@example.com"))(t)
				last := teamtest.Must(s.LastMark(t.Context()))(t)
				if last == nil || last.Revision != revision || !last.Time.Equal(asOf) || !last.Marked.Equal(made.Marked) {
					t.Fatalf("the last mark is %v, want %v", last, made)
				}
			}
		})
	}
}
