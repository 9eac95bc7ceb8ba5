package sheet_test

import (
	"fmt"
	"html"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/sheet"
)

// withNumber returns a workbook in which the cell that says Admin is a number. The format is a built-in format's
// number after a §, or else a format's code.
func withNumber(table, value, format string) string {
	id, isBuiltIn := strings.CutPrefix(format, "§")
	if !isBuiltIn {
		id = "164"
	}
	parts := workbookParts(strings.Replace(sheetXML(table), `t="s"><v>0</v>`, `s="1"><v>`+value+"</v>", 1))
	parts["xl/styles.xml"] = fmt.Sprintf(`<styleSheet><numFmts><numFmt numFmtId="164" formatCode="%s"/></numFmts>`+
		`<cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="%s"/></cellXfs></styleSheet>`,
		html.EscapeString(format), id)
	parts["xl/_rels/workbook.xml.rels"] = strings.Replace(parts["xl/_rels/workbook.xml.rels"], "</",
		`<Relationship Id="f" Type="x/styles" Target="styles.xml"/></`, 1)
	return zipped(parts)
}

func TestANumberIsReadAsTheSpreadsheetShowsIt(t *testing.T) {
	team := sampleTeam(t)
	for _, c := range []struct{ value, format, want string }{
		{"46388", "§14", "2027-01-01"},
		{"46388", "§17", "Jan-27"},
		{"46388", `dd\/mm\/yyyy;@`, "01/01/2027"},
		{"46388", `[$-409]dddd, mmmm d "days"`, "Friday, January 1 days"},
		{"46388.3", "m/d/yy h:mm", "1/1/27 7:12"},
		{"0.75", "§18", "6:00 PM"},
		{"7", "000", "007"},
		{"7", `"Team "0`, "Team 7"},
		{"2.5", "§1", "3"},
		{"1234.5", "§4", "1,234.50"},
		{"1.5", "0.0##", "1.5"},
		{"0.5", "§9", "50%"},
		{"1.1000000000000001", "General", "1.1"},
		{"2027", "§0", "2027"},
		{"12", "0.00E+00", "12"},
	} {
		e, _, err := sheet.Roles(tableOf(withNumber("Role,Files\nAdmin,R", c.value, c.format)), team)
		if err != nil || len(e.Rows) != 1 || string(e.Rows[0].Role) != c.want {
			t.Errorf("%s as %s: got %v and %v, want %s", c.value, c.format, e.Rows, err, c.want)
		}
	}
}

func TestAFormatChangesNoDateOrStatus(t *testing.T) {
	const lastOfMarch = "Developer until 2027-04-01 00:00"
	const ends = "Email,End date\na@b,Admin"
	checkDated(t, teamtest.NewStory(t), map[string]datedCase{
		"a month alone": {table: withNumber(ends, "46477", "§17"), want: lastOfMarch},
		"either order":  {table: withNumber(ends, "46480", "m/d/yy"), want: "Developer until 2027-04-04 00:00"},
		"a hidden time": {table: withNumber(ends, "46477.75", "§14"), want: "Developer until 2027-03-31 18:00"},
		"a year":        {table: withNumber(ends, "2027", "§14"), fails: "not a date"},
		"a quoted date": {table: withNumber("Email,Start,End\na@b,Admin,2027-01-31", "46477", "§15"), fails: `"2027-03-31"`},
		"account flags": {
			table: withNumber("Email,userAccountControl\na@b,Admin", "66050", "§3"), want: "Suspended", warns: "66050",
		},
	})
}
