package sheet_test

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/when"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/sheet"
)

// datedCase is a table that is imported into the sample team on 1 January 2027, with --role Developer.
type datedCase struct {
	table   string
	options sheet.MemberOptions
	zone    string
	ignore  []string

	want  string // what describeMember gives for the first row
	fails string // a pattern for the error
	warns string // a pattern for the warnings
}

func (c datedCase) importInto(s *teamtest.Story) (e edit.Import, result edit.Result, warnings []string, err error) {
	table := tableOf(c.table)
	table.Ignore = c.ignore
	c.options.Role, c.options.Clock = "Developer", when.NewClock(s.Team.Time, cmp.Or(c.zone, "UTC"))
	if e, warnings, err = sheet.Members(table, c.options, s.Now()); err == nil {
		result, err = s.Try(e)
	}
	return e, result, warnings, err
}

// describeMember gives a member's regular role, start and end in UTC, and the workspaces that are closed to them.
func describeMember(s *teamtest.Story, email rbac.Email) string {
	m := s.Team.FindMember(email)
	dates := m.Dates(s.Team.Time)
	text := string(s.Team.RoleByID(dates.Role).Name)
	if !dates.Start.IsZero() {
		text += " from " + dates.Start.UTC().Format("2006-01-02 15:04")
	}
	if !dates.End.IsZero() {
		text += " until " + dates.End.UTC().Format("2006-01-02 15:04")
	}
	for _, w := range s.Team.Workspaces() {
		entry := rbac.Cell{Place: rbac.PlaceID{Workspace: w.ID}, Permission: rbac.PermWorkspace}
		if m.Value(entry) == (rbac.Value{Overridden: true}) {
			text += " -" + string(w.Name)
		}
	}
	return text
}

// checkDated also checks that importing a table a second time changes nothing.
func checkDated(t *testing.T, start *teamtest.Story, cases map[string]datedCase) {
	t.Helper()
	for name, c := range cases {
		s := new(*start)
		e, _, warnings, err := c.importInto(s)
		if err != nil {
			said := fmt.Sprint(fault.From(err).Message, fault.From(err).Problems, fault.From(err).Hint)
			if c.fails == "" || !regexp.MustCompile(c.fails).MatchString(said) {
				t.Errorf("%s: got the error %s", name, said)
			}
			continue
		}
		got, said := describeMember(s, e.Rows[0].Email), strings.Join(warnings, "\n")
		if got != c.want || (said == "") != (c.warns == "") || !regexp.MustCompile("(?s)"+c.warns).MatchString(said) {
			t.Errorf("%s: got %q with the warnings %q, want %q with %q", name, got, said, c.want+c.fails, c.warns)
		}
		if _, again, _, err := c.importInto(s); err != nil || !again.IsEmpty() {
			t.Errorf("%s: the second import gives %v, %v", name, again.Changes, err)
		}
	}
}

func TestWaysToWriteAnEnd(t *testing.T) {
	cases := map[string]datedCase{}
	for want, cells := range map[string][]string{
		"Developer until 2027-04-01 00:00": {
			"2027-03-31", "2027/3/31", "20270331", "31/03/2027", "3/31/27", "31.03.2027", "31-03-2027", "31-Mar-27",
			"31 March 2027", "Wednesday, March 31st, 2027", "'2027-03-31", "2027-04-01T00:00:00Z", "134510112000000000",
		},
		"Developer until 2027-03-31 18:00": {
			"2027-03-31 18:00", "3/31/2027 6:00:00 PM", "2027-03-31T19:00:00.000+01:00", "31/03/2027 18:00 UTC",
			"2027-03-31T13:00-0500", "20270331180000.0Z",
		},
		"Developer until 2027-05-06 00:00": {"05/05/2027"},
		"Suspended until 2024-07-01 00:00": {"30/06/2024"},
		"Suspended until 2027-01-01 00:00": {"01/02/2024"}, // it has passed in either order
		"Developer": {
			"", "-", "n/a", "Never", "NULL", "0000-00-00", "1900-01-01", "1/1/1970", "9999-12-31", "12/31/99", "01/02/2040",
		},
		"": {"soon", "31/02/2027", "2027", "46477", "March 2027", "27-03-31", "2027-03-31 25:00", "2027-03-31 18:00 EST", "?"},
	} {
		for _, cell := range cells {
			c := datedCase{table: "email;End date\na@b;" + cell, want: want}
			if want == "" {
				c.fails = `f, row 2: ".*" under "End date" is .*not a date`
			}
			cases[cell] = c
		}
	}
	checkDated(t, teamtest.NewStory(t), cases)
}

func TestHeadersOfDates(t *testing.T) {
	cases := map[string]datedCase{}
	for want, titles := range map[string][]string{
		"Developer from 2027-03-31 00:00": {"Start", "Start Date", "Hire date", "employeeHireDate", "Date of joining", "Valid from", "First day"},
		"Developer until 2027-04-01 00:00": {
			"End", "Contract end date", "Termination Date", "Last working day", "Leaving date", "employeeLeaveDateTime",
			"AccountExpirationDate", "accountExpires", "Valid until", "Expiry date",
		},
	} {
		for _, title := range titles {
			cases[title] = datedCase{table: "email," + title + "\na@b,2027-03-31", want: want}
		}
	}
	for _, title := range []string{"Probation end date", "Visa expiry", "Leave end date"} {
		cases[title] = datedCase{table: "email," + title + "\na@b,2020-03-31", want: "Developer", warns: "no end was read"}
	}
	checkDated(t, teamtest.NewStory(t), cases)
}

func datedWorkbook(properties, cell string) string {
	parts := workbookParts(strings.Replace(sheetXML("Email,End date\na@b,Admin"), `t="s"><v>0</v>`, cell, 1))
	parts["xl/workbook.xml"] = strings.Replace(parts["xl/workbook.xml"], "<sheets>", properties+"<sheets>", 1)
	return zipped(parts)
}

func TestRulesOfDatesInASheet(t *testing.T) {
	const dates, lastOfMarch = "email,start,end\n", "Developer until 2027-04-01 00:00"
	dayFirst, monthFirst := sheet.MemberOptions{DateOrder: sheet.DayFirst}, sheet.MemberOptions{DateOrder: sheet.MonthFirst}
	s := teamtest.NewStory(t)
	s.Do(edit.Import{Role: "Developer", Rows: []edit.ImportRow{
		{Email: "in@b", End: edit.On(time.Date(2027, 4, 1, 0, 0, 0, 0, time.UTC))},
		{Email: "later@b", Start: edit.On(time.Date(2027, 2, 1, 0, 0, 0, 0, time.UTC))},
	}})
	checkDated(t, s, map[string]datedCase{
		"local midnights":        {table: dates + "a@b,2027-03-01,2027-03-28", zone: "Europe/Berlin", want: "Developer from 2027-02-28 23:00 until 2027-03-28 22:00"},
		"a local time":           {table: dates + "a@b,,2027-03-31 18:00", zone: "Asia/Tokyo", want: "Developer until 2027-03-31 09:00"},
		"a column in UTC":        {table: "email,End (UTC)\na@b,2027-03-31 18:00", zone: "Asia/Tokyo", want: "Developer until 2027-03-31 18:00", warns: "was read as a date"},
		"an unknown zone":        {table: dates + "a@b,,2027-03-31", zone: "Mars", fails: "not a known zone"},
		"a single day":           {table: dates + "a@b,2027-03-31,2027-03-31", want: "Developer from 2027-03-31 00:00 until 2027-04-01 00:00"},
		"the last day is today":  {table: dates + "a@b,,2027-01-01", want: "Developer until 2027-01-02 00:00"},
		"either order":           {table: dates + "a@b,,03/04/2027", fails: "row 2.*4 March 2027 or 3 April 2027.*mdy for the first"},
		"passed in one order":    {table: dates + "a@b,,01/01/2027\nb@b,,01/02/2027", fails: "row 3.*--date-order"},
		"day first":              {table: dates + "a@b,,03/04/2027", options: dayFirst, want: "Developer until 2027-04-04 00:00"},
		"month first":            {table: dates + "a@b,,03/04/2027", options: monthFirst, want: "Developer until 2027-03-05 00:00"},
		"against the flag":       {table: dates + "a@b,,31/03/2027", options: monthFirst, fails: "not a date in the order mdy"},
		"settled by a later row": {table: dates + "a@b,,03/04/2027\nb@b,12/25/2020,", want: "Developer until 2027-03-05 00:00"},
		"settled by the header":  {table: "email,End (dd/mm/yyyy)\na@b,03/04/2027", want: "Developer until 2027-04-04 00:00", warns: "was read as a date"},
		"rows of both orders":    {table: dates + "a@b,,03/04/2027\nb@b,12/25/2020,\nc@b,25/12/2020,", fails: "1 error.*row 2"},
		"starts that are past":   {table: dates + "a@b,03/04/2020,", want: "Developer"},
		"a start of no account":  {table: dates + "in@b,03/04/2027,", want: lastOfMarch},
		"a start brought ahead":  {table: dates + "later@b,2026-12-01,", want: "Developer"},
		"empty cells":            {table: dates + "later@b,,", want: "Developer from 2027-02-01 00:00"},
		"an end far ahead":       {table: dates + "in@b,,2099-12-31", want: lastOfMarch},
		"never":                  {table: dates + "in@b,,never", want: lastOfMarch, warns: "member set --until never"},
		"an end before a start":  {table: dates + "in@b,2026-06-01,2020-01-31", fails: "row 2: the start.*is not before the end"},
		"every error at once":    {table: "email,role,start,end\na@b,Nobody,x,y\nb@b,,,03/04/2027\nc@b,,03/04/2027,05/06/2028", fails: "6 errors"},
		"two ends that agree":    {table: "email,Last day,Termination date\na@b,2027-03-31,\nb@b,2027-03-31,31 Mar 2027", want: lastOfMarch},
		"two ends that differ":   {table: "email,Last day,Termination date\na@b,2027-03-31,2027-04-30", fails: "different dates.*--ignore-column"},
		"a column passed over":   {table: dates + "a@b,,soon", ignore: []string{"End"}, want: "Developer", warns: "not used: end$"},
		"a date cell":            {table: datedWorkbook("", "><v>46477</v>"), want: lastOfMarch},
		"a cell with a time":     {table: datedWorkbook("", "><v>46477.75</v>"), want: "Developer until 2027-03-31 18:00"},
		"the 1904 system":        {table: datedWorkbook(`<workbookPr date1904="1"/>`, "><v>45015</v>"), want: lastOfMarch},
		"a cell in ISO 8601":     {table: datedWorkbook("", `t="d"><v>2027-03-31T00:00:00.000Z</v>`), want: lastOfMarch},
		"a year in a cell":       {table: datedWorkbook("", "><v>2027</v>"), fails: "not a date"},
		"a cell in error":        {table: datedWorkbook("", `t="e"><v>#N/A</v>`), fails: `row 2: the cell under "End date" is an error`},
		"a temporary role":       {table: "email,role,until\na@b,Admin,2027-03-31", fails: "would make its role last"},
		"a regular role":         {table: "email,role,until,regular_role\na@b,Admin,2027-03-31,Billing", want: "Billing"},
		"the wrong role edited":  {table: "email,role,until,regular_role\nin@b,Billing,,Developer", want: lastOfMarch, warns: "only regular_role is read"},
	})
}

func TestStatusesInASheet(t *testing.T) {
	cases := map[string]datedCase{
		"passed over": {table: "email,Status\na@b,Terminated", ignore: []string{"status"}, want: "Developer", warns: "not used: Status$"},
		"--new-only":  {table: "email,Status\nops@example.com,Terminated", options: sheet.MemberOptions{NewOnly: true}, want: "Admin", warns: "not suspended.*--new-only: ops@"},
		"the gravest": {table: "email,Status,Enabled\na@b,Locked,false", want: "Suspended", warns: "Enabled: false"},
		"with an end": {table: "email,role,Status,End\na@b,Gone,Terminated,03/04/2027", want: "Suspended", warns: "Terminated"},
		"a date":      {table: "email,Left\na@b,2020-01-31", want: "Developer", warns: "like the rest.*Left: 2020"},
		"active":      {table: "email,Status,Suspended\na@b,Active,No", want: "Developer"},
	}
	for _, cell := range []string{"Terminated", "EXPIRED", "Account disabled", "Deactivated", "suspended", "Terminated (voluntary)"} {
		cases[cell] = datedCase{table: "email,Status\na@b," + cell, want: "Suspended", warns: `read as Suspended.*a@b \(row 2, `}
	}
	for _, cell := range []string{"LOCKED_OUT", "On leave", "Parental leave", "PASSWORD_EXPIRED", "To be terminated", "Inactive"} {
		cases[cell] = datedCase{table: "email,Status\na@b," + cell, want: "Developer", warns: "like the rest: a@b"}
	}
	checkDated(t, teamtest.NewStory(t), cases)
}

func TestWorkspacesFromAColumn(t *testing.T) {
	from := sheet.MemberOptions{WorkspacesFrom: "clients"}
	s := teamtest.NewStory(t)
	s.Do(edit.CreateWorkspace{Name: "R&D, Europe"})
	s.Do(edit.Invite{Emails: []rbac.Email{"in@b"}, Role: "Developer", Workspaces: []rbac.Name{"shop", "R&D, Europe"}})
	checkDated(t, s, map[string]datedCase{
		"a list":            {table: "email;Clients\na@b;Shop, sandbox", options: from, want: "Developer -payroll -R&D, Europe"},
		"with and":          {table: "email;Clients\na@b;shop and sandbox / payroll", options: from, want: "Developer -R&D, Europe"},
		"a name with comma": {table: "email,Clients\na@b,\"R&D, Europe; shop\"", options: from, want: "Developer -payroll -sandbox"},
		"all":               {table: "email,Clients\nin@b,All", options: from, want: "Developer"},
		"an empty cell":     {table: "email,Clients\nin@b,", options: from, want: "Developer -payroll -sandbox"},
		"empty for a new":   {table: "email,Clients\na@b,", options: from, want: "Developer", warns: "no workspace is listed in row 2"},
		"an unknown name":   {table: "email,Clients\na@b,shpo", options: from, fails: `row 2: unknown workspace "shpo"`},
		"a leaver's client": {table: "email,Clients,Status\na@b,gone,Terminated", options: from, want: "Suspended", warns: "Terminated"},
		"no such column":    {table: "email,Teams\na@b,shop", options: from, fails: `no column "clients".*"Teams"`},
		"a list of emails":  {table: "a@example.com", options: from, fails: "leave out --workspaces-from"},
		"a usual header":    {table: "email,Clients\na@b,Acme", want: "Developer", warns: `--workspaces-from "Clients"`},
		"any header":        {table: "email,Works on\na@b,shop\nb@b,All", want: "Developer", warns: `--workspaces-from "Works on"`},
		"other text":        {table: "email,Note\na@b,shop\nb@b,new", want: "Developer", warns: "not used: Note$"},
	})
}

func TestAnUnchangedSheetChangesNothingAsItsDatesPass(t *testing.T) {
	s := teamtest.NewStory(t)
	nightly := datedCase{table: kept(t, "people.csv"), options: sheet.MemberOptions{WorkspacesFrom: "Clients"}}
	if _, _, _, err := nightly.importInto(s); err != nil {
		t.Fatal(err)
	}
	if got := describeMember(s, "old.contract@example.com"); got != "Suspended -payroll -sandbox" {
		t.Errorf("the leaver is %s", got)
	}
	start, end := time.Date(2030, 1, 11, 0, 0, 0, 0, time.UTC), time.Date(2030, 4, 1, 0, 0, 0, 0, time.UTC)
	for _, step := range []struct {
		at   time.Time
		want string
	}{
		{start.Add(-time.Second), "Developer from 2030-01-11 00:00 until 2030-04-01 00:00 -payroll"},
		{start, "Developer until 2030-04-01 00:00 -payroll"},
		{end.Add(-time.Second), "Developer until 2030-04-01 00:00 -payroll"},
		{end, "Suspended until 2030-04-01 00:00 -payroll"},
		{end.AddDate(20, 0, 0), "Suspended until 2030-04-01 00:00 -payroll"},
	} {
		s.Wait(step.at.Sub(s.Team.Time))
		_, result, _, err := nightly.importInto(s)
		if got := describeMember(s, "spring.contract@example.com"); err != nil || !result.IsEmpty() || got != step.want {
			t.Errorf("at %s: got %s, with the changes %v and the error %v", step.at, got, result.Changes, err)
		}
	}
}
