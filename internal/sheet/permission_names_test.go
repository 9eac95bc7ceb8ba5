package sheet_test

import (
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
	"permctl/internal/sheet"
)

// with adds values of --column to a reader.
func (read reader) with(tb testing.TB, renames ...string) reader {
	return func(table sheet.Table, team *rbac.State) (string, []string, error) {
		for _, text := range renames {
			table.Renames = append(table.Renames, teamtest.Must(sheet.ParseRename(text))(tb))
		}
		return read(table, team)
	}
}

func TestOtherWordsForPermissions(t *testing.T) {
	checkSheets(t, []sheetCase{
		{read: roles, table: "Role,Tables,Live data\nQA,R,RU\n", rows: "QA [database=R live-datasource=RU]",
			warns: `read "Tables" as database and "Live data" as live-datasource`},
		{read: roles, table: "Permission,QA\nCron jobs,R\n", rows: "QA [tasks=R]", warns: `"Cron jobs" as tasks`},
		{read: roles, table: kept(t, "roles.csv"), fails: `has 1 error.*--column "Env vars=settings"`},
		{read: roles, table: "Permission,QA\nEnv vars,R\n", fails: `--column "Env vars=settings"`},
		{read: roles, table: "Role,Database,Tables\nQA,R,RU\n", fails: "a second column for database"},
		{read: overrides, table: "shop #3\nMEMBER,Workspace Env,Workspace Run and Debug\ndev,R,Disabled\n",
			rows:  "dev shop [run-debug=off settings=R]",
			warns: `"Workspace Run and Debug" as run-debug and "Workspace Env" as settings`},
		{read: overrides, table: "shop #3\nMEMBER,Instance Billing,Workspace Knowledge,Files\ndev,Denied,Full,R\n",
			rows: "dev shop [files=R]", warns: "catalog lacks: Instance Billing and Workspace Knowledge"},
		{read: roles, table: "Permission,QA\nInstance Billing,R\nFiles,R\n", rows: "QA [files=R]", warns: "catalog lacks"},
		{read: roles, table: "Role,Workspace Databse,Files\nQA,R,R\n", fails: "Did you mean database"},
	})
}

func TestColumnSaysWhatAHeaderMeans(t *testing.T) {
	env := reader(roles).with(t, "env VARS=settings")
	checkSheets(t, []sheetCase{
		{read: env, table: "Role,Env vars\nQA,R\n", rows: "QA [settings=R]"},
		{read: env, table: "Permission,QA\nEnv vars,R\n", rows: "QA [settings=R]"},
		{read: env, table: "Role,Files\nQA,R\n", fails: `names "env VARS", which the table lacks`},
		{read: env, table: "Role,Env vars,Settings\nQA,R,R\n", fails: "two settings columns"},
		{read: reader(roles).with(t, "Tables=content"), table: "Role,Tables\nQA,R\n", rows: "QA [content=R]"},
		{read: reader(roles).with(t, "Files=nothing"), table: "Role,Files\nQA,R\n", fails: "not a column of such"},
		{read: reader(roles).with(t, "A=api", "a=files"), table: "Role,A\nQA,R\n", fails: "two meanings"},
		{read: reader(members).with(t, "Job=role", "Email (manager)=email"),
			table: "Email (manager),Job\na@b,Admin\n", rows: "a@b Admin"},
		{read: reader(members).with(t, "Other=user"), table: "Email,Other,Role\na@b,x,Admin\n", fails: "cannot be read as"},
		{read: reader(members).with(t, "Off=end"), table: "Email,Role,Off\na@b,Billing,soon\n", fails: "not a date"},
		{read: reader(overrides).with(t, "Site=workspace"), table: "Who,Site,Files\ndev,shop,R\n", rows: "dev shop [files=R]"},
	})
}

func TestARowForEachLevel(t *testing.T) {
	checkSheets(t, []sheetCase{
		{read: roles, table: "Permission,QA\ncontent.create,x\nCONTENT_READ,yes\ncontent:update,\nDelete files,no\n",
			rows: "QA [content+=C] QA [content+=R] QA [content-=U] QA [files-=D]"},
		{read: roles, table: "Role,Permission,Value\nQA,workspace:file:read,x\n", rows: "QA [files+=R]"},
		{read: roles, table: ",QA\nfiles.read,x\n", rows: "QA [files+=R]"},
		{read: roles, table: "Permission,QA\nfiles.read,x\nfiles.create,x\nfiles.read,\n", fails: "has the opposite"},
		{read: roles, table: "Permission,QA\nfiles,R\nfiles.create,x\n", fails: "but row 2 has files=R"},
		{read: roles, table: "Permission,QA\nfiles.read,full\n", fails: `"full" under "QA" is neither yes nor no`},
		{read: roles, table: "Permission,QA\nexport.read,x\n", fails: "unknown permission"},
		{read: roles, table: "Role,files.read\nQA,x\n", fails: "one level of files"},
		{read: overrides, table: "Permission,Workspace,dev\nfiles.read,shop,x\n", fails: "a single level"},
	})
}

func TestXanosBadgeIsNotPartOfARolesName(t *testing.T) {
	const badge = "read as Xano's badge"
	checkSheets(t, []sheetCase{
		{read: roles, table: "ROLE,Files\nstaff engineer custom,R\n", rows: "staff engineer [files=R]", warns: badge},
		{read: roles, table: "Role,Instance Workspace\nQA CUSTOM,R\n", rows: "QA [workspace=R]", warns: badge},
		{read: roles, table: "ROLE,Files\nstaff engineer,R\n", rows: "staff engineer [files=R]"},
		{read: roles, table: "Role,Files\nAcme custom,R\n", rows: "Acme custom [files=R]"},
		{read: reader(roles).with(t, "ROLE=role"), table: "ROLE,Files\nAcme custom,R\n", rows: "Acme custom [files=R]"},
		{read: roles, table: "ROLE,Files\nSupport\ncustom,R\n", fails: "badge .*and no role"},
	})
}

func TestADescriptionIsTheRolesOnlyWhereEachRoleHasOneRow(t *testing.T) {
	const unused = "not used: Description"
	checkSheets(t, []sheetCase{
		{read: roles, table: "Role,Description,Files\nQA,a,R\nQA,b,R\n", fails: "another description in row 2"},
		{read: roles, table: "Role,Permission,Value,Description\nQA,files,R,a\n", rows: "QA [files=R]", warns: unused},
		{read: roles, table: "Permission,Description,QA\nfiles,a,R\n", rows: "QA [files=R]", warns: unused},
	})
}

func TestAnUnknownNameIsOneError(t *testing.T) {
	checkSheets(t, []sheetCase{
		{read: members, table: "email,role\na@b,PM\nb@b,Tester\nc@b,pm\nd@b,PM\n",
			fails: `has 2 errors.*row 2: unknown role "PM", here and in 2 other rows.*row 3: unknown role "Tester"\.`},
		{read: overrides, table: "member,workspace,files\ndev,nowhere,R\nci,nowhere,R\n",
			fails: `has 1 error.*"nowhere", here and in 1 other row`},
	})
}
