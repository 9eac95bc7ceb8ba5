package review_test

import (
	"fmt"
	"testing"
	"time"

	"permctl/internal/audit/review"
	"permctl/internal/base/fault"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
)

func TestARowMeansWhoeverHadTheEmailThen(t *testing.T) {
	s := teamtest.NewStory(t)
	start := s.Team.Revision
	invite := edit.Invite{Emails: []rbac.Email{"dev@example.com"}, Role: "Billing"}
	s.Do(edit.SetMember{Member: "dev", Email: new(rbac.Email("lead@example.com"))}, invite,
		edit.RemoveMembers{Members: []rbac.MemberRef{"finance"}})
	roster := review.NewRoster(s.Now(), changesOf(s, rbac.KindMember))
	for _, c := range []struct {
		ref      rbac.MemberRef
		revision *rbac.Revision
		want     string
	}{
		{"DEV@example.com", &start, "lead@example.com false"},
		{"dev", &start, "lead@example.com false"},
		{"dev@example.com", new(start + 1), "error"}, // nobody had it, and two people have
		{"dev@example.com", new(start + 2), "dev@example.com false"},
		{"dev@example.com", nil, "dev@example.com false"},
		{"lead@example.com", &start, "lead@example.com false"},
		{"finance@example.com", &start, "finance@example.com true"},
		{"finance@example.com", nil, "finance@example.com true"},
		{"Instance owner", &start, "owner@example.com false"},
		{"never@example.com", &start, "error"},
	} {
		subject, err := roster.Find(c.ref, c.revision)
		got := fmt.Sprint(subject.Email, " ", subject.Gone)
		if err != nil {
			got = "error"
		}
		if got != c.want {
			t.Errorf("%s at %v: got %s (%v), want %s", c.ref, c.revision, got, err, c.want)
		}
	}
}

func pastOf(s *teamtest.Story, reads *int) edit.Past {
	return func(from, _ rbac.Revision, _ ...rbac.ID) ([]rbac.Entry, error) {
		*reads++
		return s.History[:s.Team.Revision-from+1], nil
	}
}

func keep(s *teamtest.Story, email rbac.Email, asOf time.Time) review.Verdict {
	v := review.Verdict{Revision: new(s.Team.Revision), AsOf: asOf}
	v.ID, v.Email, v.Decision = s.Now().FindMember(email).ID, email, signoff.Keep
	return v
}

func TestWhoWasKeptAndHasGained(t *testing.T) {
	const finance = "finance@example.com"
	admin := func(term edit.Term) edit.Edit { return teamtest.Assign("Admin", finance, term) }
	hour, week := teamtest.For(time.Hour), teamtest.For(7*24*time.Hour)
	freeze := teamtest.Set(finance, "workspace=none", "shop", week)
	for name, c := range map[string]struct {
		before, after edit.Edit // the review, which is two hours after the first
		hasTime, want bool
	}{
		"a grant since":                       {freeze, admin(hour), true, true},
		"a grant that was seen":               {admin(week), freeze, true, false},
		"the same, with no time":              {admin(week), freeze, false, true},
		"a grant that had ended, given again": {admin(hour), admin(hour), true, true},
		"a grant that now lasts":              {admin(week), admin(edit.Term{}), true, true},
		"a freeze that goes on":               {freeze, teamtest.Assign("Billing", "ci", hour), true, false},
	} {
		s := teamtest.NewStory(t)
		s.Do(c.before)
		s.Wait(2 * time.Hour)
		v := keep(s, finance, time.Time{})
		if c.hasTime {
			v.AsOf = s.Team.Time
		}
		s.Do(c.after)
		action := teamtest.Must(review.Act(s.Now(), []review.Verdict{v}, "", pastOf(s, new(int))))(t)
		if got := len(action.Gained) > 0; got != c.want {
			t.Errorf("%s: gained is %t", name, got)
		}
	}
}

func TestManyRevisionsAreReadOnceAndANewcomerIsNamed(t *testing.T) {
	s := teamtest.NewStory(t)
	var verdicts []review.Verdict
	for _, email := range []rbac.Email{"finance@example.com", "ci@example.com", "support@example.com"} {
		s.Do(teamtest.Set("ci", "logs=R", s.Team.WorkspaceNames()[len(verdicts)], edit.Term{}))
		verdicts = append(verdicts, keep(s, email, s.Team.Time))
	}
	s.Do(edit.Invite{Emails: []rbac.Email{"new@example.com"}, Role: "Billing"})
	reads := 0
	action := teamtest.Must(review.Act(s.Now(), verdicts, "HR", pastOf(s, &reads)))(t)
	got := fmt.Sprint(reads, action.Gained, action.Joined, len(action.Missing), action.IsComplete())
	if want := "1 [ci@example.com] [new@example.com] 5 false"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestARemovalIsRefusedIfItsEmailMovedMeanwhile(t *testing.T) {
	s := teamtest.NewStory(t)
	v := keep(s, "dev@example.com", time.Time{})
	v.Decision = signoff.Remove
	record := teamtest.Must(review.Act(s.Now(), []review.Verdict{v}, "HR", nil))(t).Record
	record.SHA256 = signoff.Digest(nil)
	if err := record.Check(s.Team); err != nil {
		t.Fatal(err)
	}
	s.Do(edit.SetMember{Member: "dev", Email: new(rbac.Email("lead@example.com"))},
		edit.Invite{Emails: []rbac.Email{"dev@example.com"}, Role: "Billing"})
	if err := record.Check(s.Team); !fault.Is(err, fault.Stale) {
		t.Errorf("got %v", err)
	}
}
