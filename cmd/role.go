package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
)

func (a *app) roleCommand() *cobra.Command {
	return group("role", "Create, change and inspect roles", `
		permctl role create Support content=RU --from Readonly
		permctl role show Support`,
		a.roleCreate(), a.roleSet(), a.roleList(), a.roleShow(), a.roleRename(), a.roleDelete(), a.roleImport())
}

func (a *app) roleSet() *cobra.Command {
	var e edit.SetRole
	cmd := command("set NAME [SETTING...]", "Change a custom role's permissions or description", `
		permctl role set Support files+=U run-debug=off
		permctl role set Support --description "Answers tickets"`, between(1, unlimited))
	optionalFlag(cmd.Flags(), &e.Description, "description", "`TEXT` that says what the role is for", anyText)
	completeArgs(cmd, a.completeRoles, completeSettings)
	return a.writes(cmd, func(args []string) (_ write, err error) {
		if len(args) == 1 && e.Description == nil {
			return write{}, usageError(cmd, "nothing to set: give a setting or --description")
		}
		e.Name = rbac.Name(args[0])
		e.Settings, err = parseSettings(args[1:])
		return write{edit: e, confirm: noConfirmation}, err
	})
}

func (a *app) roleList() *cobra.Command {
	return a.reads(command("list", "List the roles", "permctl role list", exactly(0)), func([]string) error {
		s, err := a.load(rbac.EveryoneIn(""))
		if err != nil {
			return err
		}
		return view.Roles(a.Printer, s)
	})
}

func (a *app) roleShow() *cobra.Command {
	cmd := command("show NAME", "Show a role's permissions", "permctl role show Developer", exactly(1))
	completeArgs(cmd, a.completeRoles, completeNothing)
	return a.reads(cmd, func(args []string) error {
		s, err := a.load(rbac.Only())
		if err != nil {
			return err
		}
		role, err := s.Role(rbac.Name(args[0]))
		if err != nil {
			return err
		}
		return view.ShowRole(a.Printer, role)
	})
}

func (a *app) roleRename() *cobra.Command {
	cmd := command("rename OLD NEW", "Rename a custom role, which its holders keep",
		`permctl role rename Support "Help Desk"`, exactly(2))
	completeArgs(cmd, a.completeRoles, completeNothing)
	return a.writes(cmd, func(args []string) (write, error) {
		e := edit.SetRole{Name: rbac.Name(args[0]), NewName: new(rbac.Name(args[1]))}
		return write{edit: e, confirm: noConfirmation}, nil
	})
}

func (a *app) roleDelete() *cobra.Command {
	var e edit.DeleteRole
	cmd := command("delete NAME", `Delete a custom role

		A role that anyone holds, as a tenant role too, needs --reassign.`, `
		permctl role delete Support --reassign Readonly --yes`, exactly(1))
	a.roleFlag(cmd, &e.Reassign, "reassign", "move its holders to `ROLE`")
	ifExistsFlag(cmd, &e.IfExists)
	completeArgs(cmd, a.completeRoles, completeNothing)
	return a.writes(cmd, func(args []string) (write, error) {
		e.Name = rbac.Name(args[0])
		return write{edit: e, confirm: alwaysConfirm}, nil
	})
}
