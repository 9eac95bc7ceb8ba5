package sheet_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/sheet"
	"permctl/internal/storage/backend"
)

// reader reads a table, carries it out on the team, and says what the rows hold.
type reader func(sheet.Table, *rbac.State) (rows string, warnings []string, _ error)

func roles(table sheet.Table, team *rbac.State) (string, []string, error) {
	e, warnings, err := sheet.Roles(table, team)
	var rows []string
	for _, r := range e.Rows {
		if len(r.Settings) > 0 {
			rows = append(rows, fmt.Sprint(r.Role, " ", r.Settings))
		}
	}
	return strings.Join(rows, " "), warnings, carryOut(team, e, err)
}

func overrides(table sheet.Table, team *rbac.State) (string, []string, error) {
	e, warnings, err := sheet.Overrides(table, rbac.PlaceName{}, team)
	var rows []string
	for _, r := range e.Rows {
		if user, _, _ := strings.Cut(string(r.Member), "@"); len(r.Settings) > 0 {
			rows = append(rows, fmt.Sprint(user, " ", r.Workspace, " ", r.Settings))
		}
	}
	return strings.Join(rows, " "), warnings, carryOut(team, e, err)
}

func members(table sheet.Table, team *rbac.State) (string, []string, error) {
	e, warnings, err := sheet.Members(table, sheet.MemberOptions{}, team)
	var rows []string
	for _, r := range e.Rows {
		rows = append(rows, fmt.Sprint(r.Email, " ", r.Role))
	}
	return strings.Join(rows, " "), warnings, carryOut(team, e, err)
}

func carryOut(team *rbac.State, e edit.Edit, err error) error {
	if err == nil {
		_, err = edit.Run(team.Stored(), e, nil)
	}
	return err
}

func sampleTeam(tb testing.TB) *rbac.State {
	return teamtest.Must(teamtest.Sample(tb).Load(tb.Context(), rbac.Everything(), backend.Moment{}))(tb)
}

func tableOf(text string) sheet.Table {
	return sheet.Table{File: input.File{Name: "f", Data: []byte(text)}}
}

func kept(tb testing.TB, name string) string {
	return string(teamtest.Must(os.ReadFile("../../testdata/sheets/" + name))(tb))
}

// sheetCase wants either the rows, or an error that matches a pattern.
type sheetCase struct {
	read               reader
	table, rows, fails string
	warns              string
}

// checkSheets reads each table as text and, if it is plain CSV, in the other forms in which people save it.
func checkSheets(t *testing.T, cases []sheetCase) {
	t.Helper()
	team := sampleTeam(t)
	for _, c := range cases {
		forms := map[string]string{"as it is": c.table}
		if !strings.ContainsAny(c.table, "\"|─&<") && strings.Contains(c.table, ",") {
			forms["workbook"] = workbook(sheetXML(c.table))
			forms["semicolons"] = "\ufeff" + strings.NewReplacer(",", ";", "\n", "\r\n").Replace(c.table)
			forms["tabs"] = strings.ReplaceAll(c.table, ",", "\t")
		}
		for form, text := range forms {
			rows, warnings, err := c.read(tableOf(text), team)
			said := strings.Join(warnings, "\n")
			switch {
			case err != nil:
				said = fmt.Sprint(fault.From(err).Message, fault.From(err).Problems, fault.From(err).Hint)
				if c.fails == "" || !regexp.MustCompile(c.fails).MatchString(said) {
					t.Errorf("%q, %s: got the error %s", c.table, form, said)
				}
			case c.fails != "" || rows != c.rows || (said == "") != (c.warns == "") || !strings.Contains(said, c.warns):
				t.Errorf("%q, %s: got %s, with the warnings %q", c.table, form, rows, said)
			}
		}
	}
}

func TestEverydayValues(t *testing.T) {
	const unclear, noValue = "does not say which levels", "is not a value"
	var cases []sheetCase
	for permission, values := range map[string]map[string]string{
		"database": {
			"Read only": "R", "READ-ONLY": "R", "No access": "none", "Full access": "CRUD", "Read/Update": "RU", "C/R/U/D": "CRUD",
			"Create + Read": "CR", "read and delete": "RD", "No": "none", "-": "none", "0": "none", "-RU-": "RU",
			"x": unclear, "✓": unclear, "Yes": unclear, "1": unclear, "write": unclear, "Read/Write": unclear, "n/a": unclear,
			"+D": noValue, "CRUD -D": noValue, "R/R": noValue, "All but delete": noValue, "Read/-": noValue, "no delete": noValue,
		},
		"export": {
			"Y": "on", "x": "on", "✓": "on", "✔️": "on", "1": "on", "Full access": "on", "N": "off", "0": "off", "-": "off",
			"✗": "off", "No access": "off", "Read only": noValue, "×": noValue, "n/a": noValue,
		},
	} {
		for value, want := range values {
			c := sheetCase{read: roles, table: "Role," + permission + "\nQA," + value + "\n", fails: want}
			if want != unclear && want != noValue {
				c.fails, c.rows = "", "QA ["+permission+"="+want+"]"
			}
			cases = append(cases, c)
		}
	}
	checkSheets(t, append(cases, []sheetCase{
		{read: roles, table: kept(t, "minus.csv"), fails: `has 1 error.*"CRUD-D" is not a value`},
		{read: roles, table: "Role,Export,Connect\nQA,✓,x\n", fails: "x could mean yes or no"},
		{read: roles, table: "Role,Export,Connect\nQA,✓,x\nQB,N,N\n", warns: "both x and ✓",
			rows: "QA [export=on connect=on] QB [export=off connect=off]"},
		{read: roles, table: kept(t, "read-only.csv"), rows: "Readonly [database=R export=off]"},
		{read: roles, table: "role,permission,value\nSupport ,files,R\n", rows: "Support [files=R]"},
		{read: members, table: "Person,Access\na@example.com,Read-only\n", rows: "a@example.com Readonly"},
	}...))
}

func TestAColumnForEachLevel(t *testing.T) {
	const header = "Role,Permission,Create,Read,Update,Delete"
	checkSheets(t, []sheetCase{
		{read: roles, table: kept(t, "ticks.csv"), rows: "QA [database=R] QA [content=CRU]"},
		{read: roles, table: header + "\nQA,Files,N,Y,no,\nQA,APIs,,,,\nQA,Export,,Y,,\n", rows: "QA [files=R] QA [api=none] QA [export=on]"},
		{read: roles, table: header + ",Value\nQA,Files,,x,,,R\nQA,Export,,,,,on\n", rows: "QA [files=R] QA [export=on]"},
		{read: roles, table: header + ",Value\nQA,Files,,x,,,CRUD\n", fails: "but the ticks say files=R"},
		{read: roles, table: header + "\nQA,Files,x,✓,x,x\n", fails: "x could mean yes or no"},
		{read: roles, table: header + "\nQA,Files,,x,own,\n", fails: `"own" under Update is neither`},
		{read: roles, table: "Role,Permission,Read,Write\nQA,Files,x,x\n", fails: `"Write".* lacks create, update and delete`},
		{read: overrides, table: "Person,Workspace,Area,C,R,U,D\ndev,shop,Files,0,1,1,0\n", rows: "dev shop [files=RU]"},
	})
}

func TestAStartOrAnEndIsNeverImportedAsLasting(t *testing.T) {
	const lasts = "would make the value last"
	cases := []sheetCase{
		{read: overrides, table: kept(t, "expiry.csv"), fails: lasts},
		{read: overrides, table: "member,workspace,files,Start date\ndev,shop,R,2027-01-01\n", fails: lasts},
		{read: overrides, table: "member,workspace,files,Until,Expires\ndev,shop,R,,2027-01-01\n", fails: lasts},
		{read: overrides, table: "member,workspace,files,Expires\ndev,shop,R,Never\n", rows: "dev shop [files=R]"},
		{read: members, table: "email,role,Password expires\na@example.com,Admin,2027-01-01\n", rows: "a@example.com Admin", warns: "not used"},
		{read: members, table: "email,role,accountExpires\na@example.com,Admin,9223372036854775807\n", rows: "a@example.com Admin"},
	}
	for _, title := range []string{
		"Expires", "Expiration Date", "accountExpires", "expiration-timestamp", "Valid to", "End", "Contract end date", "Last day",
	} {
		cases = append(cases,
			sheetCase{read: overrides, table: "member,workspace,permission,value," + title + "\ndev,shop,files,R,1 May\n", fails: lasts},
			sheetCase{read: roles, table: "role,permission,value," + title + "\nQA,files,R,1 May\n", fails: lasts},
			sheetCase{read: members, table: "email,role," + title + "\na@example.com,Admin,1 May\n", fails: "is not a date"})
	}
	checkSheets(t, cases)
}

func TestTablesEitherWayRound(t *testing.T) {
	const both = "QA [files=R] Export [files=CRUD]"
	checkSheets(t, []sheetCase{
		{read: roles, table: strings.Replace(kept(t, "turned.csv"), "&", "and", 1),
			rows: "QA [database=R] Auditor [database=none] QA [content=RU] Auditor [content=R] QA [tasks=CRUD] " +
				"Auditor [tasks=none] QA [run-debug=on] Auditor [run-debug=off] Auditor [export=on]"},
		{read: roles, table: ",QA,Export\nFiles,R,full\n", rows: both},
		{read: roles, table: "Role,QA\nTenant clusters,,\nFiles,R\n", rows: "QA [files=R]"},
		{read: roles, table: "Permission,QA,Export\nStorage,,\nFiles,R,full\n", rows: both, warns: "row 2, with no value"},
		{read: roles, table: "Permission,QA,Export,Notes\nFiles,R,full,R\n", rows: both, warns: "not used: Notes"},
		{read: roles, table: "Permission,QA\nFiles,R\n\nPermission,Export\nFiles,full\n", rows: both},
		{read: roles, table: "Permission  QA    Export\n────\nTenant clusters\n  files  -R--  CRUD\n", rows: both},
		{read: roles, table: "| Permission | Q\\|A |\n| --- | --- |\n| **Tenant clusters** | |\n| files | \\-R-- |\n", rows: "Q|A [files=R]"},
		{read: roles, table: "Permission  QA    Export\n────\n  files        CRUD\n", fails: "one cell for each column"},
		{read: roles, table: "Permission,QA\nFles,R\n", fails: "Did you mean files"},
		{read: roles, table: "Permission,QA,QA\nFiles,R,full\n", fails: "Keep one of them"},
		{read: roles, table: "What,QA\nSpaceships,Full\nFiles,R\n", fails: `has 1 error.*unknown permission "Spaceships"`},
		{read: roles, table: "Permission,Support,QA\nTenant Center Logs,,x\n", rows: "QA [tenant-logs=on]", warns: "Support keeps tenant-logs"},
		{read: roles, table: "Permission,QA,Seen\nFiles,R,checked\n", fails: `under "Seen", "checked" is not a value`},
		{read: roles, table: "Permission,QA\nEverything,No access\n", rows: "QA [all=none]"},
		{read: roles, table: "Permission;QA\n\"APIs, Functions\";R\n", rows: "QA [api=R functions=R]"},
		{read: roles, table: "Permission,QA\nSpaceships,R\n", fails: "permctl catalog lists"},
		{read: overrides, table: "Person,shop,payroll\ndev,No access,\n", fails: `"shop" is a workspace`},
		{read: roles, table: "Database,R,R\nFiles,R,R\n", fails: "no header row"},
		{read: overrides, table: "Workspace,Permission,dev,support@example.com\nshop,Files,R,\npayroll,Export,,N\n",
			rows: "dev shop [files=R] support payroll [export=off]"},
		{read: overrides, table: "Permission,Workspace,dev,Until\nFiles,shop,R,1 May\n", fails: "would make the value last"},
		{read: overrides, table: "Permission,Workspace,dev\nOnly in acme,,\nFiles,shop,R\n", fails: "the heading mentions acme"},
	})
}

func TestAllIsEveryWorkspaceThatNoRowNames(t *testing.T) {
	const header, now = "member,workspace,permission,value\n", "the 3 workspaces in the store now"
	checkSheets(t, []sheetCase{
		{read: overrides, table: kept(t, "everyday.csv"), warns: now,
			rows: "support payroll [export=off] support sandbox [export=off] support shop [export=off] dev shop [live-datasource=R]"},
		{read: overrides, table: header + "dev,Shop,files,none\ndev,All workspaces,files,R\n", warns: now,
			rows: "dev payroll [files=R] dev sandbox [files=R] dev Shop [files=none]"},
		{read: overrides, table: header + "dev,shop,files,R\ndev,*,all,none\n", warns: now,
			rows: "dev payroll [all=none] dev sandbox [all=none] dev shop [all=none] dev shop [files=R]"},
		{read: overrides, table: header + "dev,All,files,R\ndev,All,files,RU\n", fails: "Keep one of them"},
		{read: overrides, table: "member,workspace,tenant,files\ndev,All,acme,R\n", fails: "also for a tenant"},
	})
	named := teamtest.Must(edit.Run(sampleTeam(t).Stored(), edit.CreateWorkspace{Name: "All"}, nil))(t).After.InForce()
	if rows, _, err := overrides(tableOf(header+"dev,All,files,R"), named); rows != "dev All [files=R]" {
		t.Errorf("with a workspace called All: got %s, %v", rows, err)
	}
}

func TestAColumnThatIsNotUsedCannotCallARowOff(t *testing.T) {
	table := func(title, cell string) string {
		return "member,workspace,permission,value," + title + "\ndev,shop,api,D," + cell + "\n"
	}
	const limits = "may limit the row or call it off"
	checkSheets(t, []sheetCase{
		{read: overrides, table: table("Allow/Deny", "Deny"), fails: limits},
		{read: overrides, table: table("Status", "Revoked"), fails: limits},
		{read: overrides, table: table("Approved?", "No"), fails: limits},
		{read: overrides, table: table("Notes", "Only until the end of May"), fails: limits},
		{read: overrides, table: table("Status", "Active"), rows: "dev shop [api=D]", warns: "not used: Status"},
		{read: roles, table: "Permission,QA,Notes\nFiles,R,Pending\n", fails: limits},
		{read: roles, table: "role,permission,value,About\nQA,api,R,Temporary staff\n", rows: "QA [api=R]", warns: "not used"},
		{read: members, table: "email,role,New role\na@example.com,Admin,Readonly\n", fails: "two role columns"},
		{read: members, table: "email,role,Client\na@example.com,Admin,shop\n", rows: "a@example.com Admin", warns: "in every workspace"},
		{read: overrides, table: "member,Client,files\ndev,shop,R\n", rows: "dev shop [files=R]"},
	})
}

func TestAnImportPastTheLimitOnValuesIsRefused(t *testing.T) {
	teamtest.Slow(t)
	var manyRoles strings.Builder
	for i := range edit.MaxValues/edit.ValuesPerRole + 1 {
		fmt.Fprintf(&manyRoles, "r%d,R\n", i)
	}
	_, _, tooManyRoles := roles(tableOf("role,files\n"+manyRoles.String()), sampleTeam(t))
	rows := strings.Repeat("dev,shop,all,none\n", edit.MaxValues/len(rbac.Values{})+1)
	_, _, tooManyOverrides := overrides(tableOf("member,workspace,permission,value\n"+rows), sampleTeam(t))
	for _, err := range []error{tooManyRoles, tooManyOverrides} {
		if !fault.Is(err, fault.TooLarge) || !strings.Contains(err.Error(), "3,000,000 values") {
			t.Errorf("got %v", err)
		}
	}
}

func TestABadHeaderIsNamedWithTheBadValues(t *testing.T) {
	checkSheets(t, []sheetCase{
		{read: roles, table: "Team,Permission,Value\nQA,files,R\n", fails: `row 1 has "Team", "Permission" and "Value", and lacks role`},
		{read: members, table: "Staff list\nName,Email,Job\nA,a@example.com,Admin\n", fails: `row 2 has .*"Job", and lacks role.*--role`},
		{read: members, table: "a@example.com,Admin\n", fails: "Add a row above"},
		{read: roles, table: "Role,Permission,Setting\nQA,files,R\n", fails: `"Setting", and lacks value`},
		{read: roles, table: "Role,Databse,Files\nQA,R,maybe\n", fails: `has 2 errors.*Did you mean database.*"maybe"`},
	})
}
