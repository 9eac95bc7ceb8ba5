package cmd

import (
	"fmt"

	"github.com/spf13/cobra"

	"permctl/internal/base/english"
	"permctl/internal/model/rbac"
	"permctl/internal/sheet"
)

// importCommand sets up a command that writes what a table holds. The function read gets the table, and the part of the
// team that the scope covers.
func (a *app) importCommand(
	cmd *cobra.Command, scope rbac.Scope, read func(sheet.Table, *rbac.State) (write, error),
) *cobra.Command {
	readTable := a.columnFlags(cmd)
	cmd.ValidArgsFunction = nil
	return a.writes(cmd, func(args []string) (write, error) {
		table, err := readTable(args[0])
		if err != nil {
			return write{}, err
		}
		team, err := a.load(scope)
		if err != nil {
			return write{}, err
		}
		return read(table, team)
	})
}

// columnFlags is like tableFlags, with the flags that say how to read a table's columns.
func (a *app) columnFlags(cmd *cobra.Command) func(path string) (sheet.Table, error) {
	var ignore []string
	var renames []sheet.Rename
	readTable := a.tableFlags(cmd)
	repeatedFlag(cmd.Flags(), &ignore, "ignore-column", "", "pass over the column with the header `NAME`", nonEmpty)
	repeatedFlag(cmd.Flags(), &renames, "column", "", "read a header as another: `HEADER=MEANING`", sheet.ParseRename)
	return func(path string) (sheet.Table, error) {
		table, err := readTable(path)
		table.Ignore, table.Renames = ignore, renames
		return table, err
	}
}

func (a *app) memberImport() *cobra.Command {
	var options sheet.MemberOptions
	var suspendMissing, failOnComeback bool
	cmd := command("import FILE", `Add or update members from a sheet, or a list of emails

		The columns are email, role and perhaps name, start date, end date and status. An
		end date is the last working day, and a status such as Terminated means Suspended.
		User lists from Google Workspace, Entra ID, Okta, Slack and Active Directory work
		as they are. One bad row means that nothing is written. A - reads standard input.`, `
		permctl member import people.csv --role Readonly --new-only --dry-run
		permctl member import people.csv --date-order dmy --role Readonly --dry-run`, exactly(1))
	a.roleFlag(cmd, &options.Role, "role", "the `ROLE` for rows that have none")
	cmd.Flags().BoolVar(&options.NewOnly, "new-only", false, "leave those who are members already as they are")
	cmd.Flags().BoolVar(&suspendMissing, "suspend-missing", false, "suspend the members whom the file lacks")
	singleFlag(cmd.Flags(), &options.WorkspacesFrom, "workspaces-from", "",
		"keep each member to the workspaces that this `COLUMN` lists", nonEmpty)
	singleFlag(cmd.Flags(), &options.DateOrder, "date-order", "",
		"the `ORDER` of day and month in a date such as 03/04/2027: dmy or mdy", sheet.ParseDateOrder)
	completeFlag(cmd, "date-order", completeWords(sheet.DayFirst, sheet.MonthFirst))
	failOnComebackFlag(cmd, &failOnComeback)
	return a.importCommand(cmd, rbac.EveryoneIn(""), func(table sheet.Table, team *rbac.State) (write, error) {
		options.Clock = a.clock()
		e, warnings, err := sheet.Members(table, options, team)
		e.SuspendMissing = suspendMissing
		if suspendMissing {
			return write{edit: e, confirm: alwaysConfirm, warnings: warnings, failOnComeback: failOnComeback}, err
		}
		if missing := rbac.Emails(e.Missing(team.Stored())); len(missing) > 0 {
			warnings = append(warnings, fmt.Sprintf("%s lacks %s, whom --suspend-missing would suspend: %s",
				table.Name, english.Count(len(missing), "member"), english.Some(missing, 3)))
		}
		return write{edit: e, confirm: confirmAtTerminal, warnings: warnings, failOnComeback: failOnComeback}, err
	})
}

func (a *app) roleImport() *cobra.Command {
	cmd := command("import FILE", `Add or update custom roles from a sheet

		The columns are role, permission and value; or role and one for each permission;
		or permission and one for each role, as matrix prints them. A new role has nothing
		that the sheet does not give. The sheet is CSV or a workbook; - is standard input.`, `
		permctl role import roles.csv --dry-run`, exactly(1))
	return a.importCommand(cmd, rbac.Only(), func(table sheet.Table, team *rbac.State) (write, error) {
		e, warnings, err := sheet.Roles(table, team)
		return write{edit: e, confirm: confirmAtTerminal, warnings: warnings}, err
	})
}

func (a *app) permsImport() *cobra.Command {
	var place rbac.PlaceName
	cmd := command("import FILE", `Set overrides and tenant roles from a sheet, or from Xano's grid

		The sheet has the columns member, workspace, permission and value, and perhaps
		tenant. It may instead have a column or a row for each permission. An empty value
		changes nothing, and the workspace All means every workspace. -w and -t give the
		place for rows that name none. To paste a grid, give - as the file.`, `
		permctl perms import overrides.csv --dry-run`, exactly(1))
	a.placeFlags(cmd, &place)
	return a.importCommand(cmd, rbac.EveryoneIn(""), func(table sheet.Table, team *rbac.State) (write, error) {
		e, warnings, err := sheet.Overrides(table, place, team)
		return write{edit: e, confirm: confirmAtTerminal, warnings: warnings}, err
	})
}
