package cmd

import (
	"cmp"

	"github.com/spf13/cobra"

	"permctl/internal/base/lists"
	"permctl/internal/explain"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
	"permctl/internal/storage/backend"
)

func (a *app) diffCommand() *cobra.Command {
	var workspace rbac.Name
	var roles, exitCode bool
	var since backend.Moment
	const use = "diff MEMBER MEMBER | MEMBER --since WHEN | --roles ROLE ROLE"
	cmd := command(use, `Compare two members, one member then and now, or two roles

		Members' effective access is compared by both ways in, in every workspace and
		tenant. --since shows what one gained and lost by any cause, and which revisions
		did it.`, `
		permctl diff dev contractor -w shop
		permctl diff contractor --since yesterday
		permctl diff --roles Readonly Support`, func(cmd *cobra.Command, args []string) error {
		if !since.IsNow() {
			return exactly(1)(cmd, args)
		}
		return exactly(2)(cmd, args)
	})
	singleFlag(cmd.Flags(), &since, "since", "",
		"compare with `WHEN`: a revision, a time, an age, today or yesterday", a.parseMoment)
	a.workspaceFlag(cmd, &workspace, "only in the workspace `NAME` and its tenants")
	cmd.Flags().BoolVar(&roles, "roles", false, "the arguments are roles")
	cmd.Flags().BoolVar(&exitCode, "exit-code", false, "exit 1 if they differ")
	completeArgs(cmd, func(c completion) []string {
		if roles {
			return a.completeRoles(c)
		}
		return a.completeMembers(c)
	})
	return a.reads(cmd, func(args []string) (err error) {
		var differences []rbac.Difference
		switch {
		case roles && workspace != "":
			return usageError(cmd, "a role is the same in every workspace, so --roles takes no -w")
		case roles && !since.IsNow():
			return usageError(cmd, "--since is for a member, and does not go with --roles")
		case !since.IsNow():
			differences, err = a.diffSince(rbac.MemberRef(args[0]), workspace, since)
		case roles:
			differences, err = a.diffRoles(rbac.Name(args[0]), rbac.Name(args[1]))
		default:
			differences, err = a.diffMembers(rbac.MemberRef(args[0]), rbac.MemberRef(args[1]), workspace)
		}
		return exitWithAnswer(!exitCode || len(differences) == 0, err)
	})
}

func (a *app) diffRoles(names ...rbac.Name) ([]rbac.Difference, error) {
	s, err := a.load(rbac.Only())
	if err != nil {
		return nil, err
	}
	roles, err := lists.Resolve(names, s.Role)
	if err != nil {
		return nil, err
	}
	left, right := roles[0], roles[len(roles)-1]
	differences := rbac.RoleDifferences(left, right)
	return differences, view.RoleDiff(a.Printer, left, right, differences)
}

func (a *app) diffMembers(first, second rbac.MemberRef, workspace rbac.Name) ([]rbac.Difference, error) {
	s, members, err := a.loadMembers(first, second)
	if err != nil {
		return nil, err
	}
	places := s.Places()
	if workspace != "" {
		w, err := s.Workspace(workspace)
		if err != nil {
			return nil, err
		}
		places = s.PlacesIn(w)
	}
	left, right := members[0], members[len(members)-1]
	differences := s.Differences(left, right, places)
	return differences, view.Diff(a.Printer, string(left.Email), string(right.Email), differences)
}

func (a *app) diffSince(member rbac.MemberRef, workspace rbac.Name, from backend.Moment) ([]rbac.Difference, error) {
	s, members, err := a.loadMembers(member)
	if err = cmp.Or(err, a.checkHasHistory("--since")); err != nil {
		return nil, err
	}
	place, err := s.Place(rbac.PlaceName{Workspace: workspace})
	if err != nil {
		return nil, err
	}
	since, err := explain.ReadAccessChanges(a.ctx, a.backend, s, members[0], place.ID().Workspace, from)
	if err != nil {
		return nil, err
	}
	return since.Differences, view.DiffSince(a.Printer, since)
}
