package edit_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// dateAtHour is a date that is counted from the start of a story.
func dateAtHour(hour time.Duration) edit.Date {
	return edit.On(teamtest.NewClock().Now().Add(hour * time.Hour))
}

func importOf(row edit.ImportRow) edit.Import {
	row.Row, row.Email = 2, "row@example.com"
	return edit.Import{File: "f", Role: "Developer", Rows: []edit.ImportRow{row}}
}

func TestWhatAnImportKeepsHourByHour(t *testing.T) {
	type row = edit.ImportRow
	const years = 366 * 24
	lasting, contractor := importOf(row{}), importOf(row{End: dateAtHour(3)})
	joiner, leaver := importOf(row{Start: dateAtHour(2)}), importOf(row{End: dateAtHour(-1)})
	onLeave, adminForNow := teamtest.Assign("Suspended", "row", hours(1, 2)), teamtest.Assign("Admin", "row", hours(0, 2))
	for name, c := range map[string]struct {
		before []edit.Edit
		row    row
		want   string // the first letter of the role in force, in each of the next five hours
	}{
		"a start and an end":            {nil, row{Start: dateAtHour(1), End: dateAtHour(3)}, "SDDSS"},
		"an end that has passed":        {[]edit.Edit{lasting}, row{End: dateAtHour(-1)}, "SSSSS"},
		"a new role keeps the end":      {[]edit.Edit{contractor}, row{Role: "Billing"}, "BBBSS"},
		"a new role keeps the start":    {[]edit.Edit{joiner}, row{Role: "Billing"}, "SSBBB"},
		"a new role keeps a leave":      {[]edit.Edit{lasting, onLeave}, row{Role: "Billing"}, "BSBBB"},
		"the same role keeps a grant":   {[]edit.Edit{contractor, adminForNow}, row{End: dateAtHour(3)}, "AADSS"},
		"a later end":                   {[]edit.Edit{contractor}, row{End: dateAtHour(4)}, "DDDDS"},
		"an end too far ahead":          {[]edit.Edit{contractor}, row{End: dateAtHour(11 * years)}, "DDDSS"},
		"a start after the start":       {[]edit.Edit{lasting}, row{Start: dateAtHour(2)}, "DDDDD"},
		"a start that moves":            {[]edit.Edit{joiner}, row{Start: dateAtHour(1)}, "SDDDD"},
		"a leaver stays out":            {[]edit.Edit{leaver}, row{}, "SSSSS"},
		"a leaver with a later end":     {[]edit.Edit{leaver}, row{End: dateAtHour(2)}, "DDSSS"},
		"Suspended ends every role":     {[]edit.Edit{contractor, adminForNow}, row{Role: "Suspended", End: dateAtHour(3)}, "SSSSS"},
		"an Admin gets no future end":   {nil, row{Role: "Admin", End: dateAtHour(2)}, "AAAAA"},
		"an Admin whose end has passed": {[]edit.Edit{importOf(row{Role: "Admin"})}, row{Role: "Admin", End: dateAtHour(-1)}, "SSSSS"},
	} {
		s := teamtest.NewStory(t)
		s.Do(append(c.before, importOf(c.row))...)
		got := ""
		for hour := range 5 {
			got += string(s.Role("row")[0])
			waitsForNoEnd := c.row.Role == "Admin" && hour >= 2 // the end that the Admin was not given then suspends them
			if !waitsForNoEnd && !s.Do(importOf(c.row)).IsEmpty() {
				t.Errorf("%s: importing the row again in hour %d changes something", name, hour)
			}
			s.Wait(time.Hour)
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestAnImportGivesTheCommandForAnAdminsEnd(t *testing.T) {
	result := teamtest.NewStory(t).Do(importOf(edit.ImportRow{Role: "Admin", End: dateAtHour(2)}))
	givesCommand := func(r edit.Remark) bool {
		return strings.Join(r.Command, " ") == "member set row@example.com --until 2027-01-01T02:00:00Z"
	}
	if !slices.ContainsFunc(result.Remarks, givesCommand) {
		t.Errorf("got the remarks %v", result.Remarks)
	}
}

func TestAnImportOfWorkspacesKeepsATemporaryClosure(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(importOf(edit.ImportRow{Workspaces: []rbac.Name{"shop"}}),
		teamtest.Set("row", "workspace-=R", "shop", hours(0, 1)),
		importOf(edit.ImportRow{AllWorkspaces: true}))
	enters := func(workspace rbac.Name) bool { return s.Can("row", "workspace.enter", workspace) }
	during := fmt.Sprint(enters("shop"), enters("payroll"))
	s.Wait(time.Hour)
	if during != "false true" || !enters("shop") {
		t.Errorf("entry to shop and payroll is %s during the closure, and to shop %v after it", during, enters("shop"))
	}
}

func TestSuspendMissingWithRowsThatHaveNoRole(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(importOf(edit.ImportRow{Start: dateAtHour(1), End: dateAtHour(3)}), teamtest.Assign("Admin", "row", hours(0, 2)))
	e := edit.Import{File: "f", Rows: []edit.ImportRow{{Row: 2, Email: "ops@example.com"}}, SuspendMissing: true}
	if _, err := s.Try(e); err == nil || !strings.Contains(err.Error(), "the row has no role") {
		t.Errorf("got %v", err)
	}
	e.NewOnly = true
	s.Do(e)
	m := s.Team.FindMember("row@example.com")
	if dates := m.Dates(s.Team.Time); !dates.End.Equal(s.Team.Time) || len(m.UnfinishedOn(rbac.OwnRole(), s.Team.Time)) > 0 {
		t.Errorf("the missing contractor has the dates %v and the temporary values %v", dates, m.Temporary)
	}
}
