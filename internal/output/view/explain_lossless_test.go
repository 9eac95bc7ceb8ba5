package view_test

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/explain"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
)

// These tests read a member's values back from what explain prints, as a person would, and compare them with the
// decision. They read the Markdown, which has the words of the table without its wrapping.

func TestEveryValueCanBeReadBackFromTheShortExplanations(t *testing.T) {
	teamtest.Seeds(t, 150, func(t *testing.T, g teamtest.Generator) {
		story := g.RandomStory(t)
		for range story.Mix(g, 12) {
			continue
		}
		s := withPlainPlaceNames(t, story.Team).InForce()
		for _, m := range s.Members() {
			ask := rbac.Ask{Via: teamtest.Pick(g, rbac.UI, rbac.API), Datasource: teamtest.Pick(g, "", "", rbac.Live)}
			overview := explained(t, s, m, ask)
			for _, place := range s.Places()[1:] {
				want := allowed(s, rbac.Question{Member: m, Place: place, Via: ask.Via, Datasource: ask.Datasource})
				compare(t, place, overview, readOverview(overview, place.Name()), want)
				at := ask
				at.PlaceName = place.Name()
				text := explained(t, s, m, at)
				compare(t, place, text, readPlace(text), want)
			}
		}
	})
}

func withPlainPlaceNames(t *testing.T, s *rbac.Stored) *rbac.Stored {
	t.Helper()
	draft := s.Draft()
	for _, place := range s.Places()[1:] {
		var err error
		if place.Tenant == nil {
			renamed := *place.Workspace
			renamed.Name = rbac.Name(fmt.Sprint("w", renamed.ID))
			err = draft.PutWorkspace(&renamed)
		} else {
			renamed := *place.Tenant
			renamed.Name = rbac.Name(fmt.Sprint("t", renamed.ID))
			err = draft.PutTenant(&renamed)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return teamtest.Must(draft.Finish())(t)
}

func explained(t *testing.T, s *rbac.State, m *rbac.Member, ask rbac.Ask) string {
	t.Helper()
	text := printExplanation(t, &explain.Explainer{State: s}, m, ask, "", ui.Markdown, false)
	return strings.NewReplacer(`\`, "", "**", "").Replace(text)
}

func printExplanation(t *testing.T, x *explain.Explainer, m *rbac.Member, ask rbac.Ask, topic string, format ui.Format, isBrief bool) string {
	t.Helper()
	var out strings.Builder
	v, p := view.Explanations{Explainer: x}, &ui.Printer{Streams: ui.Streams{Out: &out, Err: &out}, Format: format}
	topics, depth, err := explain.ParseTopics(topic)
	if err = cmp.Or(err, v.Ask(m, ask, topics, depth)); err == nil && isBrief {
		err = v.PrintReply(p)
	} else if err == nil {
		err = v.Print(p)
	}
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func allowed(s *rbac.State, q rbac.Question) (values rbac.Values) {
	for p := range rbac.Permissions() {
		for _, q.Topic = range p.Topics() {
			if s.Allows(q) {
				values[p] |= q.Topic.Grant.Level
			}
		}
	}
	return values
}

func compare(t *testing.T, place rbac.Place, text string, got, want rbac.Values) {
	t.Helper()
	for p := range rbac.Permissions() {
		if got[p] != want[p] {
			t.Fatalf("%s in %s reads as %s, but is %s:\n%s", p, place.Name(), p.Format(got[p]), p.Format(want[p]), text)
		}
	}
}

var listSeparator = regexp.MustCompile(`, | and | or `)

func find(pattern, text string) []string {
	return regexp.MustCompile("(?m)" + pattern).FindStringSubmatch(text)
}

func findAll(pattern, text string) [][]string {
	return regexp.MustCompile("(?m)"+pattern).FindAllStringSubmatch(text, -1)
}

// readValues reads "Read on everything except logs, with content=RU".
func readValues(words string) (values rbac.Values) {
	for p := range rbac.Permissions() {
		if strings.HasPrefix(words, "everything") {
			values[p] = p.Full()
		} else if strings.HasPrefix(words, "Read on everything") {
			values[p] = p.Full() & rbac.Read
		}
	}
	for _, word := range findAll(`([a-z-]+)(=\w+)?`, words) {
		if p, isPermission := rbac.FindPermission(word[1]); isPermission {
			values[p], _ = p.ParseValue(strings.TrimPrefix(word[2], "="))
		}
	}
	return values
}

// readLevels reads "only Create and Read", and passes over what follows the value.
func readLevels(p rbac.Permission, words string) rbac.Levels {
	words = regexp.MustCompile(`(:|, until|, in place of).*`).ReplaceAllString(strings.TrimPrefix(words, "only "), "")
	if words == "all four levels" {
		return rbac.CRUD
	}
	levels, _ := p.ParseValue(strings.ReplaceAll(words, " and ", ","))
	return levels
}

func keepOnly(values *rbac.Values, scopes ...rbac.PermissionScope) {
	for p := range rbac.Permissions() {
		if !slices.Contains(scopes, p.Scope()) {
			values[p] = rbac.None
		}
	}
}

func readOverview(text string, place rbac.PlaceName) (values rbac.Values) {
	if strings.Contains(text, "has no access anywhere") {
		return values
	}
	if place.Tenant == "" {
		values = readValues(find(` gives: ([^.]*)\.`, text)[1])
	} else {
		values = readOverview(text, rbac.PlaceName{Workspace: place.Workspace})
	}
	rows := slices.DeleteFunc(findAll(`^- (.*?) — (.*?) — (.*)$`, text), func(row []string) bool {
		return !slices.Contains(listSeparator.Split(row[1], -1), place.String())
	})
	if len(rows) > 0 && strings.HasPrefix(rows[0][2], "role ") {
		inside := readValues(find(`: ([^:]*)$`, rows[0][3])[1])
		for p := range rbac.Permissions() {
			if p.Scope() == rbac.EnvironmentScope {
				values[p] = inside[p]
			}
		}
	}
	for _, closed := range findAll(`They cannot (reach|go inside) (.*?)(?: in the UI| through the Metadata API)?, because`, text) {
		isNamed := closed[2] == "any tenant" || slices.Contains(listSeparator.Split(closed[2], -1), place.String())
		switch {
		case place.Tenant == "" || !isNamed:
		case closed[1] == "reach":
			keepOnly(&values, rbac.InstanceScope, rbac.WorkspaceScope)
		default:
			keepOnly(&values, rbac.InstanceScope, rbac.WorkspaceScope, rbac.TenantCenterScope)
		}
	}
	for _, row := range rows {
		if row[2] == "cannot enter" {
			keepOnly(&values, rbac.InstanceScope)
		}
		for _, name := range strings.Split(row[2], ", ") {
			if p, isPermission := rbac.FindPermission(name); isPermission {
				values[p] = readLevels(p, row[3])
			}
		}
	}
	return values
}

func readPlace(text string) (values rbac.Values) {
	if ofInstance := find(`For the instance they have ([^.]*)\.`, text); ofInstance != nil {
		return readValues(ofInstance[1])
	}
	for _, row := range findAll(`^- (\S+) +— ([^(\n]*)`, text) {
		for _, name := range strings.Split(strings.TrimSpace(row[2]), ", ") {
			p, _ := rbac.FindPermission(name)
			values[p], _ = p.ParseValue(row[1])
		}
	}
	return values
}
