package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

func (a *app) assignCommand() *cobra.Command {
	var who edit.Selection
	var place rbac.PlaceName
	var clearOverrides bool
	cmd := command("assign ROLE [MEMBER...]", `Give members a role, or a role inside one tenant

		The members keep their start, their end and any freeze. They also keep their
		overrides, unless you pass --clear-overrides. With --for or --until, the role is
		temporary. "assign Suspended" with only --starting plans a member's leaving.

		With -w and -t, this gives a tenant role. The role "inherit" removes a tenant role.`, `
		permctl assign Readonly contractor
		permctl assign Admin dev --for 30m
		permctl assign Suspended contractor --starting "friday 18:00"
		permctl assign Support --holders-of Billing
		permctl assign Readonly dev -w shop -t acme`, between(1, unlimited))
	a.roleFlag(cmd, &who.HoldersOf, "holders-of", "everyone whose role is `ROLE`")
	cmd.Flags().BoolVar(&clearOverrides, "clear-overrides", false, "drop their overrides and tenant roles everywhere")
	a.placeFlags(cmd, &place)
	readTerm := a.termFlags(cmd)
	completeArgs(cmd, a.completeRoles, a.completeMembers)
	a.promptForMissing(cmd, (*interview).assign)
	return a.writes(cmd, func(args []string) (w write, err error) {
		switch {
		case len(args) == 1 && who.HoldersOf == "":
			return w, usageError(cmd, "nobody to assign %s to: name members, or give --holders-of", args[0])
		case place.Workspace != "" && place.Tenant == "":
			return w, fault.Invalidf("a member has one role for the whole instance, so -w needs -t").
				WithHint("Add -t for a tenant role, or use perms set to change what they can do in one workspace.")
		case place.Tenant != "" && clearOverrides:
			return w, usageError(cmd,
				"--clear-overrides reaches everywhere, and a write with -t touches one tenant alone")
		}
		term, err := readTerm()
		if err != nil {
			return w, err
		}
		who.Members, err = memberList[rbac.MemberRef](a, args[1:])
		if len(who.Members) > 1 || who.HoldersOf != "" {
			w.confirm = confirmAtTerminal
		}
		w.edit = edit.Assign{Selection: who, Role: rbac.Name(args[0]), ClearOverrides: clearOverrides, Term: term}
		if place.Tenant != "" {
			w.edit = edit.AssignInTenant{Selection: who, Role: rbac.Name(args[0]), PlaceName: place, Term: term}
		}
		return w, err
	})
}
