package cmd

import (
	"cmp"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
)

// subjects says in a few words what the four levels of a permission are about.
var subjects = map[rbac.Permission]string{
	rbac.PermWorkspace:      "entering; all else needs it",
	rbac.PermDatabase:       "tables and their columns",
	rbac.PermContent:        "the records in tables",
	rbac.PermLiveDatasource: "production records need this too",
	rbac.PermFiles:          "uploaded files",
	rbac.PermAPI:            "API endpoints and groups",
	rbac.PermFunctions:      "custom functions",
	rbac.PermTasks:          "background tasks",
	rbac.PermMiddleware:     "logic run around other logic",
	rbac.PermAddons:         "queries that add related data",
	rbac.PermServices:       "shared services",
	rbac.PermAITools:        "tools for AI agents and MCP",
	rbac.PermRealtime:       "realtime channels",
	rbac.PermWorkflowTests:  "tests of whole workflows",
	rbac.PermRequestHistory: "captured API requests",
	rbac.PermSettings:       "settings, environment variables",
	rbac.PermLogs:           "the workspace's audit log",
	rbac.PermReleases:       "cutting and keeping releases",
	rbac.PermTenantCenter:   "seeing and managing tenants",
	rbac.PermTenantBackups:  "tenants' backups and restores",
	rbac.PermTenantSecrets:  "tenants' variables and license",
	rbac.PermClusters:       "the clusters that host tenants",
	rbac.PermClusterSecrets: "clusters' credentials",
}

// permissionOption has Xano's title and what the permission controls. permctl's own name finds it too.
func permissionOption(p rbac.Permission) ui.Option {
	controls := lists.Map(p.Topics(), func(t rbac.Topic) string { return t.Grant.Controls() })
	return ui.Option{
		Name: p.Title(), Detail: cmp.Or(subjects[p], controls[0]),
		Keywords: p.String() + " " + strings.Join(controls, " "),
	}
}

// catalogEntry asks for words to search the catalog by, and returns the name of the permission or action that is
// picked. It returns "" if no words are given.
func (i *interview) catalogEntry(question string, mayBeEmpty bool) string {
	for i.err == nil {
		words := i.input(question, func(words string) error {
			if len(view.CatalogEntries(words)) == 0 || !mayBeEmpty && strings.TrimSpace(words) == "" {
				return fault.Invalidf("try words such as edit records or deploy")
			}
			return nil
		})
		if strings.TrimSpace(words) == "" {
			break
		}
		entries := view.CatalogEntries(words)
		options := append(lists.Map(entries, entryOption), ui.Option{Name: "None of these: try other words"})
		if n := i.chooseIndex("Which of these is it?", options); n < len(entries) {
			return entries[n].Name
		}
	}
	return ""
}

// entryOption has no columns, because the phrase of an action can take most of a row.
func entryOption(e view.CatalogEntry) ui.Option {
	if p, ok := rbac.FindPermission(e.Name); ok {
		o := permissionOption(p)
		return ui.Option{Name: o.Name + " permission: " + o.Detail, Keywords: o.Keywords}
	}
	return ui.Option{Name: english.Capital(e.Title), Keywords: e.Name}
}

// settings shows a row for each permission until the person is done, and returns those that they changed.
// The rows of a role show its starting values. Those of overrides, which have none, start as unchanged.
func (i *interview) settings(settable func(rbac.Permission) bool, start *rbac.Values) []rbac.Setting {
	var first []rbac.Setting
	for p := range rbac.Permissions() {
		switch {
		case !settable(p):
		case start == nil:
			first = append(first, rbac.Setting{Permission: p})
		default:
			first = append(first, rbac.Setting{Permission: p, Op: rbac.Assign, Levels: start[p]})
		}
	}
	settings := slices.Clone(first)
	for {
		var options []ui.Option
		question := "Which permission should change?"
		if !slices.Equal(settings, first) {
			question, options = "Change another permission?", []ui.Option{{Name: "Done: no more changes"}}
		} else if start != nil {
			question, options = "Change any permission?", []ui.Option{{Name: "Done: keep these as they are"}}
		}
		before := len(options)
		for _, s := range settings {
			option := permissionOption(s.Permission)
			option.Value = valueWords(s)
			options = append(options, option)
		}
		n := i.chooseIndex(question, options) - before
		if n < 0 || i.err != nil {
			break
		}
		settings[n] = i.value(first[n])
	}
	isUnchanged := func(s rbac.Setting) bool { return slices.Contains(first, s) }
	return slices.DeleteFunc(settings, isUnchanged)
}

// valueChoice is a value that a permission can be given, or a way to build a value from single levels.
type valueChoice struct {
	ui.Option
	op            rbac.Op
	levels        rbac.Levels
	levelQuestion string // asked if the levels are still to be chosen
}

// value asks for one row's value. What the row had at first is the first choice.
func (i *interview) value(first rbac.Setting) rbac.Setting {
	p := first.Permission
	choices := valueChoices(first)
	options := lists.Map(choices, func(c valueChoice) ui.Option { return c.Option })
	choice := choices[i.chooseIndex("What access to "+p.Title()+"?", options)]
	if choice.levelQuestion != "" {
		for _, topic := range i.levels(choice.levelQuestion, p) {
			choice.levels |= topic.Grant.Level
		}
	}
	return rbac.Setting{Permission: p, Op: choice.op, Levels: choice.levels}
}

func valueChoices(first rbac.Setting) []valueChoice {
	p, isOverride := first.Permission, first.Op == rbac.Unmodified
	whole := func(op rbac.Op, levels rbac.Levels, detail string) valueChoice {
		name := valueWords(rbac.Setting{Permission: p, Op: op, Levels: levels})
		return valueChoice{Option: ui.Option{Name: name, Detail: detail}, op: op, levels: levels}
	}
	byLevel := func(op rbac.Op, name, detail, question string) valueChoice {
		return valueChoice{Option: ui.Option{Name: name, Detail: detail}, op: op, levelQuestion: question}
	}
	controls := func(level rbac.Levels) string { return record.Controls(rbac.Grant{Permission: p, Level: level}) }
	keep := valueChoice{Option: ui.Option{Name: "Leave it as it is"}, op: first.Op, levels: first.Levels}
	if !isOverride {
		keep.Detail = valueWords(first)
	}
	choices := []valueChoice{keep}
	if p.IsToggle() {
		choices = append(choices,
			whole(rbac.Assign, rbac.None, "they cannot "+controls(rbac.On)),
			whole(rbac.Assign, rbac.On, "they can "+controls(rbac.On)))
	} else {
		choices = append(choices,
			whole(rbac.Assign, rbac.None, ""),
			whole(rbac.Assign, rbac.Read, controls(rbac.Read)),
			whole(rbac.Assign, rbac.CRUD, "create, read, update and delete"),
			byLevel(rbac.Assign, "Choose levels…", "exactly those that you tick", "Which levels should they have?"))
	}
	if isOverride && !p.IsToggle() {
		choices = append(choices,
			byLevel(rbac.Add, "Add levels…", "on top of what each member has", "Add which levels?"),
			byLevel(rbac.Remove, "Take away levels…", "each member keeps the rest", "Take away which levels?"))
	}
	if isOverride {
		choices = append(choices, whole(rbac.Inherit, rbac.None, "remove the override, so that their role decides"))
	}
	return choices
}

// levels asks for at least one level of a permission.
func (i *interview) levels(question string, p rbac.Permission) []rbac.Topic {
	topics := p.Topics()
	options := lists.Map(topics, func(t rbac.Topic) ui.Option {
		return ui.Option{Name: t.Grant.Level.Words(), Detail: record.Controls(t.Grant)}
	})
	return lists.Map(i.chooseIndexes(question, options), func(n int) rbac.Topic { return topics[n] })
}

// valueWords spells a setting's value as the prompts do.
func valueWords(s rbac.Setting) string {
	switch {
	case s.Op == rbac.Unmodified:
		return "unchanged"
	case s.Op == rbac.Inherit:
		return "Inherit"
	case s.Op == rbac.Add:
		return "Add " + s.Levels.Words()
	case s.Op == rbac.Remove:
		return "Take away " + s.Levels.Words()
	case s.Permission.IsToggle():
		return english.Capital(s.Permission.Format(s.Levels))
	case s.Levels == rbac.None:
		return "No access"
	case s.Levels == rbac.Read:
		return "Read only"
	case s.Levels == rbac.CRUD:
		return "Full access"
	}
	return s.Levels.Words()
}
