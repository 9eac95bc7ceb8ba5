package ui

import (
	"slices"
	"strings"
)

const (
	columnGap       = 2
	minWrappedWidth = 12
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
	Header []string // without a header, the rows are an indented list of points
	Rows   [][]Cell
	Empty  string // printed when there are no rows

	// Stack puts a row's cells under one another where words such as long emails keep the columns from fitting.
	Stack bool

	// MergeFirst leaves a row's first cell blank where the row above has the same text. Markdown repeats the text.
	MergeFirst bool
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
		p.writeColumns("  ", l.Rows, l)
	default:
		header := Row(l.Header...)
		for i := range header {
			header[i] = Cell{Text: strings.ToUpper(header[i].Text), Tone: Dim}
		}
		p.writeColumns("", slices.Concat([][]Cell{header}, l.Rows), l)
	}
}

// writeStacked writes each row's first cell as a heading, and the other cells under it. A heading that the row above
// has is not repeated. A sign such as + or #1 shares the heading's line.
func (p *Page) writeStacked(rows [][]Cell) {
	const longestSign = 3
	above := ""
	for _, row := range rows {
		head, rest := row[0], row[1:]
		if width(head.Text) <= longestSign && len(rest) > 0 {
			head.Text, rest = head.Text+" "+rest[0].Text, rest[1:]
		}
		if head.Text != above {
			p.writeHanging("", "  ", head.Tone, head.Text)
		}
		above = head.Text
		indent := "    "
		for _, cell := range rest {
			for _, text := range slices.Concat([]string{cell.Text}, cell.Below) {
				p.writeHanging(indent, indent, cell.Tone, text)
			}
			indent = "      "
		}
	}
}

// writeHanging wraps text after one indent on its first line, and another on the rest.
func (p *Page) writeHanging(indent, further string, tone Tone, text string) {
	for _, line := range wrap(Clean(text), p.width-len(further)) {
		if line != "" {
			p.line(indent + p.paint(tone, line))
		}
		indent = further
	}
}

// writeColumns aligns rows. Without an indent, the first row is the header.
func (p *Page) writeColumns(indent string, rows [][]Cell, style List) {
	widths, fits := fitColumns(rows, p.width-len(indent))
	if style.Stack && !fits {
		if indent == "" {
			rows = rows[1:]
		}
		p.writeStacked(rows)
		return
	}
	wrapped := make([][]string, len(widths))
	var b strings.Builder
	for r, row := range rows {
		height := 1
		for i, cell := range row {
			if i == 0 && r > 0 && style.MergeFirst && cell.Text == rows[r-1][0].Text {
				cell.Text = ""
			}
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

// fitColumns narrows the widest column that can wrap, a step at a time, until the rows fit or none can.
func fitColumns(rows [][]Cell, available int) (_ []int, fits bool) {
	widths, least := make([]int, len(rows[0])), make([]int, len(rows[0]))
	measure := func(i int, text string) {
		text = Clean(text)
		widths[i] = max(widths[i], width(text))
		for word := range strings.SplitSeq(text, " ") {
			least[i] = max(least[i], minWrappedWidth, width(word))
		}
	}
	for _, row := range rows {
		for i, cell := range row {
			measure(i, cell.Text)
			if cell.Whole {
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
	return widths, excess <= 0
}
