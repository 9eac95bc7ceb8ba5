// Package browser tests the review's page in Chromium. It is a module of its own, so that the product does not depend on a browser's driver.
package browser

import (
	"os"
	"os/exec"
	"path/filepath"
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

// team is a store in a home of its own, and the binary that works on it.
type team struct {
	t    *testing.T
	home string
}

func newTeam(t *testing.T) team {
	t.Helper()
	u := team{t, t.TempDir()}
	build := exec.Command("go", "build", "-o", u.path("permctl"), ".")
	build.Dir = "../.."
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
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
	cmd := exec.Command(u.path("permctl"), args...)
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

func TestAManagerReviewsAndTheDecisionsAreApplied(t *testing.T) {
	browser, u := startBrowser(t), newTeam(t)
	if err := os.WriteFile(u.path("review.html"), []byte(u.run("review", "--since", "1", "-o", "html")), 0o600); err != nil {
		t.Fatal(err)
	}
	plain := open(t, browser, u.path("review.html"), false)
	contains(t, plain.MustElement("body").MustText(), "contractor@example.com", "Change live data", "Remove", "Tenant Cluster Secrets")
	if plain.MustElement("#save").MustVisible() {
		t.Error("without JavaScript, there is a button that does nothing")
	}

	page := open(t, browser, u.path("review.html"), true)
	text := func(script string) string { return page.MustEval("() => " + script).String() }
	contains(t, page.MustElement("#people").MustText(), markupName, markupRole, markupReason)
	contains(t, text(`"elements: " + document.querySelectorAll("img, #injected, script").length`), "elements: 1")

	page.MustElement("#search").MustInput("contr")
	shown := `"[" + [...document.querySelectorAll("article:not([hidden]) h3, .map [data-for]:not([hidden]) th")].map((e) => e.textContent) + "]"`
	contains(t, text(shown), "[contractor@example.com,contractor@example.com]")
	page.MustElement(".map [data-for]:not([hidden]) td.h3 a").MustClick()
	contains(t, page.MustElement("article:target").MustText(), "contractor@example.com", "In payroll: cannot enter")

	// From the card, Tab reaches Keep, the arrows choose, and Tab goes on to the note.
	page.Keyboard.MustType(input.Tab, input.ArrowRight, input.ArrowRight, input.Tab)
	page.MustInsertText("left in May")
	page.MustElement("#search").MustSelectAllText().MustInput("zoe")
	page.Keyboard.MustType(input.Enter, input.Tab, input.ArrowRight, input.Tab)
	page.MustInsertText(`=no "exports", please`)
	contains(t, page.MustElement("#count").MustText(), "2 of 9 decided")

	downloaded := browser.WaitDownload(u.home)
	page.MustElement("#save").MustFocus()
	page.Keyboard.MustType(input.Enter)
	saved := downloaded().GUID
	contains(t, u.run("review", "apply", saved, "--yes", "-o", "json"),
		`"after": "Suspended"`, `"member": "zoe@example.com"`, `"note": "=no \"exports\", please"`, `"missing": []`)
	contains(t, u.run("member", "list", "--role", "Suspended"), "contractor@example.com")

	page.MustSetViewport(360, 740, 1, true)
	contains(t, text(`"too wide: " + (document.documentElement.scrollWidth > 360)`), "false")
}
