package cmd

import (
	"cmp"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/explain"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

func (i *interview) roleCreate() {
	if len(i.args) > 0 {
		return
	}
	team := i.team()
	i.args = []string{i.input("What is the new role called?", func(name string) error {
		if role := team.FindRole(rbac.Name(name)); role != nil {
			return fault.Invalidf("%s already exists", role.Name)
		}
		return rbac.CheckRoleName(rbac.Name(name))
	})}
	if i.lacks("from", "empty", "can") {
		i.startOfRole()
	}
	if i.lacks("can") {
		start := i.startingValues()
		settings := i.withEntry(*start, i.settings(func(rbac.Permission) bool { return true }, start))
		i.args = append(i.args, lists.Map(settings, rbac.Setting.String)...)
	}
	i.optionalText("description", "What is it for? (Enter to skip)")
}

// startOfRole asks what a new role starts from.
func (i *interview) startOfRole() {
	const tasks, nothing, roles = 0, 1, 2
	options := slices.Concat([]ui.Option{
		tasks:   {Name: "What they need to do", Detail: "Name the tasks, and get just the permissions for those"},
		nothing: {Name: "No permissions", Detail: "Then add each permission yourself"},
	}, slices.DeleteFunc(i.roleOptions(), func(o ui.Option) bool { return o.Name == "Suspended" }))
	switch n := i.chooseIndex("What should it start from?", options); {
	case n >= roles:
		i.set("from", options[n].Name)
	case n == nothing:
		i.set("empty", "true")
	default:
		i.tasks()
	}
}

// withEntry offers to add Read of Workspace to the settings of a new role that is of no use without it.
func (i *interview) withEntry(values rbac.Values, settings []rbac.Setting) []rbac.Setting {
	if values.Apply(settings...) != nil || values[rbac.PermWorkspace].Has(rbac.Read) {
		return settings
	}
	needsEntry := func(p rbac.Permission) bool {
		return p != rbac.PermWorkspace && p.Scope() != rbac.InstanceScope && values[p] != rbac.None
	}
	answers := []ui.Option{
		{Name: "Yes", Detail: "add Read of Workspace, which these permissions need"},
		{Name: "No", Detail: "each holder will need an override to enter a workspace"},
	}
	if !slices.ContainsFunc(slices.Collect(rbac.Permissions()), needsEntry) ||
		i.chooseIndex("This role cannot enter any workspace. Let it enter them?", answers) == 1 {
		return settings
	}
	return append(settings, rbac.Setting{Permission: rbac.PermWorkspace, Op: rbac.Add, Levels: rbac.Read})
}

// tasks asks what the holders of a new role need to do, and how.
func (i *interview) tasks() {
	name := i.catalogEntry("What must they do? (such as: edit records)", false)
	for name != "" {
		if p, ok := rbac.FindPermission(name); ok && !p.IsToggle() {
			i.set("can", lists.Map(i.levels("Which levels do they need?", p), rbac.Topic.String)...)
		} else {
			i.set("can", name)
		}
		name = i.catalogEntry("What else? (Enter if that is all)", true)
	}
	ways := []ui.Option{
		{Name: "In Xano's UI", Detail: "as a person does"},
		{Name: "Through the Metadata API", Detail: "as a script does"},
	}
	if i.lacks("via") && i.chooseIndex("How will they work?", ways) == 1 {
		i.set("via", string(rbac.API))
	}
}

// startingValues returns the values that the flags give a new role.
func (i *interview) startingValues() *rbac.Values {
	if empty, _ := i.cmd.Flags().GetBool("empty"); empty || i.err != nil {
		return &rbac.Values{}
	}
	if i.lacks("from") {
		return new(rbac.FullValues())
	}
	from, err := i.team().Role(rbac.Name(flagValues(i.cmd, "from")[0]))
	if err != nil {
		i.err = err
		return &rbac.Values{}
	}
	return new(from.Template())
}

func (i *interview) assign() {
	if len(i.args) == 0 {
		roles := i.roleOptions()
		if !i.lacks("tenant") {
			roles = append(roles, ui.Option{Name: rbac.InheritWord, Detail: "No role of its own in this tenant"})
		}
		i.args = []string{i.choose("Which role do you want to give?", roles)}
	}
	if len(i.args) == 1 && i.lacks("holders-of") {
		i.args = append(i.args, i.members("Who should get it?")...)
	}
	if i.lacks("clear-overrides") {
		i.term(rbac.KeyOf(i.args[0]) == rbac.KeyOf("Suspended") && i.lacks("tenant"))
	}
}

func (i *interview) permsCopy() {
	if len(i.args) >= 2 {
		return
	}
	if len(i.args) == 0 {
		i.args = []string{i.member("Whose access do you want to copy?")}
	}
	source, err := i.team().Member(rbac.MemberRef(i.args[0]))
	if i.err = cmp.Or(i.err, err); i.err != nil {
		return
	}
	i.args = append(i.args, i.members("Who should get the same access?", source.Email)...)
	extents := []ui.Option{
		{Name: "Everywhere", Detail: "replaces their role and all their overrides"},
		{Name: "In some workspaces", Detail: "they keep their role, and their access elsewhere"},
	}
	if all := i.workspaceOptions(); i.lacks("workspace") && len(all) > 0 && i.chooseIndex("Where?", extents) == 1 {
		i.set("workspace", i.chooseMany("In which workspaces?", all)...)
	}
}

func (i *interview) bulkEdit() {
	defer i.term(false)
	if i.lacks("member", "holders-of", "all-members") {
		i.set("member", i.members("Whose access should change?")...)
	}
	if i.lacks("workspace", "all-workspaces") {
		i.set("workspace", i.chooseMany("In which workspaces?", i.workspaceOptions())...)
	}
	if len(i.args) > 0 {
		return
	}
	place := rbac.PlaceID{Workspace: rbac.FirstID}
	if !i.lacks("tenant") {
		place.Tenant = rbac.FirstID
	}
	settings := i.settings(func(p rbac.Permission) bool { return p.SettableAt(place) }, nil)
	i.args = lists.Map(settings, rbac.Setting.String)
}

func (i *interview) explain() {
	if len(i.args) > 0 {
		return
	}
	i.args = []string{i.member("Whose access do you want explained?")}
	kind := rbac.AtWorkspace
	if i.lacks("ticket") {
		if name := i.catalogEntry("For which task? (such as: edit records; Enter for all)", true); name != "" {
			i.args = append(i.args, name)
			if topics, _, err := explain.ParseTopics(name); err == nil {
				kind = topics[0].Place()
			}
		}
	}
	i.place(kind)
}
