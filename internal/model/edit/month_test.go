package edit_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

var update = flag.Bool("update", false, "rewrite the golden files in testdata")

func TestAllThatEachWriteOfAMonthDoes(t *testing.T) {
	s := teamtest.MonthStory(t)
	var sections []teamtest.Section
	for _, p := range teamtest.Month() {
		before := s.Team
		r := s.Play(p)
		name := fmt.Sprintf("revision %d on day %d: %s", s.Team.Revision, p.Day, p.Name)
		sections = append(sections, teamtest.Section{Name: name, Text: spellResult(before, r)})
	}
	teamtest.Golden(t, "month", *update, sections)
}

// spellResult has a line for each part of a result. Of the remarks and warnings it gives only the facts.
func spellResult(before *rbac.Stored, r edit.Result) string {
	var b strings.Builder
	line := func(words ...any) { b.WriteString(strings.Join(strings.Fields(fmt.Sprintln(words...)), " ") + "\n") }
	line("summary:", r.Summary)
	for _, c := range r.Changes {
		line("change:", c.Kind, c.Name, c.Where, c.Field, "|", c.Before, "->", c.After)
	}
	for _, way := range []struct {
		label  string
		shifts []impact.Shift
	}{{"gained:", r.Gained}, {"lost:", r.Lost}} {
		whoAndWhere := func(s impact.Shift) string {
			return fmt.Sprint(s.Members, s.Places.Names(), " ", s.Via, " ", s.Words())
		}
		for _, alike := range lists.GroupBy(way.shifts, whoAndWhere) {
			line(way.label, whoAndWhere(alike[0]), "|", strings.Join(lists.Map(alike, spellShift), " "))
		}
	}
	for _, s := range r.Roles {
		line("role:", s.Email, s.Place, s.Before, "->", s.After, s.Words())
	}
	for _, s := range r.Dates {
		line("dates:", s.Email, s.Before.RoleName, s.Before.Span().Words(), "->", s.After.RoleName, s.After.Span().Words(), s.Numbers)
	}
	for _, h := range impact.Hidden(before, r.After) {
		line("hidden:", h.Member.Email, lists.Map(h.By, func(t rbac.Temporary) string { return t.Words() }))
	}
	for _, step := range r.FreezeSteps {
		line("freeze:", step.Freeze, rbac.Span{From: step.From, Until: step.Until}.Words())
	}
	for _, remark := range r.Remarks {
		line("remark:", remark.Kind, remark.Who, "|", teamtest.Facts(remark.Text), "|", strings.Join(remark.Command, " "))
	}
	for _, warning := range r.Warnings {
		line("warning:", teamtest.Facts(warning))
	}
	if r.NeedsDates || r.ChangesFreeze {
		line("needs dates:", r.NeedsDates, "changes a freeze:", r.ChangesFreeze)
	}
	return strings.NewReplacer("@example.com", "", "2027-01-", "day ", " 00:00 UTC", "", "T00:00:00Z", "", " the instance", "").Replace(b.String())
}

func spellShift(s impact.Shift) string {
	switch {
	case s.Entrants != nil:
		return fmt.Sprint(*s.Entrants, " can enter")
	case s.Permission == nil:
		return fmt.Sprintf("sensitive %v", s.Sensitive)
	}
	return s.Permission.String() + "=" + s.Permission.Format(s.Levels)
}
