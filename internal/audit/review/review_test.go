package review_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"
	"time"

	"permctl/internal/audit/review"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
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

// reviewOf reviews a story since an earlier state of it.
func reviewOf(t *testing.T, s *teamtest.Story, then *rbac.State, only ...rbac.Name) *review.Review {
	t.Helper()
	now := s.Now()
	return teamtest.Must(review.New(review.Input{
		State: now, Then: then, Only: teamtest.Must(lists.Resolve(only, now.Workspace))(t),
		MemberHistory: changesOf(s, rbac.KindMember), TemporaryHistory: changesOf(s, rbac.KindTemporary),
	}))(t)
}

func changesOf(s *teamtest.Story, kind rbac.Kind) []rbac.Entry {
	return lists.Map(s.History, func(e rbac.Entry) rbac.Entry {
		e.Changes = slices.DeleteFunc(slices.Clone(e.Changes), func(c rbac.Change) bool { return c.Kind != kind })
		return e
	})
}

func TestFlags(t *testing.T) {
	hour, lasting := teamtest.For(time.Hour), edit.Term{}
	tomorrow := teamtest.For(time.Hour)
	tomorrow.Starting = new(teamtest.NewClock().Now().Add(24 * time.Hour))
	assign := teamtest.Assign
	for name, c := range map[string]struct {
		edits  []edit.Edit
		member rbac.Email
		want   string
	}{
		"nothing":              {nil, "finance@example.com", "[]"},
		"a newcomer":           {[]edit.Edit{edit.Invite{Emails: []rbac.Email{"n@example.com"}, Role: "Billing"}}, "n@example.com", "[new]"},
		"an Admin who is away": {[]edit.Edit{assign("Suspended", "ops", teamtest.For(9*time.Hour))}, "ops@example.com", "[admin temporary-access]"},
		"an Admin to come":     {[]edit.Edit{assign("Admin", "finance", tomorrow)}, "finance@example.com", "[admin gained-access temporary-access]"},
		"an Admin for an hour": {[]edit.Edit{assign("Admin", "finance", hour)}, "finance@example.com", "[was-admin]"},
		"an Admin who was":     {[]edit.Edit{assign("Readonly", "ops", lasting)}, "ops@example.com", "[was-admin]"},
		"a gain behind a suspension": {
			[]edit.Edit{assign("Readonly", "finance", lasting), assign("Suspended", "finance", teamtest.For(9*time.Hour))},
			"finance@example.com", "[gained-access temporary-access]",
		},
	} {
		s := teamtest.NewStory(t)
		then := s.Now()
		s.Do(c.edits...)
		s.Wait(2 * time.Hour)
		people := reviewOf(t, s, then, "sandbox").People
		at := slices.IndexFunc(people, func(p *review.Person) bool { return p.Email == c.member })
		if at < 0 {
			t.Errorf("%s: not in the review", name)
		} else if got := fmt.Sprint(people[at].Flags()); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestCards(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(edit.Invite{Emails: []rbac.Email{"a@example.com", "b@example.com", "c@example.com"}, Role: "Readonly"},
		teamtest.Set("b", "files=R", "shop", edit.Term{}), // which is what the role gives
		teamtest.Set("c", "export=on", "sandbox", edit.Term{}))
	got := map[string]string{}
	for _, card := range reviewOf(t, s, s.Now()).Cards(nil) {
		names := lists.Map(card.People, func(p *review.Person) rbac.MemberRef { return p.Email.Local() })
		got[fmt.Sprint(names)] = fmt.Sprint(card.Unlike, len(card.Reasons))
	}
	want := map[string]string{
		"[ops owner]": "[] 1", "[a b]": "[] 0", "[ci]": "[] 0", "[finance]": "[] 0", "[on-leave]": "[] 0",
		"[c]":       "[has a way round to read secrets in sandbox] 2",
		"[dev]":     "[] 0",
		"[support]": "[can also change live data in shop (not its tenant globex)] 1",
		"[contractor]": "[cannot directly change live data in shop " +
			"cannot directly read secrets or change logic in shop/acme] 1",
	}
	if !maps.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestAFreezeIsNoReasonForALookAndHidesNoException(t *testing.T) {
	s := teamtest.NewStory(t)
	freeze := teamtest.Set("", "live-datasource-=CUD", "shop", teamtest.For(14*24*time.Hour))
	freeze.Selection = edit.Selection{AllMembers: true}
	s.Do(freeze, teamtest.Set("ci", "export=on", "sandbox", teamtest.For(time.Hour)))
	got := map[rbac.Email]string{}
	for _, card := range reviewOf(t, s, s.Now()).Cards(nil) {
		got[card.People[0].Email] = fmt.Sprint(card.Reasons, len(card.Unlike))
	}
	for email, want := range map[rbac.Email]string{
		"finance@example.com": "[] 0",
		"ops@example.com":     "[An Admin can change anyone's access, their own too] 0",
		"support@example.com": "[Reaches further than their role does] 1",
		"ci@example.com":      "[Has extra access until 2027-01-01 01:00 UTC] 0",
	} {
		if got[email] != want {
			t.Errorf("%s: got %s, want %s", email, got[email], want)
		}
	}
	for _, p := range reviewOf(t, s, s.Now(), "payroll").People {
		if slices.Contains(p.Flags(), review.Temporary) {
			t.Errorf("%s is flagged in payroll for what is in other workspaces", p.Email)
		}
	}
}

// Whatever someone can reach at any time from now on is on their card, and nothing else is.
func TestCardsAgreeWithTheIndirectAnswers(t *testing.T) {
	questions := map[review.Ability][]string{
		review.SeeData:     {"record.view"},
		review.ChangeData:  {"record.Add", "record.edit", "record.delete"},
		review.ReadSecrets: {"env-var.view", "tenant-env.view"},
	}
	teamtest.Seeds(t, 25, func(t *testing.T, g teamtest.Generator) {
		story := g.RandomStory(t)
		for range story.Mix(g, 30) {
			continue
		}
		r := reviewOf(t, story, nil)
		for _, card := range r.Cards(nil) {
			for ability, texts := range questions {
				said := map[rbac.PlaceName]bool{}
				for _, can := range card.Can {
					for _, place := range can.Places.Names() {
						said[place] = said[place] || slices.Contains(can.Abilities, ability)
					}
				}
				for _, p := range card.People {
					for _, place := range r.State.Places()[1:] {
						if want := everReaches(t, r.State, p, place, texts); said[place.Name()] != want {
							t.Fatalf("%s can %s in %s: %t, and the card disagrees", p.Email, ability, place.Name(), want)
						}
					}
				}
			}
		}
	})
}

func everReaches(t *testing.T, s *rbac.State, p *review.Person, place rbac.Place, questions []string) bool {
	t.Helper()
	for _, at := range append(s.Stored().Times(), s.Time) {
		then := s.Stored().At(at)
		for _, text := range questions {
			q := rbac.Question{Member: then.MemberByID(p.ID), Topic: teamtest.Must(rbac.ParseTopic(text))(t), Place: place}
			if !at.Before(s.Time) && q.Topic.AskableAt(place) && indirect.Allows(then, q) {
				return true
			}
		}
	}
	return false
}
