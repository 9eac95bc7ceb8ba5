package ticket

import (
	_ "embed"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
)

//go:embed commands.txt
var commandsFile string

// commandQuestions has the question that each command of Xano's CLI asks, by the words after "xano".
var commandQuestions = sync.OnceValue(func() map[string]string {
	levels := map[string]string{"list": "read", "get": "read", "create": "create", "edit": "update", "delete": "delete"}
	questions := map[string]string{}
	for line := range strings.Lines(commandsFile) {
		name, question, ok := strings.Cut(strings.TrimSpace(line), ": ")
		switch {
		case !ok || line[0] == '#':
		case strings.ContainsAny(question, ". "):
			verbs := strings.LastIndex(name, " ") + 1
			for verb := range strings.SplitSeq(name[verbs:], "/") {
				questions[name[:verbs]+verb] = question
			}
		default:
			for verb, level := range levels {
				questions[name+" "+verb] = level + " " + question
			}
		}
	}
	return questions
})

var (
	commandPattern = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`\bxano(?:[ :][a-z][a-z_-]*){2,4}`)
	})
	// placeFlagPattern finds a flag that names a workspace or a tenant, and the flag's value.
	placeFlagPattern = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(` (-w|-t|--workspace|--tenant)(?:=| +)("[^"]*"|'[^']*'|[\pL\pN][\pL\pN_-]*)`)
	})
	// argumentPattern finds a first argument that is plainly a part of the command, and not of a sentence about it.
	argumentPattern = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^ +(\w[\w-]*)(?: +-|\s*$|` + "`)")
	})
)

// cutCommands adds the commands of Xano's CLI in a text to the addresses. In the place of each command it leaves a
// marker, the command's noun and verb, and the name of its workspace.
func cutCommands(body string, addresses []address) (rest string, _ []address) {
	var b strings.Builder
	numbers := map[string]int{}
	for line := range strings.Lines(body) {
		found := commandPattern().FindAllStringIndex(line, -1)
		pieces := make([]string, len(found))
		for i, at := range slices.Backward(found) {
			line, pieces[i] = line[:at[0]], line[at[0]:]
		}
		b.WriteString(line)
		for _, piece := range pieces {
			if a, words, ok := readCommand(piece); ok {
				if _, isKnown := numbers[piece]; !isKnown {
					numbers[piece], addresses = len(addresses), append(addresses, a)
				}
				piece = addressMarker + strconv.Itoa(numbers[piece]) + " " + words
			}
			b.WriteString(piece)
		}
	}
	return b.String(), addresses
}

// readCommand reads a text that starts with "xano" and at least two words. It reports false if the text does not seem
// to be a command. The text that it returns has no flags that name a place.
func readCommand(text string) (a address, words string, ok bool) {
	a = address{isMeta: true, isCommand: true}
	name, rest, isKnown := cutCommandName(text)
	switch {
	case isKnown:
		a.route, a.err = rbac.ParseTopic(commandQuestions()[name])
	case !seemsToBeCommand(name, rest):
		return a, "", false
	default:
		a.err = fault.Invalidf("permctl does not know what xano %s needs, so there is no yes or no", fault.Clip(name)).
			WithHint("To see all that the member has, run explain with no question. For a token, run xano whoami.")
	}
	if found := argumentPattern().FindStringSubmatch(rest); found != nil && isKnown && a.err == nil {
		if a.route.Place() == rbac.AtTenant && len(findCues(wordsOf(found[1]))) == 0 {
			a.tenant = rbac.Name(found[1])
		}
	}
	for _, flag := range placeFlagPattern().FindAllStringSubmatch(rest, -1) {
		value := strings.Trim(flag[2], `"'`)
		switch id, err := rbac.ParseXanoID(value); {
		case flag[1] == "--tenant", flag[1] == "-t" && strings.HasPrefix(name, "tenant"):
			a.tenant = rbac.Name(value)
		case flag[1] == "-t":
		case err == nil:
			a.workspace = id
		default:
			words = " in the " + value + " workspace"
		}
	}
	return a, name + words + placeFlagPattern().ReplaceAllString(rest, ""), true
}

// seemsToBeCommand tells a command that commands.txt lacks, such as "xano sandbox push", from a sentence about Xano.
func seemsToBeCommand(name, rest string) bool {
	const (
		nouns = "sandbox ephemeral static_host unit_test function platform datasource"
		verbs = "push pull run run_all deploy reset list get create edit delete env build impersonate"
	)
	noun, verb, _ := strings.Cut(name, " ")
	hasPlaceFlag := placeFlagPattern().MatchString(rest) && len(findCues(wordsOf(noun))) == 0
	return hasPlaceFlag || word{text: noun}.is(nouns) && word{text: verb}.is(verbs)
}

// cutCommandName cuts the longest known command from a text that starts with "xano", or else the first two words.
func cutCommandName(text string) (name, rest string, isKnown bool) {
	// The CLI also takes a colon between its words, and earlier versions wrote deploy_release with a hyphen.
	head := strings.NewReplacer(":", " ", "-", "_").Replace(commandPattern().FindString(text))
	words := strings.Fields(head)[1:]
	for ; ; words = words[:len(words)-1] {
		name = strings.Join(words, " ")
		if _, isKnown = commandQuestions()[name]; isKnown || len(words) == 2 {
			return name, text[len("xano ")+len(name):], isKnown
		}
	}
}

// failedCommands returns the commands of Xano's CLI that failed. Of the commands in a pasted session, those are the
// commands that an error follows. A command does not count if the writer says that some other task fails.
func (t text) failedCommands() (failed []mention[*address]) {
	var last []mention[*address] // the commands of the latest clause that has any, until an error follows
	commands := t.commands
	for _, c := range t.clauses {
		count := 0
		for count < len(commands) && commands[count].in == c {
			count++
		}
		if count > 0 {
			last, commands = commands[:count], commands[count:]
		}
		if c.stance == fails && len(last) > 0 {
			failed, last = append(failed, last...), nil
		}
	}
	if len(failed) == 0 && len(t.clausesThat(fails)) > 0 { // the error comes first
		failed = slices.Clone(t.commands)
	}
	barriers := slices.DeleteFunc(t.clausesThat(fails), func(c *clause) bool { return !c.isBarrier() })
	barriers = barriers[:min(len(barriers), maxParts)]
	return slices.DeleteFunc(failed[:min(len(failed), maxParts)], func(m mention[*address]) bool {
		namesOtherTask := func(c *clause) bool { return c.namesTaskOtherThan(m.value.route) }
		return m.in.stance == works || m.in.stance == ruledOut ||
			!m.in.isBarrier() && slices.ContainsFunc(barriers, namesOtherTask)
	})
}

// namesTaskOtherThan reports whether the clause says in so many words what fails, and that is not the topic.
func (c *clause) namesTaskOtherThan(topic rbac.Topic) bool {
	if topic == (rbac.Topic{}) { // no task can be compared with a command whose needs are not known
		return false
	}
	readings := search.Rank([]search.Passage{{Text: strings.Join(c.taskWords(), " "), Weight: 1}})
	isTopic := func(r search.Reading) bool {
		return r.Score >= clearShare*readings[0].Score && search.Alike(r.Topic, topic)
	}
	namesTask := len(readings) > 0 && readings[0].NamesVerb && (readings[0].NamesThing || c.has(cueWriter))
	return namesTask && !slices.ContainsFunc(readings, isTopic)
}
