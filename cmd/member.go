package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
)

func (a *app) memberCommand() *cobra.Command {
	return group("member", "Add, change and inspect team members", `
		permctl member invite new@example.com --role Developer
		permctl member show contractor`,
		a.memberInvite(), a.memberSet(), a.memberList(), a.memberShow(), a.memberRemove(), a.memberImport())
}

func (a *app) memberInvite() *cobra.Command {
	var e edit.Invite
	cmd := command("invite EMAIL... --role ROLE | --like MEMBER", `Add members to the team

		This records them and sends no mail. A - reads emails from standard input. They
		are Suspended before --starting, and after --for or --until. A role reaches every
		workspace, unless -w names the only workspaces that they can enter.`, `
		permctl member invite new@example.com --role Developer --name "New hire"
		permctl member invite agency@example.com --role Developer -w shop --for 90d
		permctl member invite second@example.com --like dev`, between(1, unlimited))
	a.roleFlag(cmd, &e.Role, "role", "their `ROLE`")
	singleFlag(cmd.Flags(), &e.Like, "like", "", "give them the role and the overrides of `MEMBER`", nonEmpty)
	completeFlag(cmd, "like", a.completeMembers)
	a.workspacesFlag(cmd, &e.Workspaces, onlyWorkspacesUsage)
	singleFlag(cmd.Flags(), &e.Name, "name", "", "the display name, as `TEXT`", anyText)
	ifNotExistsFlag(cmd, &e.IfNotExists)
	readTerm := a.termFlags(cmd)
	return a.writes(cmd, func(args []string) (_ write, err error) {
		if err := requireFlags(cmd, "role"); err != nil && e.Like == "" {
			return write{}, err
		}
		if e.Term, err = readTerm(); err != nil {
			return write{}, err
		}
		e.Emails, err = memberList[rbac.Email](a, args)
		return write{edit: e, confirm: noConfirmation}, err
	})
}

const onlyWorkspacesUsage = "let them enter only the workspace `NAME`"

func (a *app) memberSet() *cobra.Command {
	var e edit.SetMember
	var dates termText
	cmd := command("set MEMBER", `Change a member's dates, workspaces, display name or email

		A member is Suspended before their start and after their end. Dates can be up to
		ten years ahead. To change the role, use assign, which keeps the dates.`, `
		permctl member set contractor --for 90d
		permctl member set contractor --until never
		permctl member set contractor -w shop -w sandbox
		permctl member set contractor --email agency@example.com`, exactly(1))
	optionalFlag(cmd.Flags(), &e.Name, "name", "the display name, as `TEXT`", anyText)
	optionalFlag(cmd.Flags(), &e.Email, "email", "the new `EMAIL`", nonEmpty)
	a.workspacesFlag(cmd, &e.Workspaces, onlyWorkspacesUsage)
	dates.addFlags(cmd, "move their start to `TIME`, or to now",
		"set their end to `AGE` from now, or from their start if that is later",
		"set their end to `TIME`, now or never")
	completeArgs(cmd, a.completeMembers, completeNothing)
	return a.writes(cmd, func(args []string) (write, error) {
		e.Member = rbac.MemberRef(args[0])
		if err := dates.parseDates(a.clock(), &e); err != nil {
			return write{}, err
		}
		err := requireAnyFlag(cmd, "name", "email", "workspace", "starting", "until", "for")
		return write{edit: e, confirm: noConfirmation}, err
	})
}

func (a *app) memberList() *cobra.Command {
	var roleName rbac.Name
	cmd := command("list", "List the members", "permctl member list --role Developer", exactly(0))
	a.roleFlag(cmd, &roleName, "role", "only those whose own role is `ROLE`")
	return a.reads(cmd, func([]string) error {
		s, err := a.load(rbac.EveryoneIn(""))
		if err != nil {
			return err
		}
		if roleName == "" {
			return view.Members(a.Printer, s, s.Members())
		}
		role, err := s.Role(roleName)
		if err != nil {
			return err
		}
		return view.Members(a.Printer, s, s.Holders(role.ID))
	})
}

func (a *app) memberShow() *cobra.Command {
	cmd := command("show MEMBER", "Show a member's role, overrides and tenant roles",
		"permctl member show contractor", exactly(1))
	completeArgs(cmd, a.completeMembers, completeNothing)
	return a.reads(cmd, func(args []string) error {
		s, members, err := a.loadMembers(rbac.MemberRef(args[0]))
		if err != nil {
			return err
		}
		return view.ShowMember(a.Printer, s, members[0])
	})
}

func (a *app) memberRemove() *cobra.Command {
	var e edit.RemoveMembers
	cmd := command("remove MEMBER...", "Remove members, with their overrides, tenant roles and tokens",
		"permctl member remove contractor --yes", between(1, unlimited))
	ifExistsFlag(cmd, &e.IfExists)
	completeArgs(cmd, a.completeMembers)
	return a.writes(cmd, func(args []string) (_ write, err error) {
		e.Members, err = memberList[rbac.MemberRef](a, args)
		return write{edit: e, confirm: alwaysConfirm}, err
	})
}

// loadMembers loads and looks up the members named or, if none is, everyone.
func (a *app) loadMembers(refs ...rbac.MemberRef) (*rbac.State, []*rbac.Member, error) {
	if len(refs) == 0 || refs[0] == "" {
		s, err := a.load(rbac.Everything())
		if err != nil {
			return nil, nil, err
		}
		return s, s.Members(), nil
	}
	s, err := a.load(rbac.Only(refs...))
	if err != nil {
		return nil, nil, err
	}
	members, err := lists.Resolve(refs, s.Member)
	return s, members, err
}
