package cmd

import (
	"slices"

	"github.com/spf13/cobra"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
	"permctl/internal/output/view"
)

func (a *app) roleCreate() *cobra.Command {
	var e edit.CreateRole
	var tasks []rbac.Topic
	var how rbac.Ask
	cmd := command("create NAME [SETTING...]", `Create a custom role

		As in Xano, a new role has every permission, unless it starts from another role,
		empty, or with the least that the tasks of --can need. Settings then apply left to
		right: see "permctl help settings".`, `
		permctl role create Support content=RU --from Readonly
		permctl role create "Release Bot" --empty workspace=R releases=CR
		permctl role create Deployer --can tenant.deploy-release --via api`, between(1, unlimited))
	a.roleFlag(cmd, &e.From, "from", "start from a copy of the values of `ROLE`")
	cmd.Flags().BoolVar(&e.Empty, "empty", false, "start from no permissions")
	repeatedFlag(cmd.Flags(), &tasks, "can", "",
		"start from just what a holder needs for `QUESTION`", search.ParseTopic)
	completeFlag(cmd, "can", completeTopics)
	viaFlag(cmd, &how.Via)
	datasourceFlag(cmd, &how.Datasource)
	singleFlag(cmd.Flags(), &e.Description, "description", "", "`TEXT` that says what the role is for", anyText)
	ifNotExistsFlag(cmd, &e.IfNotExists)
	completeArgs(cmd, completeNothing, completeSettings)
	a.promptForMissing(cmd, (*interview).roleCreate)
	return a.writes(cmd, func(args []string) (_ write, err error) {
		e.Name = rbac.Name(args[0])
		e.Settings, err = parseSettings(args[1:])
		switch {
		case len(tasks) == 0 && how != rbac.Ask{}:
			return write{}, usageError(cmd, "--via and --datasource go with --can")
		case len(tasks) == 0 || err != nil:
			return write{edit: e, confirm: noConfirmation}, err
		case e.From != "":
			return write{}, usageError(cmd, "--can starts from nothing, so give it or --from, not both")
		}
		return a.roleFromTasks(e, lists.Map(tasks, func(task rbac.Topic) rbac.Ask {
			return rbac.Ask{Topic: task, Via: how.Via, Datasource: how.Datasource}
		}))
	})
}

// roleFromTasks works out the grants on the client, so that a server of any release accepts the edit.
func (a *app) roleFromTasks(e edit.CreateRole, tasks []rbac.Ask) (write, error) {
	s, err := a.load(rbac.Only())
	if err != nil {
		return write{}, err
	}
	design, err := indirect.DesignRole(s, tasks)
	if err != nil {
		return write{}, err
	}
	values := design.Values
	if err := values.Apply(e.Settings...); err != nil {
		return write{}, err
	}
	e.Empty, e.Settings = true, slices.Concat(design.Settings(), e.Settings)
	extra := view.RoleDesign{Grants: design.Kept(values), Beyond: design.ExtraAccess(values)}
	w := write{edit: e, confirm: noConfirmation, extra: extra}
	if lost := design.Lost(values); len(lost) > 0 {
		lostTasks := english.Or(lists.Map(lost, rbac.Topic.String))
		w.warnings = append(w.warnings, "with those settings, a holder cannot do "+lostTasks)
	}
	if len(design.Unplaced) > 0 {
		unplaced := english.Or(lists.Map(design.Unplaced, rbac.Topic.String))
		w.warnings = append(w.warnings, "as things are, no recorded workspace or tenant allows "+unplaced+" to anyone")
	}
	return w, nil
}
