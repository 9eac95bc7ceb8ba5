package edit_test

import (
	"strings"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

func TestAnUndoAboutSomeoneWhoWasRemovedAndInvitedAgainSaysThatTheyAreAnotherMember(t *testing.T) {
	invite := func(email rbac.Email) edit.Edit { return edit.Invite{Emails: []rbac.Email{email}, Role: "Developer"} }
	s := teamtest.NewStory(t)
	var revisions []rbac.Revision
	for _, e := range []edit.Edit{
		invite("new@example.com"),
		teamtest.Set("new", "content=R", "shop", edit.Term{}),
		teamtest.Set("new", "logs=none", "shop", teamtest.For(24*time.Hour)),
		teamtest.Assign("Readonly", "new", edit.Term{}),
	} {
		s.Do(e)
		revisions = append(revisions, s.Team.Revision)
	}
	s.Do(edit.RemoveMembers{Members: []rbac.MemberRef{"new"}})
	removal := s.Team.Revision
	check := func(revision rbac.Revision, words string, want bool) {
		t.Helper()
		_, err := s.Try(edit.Undo{Revision: revision})
		if !fault.Is(err, fault.Refused) || strings.Contains(err.Error(), words) != want {
			t.Errorf("undo %d gives %v; it should say %q: %t", revision, err, words, want)
		}
	}
	check(revisions[1], "different member", false)
	s.Do(invite("New@example.com"))
	for _, revision := range revisions {
		check(revision, "a different member with the same email", true)
	}
	check(removal, "the same email to a different member", true)
}
