package cmd

import (
	"fmt"
	"slices"
	"strings"

	"permctl/internal/fault"
	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/view"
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
	if i.lacks("from", "empty") {
		const nothing, everything = "(no permissions)", "(every permission)"
		switch from := i.choose("Start from:", slices.Concat([]string{nothing}, roleNames(team), []string{everything})); from {
		case nothing:
			i.set("empty", "true")
		case everything:
		default:
			i.set("from", from)
		}
	}
	i.args = append(i.args, i.settings(func(rbac.Permission) bool { return true }, false)...)
	if i.lacks("description") {
		check := func(text string) error { return rbac.CheckText("description", text) }
		if description := i.input("Description (optional):", check); description != "" {
			i.set("description", description)
		}
	}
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
	i.args = i.settings(func(p rbac.Permission) bool { return p.SettableAt(place) }, true)
	if len(i.args) == 0 && i.err == nil {
		i.err = fault.Invalidf("every row is Unmodified, so there is nothing to write")
	}
}

// settings shows a row for each permission, all Unmodified at first, until the person is done.
func (i *interview) settings(settable func(rbac.Permission) bool, canInherit bool) []string {
	const unmodified = "Unmodified"
	permissions := slices.DeleteFunc(slices.Collect(rbac.Permissions()), func(p rbac.Permission) bool { return !settable(p) })
	values := slices.Repeat([]string{unmodified}, len(permissions))
	for {
		rows := []string{"Done"}
		for n, p := range permissions {
			rows = append(rows, fmt.Sprintf("%-20s %-27s %s", p, p.Title(), values[n]))
		}
		n := i.chooseIndex("Row to change:", rows) - 1
		if n < 0 {
			break
		}
		const someLevels = "Some levels…"
		choices := []string{unmodified, "None", someLevels, "Full"}
		if permissions[n].IsToggle() {
			choices = []string{unmodified, "Off", "On"}
		}
		if canInherit {
			choices = append(choices, "Inherit")
		}
		if values[n] = i.choose(permissions[n].Title()+":", choices); values[n] == someLevels {
			levels := i.chooseMany("Levels:", []string{"Create", "Read", "Update", "Delete"}, 1)
			values[n] = strings.Join(levels, ",")
		}
	}
	var settings []string
	for n, p := range permissions {
		if setting, err := rbac.NewSetting(p.String(), rbac.Assign, values[n]); err == nil && setting.Op != rbac.Unmodified {
			settings = append(settings, setting.String())
		}
	}
	return settings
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
	words := i.input("What about? A few words, or none for every permission:", func(words string) error {
		if len(view.CatalogEntries(words)) == 0 {
			return fault.Invalidf("nothing fits that; try other words")
		}
		return nil
	})
	if strings.TrimSpace(words) == "" {
		return
	}
	entries := view.CatalogEntries(words)
	name := entries[i.chooseIndex("Which of these?", lists.Map(entries, func(e view.CatalogEntry) string { return fmt.Sprintf("%-28s %s", e.Name, e.Title) }))].Name
	i.args = append(i.args, name)
	if topic, err := rbac.ParseTopic(name); err != nil || topic.Place() != rbac.AtTenant || !i.lacks("workspace", "tenant") {
		return
	}
	tenants := slices.DeleteFunc(team.Places(), func(place rbac.Place) bool { return place.Tenant == nil })
	n := i.chooseIndex("Tenant:", lists.Map(tenants, func(place rbac.Place) string { return place.Name().String() }))
	if i.err == nil {
		i.set("workspace", string(tenants[n].Workspace.Name))
		i.set("tenant", string(tenants[n].Tenant.Name))
	}
}
