package reviewpage_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/net/html"

	"permctl/internal/base/lists"
	"permctl/internal/dev/scenes"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/reviewpage"
	"permctl/internal/output/ui"
)

func TestMain(m *testing.M) { scenes.Main(m) }

func pageOf(t *testing.T, s *scenes.Story, only ...rbac.Name) *html.Node {
	page := reviewpage.Page{Review: s.Review(only...), OpenSteps: s.Steps().Open()}
	page.History, page.Mark, page.HasRecords = s.History, new(s.Mark()), true
	return teamtest.Must(html.Parse(bytes.NewReader(teamtest.Must(page.HTML())(t))))(t)
}

func attribute(n *html.Node, key string) string {
	for _, a := range n.Attr {
		if a.Key == key {
			return a.Val
		}
	}
	return ""
}

// find returns the elements that a "tag", ".class" or "#id" selects.
func find(root *html.Node, selector string) (found []*html.Node) {
	for n := range root.Descendants() {
		hasClass := selector[0] == '.' && slices.Contains(strings.Fields(attribute(n, "class")), selector[1:])
		if n.Type == html.ElementNode && (n.Data == selector || "#"+attribute(n, "id") == selector || hasClass) {
			found = append(found, n)
		}
	}
	return found
}

// textOf returns what some elements say on a screen, a line for each block, without the form's controls.
func textOf(nodes ...*html.Node) string {
	var raw, text strings.Builder
	var walk func(*html.Node)
	walk = func(n *html.Node) {
		if n.Type == html.TextNode {
			raw.WriteString(strings.ReplaceAll(n.Data, "\n", " "))
			return
		}
		if n.Data == "fieldset" || attribute(n, "class") == "on-paper" {
			return
		}
		for child := range n.ChildNodes() {
			walk(child)
		}
		switch n.Data {
		case "dt":
			raw.WriteString(": ")
		case "th", "td":
			raw.WriteString(" | ")
		case "div", "p", "li", "tr", "h1", "h2", "summary":
			raw.WriteString("\n")
		}
	}
	for _, n := range nodes {
		walk(n)
	}
	for line := range strings.Lines(raw.String()) {
		if words := strings.Fields(line); len(words) > 0 {
			text.WriteString(strings.Join(words, " ") + "\n")
		}
	}
	return text.String()
}

func TestThePageSaysWhoCanDoWhatOnCards(t *testing.T) {
	s, g := scenes.NewStory(t), scenes.NewGolden(t, "text")
	s.AWeekPasses()
	page := pageOf(t, s)
	g.Add("header", textOf(find(page, "header")...))
	for _, section := range find(find(page, "#people")[0], "section") {
		for _, card := range find(section, "article") {
			g.Add(strings.TrimSpace(textOf(find(section, "h2")...))+": "+strings.TrimSpace(textOf(find(card, "h3")...)), textOf(card))
		}
	}
	g.Add("grid", textOf(find(page, ".grid")...))
	g.Add("the first sensitive things", textOf(find(page, ".task")[:3]...))
	g.Add("the first rows of the roles", textOf(find(find(page, ".roles")[0], "tr")[:6]...))
	g.Add("header for one workspace", textOf(find(pageOf(t, s, "payroll"), "header")...))
}

func TestThePageHoldsTheSameRowsAsTheCSV(t *testing.T) {
	for _, only := range [][]rbac.Name{nil, {"payroll", "sandbox"}} {
		s := scenes.NewStory(t)
		s.AWeekPasses()
		body := find(pageOf(t, s, only...), "body")[0]
		got := []string{attribute(body, "data-header")}
		for _, person := range find(body, ".person") { // as the script joins them, with no decision, note or reviewer
			got = append(got, strings.Join([]string{attribute(person, "data-before"), "", "", attribute(person, "data-between"), "", attribute(body, "data-scope"), attribute(person, "data-after")}, ","))
		}
		want, _, _ := strings.Cut(scenes.Printed(t, scenes.AWeekLater(scenes.ReviewOf(only...)), ui.CSV), "[standard error]")
		if got, want := sortedRows(t, strings.Join(got, "\n")), sortedRows(t, want); len(want) < 2 || !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("for workspaces %v the page has\n%q\nand the CSV\n%q", only, got, want)
		}
	}
}

func sortedRows(t *testing.T, text string) [][]string {
	t.Helper()
	rows := teamtest.Must(csv.NewReader(strings.NewReader(text)).ReadAll())(t)
	slices.SortFunc(rows, slices.Compare)
	return rows
}

func TestMarkupInANameIsShownAsText(t *testing.T) {
	const name = `<em>Dee</em> "D" & Co`
	s := scenes.NewStory(t)
	s.Write(edit.SetMember{Member: "dev", Name: new(name)}, "")
	page := pageOf(t, s)
	if names := textOf(find(page, ".name")...); !strings.Contains(names, name) || len(find(page, "em")) > 0 {
		t.Errorf("the names are %s", names)
	}
}

func TestThePageLinksOnlyToItsOwnParts(t *testing.T) {
	page := pageOf(t, scenes.NewStory(t))
	for n := range page.Descendants() {
		link := attribute(n, "href") + attribute(n, "src")
		if link != "" && link != "data:," && (link[0] != '#' || len(find(page, link)) != 1) {
			t.Errorf("<%s> leads to %q, which is not one part of the page", n.Data, link)
		}
	}
}

// cardOf returns what the card of the member with an email says.
func cardOf(page *html.Node, email string) string {
	for _, card := range find(page, "article") {
		if slices.ContainsFunc(find(card, ".person"), func(n *html.Node) bool { return attribute(n, "data-email") == email }) {
			return textOf(card)
		}
	}
	return ""
}

func TestALimitThatEveryoneSharesIsSaidOnce(t *testing.T) {
	s := scenes.NewStory(t)
	before := textOf(find(pageOf(t, s), ".can")...)
	freeze := teamtest.Set("", "live-datasource-=CUD", "shop", teamtest.For(48*time.Hour))
	freeze.Selection = edit.Selection{AllMembers: true}
	s.Write(freeze, "Year end")
	page := pageOf(t, s)
	const want = "Everyone loses the right to change live data in shop until 2027-01-03"
	if notice := textOf(find(page, ".notice")...); !strings.Contains(notice, want) || !strings.Contains(notice, "Year end") {
		t.Errorf("the notice is %q", notice)
	}
	if cards := textOf(find(page, "#people")...); textOf(find(page, ".can")...) != before || strings.Contains(cards, "Year end") || strings.Contains(cards, "Lost") {
		t.Errorf("the cards repeat the freeze:\n%s", cards)
	}

	s.Write(teamtest.Set("dev", "live-datasource+=CUD", "shop", edit.Term{}), "")
	s.Write(teamtest.Set("support", "live-datasource+=U", "shop", teamtest.For(time.Hour)), "Hotfix")
	page = pageOf(t, s)
	for text, part := range map[string]string{
		textOf(find(page, ".notice")...):    "Everyone but dev@example.com loses",
		cardOf(page, "dev@example.com"):     "Is exempt from a limit that the others share",
		cardOf(page, "support@example.com"): "Hotfix",
	} {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func TestNamesSortWithoutTheirAccents(t *testing.T) {
	s, want := scenes.NewStory(t), []string{"Ana", "Émile", "Eva", "Łukasz", "Zed"}
	for i, name := range want {
		s.Write(edit.Invite{Emails: []rbac.Email{rbac.Email(fmt.Sprint(9-i, "@example.com"))}, Role: "Readonly", Name: name}, "")
	}
	got := strings.Fields(textOf(find(pageOf(t, s), ".people")...))
	if got = slices.DeleteFunc(got, func(word string) bool { return !slices.Contains(want, word) }); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestOnlyAReviewOfSomeWorkspacesOffersToRemoveFromThem(t *testing.T) {
	s := scenes.NewStory(t)
	for want, only := range map[string][]rbac.Name{"keep change remove": nil, "keep change remove-here remove": {"shop"}} {
		inputs := find(find(pageOf(t, s, only...), ".decide")[0], "input")
		if got := strings.Join(lists.Map(inputs, func(n *html.Node) string { return attribute(n, "value") }), " "); got != want {
			t.Errorf("for %v the choices are %s", only, got)
		}
	}
}
