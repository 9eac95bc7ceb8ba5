package ui

import (
	"bufio"
	"slices"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
)

// maxProseWidth keeps sentences readable on a wide terminal.
const maxProseWidth = 100

// Page lays out a result for people, as terminal text or as Markdown. It passes all text through Clean.
type Page struct {
	out        *bufio.Writer // keeps the first error for Flush
	width      int           // for tables
	proseWidth int           // for sentences
	color      bool
	markdown   bool
	verbose    bool
	storeFlags []string

	lines      int  // written so far
	gapPending bool // a blank line is due before anything more
}

// Verbose reports whether the user has asked for everything, with no row merged and no list cut.
func (p *Page) Verbose() bool { return p.verbose }

// Continue says that the page follows other output, from which a blank line must part it.
func (p *Page) Continue() { p.gapPending = true }

// Gap puts a blank line between what is above and what comes next, if there are both.
func (p *Page) Gap() { p.gapPending = p.lines > 0 }

func (p *Page) line(text string) {
	if p.gapPending {
		_ = p.out.WriteByte('\n')
		p.lines++
	}
	_, _ = p.out.WriteString(strings.TrimRight(text, " "))
	_ = p.out.WriteByte('\n')
	p.lines, p.gapPending = p.lines+1, false
}

// block writes lines of Markdown, which needs blank lines around each.
func (p *Page) block(lines ...string) {
	p.Gap()
	for _, line := range lines {
		p.line(line)
	}
	p.Gap()
}

func (p *Page) paint(tone Tone, text string) string {
	if !p.color || tone == Plain || text == "" {
		return text
	}
	return "\x1b[" + string(tone) + "m" + text + "\x1b[0m"
}

// Heading starts a section.
func (p *Page) Heading(text string) {
	if p.markdown {
		p.block("### " + escapeMarkdown(Clean(text)))
		return
	}
	p.Gap()
	p.Say(Bold, text)
}

// Lead states an answer, apart from what is around it.
func (p *Page) Lead(tone Tone, text string) {
	if p.markdown {
		p.block("**" + escapeMarkdown(Clean(text)) + "**")
		return
	}
	p.Gap()
	p.Say(tone+";"+Bold, text)
	p.Gap()
}

// Say writes a sentence or a few.
func (p *Page) Say(tone Tone, text string) {
	if p.markdown {
		p.block(escapeMarkdown(Clean(text)))
		return
	}
	for _, line := range wrap(Clean(text), p.proseWidth) {
		p.line(p.paint(tone, line))
	}
}

// Point writes a sentence that hangs from a short mark, such as a tick, after an indent.
func (p *Page) Point(indent string, mark Cell, text string) {
	sign := strings.TrimSpace(mark.Text)
	if p.markdown {
		p.block("- " + escapeMarkdown(Clean(sign+" "+text)))
		return
	}
	lead := p.paint(mark.Tone, sign)
	for _, line := range wrap(Clean(text), p.proseWidth-len(indent)-width(sign)-1) {
		p.line(indent + lead + " " + line)
		lead = strings.Repeat(" ", width(sign))
	}
}

// Line writes a sentence that is never wrapped.
func (p *Page) Line(tone Tone, text string) {
	if p.markdown {
		p.Lead(tone, text)
		return
	}
	p.line(p.paint(tone, Clean(text)))
}

// Warnings writes each warning under its label.
func (p *Page) Warnings(warnings []string) {
	for _, warning := range warnings {
		if p.markdown {
			p.block("> **Warning:** " + escapeMarkdown(Clean(warning)))
		} else {
			p.writeLabelled(Warn, "warning:", warning)
		}
	}
}

// Lines counts the lines that have been written.
func (p *Page) Lines() int { return p.lines }

// writeLabelled writes text that hangs from a label.
func (p *Page) writeLabelled(tone Tone, label, text string) {
	lead := p.paint(tone, label)
	for _, line := range wrap(Clean(text), p.proseWidth-len(label)-1) {
		p.line(lead + " " + line)
		lead = strings.Repeat(" ", len(label))
	}
}

// Commands writes command lines that can be pasted into a shell, for the store in use.
func (p *Page) Commands(commands ...fault.Command) { p.Code("sh", lists.Map(commands, p.commandLine)) }

func (p *Page) commandLine(command fault.Command) string {
	return strings.Join(lists.Map(slices.Concat([]string{"permctl"}, p.storeFlags, command), quote), " ")
}

// Code writes lines that must be copied as they are.
func (p *Page) Code(language string, lines []string) {
	cleaned := make([]string, len(lines))
	fence := "```"
	for i, line := range lines {
		cleaned[i] = Clean(line)
		for strings.Contains(line, fence) {
			fence += "`"
		}
	}
	if p.markdown {
		p.block(slices.Concat([]string{fence + language}, cleaned, []string{fence})...)
		return
	}
	for _, line := range cleaned {
		p.line("  " + p.paint(Info, line))
	}
}
