package ui

import (
	"fmt"

	"github.com/AlecAivazis/survey/v2"
	"github.com/AlecAivazis/survey/v2/terminal"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
)

const (
	promptRows = 12
	tickedRows = 6 // at most, so that the whole prompt fits on a screen of 24
)

// pickerScreen is what pickerTemplate draws. It looks like survey's own prompts.
type pickerScreen struct {
	Question, Text, Hint string
	Rows                 []pickerRow
	Footer               []string
}

type pickerRow struct {
	Text      string
	IsCurrent bool
}

const pickerTemplate = `{{color "green+hb"}}? {{color "reset"}}{{color "default+hb"}}{{.Question}}{{color "reset"}}
{{- color "cyan"}}{{with .Text}} {{.}}{{end}}{{with .Hint}}  [{{.}}]{{end}}{{color "reset"}}
{{range .Rows}}{{if .IsCurrent}}{{color "cyan+b"}}> {{else}}  {{end}}{{.Text}}{{color "reset"}}
{{end}}{{range .Footer}}{{.}}
{{end}}`

// run draws the list and takes keys until the choice is made.
func (p *picker) run(question string, stdio terminal.Stdio, columns int) error {
	var screen survey.Renderer
	screen.WithStdio(stdio)
	keys, cursor := screen.NewRuneReader(), screen.NewCursor()
	if err := keys.SetTermMode(); err != nil {
		return err
	}
	_ = cursor.Hide()
	defer func() { _, _ = cursor.Show(), keys.RestoreTermMode() }()
	for {
		if err := screen.Render(pickerTemplate, p.screen(question, columns)); err != nil {
			return err
		}
		switch key, _, err := keys.ReadRune(); {
		case err != nil:
			return err
		case key == terminal.KeyInterrupt:
			return terminal.InterruptErr
		case p.press(key):
			return screen.Render(pickerTemplate, pickerScreen{Question: question, Text: english.And(p.chosenNames())})
		}
	}
}

func (p *picker) screen(question string, columns int) pickerScreen {
	s := pickerScreen{Question: question, Text: Clean(string(p.typed)), Hint: p.hint()}
	first := max(0, min(p.cursor-promptRows/2, len(p.matches)-promptRows))
	for n, i := range p.matches[first:min(len(p.matches), first+promptRows)] {
		row := pickerRow{p.options[i], first+n == p.cursor}
		if p.isMultiSelect && p.ticked[i] {
			row.Text = "[x] " + row.Text
		} else if p.isMultiSelect {
			row.Text = "[ ] " + row.Text
		}
		s.Rows = append(s.Rows, row)
	}
	if p.isMultiSelect {
		s.Footer = p.tickedLines(columns)
	}
	return s
}

func (p *picker) hint() string {
	switch {
	case len(p.matches) == 0:
		return "nothing fits; Esc clears it"
	case !p.isMultiSelect:
		return "arrows move, type to find"
	case len(p.typed) > 0:
		return "Enter ticks, → all of these"
	}
	return "type to find, space ticks, → all, Enter ends"
}

// tickedLines names what is ticked, wherever the list is scrolled or narrowed to. What has no room is counted.
func (p *picker) tickedLines(columns int) (lines []string) {
	names := p.chosenNames()
	switch {
	case p.tooFew:
		return []string{fmt.Sprintf("Tick at least %d first: type a name and Enter, or press space.", p.atLeast)}
	case len(names) == 0:
		return []string{"Ticked: nothing"}
	}
	for shown := min(len(names), 100); shown > 0; shown-- {
		lines = wrap("Ticked: "+english.Some(names, shown), columns-1)
		if len(lines) <= tickedRows {
			break
		}
	}
	return lines
}

func (p *picker) chosenNames() []string {
	return lists.Map(p.chosen(), func(i int) string { return p.options[i] })
}
