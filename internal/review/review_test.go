package review_test

import (
	"slices"
	"testing"

	"permctl/internal/edit"
	"permctl/internal/rbac"
	"permctl/internal/review"
	"permctl/internal/teamtest"
)

func TestWhatCountsAsAGain(t *testing.T) {
	const finance = "finance@example.com"
	for name, c := range map[string]struct {
		edit              edit.Edit
		member            rbac.Email
		gained, sensitive bool
	}{
		"a level":                      {teamtest.Set(finance, "logs=R", "shop", edit.Term{}), finance, true, false},
		"a sensitive level":            {teamtest.Set(finance, "export=on", "shop", edit.Term{}), finance, true, true},
		"a loss":                       {teamtest.Set(finance, "workspace=none", "shop", edit.Term{}), finance, false, false},
		"a new workspace to look at":   {edit.CreateWorkspace{Name: "blog"}, finance, true, false},
		"a new workspace to change":    {edit.CreateWorkspace{Name: "blog"}, "dev@example.com", true, true},
		"a new workspace that is shut": {edit.CreateWorkspace{Name: "blog"}, "on-leave@example.com", false, false},
	} {
		s := teamtest.NewStory(t)
		then := s.Now()
		s.Do(c.edit)
		sensitive, gained := review.GainsSince(then, s.Now(), nil)[c.member]
		if gained != c.gained || sensitive != c.sensitive {
			t.Errorf("%s: gained %t, sensitive %t", name, gained, sensitive)
		}
	}
}

func TestAMemberWhoJoinedSinceIsNotMissed(t *testing.T) {
	const email = "new@example.com"
	s := teamtest.NewStory(t)
	then := s.Now()
	s.Do(edit.Invite{Emails: []rbac.Email{email}, Role: "Billing"})
	now := s.Now()

	for _, p := range teamtest.Must(review.New(now, then, nil))(t).People {
		if p.IsNew != (p.Email == email) {
			t.Errorf("%s: new is %t", p.Email, p.IsNew)
		}
	}
	reviewed := func(rbac.Revision) (*rbac.State, error) { return then, nil }
	kept := review.Verdict{Member: now.FindMember(email), Decision: review.Keep, Revision: &then.Revision}
	if _, f, err := review.Act(now, []review.Verdict{kept}, reviewed); err != nil || !slices.Contains(f.Gained, email) {
		t.Errorf("kept in a review from before they joined: gained %v, %v", f.Gained, err)
	}
	if _, f, err := review.Act(now, nil, reviewed); err != nil || !slices.Contains(f.Missing, email) {
		t.Errorf("not in the file: missing %v, %v", f.Missing, err)
	}
}
