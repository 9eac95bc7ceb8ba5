package ui

import (
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"

	"permctl/internal/base/lists"
)

// Grid is a matrix: rows of short cells, each row named by its first.
type Grid struct {
	Header []string
	Rows   [][]Cell // a row of one cell is a heading

	// Tight lets a heading run on past the first column, which is then only as wide as the names of the rows.
	Tight bool

	// WrapHeader puts the words of a header under one another, if the grid then needs fewer blocks.
	WrapHeader bool

	// RepeatSecond repeats the second column in each block, unless the grid then needs more blocks.
	RepeatSecond bool
}

// Grid writes a matrix. One that is wider than the page is split into blocks, each with the first column.
func (p *Page) Grid(g Grid) {
	if p.markdown {
		p.markdownTable(g.Header, lists.Map(g.Rows, func(row []Cell) []Cell {
			return append(slices.Clone(row), make([]Cell, len(g.Header)-len(row))...)
		}))
		return
	}
	widths := g.widths(false)
	blocks := p.splitColumns(widths, 1)
	if g.WrapHeader {
		if narrow := g.widths(true); len(p.splitColumns(narrow, 1)) < len(blocks) {
			widths, blocks = narrow, p.splitColumns(narrow, 1)
		}
	}
	if g.RepeatSecond && len(blocks) > 1 {
		if repeated := p.splitColumns(widths, 2); len(repeated) == len(blocks) {
			blocks = repeated
		}
	}
	for i, columns := range blocks {
		if i > 0 {
			p.Gap()
		}
		p.gridBlock(g, widths, columns)
	}
}

// Fits reports whether a list can be written in columns, with no word split and no line wider than the page.
func (p *Page) Fits(l List) bool {
	_, fits := fitColumns(append([][]Cell{Row(l.Header...)}, l.Rows...), p.width)
	return fits || p.markdown
}

// widths measures the columns. A header that is to be wrapped needs only the width of its longest word.
func (g Grid) widths(wrapHeader bool) []int {
	widths := make([]int, len(g.Header))
	for i, header := range g.Header {
		lines := []string{Clean(header)}
		if wrapHeader {
			lines = strings.Split(lines[0], " ")
		}
		widths[i] = slices.Max(lists.Map(lines, width))
	}
	for _, row := range g.Rows {
		if g.Tight && len(row) == 1 {
			continue
		}
		for i, cell := range row {
			widths[i] = max(widths[i], width(Clean(cell.Text)))
		}
	}
	return widths
}

// splitColumns returns the column numbers of each block. Every block begins with the repeated columns.
func (p *Page) splitColumns(widths []int, repeated int) (blocks [][]int) {
	for next := repeated; next < len(widths); {
		var columns []int
		used := -columnGap
		for i := range repeated {
			columns, used = append(columns, i), used+columnGap+widths[i]
		}
		for ; next < len(widths) && (len(columns) == repeated || used+columnGap+widths[next] <= p.width); next++ {
			columns, used = append(columns, next), used+columnGap+widths[next]
		}
		blocks = append(blocks, columns)
	}
	return blocks
}

// gridBlock writes some of a grid's columns. The headers end on the same line, above a rule.
func (p *Page) gridBlock(g Grid, widths, columns []int) {
	headers, height, ruleWidth := make([][]string, len(columns)), 0, -columnGap
	for n, i := range columns {
		headers[n] = wrap(Clean(g.Header[i]), widths[i])
		height, ruleWidth = max(height, len(headers[n])), ruleWidth+columnGap+widths[i]
	}
	texts := make([][]string, height+len(g.Rows))
	for n, i := range columns {
		for line, text := range append(make([]string, height-len(headers[n])), headers[n]...) {
			texts[line] = append(texts[line], text+strings.Repeat(" ", max(0, widths[i]-width(text))))
		}
		for r, row := range g.Rows {
			text := ""
			if len(row) > 1 && i < len(row) {
				text = p.paint(row[i].Tone, Clean(row[i].Text))
			}
			texts[height+r] = append(texts[height+r], text)
		}
	}
	for n, line := range alignColumns(texts) {
		if r := n - height; r >= 0 && len(g.Rows[r]) == 1 {
			line = p.paint(g.Rows[r][0].Tone, Clean(g.Rows[r][0].Text))
		}
		p.line(line)
		if n == height-1 {
			p.line(p.paint(Dim, strings.Repeat("─", ruleWidth)))
		}
	}
}

// alignColumns returns a line for each row.
func alignColumns(rows [][]string) []string {
	var drawn strings.Builder
	table := tablewriter.NewTable(&drawn,
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders:  tw.BorderNone,
			Settings: tw.Settings{Separators: tw.Separators{BetweenColumns: tw.Off}},
		})),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithTrimSpace(tw.Off),
		tablewriter.WithPadding(tw.Padding{Right: strings.Repeat(" ", columnGap), Overwrite: true}),
	)
	// Neither can fail: the cells are strings, and the writer is memory.
	_ = table.Bulk(rows)
	_ = table.Render()
	return strings.Split(strings.TrimSuffix(drawn.String(), "\n"), "\n")
}
