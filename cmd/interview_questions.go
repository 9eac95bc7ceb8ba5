package cmd

import (
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
)

func (i *interview) roleCreate() {
	if len(i.args) > 0 {
		return
	}
	team := i.team()
	i.args = []string{i.input("Name of the new role:", func(name string) error {
		if role := team.FindRole(rbac.Name(name)); role != nil {
			return fault.Invalidf("%s already exists", role.Name)
		}
		return rbac.CheckRoleName(rbac.Name(name))
	})}
	if i.lacks("from", "empty", "can") {
		const nothing, everything, tasks = "(no permissions)", "(every permission)", "(from what they need to do)"
		starts := slices.Concat([]string{nothing}, roleNames(team), []string{everything, tasks})
		switch from := i.choose("Start from:", starts); from {
		case tasks:
			i.tasks()
		case nothing:
			i.set("empty", "true")
		case everything:
		default:
			i.set("from", from)
		}
	}
	if i.lacks("can") {
		i.args = append(i.args, i.settings(func(rbac.Permission) bool { return true }, i.startingValues())...)
	}
	if i.lacks("description") {
		check := func(text string) error { return rbac.CheckText("description", text) }
		if description := i.input("Description (optional):", check); description != "" {
			i.set("description", description)
		}
	}
}

// tasks asks what the holders of a new role need to do, and how.
func (i *interview) tasks() {
	for i.err == nil {
		question := "What must they do? A few words:"
		if !i.lacks("can") {
			question = "What else? A few words, or none if that is all:"
		}
		name := i.catalogEntry(question)
		if name == "" && !i.lacks("can") {
			break
		}
		if p, ok := rbac.FindPermission(name); ok && !p.IsToggle() {
			i.set("can", i.chooseMany("Which levels?", lists.Map(p.Topics(), rbac.Topic.String), 1)...)
		} else if name != "" {
			i.set("can", name)
		}
	}
	if i.lacks("via") && i.chooseIndex("By which way in?", []string{"The UI", "The Metadata API"}) == 1 {
		i.set("via", string(rbac.API))
	}
}

// catalogEntry asks for words to search the catalog by, and returns the name of the permission or action that is
// picked. It returns "" if no words are given.
func (i *interview) catalogEntry(question string) string {
	words := i.input(question, func(words string) error {
		if len(view.CatalogEntries(words)) == 0 {
			return fault.Invalidf("nothing fits that; try other words")
		}
		return nil
	})
	if strings.TrimSpace(words) == "" {
		return ""
	}
	entries := view.CatalogEntries(words)
	options := lists.Map(entries, func(e view.CatalogEntry) string { return fmt.Sprintf("%-28s %s", e.Name, e.Title) })
	return entries[i.chooseIndex("Which of these?", options)].Name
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
		roles := roleNames(i.team())
		if !i.lacks("tenant") {
			roles = append(roles, rbac.InheritWord)
		}
		i.args = []string{i.choose("Role to give:", roles)}
	}
	if len(i.args) == 1 && i.lacks("holders-of") {
		i.args = append(i.args, i.members("Give it to:", i.team().Members())...)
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
		i.args = []string{i.member("Copy from:")}
	}
	isSource := func(m *rbac.Member) bool { return string(m.Email) == i.args[0] }
	i.args = append(i.args, i.members("Copy to:", slices.DeleteFunc(slices.Clone(i.team().Members()), isSource))...)
	if workspaces := workspaceNames(i.team()); i.lacks("workspace") && len(workspaces) > 0 {
		i.set("workspace", i.chooseMany("Only in these workspaces (or pick none):", workspaces, 0)...)
	}
}

func (i *interview) bulkEdit() {
	defer i.term(false)
	if i.lacks("member", "holders-of", "all-members") {
		i.set("member", i.members("Members:", i.team().Members())...)
	}
	if i.lacks("workspace", "all-workspaces") {
		i.set("workspace", i.chooseMany("Workspaces:", workspaceNames(i.team()), 1)...)
	}
	if len(i.args) > 0 {
		return
	}
	place := rbac.PlaceID{Workspace: rbac.FirstID}
	if !i.lacks("tenant") {
		place.Tenant = rbac.FirstID
	}
	i.args = i.settings(func(p rbac.Permission) bool { return p.SettableAt(place) }, nil)
	if len(i.args) == 0 && i.err == nil {
		i.err = fault.Invalidf("every row is Unmodified, so there is nothing to write")
	}
}

// settings shows a row for each permission until the person is done, and returns those that they changed.
// The rows of a role show its starting values. Those of overrides, which have none, start as Unmodified.
func (i *interview) settings(settable func(rbac.Permission) bool, start *rbac.Values) []string {
	isFixed := func(p rbac.Permission) bool { return !settable(p) }
	permissions := slices.DeleteFunc(slices.Collect(rbac.Permissions()), isFixed)
	first := slices.Repeat([]string{"Unmodified"}, len(permissions))
	if start != nil {
		first = lists.Map(permissions, func(p rbac.Permission) string { return valueWords(p, start[p]) })
	}
	values := slices.Clone(first)
	for {
		rows := []string{"Done"}
		for n, p := range permissions {
			rows = append(rows, fmt.Sprintf("%-20s %-27s %s", p, p.Title(), values[n]))
		}
		n := i.chooseIndex("Row to change:", rows) - 1
		if n < 0 {
			break
		}
		values[n] = i.value(permissions[n], first[n], start == nil)
	}
	var settings []string
	for n, p := range permissions {
		if i.err == nil && values[n] != first[n] {
			var setting rbac.Setting
			setting, i.err = rbac.NewSetting(p.String(), rbac.Assign, strings.ReplaceAll(values[n], " ", ""))
			settings = append(settings, setting.String())
		}
	}
	return settings
}

// value asks for one row's value. What the row had at first is the first choice.
func (i *interview) value(p rbac.Permission, first string, canInherit bool) string {
	const someLevels = "Some levels…"
	choices := []string{"None", someLevels, "Full"}
	if p.IsToggle() {
		choices = []string{"Off", "On"}
	}
	if canInherit {
		choices = append(choices, "Inherit")
	}
	choices = slices.Insert(slices.DeleteFunc(choices, func(choice string) bool { return choice == first }), 0, first)
	if choice := i.choose(p.Title()+":", choices); choice != someLevels {
		return choice
	}
	return strings.Join(i.chooseMany("Levels:", []string{"Create", "Read", "Update", "Delete"}, 1), ", ")
}

// valueWords spells a value as the choices do.
func valueWords(p rbac.Permission, levels rbac.Levels) string {
	switch {
	case p.IsToggle() || levels == rbac.None:
		return english.Capital(p.Format(levels))
	case levels == p.Full():
		return "Full"
	}
	return levels.Words()
}

func (i *interview) explain() {
	if len(i.args) > 0 {
		return
	}
	team := i.team()
	i.args = []string{i.member("Member:")}
	if !i.lacks("ticket") {
		return
	}
	name := i.catalogEntry("What about? A few words, or none for every permission:")
	if name == "" {
		return
	}
	i.args = append(i.args, name)
	topic, err := rbac.ParseTopic(name)
	needsTenant := err == nil && topic.Place() == rbac.AtTenant
	if !needsTenant || !i.lacks("workspace", "tenant") {
		return
	}
	tenants := slices.DeleteFunc(team.Places(), func(place rbac.Place) bool { return place.Tenant == nil })
	n := i.chooseIndex("Tenant:", lists.Map(tenants, func(place rbac.Place) string { return place.Name().String() }))
	if i.err == nil {
		i.set("workspace", string(tenants[n].Workspace.Name))
		i.set("tenant", string(tenants[n].Tenant.Name))
	}
}
