package ui

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"strings"

	"golang.org/x/term"

	"permctl/internal/base/shell"
)

// maxKept limits the copy of the output that is kept in case the pager fails. A pager that takes more has worked.
const maxKept = 32 << 20

// paging is a command's wish for a pager.
type paging struct {
	onStart  func()
	warnings []string // those printed so far, which a pager would push off the screen
}

// UsePager sends a result that is taller than the terminal through the user's pager. It calls onStart before the pager
// starts. From then on Ctrl-C belongs to the pager, and must not end the process.
func (p *Printer) UsePager(onStart func()) { p.paging = &paging{onStart: onStart} }

// pagerCommand returns the command line of the user's pager, or "" for none.
func pagerCommand() string {
	for _, variable := range []string{"PERMCTL_PAGER", "PAGER"} {
		if line, isSet := os.LookupEnv(variable); isSet {
			if line = strings.TrimSpace(line); line == "cat" { // which also works where a variable cannot be empty
				return ""
			}
			return line
		}
	}
	if _, err := exec.LookPath("less"); err != nil || os.Getenv("TERM") == "dumb" {
		return ""
	}
	return "less -R"
}

// pagerEnvironment tells less and lv to show colour and UTF-8, and less to leave its last page on the screen. The
// user's own settings come later, and so win.
func pagerEnvironment() []string {
	return append([]string{"LESS=FRX", "LESSCHARSET=utf-8", "LV=-c"}, os.Environ()...)
}

// pager takes one result. It holds the result back until that is taller than the screen, and then starts the user's
// pager. If the user's pager fails, the result goes straight to the screen.
type pager struct {
	printer       *Printer
	line          string
	columns, rows int

	kept    bytes.Buffer // the result so far
	tooLong bool         // the result is past maxKept

	process    *exec.Cmd // nil until the pager starts
	input      io.WriteCloser
	interrupts chan os.Signal
	after      io.Writer // once the pager has ended, where the rest of the result goes
}

// openResult returns where a result goes. Closing that waits until the user has left the pager.
func (p *Printer) openResult() io.WriteCloser {
	if screen := terminalOf(p.Out); screen != nil && p.paging != nil {
		columns, rows, err := term.GetSize(int(screen.Fd()))
		if line := pagerCommand(); line != "" && err == nil && columns > 0 && rows > 0 {
			return &pager{printer: p, line: line, columns: columns, rows: rows}
		}
	}
	return unpaged{p.Out}
}

type unpaged struct{ io.Writer }

func (unpaged) Close() error { return nil }

var errPagerQuit = errors.New("the user has left the pager")

type quitPager struct{}

func (quitPager) Write([]byte) (int, error) { return 0, errPagerQuit }

func (g *pager) Write(data []byte) (int, error) {
	if g.after != nil {
		return g.after.Write(data)
	}
	if g.tooLong = g.tooLong || g.kept.Len() > maxKept; !g.tooLong {
		g.kept.Write(data)
	}
	unsent := data
	if g.process == nil {
		unsent = append(g.earlierWarnings(), g.kept.Bytes()...)
		if !isTaller(unsent, g.columns, g.rows) {
			return len(data), nil
		}
		if err := g.start(); err != nil {
			return len(data), g.end(err)
		}
	}
	if _, err := g.input.Write(unsent); err != nil {
		return len(data), g.end(g.wait())
	}
	return len(data), nil
}

func (g *pager) Close() error {
	switch {
	case g.after != nil:
		return nil
	case g.process != nil:
		return g.end(g.wait())
	}
	_, err := g.kept.WriteTo(g.printer.Out)
	return err
}

// earlierWarnings draws again the warnings that are on the screen, to go at the top of the first page.
func (g *pager) earlierWarnings() []byte {
	var text bytes.Buffer
	if IsTerminal(g.printer.Err) {
		w := bufio.NewWriter(&text)
		g.printer.page(w, g.printer.Out).Warnings(g.printer.paging.warnings)
		_ = w.Flush() // to memory
	}
	return text.Bytes()
}

func (g *pager) start() (err error) {
	g.process = shell.Command(context.Background(), outlastInterrupts+g.line)
	g.process.Stdout, g.process.Stderr, g.process.Env = g.printer.Out, g.printer.Err, pagerEnvironment()
	if g.input, err = g.process.StdinPipe(); err != nil {
		return err
	}
	g.printer.paging.onStart()
	g.interrupts = make(chan os.Signal, 1)
	signal.Notify(g.interrupts, os.Interrupt)
	if err = g.process.Start(); err != nil {
		signal.Stop(g.interrupts)
	}
	return err
}

// wait lets the user finish reading. It returns an error if the pager failed, which it has not if Ctrl-C ended it.
func (g *pager) wait() error {
	_ = g.input.Close()
	err := g.process.Wait()
	if signal.Stop(g.interrupts); len(g.interrupts) > 0 {
		return nil
	}
	return err
}

// end follows the pager's exit. After a failure it prints the result itself.
func (g *pager) end(failure error) (err error) {
	g.after = quitPager{}
	if failure == nil {
		return nil
	}
	warning := fmt.Sprintf("the pager %q failed (%v); set PERMCTL_PAGER to another, or to cat", g.line, failure)
	if g.tooLong {
		g.printer.Warn(warning, "the output is cut short")
		return nil
	}
	g.printer.Warn(warning)
	g.after = g.printer.Out
	_, err = g.kept.WriteTo(g.after)
	return err
}

// isTaller reports whether some text takes more rows than a screen has. A long line takes several rows.
func isTaller(text []byte, columns, rows int) bool {
	colorCode := regexp.MustCompile("\x1b\\[[0-9;]*m")
	for line := range bytes.Lines(text) {
		shown := colorCode.ReplaceAll(bytes.TrimSuffix(line, []byte("\n")), nil)
		if rows -= 1 + max(0, width(string(shown))-1)/columns; rows < 0 {
			return true
		}
	}
	return false
}
