package guess

import (
	"slices"
	"strings"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
)

type classifier struct {
	syntax Syntax
	team   func() *rbac.State
}

const digits = "0123456789"

func isNumber(text string) bool { return text != "" && strings.Trim(text, digits) == "" }

// isLength reports whether a text looks like 4h or 1d12h.
func isLength(text string) bool {
	return len(text) > 1 && isNumber(text[:1]) && !isNumber(text) && strings.Trim(text, digits+"mhdw") == ""
}

// slots classifies the arguments. It returns nothing if some argument has no meaning, or if the first is not a word
// that could start a command.
func (c classifier) slots(args []string) (slots []slot) {
	hasStarted := false
	for len(args) > 0 {
		s, used := c.next(args)
		isWord := !strings.HasPrefix(args[0], "-")
		if len(s) == 0 || isWord && !hasStarted && len(vocabulary(args[0])) == 0 {
			return nil
		}
		slots, args, hasStarted = append(slots, s), args[used:], hasStarted || isWord
	}
	return slots
}

// next classifies the first argument, and says how many arguments that took.
func (c classifier) next(args []string) (_ slot, used int) {
	arg, hasNext := args[0], len(args) > 1 && !strings.HasPrefix(args[1], "-")
	if word := strings.ToLower(arg); hasNext && isOneOf(word, timeWords) && (word != "for" || isLength(args[1])) {
		return c.flagWithValue("--"+word, args[1]), 2
	}
	if !strings.HasPrefix(arg, "-") {
		return c.word(arg), 1
	}
	name, value, isJoined := strings.Cut(arg, "=")
	exists, takesValue := c.syntax.Flag(name)
	var s slot
	switch {
	case isJoined:
		s = c.flagWithValue(name, value)
	case hasNext || takesValue && len(args) > 1:
		if s = c.flagWithValue(name, args[1]); len(s) > 0 {
			return s, 2
		}
	}
	if exists && !takesValue {
		s.addFlag(arg)
	}
	for _, means := range switchFlags.lookUp(arg) {
		if strings.HasPrefix(means, "-") {
			s.addFlag(strings.Fields(strings.Replace(means, "--output=", "-o ", 1))...)
		} else {
			s = append(s, c.word(means)...)
		}
	}
	if isNumber(arg[1:]) {
		s.addFlag("--limit", arg[1:])
	}
	if len(s) == 0 && !takesValue && isLevel(arg) { // as in chmod -d
		s.add(level, arg)
	}
	return s, 1
}

func (c classifier) flagWithValue(name, value string) (s slot) {
	labels := labelFlags.lookUp(name)
	for _, l := range labels {
		s = append(s, c.labelled(l, value)...)
	}
	names := valueFlags.lookUp(name)
	// A flag that labels a name is left to the form, which knows where that name belongs.
	isPassedOn := len(labels) == 0 || isOneOf(name, "--name --email --for --scope")
	if _, takesValue := c.syntax.Flag(name); takesValue && isPassedOn {
		names = append(names, name)
	}
	for _, real := range names {
		if real == name && name != "--for" || suits(real, value) {
			s.addFlag(real, value)
		}
	}
	return s
}

// suits tells apart the real flags that share another name, such as --for and --until for --expires.
func suits(flag, value string) bool {
	switch flag {
	case "--for":
		return isLength(value)
	case "--until":
		return !isLength(value)
	case "--limit":
		return isNumber(value)
	case "--since":
		return !isNumber(value)
	}
	return true
}

// labelled returns the meanings of a flag's value that fit its label.
func (c classifier) labelled(l label, value string) (s slot) {
	for _, parts := range c.name(value) {
		fits := true
		for i := range parts {
			p := &parts[i]
			isImplied := l.kind == member && p.kind == newEmail || l.kind == tenant && p.kind == workspace && i == 0 &&
				len(parts) > 1 || l.kind == workspace && p.kind == tenant && i > 0
			fits = fits && (l.kind == 0 && p.kind != phrase || l.kind == p.kind || isImplied)
			p.mark, p.doubtful = l.mark, p.doubtful && l.kind != role
		}
		if fits {
			s = append(s, parts)
		}
	}
	return s
}

// word returns every meaning of an argument that is not a flag.
func (c classifier) word(text string) slot {
	text = strings.TrimSuffix(text, ";")
	known := vocabulary(text)
	names := slices.DeleteFunc(c.name(text), func(parts []part) bool {
		return len(known) > 0 && parts[0].kind == newName
	})
	return append(known, names...)
}

// vocabulary returns the meanings that the tables give a word, or a compound such as add-user-to-group.
func vocabulary(text string) (s slot) {
	word := strings.ToLower(text)
	for _, v := range verbWords.lookUp(word) {
		s.add(verbWord, string(v))
	}
	for _, n := range nounWords.lookUp(word) {
		s.add(nounWord, string(n))
	}
	switch {
	case isOneOf(word, plainCommands):
		s.add(commandWord, word)
	case isOneOf(word, fillers):
		s = append(s, nil)
	case isOneOf(word, "from like"):
		s = append(s, []part{{kind: markWord, mark: from}})
	case isOneOf(word, "to into onto"):
		s = append(s, []part{{kind: markWord, mark: to}})
	case isOneOf(word, "last latest head"):
		s.add(latest, word)
	}
	if isOneOf(word, "all everyone everybody") {
		s.add(everyone, word)
	}
	if isOneOf(word, "all everywhere") {
		s.add(everywhere, word)
	}
	if longer := shorthands.lookUp(word); longer != nil {
		word = longer[0]
	}
	pieces := phraseWords(word)
	if len(s) == 0 && len(pieces) > 1 && len(pieces) <= maxPieces {
		s = slices.Collect(readings(lists.Map(pieces, vocabulary)))
	}
	return s
}

const maxPieces = 6

// name returns the meanings of a word as a name or a value, or as a list of names or values with commas.
func (c classifier) name(text string) (s slot) {
	if strings.TrimSpace(text) == "" || strings.HasPrefix(text, "-") {
		return nil
	}
	s = append(c.inTeam(text), inCatalog(text)...)
	if items := splitList(text); len(s) == 0 && len(items) > 1 {
		slots := lists.Map(items, func(item string) slot { return c.name(strings.TrimSpace(item)) })
		return slices.DeleteFunc(slices.Collect(readings(slots)), func(parts []part) bool {
			return slices.ContainsFunc(parts, func(p part) bool { return p.kind != parts[0].kind })
		})
	}
	if i := strings.IndexAny(text, "/:="); len(s) == 0 && i > 0 {
		if s = c.qualified(text[:i], text[i+1:]); len(s) > 0 {
			return s
		}
	}
	switch {
	case len(s) > 0:
	case isNumber(text):
		s.add(number, text)
	case strings.Contains(text, "@"):
		s.add(newEmail, text)
	case !strings.Contains(text, "="):
		s.add(newName, text)
	}
	if isPhrase(text) {
		s.add(phrase, text)
	}
	return s
}

// splitList splits at commas, or at the two dots of a range in git, as in dev..ops.
func splitList(text string) []string { return strings.Split(strings.Replace(text, "..", ",", 1), ",") }

// qualified reads a tenant after its workspace (shop/acme), or a name after its noun (roles/Readonly).
func (c classifier) qualified(prefix, name string) (s slot) {
	team := c.team()
	switch w := team.FindWorkspace(rbac.Name(prefix)); {
	case w == nil:
	case team.FindTenant(w.ID, rbac.Name(name)) != nil:
		return slot{{{kind: workspace, text: prefix}, {kind: tenant, text: name}}}
	case name != "" && !strings.ContainsAny(name, "./"):
		return slot{{{kind: workspace, text: prefix}, {kind: newName, text: name}}}
	}
	for _, n := range nounWords.lookUp(prefix) {
		if k := n.kind(); k != 0 {
			s = append(s, c.labelled(label{kind: k}, name)...)
		}
	}
	return s
}

func (c classifier) inTeam(text string) (s slot) {
	team, name := c.team(), rbac.Name(text)
	_, err := team.Member(rbac.MemberRef(text))
	if err == nil {
		s.add(member, text)
	}
	if strings.EqualFold(text, "read-only") && team.FindRole(name) == nil {
		name = "Readonly"
	}
	if r := team.FindRole(name); r != nil {
		s = append(s, []part{{kind: role, text: string(r.Name), doubtful: err == nil && r.Name != name}})
	}
	if team.FindWorkspace(name) != nil {
		s.add(workspace, text)
	}
	if len(workspacesWith(team, text)) > 0 {
		s.add(tenant, text)
	}
	return s
}

func workspacesWith(team *rbac.State, tenant string) (names []string) {
	for _, w := range team.Workspaces() {
		if team.FindTenant(w.ID, rbac.Name(tenant)) != nil {
			names = append(names, string(w.Name))
		}
	}
	return names
}

func inCatalog(text string) (s slot) {
	if _, ok := rbac.FindPermission(text); ok || strings.EqualFold(text, "all") {
		s.add(permission, text)
	}
	if isLevel(text) {
		s.add(level, text)
	}
	if spelled, ok := asSetting(text); ok {
		s.add(setting, spelled)
	}
	return s
}

// isPhrase reports whether a text could be some words of a question.
func isPhrase(text string) bool {
	_, isPermission := rbac.FindPermission(text)
	if _, err := rbac.ParseTopic(text); err == nil || isPermission || isLevel(text) {
		return true
	}
	return !slices.ContainsFunc(phraseWords(text), func(word string) bool { return !search.Knows(word) })
}

func phraseWords(text string) []string {
	return strings.Fields(strings.NewReplacer(".", " ", ":", " ", "-", " ", "_", " ").Replace(strings.ToLower(text)))
}
