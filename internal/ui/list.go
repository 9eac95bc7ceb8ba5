package ui

import (
	"slices"
	"strings"
)

const (
	columnGap   = 2
	minWrapping = 12
)

// Cell is a cell of a list or a grid.
type Cell struct {
	Text  string
	Tone  Tone
	Below []string // further lines, in a list
	Whole bool     // never wrapped
}

// Row makes plain cells.
func Row(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}

// List is rows in aligned columns, with no rules, so that grep and awk can read it too.
//
// Unlike Grid, it does not go through tablewriter: a list can have a row for
// every member, and there the library would take most of a command's time.
type List struct {
	Header []string // none makes the rows an indented list of points
	Rows   [][]Cell
	Empty  string // said instead when there are no rows
}

// Add appends a row of plain cells.
func (l *List) Add(texts ...string) { l.Rows = append(l.Rows, Row(texts...)) }

// List writes a list, wrapping its widest columns as far as it takes to fit the page.
func (p *Page) List(l List) {
	switch {
	case len(l.Rows) == 0 && l.Empty != "":
		p.Say(Plain, l.Empty)
	case len(l.Rows) == 0:
	case p.markdown && l.Header == nil:
		p.markdownPoints(l.Rows)
	case p.markdown:
		p.markdownTable(l.Header, l.Rows)
	case l.Header == nil:
		p.columns("  ", l.Rows)
	default:
		header := Row(l.Header...)
		for i := range header {
			header[i] = Cell{Text: strings.ToUpper(header[i].Text), Tone: Dim}
		}
		p.columns("", slices.Concat([][]Cell{header}, l.Rows))
	}
}

func (p *Page) columns(indent string, rows [][]Cell) {
	widths := fit(rows, p.width-len(indent))
	wrapped := make([][]string, len(widths))
	var b strings.Builder
	for _, row := range rows {
		height := 1
		for i, cell := range row {
			wrapped[i] = wrap(Clean(cell.Text), widths[i])
			for _, more := range cell.Below {
				wrapped[i] = append(wrapped[i], wrap(Clean(more), widths[i])...)
			}
			height = max(height, len(wrapped[i]))
		}
		for n := range height {
			b.Reset()
			b.WriteString(indent)
			for i, cell := range row {
				text := ""
				if n < len(wrapped[i]) {
					text = wrapped[i][n]
				}
				b.WriteString(p.paint(cell.Tone, text))
				b.WriteString(strings.Repeat(" ", max(0, widths[i]-width(text))+columnGap))
			}
			p.line(b.String())
		}
	}
}

// fit narrows the widest column that can wrap, a step at a time, until the rows fit or none can.
func fit(rows [][]Cell, available int) []int {
	widths, least := make([]int, len(rows[0])), make([]int, len(rows[0]))
	measure := func(i int, text string) {
		text = Clean(text)
		widths[i] = max(widths[i], width(text))
		for word := range strings.SplitSeq(text, " ") {
			least[i] = max(least[i], minWrapping, width(word))
		}
	}
	for _, row := range rows {
		for i, cell := range row {
			if measure(i, cell.Text); cell.Whole {
				least[i] = widths[i]
			}
			for _, more := range cell.Below {
				measure(i, more)
			}
		}
	}
	excess := columnGap*(len(widths)-1) - available
	for _, w := range widths {
		excess += w
	}
	for ; excess > 0; excess-- {
		widest := -1
		for i := range widths {
			if widths[i] > least[i] && (widest < 0 || widths[i] > widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			break
		}
		widths[widest]--
	}
	return widths
}

func (c Cell) markdown(separator string) string {
	text := escapeMarkdown(Clean(c.Text))
	if c.Tone == Bold && text != "" {
		text = "**" + text + "**"
	}
	for _, more := range c.Below {
		text += separator + escapeMarkdown(Clean(more))
	}
	return text
}

func markdownCells(row []Cell, separator string) []string {
	cells := make([]string, len(row))
	for i, cell := range row {
		cells[i] = cell.markdown(separator)
	}
	return cells
}

func (p *Page) markdownTable(header []string, rows [][]Cell) {
	render := func(row []Cell) string { return "| " + strings.Join(markdownCells(row, "<br>"), " | ") + " |" }
	lines := []string{render(Row(header...)), strings.Repeat("| --- ", len(header)) + "|"}
	for _, row := range rows {
		lines = append(lines, render(row))
	}
	p.block(lines...)
}

func (p *Page) markdownPoints(rows [][]Cell) {
	lines := make([]string, len(rows))
	for i, row := range rows {
		cells := slices.DeleteFunc(markdownCells(row, "; "), func(cell string) bool { return cell == "" })
		lines[i] = "- " + strings.Join(cells, " — ")
	}
	p.block(lines...)
}
