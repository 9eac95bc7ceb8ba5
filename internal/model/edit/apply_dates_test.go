package edit_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/input"
	"permctl/internal/base/when"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/storage/accessfile"
)

func applyText(t *testing.T, text string) edit.Apply {
	t.Helper()
	return teamtest.Must(accessfile.Parse(input.File{Name: "f", Data: []byte("version: 1\n" + text)}))(t).Apply(false)
}

// applyEntry applies a file that lists only the member a@b.
func applyEntry(t *testing.T, entry string) edit.Apply {
	t.Helper()
	return applyText(t, "members: {a@b: {role: "+entry+"}}")
}

// entryInStore writes the regular role and the dates of a@b as an entry of a file has them.
func entryInStore(s *teamtest.Story) string {
	dates := s.Team.FindMember("a@b").Dates(s.Team.Time)
	text := string(s.Team.RoleByID(dates.Role).Name)
	if !dates.Start.IsZero() {
		text += ", starting: " + when.Day(dates.Start)
	}
	if !dates.End.IsZero() {
		text += ", until: " + when.Day(dates.End)
	}
	return text
}

// The story's day is 2027-01-01.
func TestWhatAnEntryDoesToAMembersDates(t *testing.T) {
	const (
		joiner     = "Developer, starting: 2027-02-01"
		contractor = "Developer, until: 2027-03-01"
		planned    = "Developer, starting: 2027-02-01, until: 2027-03-01"
		gone       = "Developer, until: 2026-06-01"
		stillGone  = "Suspended, until: 2026-06-01"
		endsNow    = "Suspended, until: 2027-01-01"
	)
	for _, c := range []struct{ before, entry, want, says string }{
		{planned, "Developer", planned, ""},
		{planned, "Readonly", "Readonly, starting: 2027-02-01, until: 2027-03-01", "still leave on 2027-03-01"},
		{joiner, "Readonly", "Readonly, starting: 2027-02-01", "still start on 2027-02-01"},
		{joiner, contractor, planned, ""},
		{planned, "Developer, until: never", joiner, "no longer leave"},
		{planned, "Developer, starting: 2026-12-01", contractor, "they come in now"},
		{joiner, "Developer, starting: 2027-02-15", "Developer, starting: 2027-02-15", ""},
		{contractor, "Developer, until: 2027-04-01", "Developer, until: 2027-04-01", "31 days past their end"},
		{"Developer", contractor, contractor, ""},
		{"Developer", joiner, "Developer", "has started already"},
		{"Developer", "Developer, starting: 2026-01-01", "Developer", ""},

		{"Developer", gone, endsNow, ""},
		{planned, gone, endsNow, ""},
		{gone, "Developer", stillGone, "write until: never or a later date"},
		{gone, joiner, stillGone, "write until: never or a later date"},
		{gone, "Readonly, until: 2026-07-01", stillGone, ""},
		{gone, "Readonly, until: never", "Readonly", "they are back"},
		{gone, planned, planned, "they are back"},
		{"Suspended", gone, "Suspended", ""},
		{"Suspended", joiner, joiner, "can enter payroll"},

		{contractor, "Suspended", contractor, "still have access as Developer until 2027-03-01"},
		{planned, "Suspended", planned, "still have access as Developer from 2027-02-01"},
		{gone, "Suspended", stillGone, ""},
		{joiner, "Suspended", "Suspended", ""},
		{contractor, "Suspended, until: 2027-03-01", endsNow, ""},
		{contractor, "Suspended, until: never", endsNow, ""},
	} {
		t.Run(c.before+" to "+c.entry, func(t *testing.T) {
			s, file := teamtest.NewStory(t), applyEntry(t, c.entry)
			result := s.Do(applyEntry(t, c.before), file)
			if got := entryInStore(s); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			result.Remarks = slices.DeleteFunc(result.Remarks, func(r edit.Remark) bool { return r.Kind == edit.Secrets })
			said := fmt.Sprint(result.Remarks, result.Warnings)
			if !strings.Contains(said, c.says) || c.says == "" && len(result.Remarks)+len(result.Warnings) > 0 {
				t.Errorf("the plan says %s, want %q", said, c.says)
			}
			for range 6 {
				if again := s.Do(file); !again.IsEmpty() {
					t.Fatalf("on %s, the same file changes %+v", when.Day(s.Team.Time), again.Changes)
				}
				s.Wait(20 * 24 * time.Hour)
			}
		})
	}
}

func TestAnEntryWithImpossibleDatesIsRefused(t *testing.T) {
	for entry, want := range map[string]string{
		"Developer, starting: 2027-03-01, until: 2027-03-01": "is not before their end",
		"Developer, starting: 2027-04-01, until: 2027-03-01": "is not before their end",
		"Developer, until: 2037-06-01":                       "over ten years ahead",
		"Developer, starting: 2037-06-01":                    "over ten years ahead",
		"Developer, starting: never":                         "a start cannot be never",
	} {
		_, err := teamtest.NewStory(t).Try(applyEntry(t, entry))
		if text := fmt.Sprint(err); !strings.Contains(text, "f:2: ") || !strings.Contains(text, want) {
			t.Errorf("%s gives %v, want %q", entry, err, want)
		}
	}
}

func TestAFileWithADateNeedsAServerThatKnowsDates(t *testing.T) {
	for entry, want := range map[string]bool{
		"Developer": false, "Developer, starting: 2027-03-01": true, "Developer, until: never": true,
	} {
		if got := teamtest.NewStory(t).Do(applyEntry(t, entry)).NeedsDates; got != want {
			t.Errorf("%s: got %t", entry, got)
		}
	}
}

func TestGroupsAndExpectationsGoByTheRoleInTheFile(t *testing.T) {
	const team = `members: {a@b: {role: Readonly, starting: 2027-01-10, until: 2027-01-30}}
groups: [{holders_of: Readonly, workspaces: payroll, permissions: {workspace: none}}]
`
	holds := applyText(t, team+`expect:
  - {role: Readonly, can: record.view, workspace: shop}
  - {member: a@b, cannot: record.view, workspace: payroll}`)
	const claim = "expect: [{member: a@b, cannot: record.view, workspace: shop}]"
	s := teamtest.NewStory(t)
	s.Do(holds)
	for _, hasEnded := range []bool{false, false, true} {
		if !s.Do(holds).IsEmpty() {
			t.Errorf("on %s the plan is not empty", s.Team.Time)
		}
		if _, err := s.Try(applyText(t, team+claim)); err == nil {
			t.Errorf("on %s a cannot holds because of a date", s.Team.Time)
		}
		if _, err := s.Try(applyText(t, claim)); (err == nil) != hasEnded {
			t.Errorf("on %s, for a member whom the file does not list: got %v", s.Team.Time, err)
		}
		s.Wait(20 * 24 * time.Hour)
	}
}

func TestAFileKeepsLimitsAndEndsGrants(t *testing.T) {
	s, hour := teamtest.NewStory(t), teamtest.For(time.Hour)
	s.Do(teamtest.Set("dev", "content-=CUD", "shop", hour), teamtest.Set("finance", "export=on", "shop", hour),
		teamtest.Assign("Suspended", "support", hour))
	s.Do(applyText(t, `members:
  dev@example.com: {role: Admin, workspaces: {shop: {permissions: {content: CRU}}}}
  finance@example.com: {role: Billing, workspaces: {shop: {permissions: {export: off}}}}
  support@example.com: {role: Readonly}`))
	answers := func() string {
		return fmt.Sprintln(s.Can("dev", "record.edit", "shop"), s.Can("finance", "export", "shop"), s.Role("support"))
	}
	during := answers()
	s.Wait(time.Hour)
	if got, want := during+answers(), "false false Suspended\ntrue false Readonly\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPruningARoleThatAContractorHolds(t *testing.T) {
	for entry, isRefused := range map[string]bool{
		"Readonly": false, "Readonly, until: 2026-01-01": false, "Suspended": true,
	} {
		s := teamtest.NewStory(t)
		s.Do(applyText(t, "roles: {Agency: {}}"), applyEntry(t, "Agency, until: 2027-03-01"))
		file := applyText(t, "roles: {}\nmembers: {owner@example.com: {role: Admin}, a@b: {role: "+entry+"}}")
		file.Prune = true
		if _, err := s.Try(file); (err != nil) != isRefused || isRefused && !strings.Contains(err.Error(), "a@b") {
			t.Errorf("%s: got %v", entry, err)
		}
	}
}

func TestAPlanSaysWhenItReopensAWorkspaceThatTheFileNeverMentions(t *testing.T) {
	for rest, want := range map[string]bool{"": true, "workspaces: {payroll: {}}": false} {
		s := teamtest.NewStory(t)
		s.Do(applyEntry(t, "Developer, starting: 2027-02-01, workspaces: {payroll: {permissions: {workspace: none}}}"))
		result := s.Do(applyText(t, "members: {a@b: {role: Developer}}\n"+rest))
		got := slices.ContainsFunc(result.Remarks, func(r edit.Remark) bool {
			return r.Kind == edit.CheckFirst && strings.Contains(r.Text, "lets them into payroll")
		})
		if got != want {
			t.Errorf("with %q, the plan says %v", rest, result.Remarks)
		}
	}
}
