package sheet_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
	"permctl/internal/sheet"
)

// brought is a table that is imported with --role Developer.
type brought struct {
	table  string
	hidden sheet.Hidden
	want   string // the members as "email name role", or else a pattern for the error
	warns  string // a pattern for the warnings; without one there are none
}

func (c brought) check(t *testing.T, name string) {
	t.Helper()
	team, warnings, err := importedWith(c.table, "Developer", c.hidden)
	if err != nil {
		if !regexp.MustCompile(c.want).MatchString(err.Error()) || strings.HasSuffix(c.want, "Developer") {
			t.Errorf("%s: got the error %q, want %q", name, err, c.want)
		}
		return
	}
	got := strings.Join(lists.Map(team.Members(), func(m *rbac.Member) string {
		return strings.Join(strings.Fields(fmt.Sprint(m.Email, " ", m.Name, " ", team.RoleByID(m.Role).Name)), " ")
	}), "; ")
	said := strings.Join(warnings, "\n")
	if got != c.want || (said == "") != (c.warns == "") || !regexp.MustCompile("(?s)"+c.warns).MatchString(said) {
		t.Errorf("%s: got %q with the warnings %q, want %q with %q", name, got, said, c.want, c.warns)
	}
}

func userLists() map[string]brought {
	const desk = "desk@example.com Night Desk Developer"
	const suspendedDesk = "desk@example.com Night Desk Suspended"
	return map[string]brought{
		"Google Workspace": {
			table: "First Name [Required],Last Name [Required],Email Address [Required],Password [Required],New Primary Email [UPLOAD ONLY],Status [READ ONLY],Recovery Email,Manager Email\n" +
				"Night,Desk,desk@example.com,****,,Suspended,home@example.org,boss@example.com\n",
			want: suspendedDesk, warns: `Password.*Recovery Email and Manager Email.*desk@example.com \(row 2, Suspended\)`,
		},
		"Slack": {
			table: "username,email,status,billing-active,fullname,displayname\ndesk,desk@example.com,Member,1,Night Desk,desk\nold,old@example.com,Deactivated,0,,old\n",
			want:  desk + "; old@example.com old Suspended", warns: `username and billing-active.*status: old@example.com \(row 3, Deactivated\)$`,
		},
		"Entra ID": {
			table: "userPrincipalName,displayName,surname,mail,givenName,accountEnabled,state\n" +
				"desk_example.com#EXT#@corp.example.org,Desk,Desk,desk@example.com,Night,True,Ohio\nnomail@example.com,No Mail,,,,False,\n",
			want: desk + "; nomail@example.com No Mail Suspended", warns: `nomail@example.com \(row 3, accountEnabled: False\).*stands in for the missing email in row 3`,
		},
		"Entra ID's template": {
			table: "version:v1.0\nName [displayName] Required,User name [userPrincipalName] Required,Block sign in (Yes/No) [accountEnabled] Required\nNight Desk,desk@example.com,Yes\n",
			want:  suspendedDesk, warns: `row 1, above the header.*desk@example.com \(row 3, Block sign in`,
		},
		"Okta": {
			table: "id,status,profile.login,profile.firstName,profile.lastName,profile.email,profile.secondEmail\n00u1,DEPROVISIONED,nd@corp.example.org,Night,Desk,desk@example.com,\n",
			want:  suspendedDesk, warns: `id, profile.login and profile.secondEmail.*DEPROVISIONED`,
		},
		"Okta's report": {table: "Person,Username,Primary email,Status,First name,Last name\nx,nd,desk@example.com,Active,Night,Desk\n", want: desk, warns: `Person and Username$`},
		"Active Directory": {
			table: "#TYPE Microsoft.ActiveDirectory.Management.ADUser\n" + `"EmailAddress","Enabled","GivenName","mail","Name","SamAccountName","sn","Surname"` + "\n" +
				`"desk@example.com","False","Night","desk@example.com","ndesk","ndesk","Desk","Desk"` + "\n" + `,"False",,,"krbtgt","krbtgt",,` + "\n",
			want: suspendedDesk, warns: `Enabled: False.*no address were left out: row 4`,
		},
		"a name and a surname": {table: "Name,Surname,Email\nNight,Desk,desk@example.com\n", want: desk},
	}
}

func TestUserListsImportAsTheyAreExported(t *testing.T) {
	for name, c := range userLists() {
		c.check(t, name)
	}
}

func TestWhatIsNotUsedIsNamedAndWhatIsAmbiguousIsRefused(t *testing.T) {
	for name, c := range map[string]brought{
		"other columns":          {table: "email,role,workspace,live-datasource\na@b,Billing,shop,R\n", want: "a@b Billing", warns: "not used: workspace and live-datasource"},
		"a column with no title": {table: "email,\na@b,Suspended\n", want: "a@b Developer", warns: `not used: B \(no header\)`},
		"a title":                {table: "Exported by:,boss@b\nname,email\nJo,a@b\n", want: "a@b Jo Developer", warns: "row 1, above the header"},
		"a sorted header":        {table: "a@b,Suspended\nemail,role\nz@b,Billing\n", want: "row 1: the row looks like data"},
		"the manager's email":    {table: "Email (manager),User,Role\nboss@b,a@b,Admin\n", want: `two columns could be the email, "Email \(manager\)" and "User"`},
		"in square brackets":     {table: "Email [manager],Employee\nboss@b,a@b\n", want: "two columns could be the email"},
		"a user's address":       {table: "Email,User\nboss@b,a@b\n", want: "two columns could be the email"},
		"a user's name":          {table: "Email (work),User\na@b,Jo\n", want: "a@b Developer", warns: "not used: User"},
		"mail that differs":      {table: "mail,EmailAddress\na@b,c@d\n", want: "two columns could be the email"},
		"a mistyped role":        {table: "email,roel\na@b,Suspended\n", want: `there is no role column, and "roel"`},
		"a mistyped email":       {table: "emial,role\na@b,Suspended\n", want: `there is no email column, and "emial"`},
		"nearly emails":          {table: "email\na@b.\n'a@b'\nb@c..d\n.a@b\n(a@b)\na@b/\na@-b\n“a@b”\na\u3164@b\n", want: "has 9 errors"},
		"odd but real emails":    {table: "email\no'd+x@b-c.example\nzoë@bücher.example\n", want: "o'd+x@b-c.example Developer; zoë@bücher.example Developer"},
		"only the manager's":     {table: "Name,Email (manager)\nJo,boss@b\n", want: `"Email \(manager\)" may not be the email`},
		"the old role":           {table: "Email,Role (old),Team\na@b,Admin,Billing\n", want: `"Role \(old\)" may not be the role`},
		"another note":           {table: "Email,Role (Xano)\na@b,Billing\n", want: "a@b Billing", warns: `"Role \(Xano\)" was read as the role`},
		"an employee's address":  {table: "Employee,Email\na@b,boss@b\n", want: "two columns could be the email"},
		"two statuses":           {table: "Email,Status,Account Status\na@b,Full-time,Suspended\nc@d,Unlocked,\n", want: "a@b Suspended; c@d Developer", warns: `status: a@b \(row 2, Suspended\)$`},
		"half a name":            {table: "Email,Last Name,Game\na@b,Lee,x\n", want: "a@b Developer", warns: "Game.*Last Name is half a name"},
		"a name in a name":       {table: "Email,Name,Surname\na@b,Leeann,Lee\nc@d,Jo Lee,Lee\n", want: "a@b Leeann Lee Developer; c@d Jo Lee Developer"},
		"a bot":                  {table: "email,userid\n,U1\na@b,U2\n", want: "a@b Developer", warns: "left out: row 2"},
		"an empty email":         {table: "email,name\n,Jo\n", want: `row 2: "" is not an email`},
	} {
		c.check(t, name)
	}
}

func TestListsAsPeopleWriteThem(t *testing.T) {
	const two = "a@example.com Developer; b@example.com Developer"
	for name, c := range map[string]brought{
		"outlook":   {table: kept(t, "outlook.txt"), want: "day@example.com Desk, Day Developer; night@example.com Desk, Night Developer"},
		"no-break":  {table: "Doe,\u00a0Jo\u00a0<a@example.com>", want: "a@example.com Doe, Jo Developer"},
		"commas":    {table: "a@example.com, B <b@example.com>", want: "a@example.com Developer; b@example.com B Developer"},
		"numbered":  {table: "1. a@example.com\n2)\tb@example.com\n", want: two},
		"bullets":   {table: "- a@example.com\n  • b@example.com\n", want: two},
		"one bad":   {table: kept(t, "one-bad.txt"), want: `row 2: "b.example.com" is not an email`},
		"first bad": {table: "a.example.com\nb@example.com\n", want: `row 1: "a.example.com" is not an email`},
		"a guest": {
			table: "userPrincipalName,mail\na@example.com,\nb_example.com#EXT#@x.onmicrosoft.com,b@example.com\nc_example.com#EXT#@x.onmicrosoft.com,\n",
			want:  two, warns: "guests were left out.*row 4",
		},
		"a guest in a list": {table: "a@example.com\nb@example.com\nc_example.com#ext#@x.onmicrosoft.com", want: two, warns: "guests"},
	} {
		c.check(t, name)
	}
}

func merged(xml string, ranges ...string) string {
	return strings.Replace(xml, "</worksheet>", `<mergeCells><mergeCell ref="`+strings.Join(ranges, `"/><mergeCell ref="`)+`"/></mergeCells></worksheet>`, 1)
}

func hideRow3(xml string) string {
	return strings.Replace(xml, `<row r="3"`, `<row r="3" hidden="1"`, 1)
}

func TestWorkbooksAreReadAsPeopleSeeThem(t *testing.T) {
	leaver := sheetXML("Email,Role,Note\na@b,Billing\nleft@b,Admin")
	hiddenColumn := func(n int) string {
		return workbook(strings.Replace(leaver, "<sheetData>", fmt.Sprintf(`<cols><col min="%d" max="%[1]d" hidden="true"/></cols><sheetData>`, n), 1))
	}
	moved, inUTF16, hiddenSheet := workbookParts(leaver), workbookParts(leaver), workbookParts(leaver)
	moved["_rels/.rels"] = `<Relationships><Relationship Id="1" Type="x/officeDocument" Target="xl/book%202.xml"/></Relationships>`
	moved["xl/book 2.xml"], moved["xl/_rels/book 2.xml.rels"] = moved["xl/workbook.xml"], moved["xl/_rels/workbook.xml.rels"]
	moved["xl/workbook.xml"] = "<workbook/>"
	for name, part := range inUTF16 {
		inUTF16[name], _ = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?>` + part)
	}
	hiddenSheet["xl/workbook.xml"] = strings.Replace(hiddenSheet["xl/workbook.xml"], "<sheet ", `<sheet state="hidden" `, 1)
	const both = "a@b Billing; left@b Admin"
	for name, c := range map[string]brought{
		"a merged role":        {table: workbook(merged(sheetXML("Email,Role\na@b,Suspended\nb@b\nc@b,Billing\nd@b"), "C2:C4", "C7:C9")), want: "a@b Suspended; b@b Suspended; c@b Suspended; d@b Developer"},
		"a merged title":       {table: workbook(merged(sheetXML("Email\nEmail,Role\na@b,Billing"), "B1:D1")), want: "a@b Billing", warns: "row 1, above"},
		"a header of two rows": {table: workbook(merged(sheetXML("Email,Role,Other\n,,x\na@b,Billing"), "B1:B2", "C1:C2")), want: "a@b Billing", warns: "Other"},
		"a header with parts":  {table: workbook(merged(sheetXML("Email,Name\n,First\na@b,Jo"), "B1:B2")), want: "a@b Jo Developer", warns: "row 2, which is merged with the header"},
		"merged into the role": {table: workbook(merged(sheetXML("Email,Note,Role\na@b,Suspended"), "C2:D2")), want: "a@b Suspended", warns: "Note"},
		"merged across two":    {table: workbook(merged(sheetXML("Email,Name,Role\na@b,Billing"), "C2:D2")), want: "row 2: one cell is merged across the columns Role and Name"},
		"a hidden row":         {table: workbook(hideRow3(leaver)), want: "hidden or filtered out: row 3$"},
		"a row of no height":   {table: workbook(strings.Replace(leaver, `<row r="3"`, `<row r="3" ht="0"`, 1)), want: "hidden or filtered out: row 3$"},
		"a row included":       {table: workbook(hideRow3(leaver)), hidden: sheet.IncludeHidden, want: both, warns: "Note$"},
		"a row skipped":        {table: workbook(hideRow3(leaver)), hidden: sheet.SkipHidden, want: "a@b Billing", warns: "hidden row 3 was skipped"},
		"a hidden column":      {table: hiddenColumn(3), want: `hidden or filtered out: column C \(Role\)`},
		"a column skipped":     {table: hiddenColumn(3), hidden: sheet.SkipHidden, want: "a@b Developer; left@b Developer", warns: "not used: Role and Note"},
		"an unused one hidden": {table: hiddenColumn(4), want: both, warns: "Note$"},
		"a hidden sheet":       {table: zipped(hiddenSheet), want: `only in the hidden sheet "S0"`},
		"a sheet included":     {table: zipped(hiddenSheet), hidden: sheet.IncludeHidden, want: both, warns: "Note$"},
		"another sheet":        {table: workbook(leaver, sheetXML("x@b,Suspended"), sheetXML("")), want: both, warns: `only the sheet "S0" was read, and not "S1"$`},
		"escapes":              {table: workbook(sheetXML("Email,Name\nops_x005F_x2024_eu@b,Night_x000D__x000A_Desk_xD83D__xDE00_")), want: "ops_x2024_eu@b Night Desk😀 Developer"},
		"parts elsewhere":      {table: zipped(moved), want: both, warns: "Note$"},
		"parts in UTF-16":      {table: zipped(inUTF16), want: both, warns: "Note$"},
	} {
		c.check(t, name)
	}
}

func TestEachFlagOfABatchStandsInForEachEmptyCell(t *testing.T) {
	team, inAcme := teamtest.Sample(t).Stored.InForce(), rbac.Ask{PlaceName: rbac.PlaceName{Workspace: "shop", Tenant: "acme"}}
	for table, want := range map[string]string{
		"member,question,workspace\ncontractor,update files,shop":                    "shop/acme false",
		"member,question,workspace,tenant\ncontractor,update files,,trial":           "shop/trial true",
		"member,question,workspace\ncontractor,update files,sandbox":                 `unknown tenant "acme" in sandbox`,
		"member,question,workspace,tennant\ncontractor,update files,shop,trial":      `no tenant column, and "tennant"`,
		"member,question,Tenant ID\ncontractor,update files,trial":                   `no tenant column, and "Tenant ID"`,
		"member,question,tenant,data sorce\ncontractor,update content,trial,live":    `no datasource column`,
		"member,question,tenant,datasource\ncontractor,record.edit,trial,li\u00adve": "shop/trial false",
	} {
		var answers []rbac.Answer
		batch, err := sheet.Questions(sheet.Table{File: input.File{Name: "f", Data: []byte(table)}}, inAcme)
		if err == nil {
			answers, err = batch.Answer(team)
		}
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(answers[0].PlaceName, answers[0].Allowed)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q gives %s, want %s", table, got, want)
		}
	}
}

func TestTablesPastALimitAreRefused(t *testing.T) {
	teamtest.Slow(t)
	inSheet := func(xml string) string { return workbook("<worksheet><sheetData>" + xml + "</sheetData></worksheet>") }
	for limit, table := range map[string]string{
		"16,384 columns":    "email\n" + strings.Repeat(",", 1<<15),
		"of 16,384 columns": inSheet("<row>" + strings.Repeat("<c/>", 1<<15) + "</row>"),
		"250,000 rows":      "email\n" + strings.Repeat("x\n", 250_001),
		"50,000,000 cells":  inSheet(`<row><c t="inlineStr"><is><t>email</t></is></c></row>` + strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 3100)),
		"32 levels":         inSheet(strings.Repeat("<a>", 40)),
		"in one cell":       inSheet("<row" + strings.Repeat(` a=""`, 1<<18) + "/>"),
	} {
		if _, _, err := importedWith(table, "Developer", ""); !fault.Is(err, fault.TooLarge) || !strings.Contains(err.Error(), limit) {
			t.Errorf("got %.200v, want the limit of %s", err, limit)
		}
	}
}
