package sheet_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"permctl/internal/base/input"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/sheet"
	"permctl/internal/storage/accessfile"
)

const people = "email,role,name\nzoe@example.com,Developer,Zoë Müller\nops@example.com,Admin,On call\n"

// savedForms writes a clean table, with no quotes in it, in each of the ways that people save one.
func savedForms(clean string) map[string]string {
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	header, body, _ := strings.Cut(clean, "\n")
	tabs := replace(",", "\t", "\n", "\r\n")
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(tabs)
	bigEndian, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(clean)
	windows, _ := charmap.Windows1252.NewEncoder().String(replace(",", ";"))
	var reversed, named string
	for line := range strings.Lines(clean) {
		cells := strings.Split(strings.TrimSpace(line), ",")
		if first := cells[0]; strings.Contains(first, "@") {
			line = strings.Replace(line, first, `"Doe, Jo" <`+first+">", 1)
		}
		slices.Reverse(cells)
		reversed, named = reversed+"other,"+strings.Join(cells, ",")+"\n", named+line
	}
	return map[string]string{
		"semicolons": replace(",", ";"), "tabs": tabs, "BOM": "\ufeff" + clean, "UTF-16": utf16, "UTF-16 BE": bigEndian, "Windows-1252": windows,
		"CR": replace("\n", "\r"), "no last line end": strings.TrimSpace(clean), "sep=": "sep=;\n" + replace(",", ";"),
		"title": "Team, as of March\nEmail\n\n" + clean, "empty rows": replace("\n", "\n,,\n\n"), "spaces": replace(",", "\u00a0 , ", "\n", " \n"),
		"quotes": `"` + strings.TrimSuffix(replace(",", `", "`, "\n", "\"\n\""), `"`), "trailing separators": replace("\n", ",,\n"),
		"other order": reversed, "Name <email>": named, "header again": clean + header + "\n",
		"spellings": strings.NewReplacer("email", "E-mail Address", "member", "Email", "name", "Full Name", "role", "ROLE").Replace(header) + "\n" + body,
		"workbook":  workbook(sheetXML("Notes\n"), sheetXML("Title\n\n"+clean)),
	}
}

// sheetXML writes text as inline strings of two runs each, and leaves empty cells out.
func sheetXML(table string) string {
	xml := "<worksheet><sheetData>"
	for i, line := range strings.Split(table, "\n") {
		xml += fmt.Sprintf(`<row r="%d">`, i+1)
		for j, cell := range strings.Split(line, ",") {
			if cell == "Admin" {
				xml += fmt.Sprintf(`<c r="%c%d" t="s"><v>0</v></c>`, 'B'+j, i+1)
			} else if _, n := utf8.DecodeRuneInString(cell); n > 0 {
				xml += fmt.Sprintf(`<c r="%c%d" t="inlineStr"><is><r><t>%s</t></r><r><t>%s</t></r></is></c>`, 'B'+j, i+1, cell[:n], cell[n:])
			}
		}
		xml += "</row>"
	}
	return xml + "</sheetData></worksheet>"
}

func workbook(sheets ...string) string { return zipped(workbookParts(sheets...)) }

func workbookParts(sheets ...string) map[string]string {
	parts := map[string]string{"xl/sharedStrings.xml": "<sst><si><t>Admin</t><rPh><t>ignored</t></rPh></si></sst>"}
	list, links := "", `<Relationship Id="s" Type="x/sharedStrings" Target="/xl/sharedStrings.xml"/>`
	for i, xml := range sheets {
		parts[fmt.Sprintf("xl/worksheets/%d.xml", i)] = xml
		list += fmt.Sprintf(`<sheet name="S%d" r:id="r%d"/>`, i, i)
		links += fmt.Sprintf(`<Relationship Id="r%d" Type="x/worksheet" Target="worksheets/%d.xml"/>`, i, i)
	}
	parts["xl/workbook.xml"] = `<workbook xmlns:r="r"><sheets>` + list + "</sheets></workbook>"
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>"
	return parts
}

func zipped(parts map[string]string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for name, content := range parts {
		w, _ := archive.CreateHeader(&zip.FileHeader{Name: name})
		_, _ = w.Write([]byte(content))
	}
	_ = archive.Close()
	return out.String()
}

func imported(table string) (string, error) {
	team, _, err := importedWith(table, "", "")
	if err != nil {
		return "", err
	}
	return string(accessfile.Export(team).YAML()), nil
}

func importedWith(table string, role rbac.Name, hidden sheet.Hidden) (_ *rbac.Stored, warnings []string, _ error) {
	e, warnings, err := sheet.Members(sheet.Table{File: input.File{Name: "f", Data: []byte(table)}, Hidden: hidden}, sheet.MemberOptions{Role: role}, rbac.Empty().InForce())
	if err != nil {
		return nil, nil, err
	}
	result, err := edit.Run(rbac.Empty(), e, nil)
	return result.After, warnings, err
}

func TestSavedFormsOfMembers(t *testing.T) {
	want, err := imported(people)
	if err != nil || !strings.Contains(want, "zoe@example.com:\n    name: Zoë Müller\n    role: Developer") {
		t.Fatalf("the clean file gives %s, %v", want, err)
	}
	for name, form := range savedForms(people) {
		if got, err := imported(form); got != want {
			t.Errorf("%s gives %s, %v", name, got, err)
		}
	}
}

func TestSavedFormsOfQuestions(t *testing.T) {
	clean, err := os.ReadFile("../../testdata/team-answers.csv")
	if err != nil {
		t.Fatal(err)
	}
	team := teamtest.Sample(t)
	answers := func(table string) ([]rbac.Answer, error) {
		batch, err := sheet.Questions(sheet.Table{File: input.File{Name: "f", Data: []byte(table)}}, rbac.Ask{})
		if err != nil {
			return nil, err
		}
		return batch.Answer(team.Stored.InForce())
	}
	want, err := answers(string(clean))
	if err != nil || len(want) != bytes.Count(clean, []byte("@")) {
		t.Fatalf("the clean file gives %d answers, %v", len(want), err)
	}
	for name, form := range savedForms(string(clean)) {
		if got, err := answers(form); !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives %v, %v", name, got, err)
		}
	}
}

func TestAmbiguousAndBadTablesAreRefused(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, _ = archive.CreateRaw(&zip.FileHeader{Name: "xl/big.xml", UncompressedSize64: input.MaxSize + 1})
	_ = archive.Close()
	for table, want := range map[string]string{
		"":                                   "no header row with email and role",
		"a@b,Admin\n":                        "no header row",
		"email,E-mail,role\n":                "f, row 1: there are two email columns",
		"email,role\na@b,Admin\nA@b,Billing": "f, row 3: A@b has the role Billing here, but Admin in row 2",
		"email,role\nx,Admin\nb@c,Admn\nc@d": "3 errors",
		"email,name,role\na@b,Doe, Jo,Admin": "f, row 2: the row has more cells than the header",
		"email,role,note\na@b,Admin,\"oops\nb@c,Admin,\"fine\"\n": "f, row 2: a cell opens a quote",
		"email,role,note\na@b,Admin,\"two\nlines\"\nbad,Admin,\n": "f, row 4: ",
		"\xd0\xcf\x11\xe0":     "old .xls",
		"PK\x03\x04 cut short": "not a readable .xlsx",
		bomb.String():          "limit of 256 MiB",
		workbook(sheetXML(people), sheetXML(people)):                     `two sheets, "S0" and "S1"`,
		workbook(sheetXML(people)[:500]):                                 "not a readable .xlsx",
		workbook(strings.Replace(sheetXML(people), `t="s"`, `t="e"`, 1)): "f, row 3: a cell holds an error",
	} {
		if _, err := imported(table); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q gives %v, want %q", table, err, want)
		}
	}
}
