package ui

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"permctl/internal/base/fault"
)

// Printer writes results to standard output in one format, and everything else to standard error.
type Printer struct {
	Streams
	Format Format

	// Verbose asks tables and sentences to leave nothing out. JSON and CSV never leave anything out.
	Verbose bool

	// BOM starts CSV with a byte order mark, without which Excel does not read it as UTF-8.
	BOM bool

	// StoreFlags are repeated in each command that is printed.
	StoreFlags []string

	progress *progress
	paging   *paging // nil unless the command uses a pager
}

// Raw writes a result that is the same in every format, such as a file.
func (p *Printer) Raw(data []byte) error {
	return p.result(func(w *bufio.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Draw writes a result for people, as text or as Markdown.
func (p *Printer) Draw(draw func(*Page)) error {
	return p.result(func(w *bufio.Writer) error {
		page := p.page(w, p.Out)
		page.markdown = p.Format == Markdown
		page.color = page.color && !page.markdown
		draw(page)
		return nil
	})
}

// result writes to standard output, perhaps through a pager. It is no error if the reader leaves early.
func (p *Printer) result(write func(*bufio.Writer) error) error {
	p.StopProgress()
	out := p.openResult()
	w := bufio.NewWriterSize(out, 64<<10)
	err := write(w)
	if err == nil {
		err = w.Flush()
	}
	err = cmp.Or(err, out.Close())
	if err != nil && !isClosedPipe(err) && !errors.Is(err, errPagerQuit) {
		return fault.New(fault.Unavailable, "cannot write the output: %v", err).
			WithHint("Check where standard output goes.")
	}
	return nil
}

// Text returns what draw would write to a file.
func (p *Printer) Text(draw func(*Page)) string {
	var text strings.Builder
	w := bufio.NewWriter(&text)
	draw(&Page{out: w, width: defaultWidth, proseWidth: defaultWidth, storeFlags: p.StoreFlags})
	_ = w.Flush() // to memory
	return text.String()
}

// ForScripts reports whether the format is JSON or CSV, in which no sentences or tables may be printed.
func (p *Printer) ForScripts() bool { return p.Format == JSON || p.Format == CSV }

func (p *Printer) page(w *bufio.Writer, to io.Writer) *Page {
	width := widthOf(to)
	return &Page{
		out: w, width: width, proseWidth: min(width, maxProseWidth), color: hasColor(to), storeFlags: p.StoreFlags,
		verbose: p.Verbose,
	}
}

// Aside draws on standard error. If standard error is not a terminal, sentences are not wrapped, so that grep finds
// them.
func (p *Printer) Aside(draw func(*Page)) {
	p.StopProgress()
	w := bufio.NewWriter(p.Err)
	page := p.page(w, p.Err)
	if !IsTerminal(p.Err) {
		page.proseWidth = math.MaxInt32
	}
	draw(page)
	_ = w.Flush() // there is nowhere left to report to
}

// Notef prints a notice.
func (p *Printer) Notef(format string, args ...any) {
	p.Aside(func(page *Page) { page.Say(Dim, fmt.Sprintf(format, args...)) })
}

// Reminder is a sentence without its full stop, and perhaps the command that it leads to.
type Reminder struct {
	Text    string
	Command fault.Command
}

// Remind prints some reminders on one line or, if that is too wide for the terminal, each on its own.
func (p *Printer) Remind(reminders []Reminder) {
	if len(reminders) == 0 {
		return
	}
	p.Aside(func(page *Page) {
		line, separator := "", ""
		for _, r := range reminders {
			line, separator = line+separator+r.Text, ". "
			if r.Command != nil {
				line, separator = line+": "+page.commandLine(r.Command), "; "
			}
		}
		if separator == ". " {
			line += "."
		}
		if width(line) <= page.proseWidth {
			page.Line(Dim, line)
			return
		}
		for _, r := range reminders {
			page.Remind(Dim, r)
		}
	})
}

// Remind writes a reminder. Its command shares the line if there is room.
func (p *Page) Remind(tone Tone, r Reminder) {
	if r.Command == nil {
		p.Say(tone, r.Text+".")
		return
	}
	text, command := Clean(r.Text)+":", Clean(p.commandLine(r.Command))
	if p.markdown || width(text+" "+command) > p.proseWidth {
		p.Say(tone, text)
		p.Commands(r.Command)
		return
	}
	p.line(p.paint(tone, text) + " " + p.paint(Info, command))
}

// Warn prints warnings.
func (p *Printer) Warn(warnings ...string) {
	if p.paging != nil {
		p.paging.warnings = append(p.paging.warnings, warnings...)
	}
	p.Aside(func(page *Page) {
		page.Warnings(warnings)
	})
}

// Error prints what is wrong, and then what to do next.
func (p *Printer) Error(err *fault.Error) {
	p.Aside(func(page *Page) {
		page.writeLabelled(Bad, "error:", err.Message)
		for _, problem := range err.Problems {
			page.writeLabelled(Plain, " ", problem.String())
		}
		if err.Hint != "" {
			page.Say(Plain, err.Hint)
		}
		if err.Command != nil {
			page.Commands(err.Command)
		}
	})
}
