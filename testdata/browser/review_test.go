// Package browser tests the review's page in Chromium. It is a module of its own, so that the product does not depend on a browser's driver.
package browser

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/proto"
)

const (
	markupName   = `<img src=x onerror="console.error('ran')"> & "Zoë"`
	markupRole   = `</td><b id=injected>QA`
	markupReason = `</script><script>console.error('ran')</script>`
)

// binary is the path of permctl, which is built once for all the tests.
var binary string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "permctl-browser")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	binary = filepath.Join(folder, "permctl")
	build := exec.Command("go", "build", "-o", binary, ".")
	build.Dir = "../.."
	if out, err := build.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, out))
	}
	m.Run()
}

// team is a store in a home of its own.
type team struct {
	t    *testing.T
	home string
}

func newTeam(t *testing.T) team {
	t.Helper()
	u := team{t, t.TempDir()}
	sample, _ := filepath.Abs("../team.yaml")
	u.run("apply", "-f", sample)
	u.run("role", "create", markupRole, "--from", "Readonly")
	u.run("member", "invite", "zoe@example.com", "--role", markupRole, "--name", markupName)
	u.run("perms", "set", "zoe", "export=on", "-w", "shop", "--reason", markupReason)
	return u
}

func (u team) path(name string) string { return filepath.Join(u.home, name) }

func (u team) run(args ...string) string {
	u.t.Helper()
	var errors strings.Builder
	cmd := exec.Command(binary, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = u.home, []string{"HOME=" + u.home, "PERMCTL_STORE=team.db", "PERMCTL_ACTOR=owner@example.com"}, &errors
	out, err := cmd.Output()
	if err != nil {
		u.t.Fatalf("%q: %v\n%s", args, err, &errors)
	}
	return string(out)
}

func startBrowser(t *testing.T) *rod.Browser {
	t.Helper()
	program, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("PERMCTL_TEST_NO_SKIP") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	l := launcher.New().Bin(program).Leakless(false).NoSandbox(os.Geteuid() == 0).Env("HOME="+t.TempDir()).
		Set("disable-gpu").Set("disable-quic").Set("disable-component-update").Set("host-resolver-rules", "MAP * ~NOTFOUND")
	browser := rod.New().ControlURL(l.MustLaunch()).MustConnect()
	t.Cleanup(func() { _ = browser.Close(); l.Cleanup() })
	return browser.Timeout(2 * time.Minute) // only to keep a broken test from hanging
}

// open opens a file, and fails the test on any console error or any request for something else.
func open(t *testing.T, browser *rod.Browser, path string, scripts bool) *rod.Page {
	t.Helper()
	page, url := browser.MustPage(), "file://"+path
	var mu sync.Mutex
	var faults []string
	fault := func(text string) {
		mu.Lock()
		defer mu.Unlock()
		faults = append(faults, text)
	}
	go page.EachEvent(
		func(e *proto.RuntimeConsoleAPICalled) { fault("console." + string(e.Type)) },
		func(e *proto.RuntimeExceptionThrown) { fault(e.ExceptionDetails.Text) },
		func(e *proto.LogEntryAdded) { fault(e.Entry.Text) },
		func(e *proto.NetworkRequestWillBeSent) {
			if e.Request.URL != url && !strings.HasPrefix(e.Request.URL, "data:") {
				fault("a request for " + e.Request.URL)
			}
		})()
	t.Cleanup(func() {
		mu.Lock()
		defer mu.Unlock()
		if len(faults) > 0 {
			t.Errorf("the browser reported: %q", faults)
		}
	})
	if err := (proto.EmulationSetScriptExecutionDisabled{Value: !scripts}).Call(page); err != nil {
		t.Fatal(err)
	}
	loaded := page.WaitEvent(&proto.PageLoadEventFired{})
	page.MustNavigate(url)
	loaded()
	return page
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

// reviewPage writes the review to a file, and returns its path.
func (u team) reviewPage(flags ...string) string {
	u.t.Helper()
	page := u.run(append([]string{"review", "--since", "1", "-o", "html"}, flags...)...)
	if err := os.WriteFile(u.path("review.html"), []byte(page), 0o600); err != nil {
		u.t.Fatal(err)
	}
	return u.path("review.html")
}

func eval(page *rod.Page, script string) string { return page.MustEval("() => " + script).String() }

// textOf returns what an element shows, on one line.
func textOf(page *rod.Page, selector string) string {
	return strings.Join(strings.Fields(page.MustElement(selector).MustText()), " ")
}

// shownCards lists the titles of the cards that are not hidden.
func shownCards(page *rod.Page) string {
	return eval(page, `"[" + [...document.querySelectorAll("article:not([hidden]) h3")].map((e) => e.textContent) + "]"`)
}

func TestThePageReadsWithoutJavaScript(t *testing.T) {
	page := open(t, startBrowser(t), newTeam(t).reviewPage(), false)
	contains(t, page.MustElement("body").MustText(), "contractor@example.com", "ops@example.com", markupName, markupRole,
		"Only by a way round, can change live data in shop", "Remove suspends the person in the whole Xano instance")
	if cards := page.MustElement("#people").MustText(); strings.Contains(cards, "Datasource") || strings.Contains(cards, "verride") {
		t.Errorf("a closed card names a permission:\n%s", cards)
	}
	if page.MustElement("#save").MustVisible() {
		t.Error("without JavaScript, there is a button that does nothing")
	}
}

func TestAManagerReviewsAndTheDecisionsAreApplied(t *testing.T) {
	const reviewer = `=Zoë <b>"HR"</b>`
	browser, u := startBrowser(t), newTeam(t)
	u.run("member", "invite", "a@example.com", "b@example.com", "c@example.com", "--role", "Billing")
	path := u.reviewPage()
	page := open(t, browser, path, true)
	contains(t, eval(page, `document.querySelector("#people").textContent`), markupReason)
	contains(t, eval(page, `"elements: " + document.querySelectorAll("img, #injected, script").length`), "elements: 1")
	page.MustElement("#reviewer").MustInput(reviewer)
	find := func(words string) { page.MustElement("#search").MustSelectAllText().MustInput(words) }

	find("payroll admin")
	contains(t, shownCards(page), "[2 people]")
	find("contr")
	contains(t, shownCards(page), "[contractor@example.com]")
	page.MustElement(".grid [data-cards]:not([hidden]) a").MustClick()
	contains(t, page.MustElement("article:target").MustText(), "contractor@example.com", "cannot directly change live data in shop")

	// From the card, Tab reaches Keep, the arrows choose, and Tab goes on to the note.
	page.Keyboard.MustType(input.Tab, input.ArrowRight, input.ArrowRight, input.Tab)
	page.MustInsertText("left in May")

	// One of a group is singled out, and the choice for the group leaves that as it is.
	find("b@")
	contains(t, shownCards(page), "[3 people]")
	page.Keyboard.MustType(input.Enter, input.ArrowRight, input.ArrowRight, input.Tab)
	page.MustInsertText(`=no "exports", please`)
	page.MustElement("article:not([hidden]) .decide [value=keep]").MustClick()
	contains(t, page.MustElement("#count").MustText(), "4 of 12 decided")

	// All of it outlives the page.
	page.MustClose()
	page = open(t, browser, path, true)
	contains(t, page.MustElement("#count").MustText(), "4 of 12 decided")
	page.MustElement("#undecided").MustClick()
	if shown := shownCards(page); strings.Contains(shown, "contractor") || strings.Contains(shown, "3 people") || !strings.Contains(shown, "2 people") {
		t.Errorf("the undecided are %s", shown)
	}

	downloaded := browser.WaitDownload(u.home)
	page.MustElement("#save").MustFocus()
	page.Keyboard.MustType(input.Enter)
	contains(t, textOf(page, "#summary"), "2 to keep", "1 to change b@example.com", "1 to remove contractor@example.com", "8 undecided")
	page.Keyboard.MustType(input.Enter)
	saved := downloaded().GUID
	contains(t, textOf(page, "#saved"), "send the file decisions-")
	contains(t, u.run("review", "apply", saved, "--yes", "-o", "json"),
		`"after": "Suspended"`, `"member": "b@example.com"`, `"note": "=no \"exports\", please"`, `"missing": []`, `"gained": []`)
	contains(t, u.run("member", "list", "--role", "Suspended"), "contractor@example.com")
	contains(t, u.run("log", "--all", "--limit", "1", "-o", "json"),
		`review by =Zoë <b>\"HR\"</b>: 2 keep, 1 change, 1 remove, 8 undecided`, `"note": "left in May"`)

	// The next review starts with no choices.
	next := open(t, browser, u.reviewPage(), true)
	contains(t, next.MustElement("#count").MustText(), "0 of 12 decided")
	contains(t, next.MustElement("main").MustText(), "by "+reviewer, `asked for a change: “=no "exports", please”`)
}

func TestThePageOfTwoHundredFitsAPhoneAndThirtySheets(t *testing.T) {
	browser, u := startBrowser(t), newTeam(t)
	u.run("workspace", "create", "billing", "crm", "warehouse", "partner-portal", "mobile-api", "analytics")
	u.run("role", "create", "Analyst", "--can", "record.view")
	u.run("role", "create", "QA", "--from", "Readonly", "run-debug=on")
	roles := []string{"Developer", "Support", "Readonly", "Billing", "Analyst", "QA", "Release Bot"}
	var people, exceptions strings.Builder
	for i := range 191 {
		email := fmt.Sprintf("first.last-name-%d@northwind-logistics.example.com", i)
		fmt.Fprintf(&people, "%s,%s,First Last-Name %d\n", email, roles[i%len(roles)], i)
		if i%10 == 0 {
			fmt.Fprintf(&exceptions, "%s,%s\n", email, []string{"crm,export,on", "shop,live-datasource,CRUD", "payroll,workspace,none"}[i%3])
		}
	}
	for name, content := range map[string]string{
		"member": "email,role,name\n" + people.String(), "perms": "member,workspace,permission,value\n" + exceptions.String(),
	} {
		if err := os.WriteFile(u.path(name+".csv"), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	u.run("member", "import", "member.csv", "--yes")
	u.run("perms", "import", "perms.csv", "--yes")

	page := open(t, browser, u.reviewPage(), true)
	pdf, err := proto.PagePrintToPDF{PreferCSSPageSize: true}.Call(page)
	if err != nil {
		t.Fatal(err)
	}
	if sheets := len(regexp.MustCompile(`/Type\s*/Page\b`).FindAll(pdf.Data, -1)); sheets < 5 || sheets > 30 {
		t.Errorf("it prints on %d sheets", sheets)
	}
	page.MustSetViewport(360, 740, 1, true)
	contains(t, eval(page, `"too wide: " + (document.documentElement.scrollWidth > 360)`), "false")
	contains(t, eval(page, `"too far down: " + (document.querySelector(".decide").getBoundingClientRect().top > 2 * 740)`), "false")
}
