package ui

import (
	"fmt"
	"strings"

	"permctl/internal/base/fault"
)

// Task is an item of a checklist.
type Task struct {
	Number int
	Done   bool
	Text   string
	Values [][2]string // names, and what to set them to
	Notes  []string
}

// Task writes an item with a box to tick. In Markdown, items in a row are one task list.
func (p *Page) Task(t Task) {
	box, tone := "[ ]", Plain
	if t.Done {
		box, tone = "[x]", Dim
	}
	if p.markdown {
		p.line(fmt.Sprintf(`- %s %d\. %s`, box, t.Number, escapeMarkdown(Clean(t.Text))))
		for _, v := range t.Values {
			p.line("  - " + escapeMarkdown(Clean(v[0])) + ": **" + escapeMarkdown(Clean(v[1])) + "**")
		}
		for _, note := range t.Notes {
			p.line("  - *" + escapeMarkdown(Clean(note)) + "*")
		}
		return
	}
	label := fmt.Sprintf("%s %d.", box, t.Number)
	indent, widest := strings.Repeat(" ", len(label)+1), 0
	p.writeLabelled(tone, label, t.Text)
	for _, v := range t.Values {
		widest = max(widest, len(v[0]))
	}
	for _, v := range t.Values {
		p.line(fmt.Sprintf("%s  %-*s  %s", indent, widest, v[0], Clean(v[1])))
	}
	for _, note := range t.Notes {
		p.writeHanging(indent, indent, Warn, note)
	}
}

// Then ends a checklist with the command to run afterwards.
func (p *Page) Then(command fault.Command) {
	if p.markdown {
		p.Say(Plain, "Then:")
		p.Commands(command)
		return
	}
	p.line("Then: " + p.paint(Info, Clean(p.commandLine(command))))
}
