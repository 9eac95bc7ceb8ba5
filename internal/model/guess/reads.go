package guess

import (
	"slices"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
)

// This file has the forms of the commands that only read.

// tieShare is how near the best score another reading of a question must come to be suggested too.
const tieShare = 0.95

// takeQuestions returns the questions that the phrases may ask. If they name a permission with four levels and no
// level, it returns that permission instead.
func (r *reading) takeQuestions() (questions [][]string, whole []string) {
	typed := r.take(phrase)
	if len(typed) == 0 || len(r.unused) > 0 {
		return nil, nil
	}
	text := strings.Join(typed, " ")
	if _, err := rbac.ParseTopic(text); err == nil {
		return [][]string{typed}, nil
	}
	if _, ok := rbac.FindPermission(text); ok {
		return nil, typed
	}
	if verb, rest, _ := strings.Cut(text, " "); levelWords.lookUp(verb) != nil { // as in "view logs"
		if topic, err := rbac.ParseTopic(levelWords.lookUp(verb)[0] + " " + rest); err == nil {
			return [][]string{strings.Fields(topic.String())}, nil
		}
	}
	if i := strings.LastIndexAny(text, " :."); i > 0 { // the level may come last, as in content:update
		if topic, err := rbac.ParseTopic(text[i+1:] + " " + text[:i]); err == nil {
			return [][]string{strings.Fields(topic.String())}, nil
		}
	}
	found := search.Words(strings.Join(phraseWords(text), " "))
	for _, f := range found {
		if f.NamesThing && f.NamesVerb && f.Score >= tieShare*found[0].Score {
			questions = append(questions, strings.Fields(f.Topic.String()))
		}
	}
	return questions, nil
}

func askQuestion(r *reading) (commands []fault.Command) {
	if !r.does(can, explain) && !slices.Equal(r.verbs, []verb{show}) || !r.isAbout(permissions) {
		return nil
	}
	name := "can"
	if r.says(explain, show) {
		name = "explain"
	}
	who, places := r.only(r.take(member)), r.takePlaces()
	if len(r.unused) == 0 && r.says(explain, can) && (len(r.nouns) > 0 || !slices.Equal(r.verbs, []verb{can})) {
		return command("explain", who, places)
	}
	questions, whole := r.takeQuestions()
	if whole != nil {
		return command("explain", who, whole, places)
	}
	for _, question := range questions {
		commands = append(commands, command(name, who, question, places)...)
	}
	return commands
}

func askWhoCan(r *reading) (commands []fault.Command) {
	asksWho := r.says(who) || r.says(can) && r.mentions(members)
	if !r.does(who, can, list, show) || !asksWho || !r.isAbout(permissions, members) {
		return nil
	}
	places := r.takePlaces()
	if len(r.unused) == 0 && len(places) == 2 {
		return command("who-can workspace.enter", places)
	}
	questions, _ := r.takeQuestions()
	for _, question := range questions {
		commands = append(commands, command("who-can", question, places)...)
	}
	return commands
}

func showMember(r *reading) []fault.Command {
	if !r.does(show, list, noVerb) || !r.isAbout(permissions, roles, bindings, workspaces) {
		return nil
	}
	isAboutAccess := r.mentions(permissions, workspaces) || r.has(workspace) || r.has(tenant)
	who, places := r.only(r.take(member)), r.takePlaces()
	switch {
	case r.says(list) && r.mentions(permissions):
		return nil // that is listOverrides
	case r.mentions(permissions):
		return append(command("explain", who, places), command("perms list -m", who, places)...)
	case isAboutAccess:
		return command("explain", who, places)
	}
	return command("member show", who)
}

func showRole(r *reading) []fault.Command {
	if !r.does(show, list, explain, noVerb) || !r.isAbout(permissions) || r.hasDoubtfulRole() {
		return nil
	}
	return command("role show", r.only(r.take(role)))
}

func showPlace(r *reading) []fault.Command {
	switch {
	case !r.does(show, list, noVerb) || !r.has(workspace) && !r.has(tenant):
		return nil
	case r.mentions(members) && r.isAbout(members):
		return command("who-can workspace.enter -w", r.only(r.take(workspace)))
	case !r.isAbout() || r.says(list):
		return nil
	}
	places, listing := r.takePlaces(), command("workspace list")
	if len(places) > 2 {
		listing = command("tenant list", places[:2])
	}
	return append(listing, command("matrix", places)...)
}

func listThings(r *reading) []fault.Command {
	if !r.does(list, show, who, noVerb) {
		return nil
	}
	r.take(everyone)
	r.take(everywhere)
	switch {
	case r.mentions(members, bindings) && r.isAbout(members, bindings, roles),
		r.says(who) && r.has(role) && r.isAbout():
		if r.hasDoubtfulRole() && !r.says(list, who) {
			return nil
		}
		return command("member list", cmdline.Flagged("--role", append(r.take(role), r.takeMarked(role, holders)...)))
	case r.says(who):
		return nil
	case r.mentions(tenants) && r.isAbout(tenants):
		return command("tenant list", cmdline.Flagged("-w", r.take(workspace)))
	case len(r.nouns) != 1 || r.mentions(permissions) || len(r.verbs) == 0 && len(r.flags) == 0:
		return nil
	case r.mentions(instance):
		return command("instance show")
	}
	return command(string(r.nouns[0]) + " list")
}

func listOverrides(r *reading) []fault.Command {
	isWanted := r.mentions(overrides) || r.mentions(permissions) && (r.says(list) || !r.has(member))
	if !r.does(list, show, noVerb) || !isWanted || !r.isAbout(permissions, overrides) {
		return nil
	}
	filters := append(cmdline.Flagged("-m", r.take(member)), r.takePlaces()...)
	if len(filters) == 0 && !r.mentions(overrides) {
		return append(command("perms list"), command("catalog")...)
	}
	return command("perms list", filters)
}

func showMatrix(r *reading) []fault.Command {
	if !r.does(matrix, show) || !r.says(matrix) || !r.isAbout(permissions, members, roles) || r.hasDoubtfulRole() {
		return nil
	}
	who := cmdline.Flagged("-m", r.take(member))
	if len(r.take(everyone)) > 0 || len(who) == 0 && r.mentions(members) {
		who = append(who, "--all-members")
	}
	return command("matrix", who, r.takePlaces(),
		cmdline.Flagged("--role", r.take(role)), cmdline.Flagged("-p", r.take(permission)))
}

func showCatalog(r *reading) []fault.Command {
	if !r.does(find, list, show) || !r.says(find) || !r.isAbout(permissions) {
		return nil
	}
	return command("catalog", r.take(phrase))
}

func compare(r *reading) []fault.Command {
	switch {
	case !r.does(diff) || !r.isAbout(permissions):
		return nil
	case r.has(role):
		return command("diff --roles", r.take(role))
	}
	return command("diff", r.take(member), r.takePlaces())
}

func showLog(r *reading) []fault.Command {
	isWanted := r.says(history) || r.mentions(revisions) || r.says(show) && r.has(number)
	if !r.does(history, show, list, noVerb) || !isWanted || !r.isAbout(revisions, permissions) {
		return nil
	}
	if r.has(latest) {
		r.take(latest)
		return command("log --limit", append(r.take(number), "1")[:1])
	}
	return command("log", r.takeMarked(number, unmarked), cmdline.Flagged("-m", r.take(member)), r.takePlaces())
}

func plainCommand(r *reading) []fault.Command {
	name := strings.Join(r.only(r.take(commandWord)), "")
	if !r.does(noVerb) || !r.isAbout() {
		return nil
	}
	if isOneOf(name, fileCommands) {
		files := r.takeParts(func(p part) bool { return p.kind == newName && strings.Contains(p.text, ".") })
		return command(name, cmdline.Flagged("-f", lists.Map(files, func(p part) string { return p.text })))
	}
	return command(name, r.takePlaces())
}
