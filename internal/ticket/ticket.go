// Package ticket reads what a support ticket asks, and about which place. All of it is a guess, to be shown as one.
package ticket

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"permctl/internal/english"
	"permctl/internal/explain"
	"permctl/internal/fault"
	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/search"
)

// MaxLength is the most characters that a ticket may have.
const MaxLength = 64 << 10

// Ticket is how a ticket was read.
type Ticket struct {
	// Readings are the questions that it could mean, best first.
	Readings []rbac.Ask

	// Tenants are where to ask them, if the text names several.
	Tenants []rbac.PlaceName

	// Taken names what came from the text, such as "the workspace shop", and Left what it names and was not used.
	Taken, Left []string
}

const maxReadings = 3

// Read reads a ticket about a team. What the flags give wins over what the text names.
func Read(text string, s *rbac.State, flags rbac.Ask) (t Ticket, err error) {
	if utf8.RuneCountInString(text) > MaxLength {
		return t, fault.New(fault.TooLarge, "the ticket is past the limit of %d KiB", MaxLength>>10).WithHint("Give the part that says what they cannot do.")
	}
	route, err := findRoute(text)
	if err != nil {
		return t, err
	}
	ask, words := flags, wordsOf(text)
	if route.IsRoute() {
		t.takeRoute(&ask, route, s)
	}
	t.takePlace(&ask, words, s)
	t.takeDatasource(&ask, words)
	if route.IsRoute() {
		t.Readings = append(t.Readings, ask)
	}
	for _, reading := range search.Ticket(text) {
		if ask.Topic = reading.Topic; len(t.Readings) < maxReadings {
			t.Readings = append(t.Readings, ask)
		}
	}
	if len(t.Readings) == 0 {
		return t, fault.Invalidf("the ticket does not seem to be about access, so there is no answer").
			WithHint("If it is, give the sentence that says what they cannot do, or find the task by a few words:").WithCommand("catalog", "WORDS")
	}
	return t, nil
}

// findRoute returns the first route of the Metadata API in a text. A path that is not under /api:meta may be an endpoint of their own.
func findRoute(text string) (rbac.Topic, error) {
	for _, found := range regexp.MustCompile(`\b((?i:get|post|put|patch|delete))\s+(?:(?:request|call)\s+)?(?:(?:to|on)\s+)?["'<`+"`"+`]?([^\s"'<>`+"`"+`]*/[^\s"'<>`+"`"+`]*)`).FindAllStringSubmatch(text, 20) {
		topic, err := rbac.ParseTopic(found[1] + " " + strings.TrimRight(found[2], ".,;:!)]"))
		if err == nil || strings.Contains(found[2], "api:meta") {
			return topic, err
		}
	}
	return rbac.Topic{}, nil
}

func (t *Ticket) takeRoute(ask *rbac.Ask, route rbac.Topic, s *rbac.State) {
	t.Taken = append(t.Taken, "the route")
	ask.Topic, ask.Via = rbac.Topic{Action: route.Action}, cmp.Or(ask.Via, rbac.API)
	switch w := s.WorkspaceInXano(route.Call.Workspace); {
	case route.Call.Workspace == 0:
	case ask.Workspace == "" && w != nil:
		ask.Workspace, t.Taken = w.Name, append(t.Taken, "the workspace "+string(w.Name))
	case w == nil || rbac.KeyOf(w.Name) != rbac.KeyOf(ask.Workspace):
		t.Left = append(t.Left, "the workspace with the Xano id "+route.Call.Workspace.String())
	}
	if name := route.Call.Tenant; name != "" && ask.Tenant == "" {
		ask.Tenant, t.Taken = name, append(t.Taken, "the tenant "+string(name))
	}
}

// takePlace uses a workspace only if the text names just one. With several, every workspace is covered.
func (t *Ticket) takePlace(ask *rbac.Ask, words string, s *rbac.State) {
	isNamed := func(name rbac.Name) bool {
		return strings.TrimSpace(wordsOf(string(name))) != "" && strings.Contains(words, wordsOf(string(name)))
	}
	named := withoutParts(slices.DeleteFunc(s.WorkspaceNames(), func(name rbac.Name) bool { return !isNamed(name) }))
	if ask.Workspace == "" && len(named) == 1 {
		ask.Workspace, t.Taken = named[0], append(t.Taken, "the workspace "+string(named[0]))
	}
	var tenants, unused []rbac.PlaceName
	for _, place := range s.Places() {
		switch name := place.Name(); {
		case place.Tenant == nil:
		case (ask.Workspace == "" || rbac.KeyOf(name.Workspace) == rbac.KeyOf(ask.Workspace)) &&
			(ask.Tenant == "" && isNamed(name.Tenant) || rbac.KeyOf(name.Tenant) == rbac.KeyOf(ask.Tenant)):
			tenants = append(tenants, name)
		case isNamed(name.Tenant):
			unused = append(unused, name)
		}
	}
	if ask.Tenant == "" && len(tenants) > 0 {
		t.Taken = append(t.Taken, some("tenant", lists.Distinct(lists.Map(tenants, func(place rbac.PlaceName) rbac.Name { return place.Tenant }))))
	}
	if len(tenants) == 1 {
		ask.PlaceName = tenants[0]
	} else {
		t.Tenants = tenants
	}
	unused = slices.DeleteFunc(unused, func(other rbac.PlaceName) bool {
		return slices.ContainsFunc(tenants, func(used rbac.PlaceName) bool { return rbac.KeyOf(used.Tenant) == rbac.KeyOf(other.Tenant) })
	})
	if len(unused) > 0 {
		t.Left = append(t.Left, some("tenant", lists.Map(unused, rbac.PlaceName.String)))
	}
	if others := slices.DeleteFunc(named, func(name rbac.Name) bool { return rbac.KeyOf(name) == rbac.KeyOf(ask.Workspace) }); len(others) > 0 {
		t.Left = append(t.Left, some("workspace", others))
	}
}

// some gives "the tenants acme and globex".
func some[S ~string](noun string, names []S) string {
	return "the " + english.Plural(len(names), noun, noun+"s") + " " + english.Some(names, 5)
}

// Rows asks one of the readings wherever the ticket has it asked.
func (t Ticket) Rows(s *rbac.State, m *rbac.Member, reading rbac.Ask) (rows [][]rbac.Question, _ error) {
	places := t.Tenants
	if len(places) == 0 {
		places = []rbac.PlaceName{reading.PlaceName}
	}
	for _, reading.PlaceName = range places {
		more, err := explain.Rows(s, m, reading, []rbac.Topic{reading.Topic})
		if err != nil {
			return nil, err
		}
		rows = append(rows, more...)
	}
	return rows, nil
}

// withoutParts drops "shop" where "shop eu" was found too.
func withoutParts(names []rbac.Name) []rbac.Name {
	return slices.DeleteFunc(slices.Clone(names), func(name rbac.Name) bool {
		return slices.ContainsFunc(names, func(other rbac.Name) bool {
			return len(other) > len(name) && strings.Contains(wordsOf(string(other)), wordsOf(string(name)))
		})
	})
}

// takeDatasource prefers the live datasource to any other that is named too, since that is the one that can say no.
func (t *Ticket) takeDatasource(ask *rbac.Ask, words string) {
	const usual = `staging|test|testing|dev|development|qa|uat|demo`
	found := regexp.MustCompile(` (?:(?:in|on) (staging)|(` + usual + `) (?:data|database|db|datasource)|(?:the|our) (\S+) data ?source|data ?source (` + usual + `)) `).FindStringSubmatch(words)
	var name rbac.Datasource
	switch {
	case regexp.MustCompile(` (prod|production|live (data|database|db|datasource)|(in|on) live) `).MatchString(words):
		name = rbac.Live
	case found != nil:
		name = rbac.Datasource(cmp.Or(found[1:]...))
	}
	vague := slices.Contains([]rbac.Datasource{"main", "default", "real", "same", "other", "new", "current", "wrong", "right", "primary", "active"}, name)
	if ask.Datasource == "" && name != "" && !vague {
		ask.Datasource, t.Taken = name, append(t.Taken, fmt.Sprintf("the %s datasource", name))
	}
}

// wordsOf returns a text's words in lower case, each between spaces. A word with a hyphen is one word. It leaves out addresses, whose parts are no names.
func wordsOf(text string) string {
	fields := slices.DeleteFunc(strings.Fields(string(rbac.KeyOf(text))), func(field string) bool { return strings.Contains(field, "@") || strings.Contains(field, "://") })
	words := strings.FieldsFunc(strings.Join(fields, " "), func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N, unicode.M) && r != '-' && r != '_' })
	return " " + strings.Join(lists.Map(words, func(word string) string { return strings.Trim(word, "-_") }), " ") + " "
}
