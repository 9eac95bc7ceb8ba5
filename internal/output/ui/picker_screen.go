package ui

import (
	"cmp"
	"fmt"

	"github.com/AlecAivazis/survey/v2"
	"github.com/AlecAivazis/survey/v2/terminal"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
)

const (
	promptRows = 12
	detailRows = 4
	tickedRows = 4 // at most, so that the whole prompt fits on a screen of 24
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
{{- color "cyan"}}{{with .Text}} {{.}}{{end}}{{color "reset"}}
{{range .Rows}}{{if .IsCurrent}}{{color "cyan+b"}}> {{else}}  {{end}}{{.Text}}{{color "reset"}}
{{end}}{{range .Footer}}{{.}}
{{end}}{{with .Hint}}{{color "cyan"}}{{.}}{{color "reset"}}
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
			return screen.Render(pickerTemplate, p.answered(question, columns))
		}
	}
}

func (p *picker) screen(question string, columns int) pickerScreen {
	s := pickerScreen{Question: question, Text: Clean(string(p.typed)), Hint: p.hint()}
	first := max(0, min(p.cursor-promptRows/2, len(p.matches)-promptRows))
	for n, i := range p.matches[first:min(len(p.matches), first+promptRows)] {
		text, wasCut := cutRow(p.box(i)+p.rows[i], columns-len("> ")-1)
		row := pickerRow{text, first+n == p.cursor}
		if o := p.options[i]; row.IsCurrent && wasCut {
			s.Footer = wrap(cmp.Or(o.Detail, o.Value, o.Name), columns-1)
			s.Footer = s.Footer[:min(len(s.Footer), detailRows)]
		}
		s.Rows = append(s.Rows, row)
	}
	if hidden := len(p.matches) - len(s.Rows); hidden > 0 {
		s.Hint = fmt.Sprintf("%d more; %s", hidden, s.Hint)
	}
	if p.isMultiSelect {
		s.Footer = append(s.Footer, p.tickedLines(columns)...)
	}
	return s
}

// answered is what stays on the screen. A long answer goes under the question, so that no name is split.
func (p *picker) answered(question string, columns int) pickerScreen {
	answer := english.Some(p.chosenNames(), promptRows)
	if width("? "+question+" "+answer) < columns {
		return pickerScreen{Question: question, Text: answer}
	}
	indent := func(line string) string { return "  " + line }
	return pickerScreen{Question: question, Footer: lists.Map(wrap(answer, columns-3), indent)}
}

func (p *picker) box(option int) string {
	switch {
	case !p.isMultiSelect:
		return ""
	case p.ticked[option]:
		return "[x] "
	}
	return "[ ] "
}

func (p *picker) hint() string {
	switch {
	case len(p.matches) == 0:
		return "nothing fits; Esc clears what you typed"
	case !p.isMultiSelect:
		return "arrows move, type to find, Enter chooses"
	case len(p.typed) > 0:
		return "Enter ticks, → ticks all of these"
	}
	return "type to find, space ticks, → ticks all, Enter goes on"
}

// tickedLines names what is ticked, wherever the list is scrolled or narrowed to. What has no room is counted.
func (p *picker) tickedLines(columns int) (lines []string) {
	names := p.chosenNames()
	switch {
	case p.tooFew:
		return []string{"Tick at least one first: type a name and Enter, or press space."}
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
	return lists.Map(p.chosen(), func(i int) string { return p.options[i].Name })
}
