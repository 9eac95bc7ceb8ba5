package store

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// filled returns a store that some edits were made in, a minute apart from a start.
func filled(t *testing.T, start time.Time, edits ...edit.Edit) *Store {
	t.Helper()
	clock := teamtest.NewClock()
	s := teamtest.Must(OpenFile(filepath.Join(t.TempDir(), "s.db"), Options{Clock: clock.Now}))(t)
	t.Cleanup(func() { _ = s.Close() })
	for i, e := range edits {
		clock.Set(start.Add(time.Duration(i) * time.Minute))
		teamtest.Must(s.Commit(t.Context(), backend.Request{Edit: e}))(t)
	}
	return s
}

func TestTheCopyInMemoryIsReloadedWhole(t *testing.T) {
	start := teamtest.NewClock().Now()
	invite := func(emails ...rbac.Email) edit.Edit { return edit.Invite{Emails: emails, Role: "Billing"} }
	var many []rbac.Email
	for i := range 300 {
		many = append(many, rbac.Email(fmt.Sprintf("m%d@example.com", i)))
	}
	first := invite("a@example.com")
	for name, next := range map[string]*Store{
		"a few changes":   filled(t, start, first, invite("b@example.com")),
		"many changes":    filled(t, start, first, invite(many...)),
		"another history": filled(t, start.Add(time.Hour), invite("other@example.com"), invite("b@example.com")),
	} {
		last := &loadedTeam{}
		for _, s := range []*Store{filled(t, start, first), next} {
			loaded := &loadedTeam{}
			if err := s.read(t.Context(), func(t *tx) error { return loaded.load(t, last) }); err != nil {
				t.Fatal(err)
			}
			last = loaded
		}
		want := teamtest.Must(next.Load(t.Context(), rbac.Everything(), backend.Moment{}))(t)
		if got := last.state.Members(); !slices.Equal(rbac.Emails(got), rbac.Emails(want.Members())) {
			t.Errorf("after %s, the copy has %v", name, rbac.Emails(got))
		}
	}
}
