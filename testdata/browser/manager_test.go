package browser

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"
)

// person and card select the parts of the page that are about the member with an email at example.com.
func person(local string) string { return `[data-email="` + local + `@example.com"]` }
func card(local string) string   { return "article:has(" + person(local) + ") .decide" }

func choose(page *rod.Page, within, decision string) {
	page.MustElement(within + ` [value="` + decision + `"]`).MustClick()
}

func writeNote(page *rod.Page, within, note string) {
	page.MustElement(within + " .note").MustInput(note)
}

// save goes through the dialog, and returns the file's name and its text.
func save(t *testing.T, browser *rod.Browser, page *rod.Page) (name, text string) {
	t.Helper()
	folder := t.TempDir()
	downloaded := browser.WaitDownload(folder)
	page.MustElement("#save").MustClick()
	page.MustElement("#download").MustClick()
	file := downloaded()
	content, err := os.ReadFile(folder + "/" + file.GUID)
	if err != nil {
		t.Fatal(err)
	}
	page.MustElement("#saved button").MustClick()
	return file.SuggestedFilename, string(content)
}

func TestSearchFindsWhoIsMeant(t *testing.T) {
	u := newTeam(t)
	u.run("workspace", "create", "workshop", "--only", "dev", "--yes")
	u.run("workspace", "create", "Park Lane", "--only", "contractor", "--yes")
	u.run("perms", "set", "dev", "workspace=none", "-w", "shop")
	for local, name := range map[string]string{
		"contractor": "Ana Silva", "finance": "Ana Park", "on-leave": "Ana Park", "ci": "Ana Parker",
		"support": "Émile O’Neill", "dev": "Łukasz Bjørn", "ops": "山田太郎",
	} {
		u.run("member", "set", local, "--name", name)
	}
	page := open(t, startBrowser(t), u.reviewPage(), true)
	page.MustSetViewport(360, 740, 1, true)
	search := func(query string) { page.MustElement("#search").MustSelectAllText().MustInput(query) }
	for query, want := range map[string]string{
		"Ana Park": "finance on-leave", "park, ana": "finance on-leave", "ana par": "ci finance on-leave",
		"emile o'neill": "support", "ONeill": "support", "neill": "support", "lukasz bjorn": "dev", "太郎": "ops",
		"ci@example.com": "ci", "Ana Lane": "", "mile": "",
	} {
		search(query)
		got := eval(page, `all("article:not([hidden]) .found").map((p) => p.dataset.email.split("@")[0]).sort().join(" ")`)
		if got != want || strings.Contains(shownCards(page), "Silva") {
			t.Errorf("%q finds %q on the cards %s, want %q", query, got, shownCards(page), want)
		}
	}
	search("Ana Park")
	contains(t, shownCards(page), "Ana Park (finance@example.com)", "Ana Park (on-leave@example.com)")
	if !page.MustElement("#matches").MustVisible() || textOf(page, "#matches") != "2 people found" {
		t.Errorf("a phone shows the matches as %q", textOf(page, "#matches"))
	}
	contains(t, eval(page, `"cut: " + (byId("matches").scrollWidth > byId("matches").clientWidth)`), "cut: false")
	contains(t, eval(page, `getComputedStyle(document.querySelector(".found .name")).backgroundColor`), "rgb(255, 241, 168)")
	for _, place := range []string{"shop", "acme", "shop/acme"} {
		search(place)
		if shown := shownCards(page); !strings.Contains(shown, "Ana Silva") || strings.Contains(shown, "Łukasz") {
			t.Errorf("%q finds %s", place, shown)
		}
	}
}

func TestGoingBackToANewerReviewBringsNoChoices(t *testing.T) {
	u := newTeam(t)
	page := open(t, startBrowser(t), u.reviewPage(), true)
	choose(page, card("contractor"), "remove")
	writeNote(page, card("contractor"), "left in May")
	page.MustEval(`() => addEventListener("unload", () => {})`) // so that the browser reads the file again
	goAwayAndBack := func() {
		page.MustNavigate("data:text/html,elsewhere").MustWaitLoad()
		loaded := page.WaitEvent(&proto.PageLoadEventFired{})
		page.MustNavigateBack()
		loaded()
		page.MustEval(`() => new Promise((done) => setTimeout(done))`) // a browser restores fields after the load
	}
	const entries = `"[" + all("main :checked, .note").map((field) => field.value).filter(Boolean) + "]"`
	goAwayAndBack()
	contains(t, eval(page, entries), "[remove,left in May]")

	page.MustEval(`() => addEventListener("unload", () => {})`)
	u.run("member", "invite", "new@example.com", "--role", "Billing")
	u.reviewPage()
	goAwayAndBack()
	contains(t, textOf(page, "#count"), "0 of 10 decided")
	contains(t, eval(page, entries), "[]")
}

func TestANoteChangesNoDecisionAndPrintsWhole(t *testing.T) {
	browser, long := startBrowser(t), strings.Repeat("Only until the audit is over. ", 30)+"The end."
	page := open(t, browser, newTeam(t).reviewPage(), true)
	choose(page, card("ops"), "change")
	writeNote(page, card("ops"), long)
	page.MustElement(person("ops") + " summary").MustClick()
	writeNote(page, person("ops"), "Ask HR first")
	page.MustElement(person("ops") + " summary").MustClick()
	_, file := save(t, browser, page)
	contains(t, file, `,change,"`+long+`; Ask HR first",`, `,change,"`+long+`",`)

	if err := (proto.EmulationSetEmulatedMedia{Media: "print"}).Call(page); err != nil {
		t.Fatal(err)
	}
	contains(t, textOf(page, "#people"), long, "Note: Ask HR first")
}

func TestSavingSumsUpAndPointsOutMistakes(t *testing.T) {
	browser := startBrowser(t)
	page := open(t, browser, newTeam(t).reviewPage(), true)
	choose(page, card("ops"), "remove")
	choose(page, card("dev"), "change")
	choose(page, card("ci"), "keep")
	page.KeyActions().Press(input.ControlLeft).Type(input.KeyS).MustDo()
	contains(t, textOf(page, "#summary"), "1 to keep", "2 to remove Instance owner, ops@example.com", "5 undecided",
		"This removes every Admin", "There is no note for dev@example.com", "Save anyway")

	page.Keyboard.MustType(input.Enter) // goes back, to the note that is missing
	page.MustInsertText("no sandbox")
	page.MustElement(person("ops") + " summary").MustClick()
	choose(page, person("ops"), "keep")
	page.MustElement("#reviewer").MustInput("Zoë Hart")
	page.MustElement("#finish").MustClick()
	if summary := textOf(page, "#summary"); regexp.MustCompile("every Admin|no note|anyway|who reviewed|remove from").MatchString(summary) {
		t.Errorf("with no mistake left, the dialog says %q", summary)
	}
	page.Keyboard.MustType(input.Escape)
	name, file := save(t, browser, page)
	contains(t, file, `,change,"no sandbox",`)
	if !regexp.MustCompile(`^decisions-\d{4}-\d\d-\d\d-zoe-hart-\d{6}\.csv$`).MatchString(name) {
		t.Errorf("the file is called %s", name)
	}
}

func TestAReviewOfOneWorkspaceCanRemoveFromThere(t *testing.T) {
	browser := startBrowser(t)
	page := open(t, browser, newTeam(t).reviewPage("-w", "shop"), true)
	choose(page, card("ops"), "remove-here")
	name, file := save(t, browser, page)
	contains(t, name, "-shop-")
	contains(t, file, ",remove-here,")
	page.MustElement("#save").MustClick()
	contains(t, textOf(page, "#summary"), "2 to remove from shop Instance owner, ops@example.com", "0 to remove from the whole instance")
	if page.MustElement("#no-admin").MustVisible() {
		t.Error("the Admins stay Admins, but the dialog says that they are all removed")
	}
}

func TestThePageIsDarkOnADarkScreenButNotOnPaper(t *testing.T) {
	page := open(t, startBrowser(t), newTeam(t).reviewPage(), true)
	dark := []*proto.EmulationMediaFeature{{Name: "prefers-color-scheme", Value: "dark"}}
	for media, want := range map[string]string{"screen": "dark rgb(29, 33, 40)", "print": "light rgb(255, 255, 255)"} {
		if err := (proto.EmulationSetEmulatedMedia{Media: media, Features: dark}).Call(page); err != nil {
			t.Fatal(err)
		}
		contains(t, eval(page, `["color-scheme", "background-color"].map((p) => getComputedStyle(cards[0]).getPropertyValue(p)).join(" ")`), want)
	}
}
