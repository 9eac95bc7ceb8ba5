package sheet_test

import (
	"testing"

	"permctl/internal/audit/review"
	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
	"permctl/internal/sheet"
)

// fuzz checks that no text, and no sheet of a workbook, makes a reader panic or fail in words that are not meant for users.
func fuzz(f *testing.F, read func(sheet.Table, *rbac.State) error, tables ...string) {
	team := sampleTeam(f)
	for _, table := range tables {
		f.Add(table)
		f.Add(sheetXML(table))
		f.Add(merged(hideRow3(sheetXML(table)), "C2:C3", "C4:D4"))
	}
	f.Fuzz(func(t *testing.T, table string) {
		for _, form := range []string{table, workbook(table)} {
			if err := read(tableOf(form), team); fault.Is(err, fault.Internal) {
				t.Errorf("not worded for the user: %v", err)
			}
		}
	})
}

func (read reader) onlyError(table sheet.Table, team *rbac.State) error {
	_, _, err := read(table, team)
	return err
}

func FuzzMembers(f *testing.F) {
	tables := []string{kept(f, "outlook.txt"), kept(f, "one-bad.txt"), "1. a@example.com\n- b@example.com"}
	for _, form := range savedForms(people) {
		tables = append(tables, form)
	}
	for _, c := range userLists() {
		tables = append(tables, c.table)
	}
	fuzz(f, func(table sheet.Table, team *rbac.State) error {
		e, _, err := sheet.Members(table, sheet.MemberOptions{Role: "Developer"}, team)
		return carryOut(team, e, err)
	}, tables...)
}

func FuzzRoles(f *testing.F) {
	fuzz(f, reader(roles).onlyError, kept(f, "turned.csv"), kept(f, "ticks.csv"), kept(f, "read-only.csv"),
		"role,permission,value\nQA,all,none\n", ",QA\nFiles,R\nPermission,A,B\nExport,x,N\n",
		"Permission  QA\n────\nBuild & logic\n  api  -R--\n", "| Permission | QA |\n| --- | --- |\n| api | \\-R-- |\n")
}

func FuzzOverrides(f *testing.F) {
	fuzz(f, reader(overrides).onlyError, kept(f, "everyday.csv"), kept(f, "expiry.csv"), kept(f, "../xano-grid.txt"),
		"Workspace,Tenant,Permission,dev,ci\nshop,acme,Files,R,-\nshop #3\n,,Export,Y,\n",
		"member,workspace,tenant,permission,value\ndev,shop,acme,,Support\n")
}

func FuzzQuestions(f *testing.F) {
	fuzz(f, func(table sheet.Table, team *rbac.State) error {
		batch, err := sheet.Questions(table, rbac.Ask{})
		if err == nil {
			_, err = batch.Answer(team)
		}
		return err
	}, "member,question,workspace,tenant,via,datasource\ndev,record.edit,shop,acme,,live\nci,read files,shop,,,\n")
}

func FuzzDecisions(f *testing.F) {
	fuzz(f, func(table sheet.Table, team *rbac.State) error {
		_, _, err := sheet.Decisions(table, review.NewRoster(team, nil))
		return err
	}, "member,decision,note,revision\ndev,keep,,1\nci,suspend,left,1\ndev,,,\n")
}
