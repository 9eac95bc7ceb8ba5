package sheet_test

import (
	"fmt"
	"strings"
	"testing"

	"permctl/internal/model/rbac"
	"permctl/internal/sheet"
)

// placesWith reads overrides with -w and -t, and lists the place of each row.
func placesWith(workspace, tenant rbac.Name) reader {
	return func(table sheet.Table, team *rbac.State) (string, []string, error) {
		e, warnings, err := sheet.Overrides(table, rbac.PlaceName{Workspace: workspace, Tenant: tenant}, team)
		var places []string
		for _, r := range e.Rows {
			places = append(places, strings.TrimSuffix(fmt.Sprint(r.Workspace, "/", r.Tenant), "/"))
		}
		return strings.Join(places, " "), warnings, carryOut(team, e, err)
	}
}

const tenantGrid = "MEMBER,Tenant Center Logs\ndev,Disabled\n"

func TestATenantsGridIsNeverWrittenToItsWorkspace(t *testing.T) {
	anywhere, shop := placesWith("", ""), placesWith("shop", "")
	checkSheets(t, []sheetCase{
		{read: shop, table: "acme (Acme Ltd)\n" + tenantGrid, rows: "shop/acme"},
		{read: anywhere, table: "acme (Acme (EU))\n" + tenantGrid, rows: "shop/acme"},
		{read: shop, table: "acme (A)\n" + tenantGrid + "globex (G)\n" + tenantGrid + "shop #3\n" + tenantGrid,
			rows: "shop/acme shop/globex shop"},
		{read: shop, table: "t4jk-epqq-30d7 (Initech)\n" + tenantGrid, fails: `row 1.*"t4jk-epqq-30d7", which shop lacks`},
		{read: shop, table: "t4jk-epqq-30d7\n(Initech)\n" + tenantGrid, fails: "which shop lacks"},
		{read: shop, table: "t4jk-epqq-30d7,(Initech)\n" + tenantGrid, fails: "which shop lacks"},
		{read: shop, table: "t4jk-epqq-30d7 (Initech) Tier 2\n" + tenantGrid, fails: "which shop lacks"},
		{read: shop, table: "initech (Initech)\n" + tenantGrid, fails: "which shop lacks"},
		{read: shop, table: "t4jk-epqq-30d7 (Acme)\n" + tenantGrid, fails: `pass -w "shop" -t "acme"`},
		{read: placesWith("shop", "acme"), table: "t4jk-epqq-30d7 (Acme)\n" + tenantGrid, rows: "shop/acme"},
		{read: placesWith("shop", "globex"), table: "acme (Acme)\n" + tenantGrid, fails: "but -t is globex"},
		{read: placesWith("payroll", ""), table: "acme (Acme)\n" + tenantGrid, fails: "which payroll lacks"},
	})
}

func TestATitleMustNotNameAnotherPlace(t *testing.T) {
	const unused = "above the header"
	shop := placesWith("shop", "")
	checkSheets(t, []sheetCase{
		{read: shop, table: "Overrides for Payroll\n" + tenantGrid, fails: "row 1 names the workspace payroll.*to shop"},
		{read: shop, table: "Workspace:,payroll\n" + tenantGrid, fails: "names the workspace payroll"},
		{read: shop, table: "Overrides for acme\n" + tenantGrid, fails: "names the tenant acme of shop"},
		{read: placesWith("shop", "acme"), table: "Acme in shop\n" + tenantGrid, rows: "shop/acme", warns: unused},
		{read: shop, table: "Overrides for shop (2027)\n" + tenantGrid, rows: "shop", warns: unused},
		{read: shop, table: "Ask it@payroll.example.com or sandboxes\n" + tenantGrid, rows: "shop", warns: unused},
		{read: shop, table: "Like payroll\nmember,workspace,files\ndev,shop,R\n", rows: "shop", warns: unused},
	})
	parts := workbookParts(sheetXML(tenantGrid))
	parts["xl/workbook.xml"] = strings.Replace(parts["xl/workbook.xml"], "S0", "Payroll", 1)
	_, _, err := shop(tableOf(zipped(parts)), sampleTeam(t))
	if err == nil || !strings.Contains(err.Error(), `"Payroll", names the workspace payroll`) {
		t.Errorf("a sheet named after another workspace gave %v", err)
	}
}

func TestACellMayListWorkspaces(t *testing.T) {
	const header = "Who;Client;What;Access\n"
	read := placesWith("", "")
	checkSheets(t, []sheetCase{
		{read: read, table: kept(t, "exceptions.csv"), rows: "shop sandbox"},
		{read: read, table: header + "dev;Shop and payroll;Files;R\n", rows: "Shop payroll"},
		{read: read, table: header + "dev;shop & nowhere;Files;R\n", fails: `unknown workspace "nowhere"`},
		{read: read, table: header + "dev;R&D;Files;R\n", fails: `unknown workspace "R&D"`},
		{read: read, table: header + "dev;shop/acme;Files;R\n", fails: "or a workspace and its tenant"},
		{read: read, table: header + "dev;All / shop;Files;R\n", fails: "and also some of them"},
	})
}
