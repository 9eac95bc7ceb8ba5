package sheet_test

import (
	"fmt"
	"strings"
	"testing"

	"permctl/internal/audit/review"
	"permctl/internal/model/rbac"
	"permctl/internal/sheet"
)

func decisions(table sheet.Table, team *rbac.State) (string, []string, error) {
	verdicts, warnings, err := sheet.Decisions(table, review.NewRoster(team, nil))
	var rows []string
	for _, v := range verdicts {
		rows = append(rows, fmt.Sprint(v.Email.Local(), ":", v.Decision, ":", v.Note))
	}
	return strings.Join(rows, " "), warnings, err
}

func TestDecisionsAsOtherToolsWriteThem(t *testing.T) {
	checkSheets(t, []sheetCase{
		{read: decisions, table: kept(t, "decisions.csv"),
			rows: "dev:keep: support:change:fewer tenants ci:: finance:remove:left"},
		{read: decisions, table: "Login,Decision\ndev,CERTIFY\nci,Reduce\nops,Review Further\n",
			rows: "dev:keep: ci:change: ops::"},
		{read: decisions, table: "Employee,Username,Decision\ndev,ops,keep\n", rows: "dev:keep:", warns: "Username"},
		{read: decisions, table: "```csv\nmember,decision\ndev,keep\n```\n", rows: "dev:keep:"},
		{read: decisions, table: "Email,Mail,Decision\ndev,ops,keep\n", fails: "two member columns.*--ignore-column"},
		{read: decisions, table: "member,decision\ndev,Retain?\n", fails: "unknown decision"},
	})
}

func TestANoteHasTheLimitOfAReason(t *testing.T) {
	const header = "member;decision;note\n"
	longest := strings.Repeat("é", rbac.MaxTextLength)
	var manyRows strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&manyRows, "dev;keep;note %d.\n", i)
	}
	checkSheets(t, []sheetCase{
		{read: decisions, table: header + "dev;keep;" + longest, rows: "dev:keep:" + longest},
		{read: decisions, table: header + "dev;keep;a" + longest, fails: "row 2: the note .* past the limit of 4096"},
		{read: decisions, table: header + "dev;;a\ndev;keep;b\ndev;keep;a\n", rows: "dev:keep:a; b"},
		{read: decisions, table: header + manyRows.String(), fails: "has 1 error.*are together past the limit"},
		{read: decisions, table: header + "dev;keep;" + strings.Repeat("a", 1<<20+1), fails: "bytes in one cell"},
	})
	var tooLarge sheet.Table
	tooLarge.Data = make([]byte, 64<<20+1)
	if _, _, err := decisions(tooLarge, sampleTeam(t)); err == nil || !strings.Contains(err.Error(), "64 MiB") {
		t.Errorf("a file past the limit gave %v", err)
	}
}
