package ui

import (
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

// Grid is a matrix: rows of short cells, each row named by its first.
type Grid struct {
	Header []string
	Rows   [][]Cell // a row of one cell is a heading
}

// Grid writes a matrix. One that is wider than the page is split into several, each with the first column.
func (p *Page) Grid(g Grid) {
	rows := make([][]Cell, len(g.Rows))
	for i, row := range g.Rows {
		rows[i] = append(slices.Clone(row), make([]Cell, len(g.Header)-len(row))...)
	}
	if p.markdown {
		p.markdownTable(g.Header, rows)
		return
	}
	rows = slices.Insert(rows, 0, Row(g.Header...))
	widths := make([]int, len(g.Header))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], width(Clean(cell.Text)))
		}
	}
	for from := 1; from < len(widths); {
		to, used := from+1, widths[0]+columnGap+widths[from]
		for ; to < len(widths) && used+columnGap+widths[to] <= p.width; to++ {
			used += columnGap + widths[to]
		}
		p.gridPart(rows, from, to)
		from = to
		if from < len(widths) {
			p.Gap()
		}
	}
}

// gridPart writes the first column, and then the columns [from, to). The first row is the header.
func (p *Page) gridPart(rows [][]Cell, from, to int) {
	part := make([][]string, len(rows))
	for i, row := range rows {
		for _, cell := range slices.Concat(row[:1], row[from:to]) {
			part[i] = append(part[i], p.paint(cell.Tone, Clean(cell.Text)))
		}
	}
	var drawn strings.Builder
	table := tablewriter.NewTable(&drawn,
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders:  tw.BorderNone,
			Settings: tw.Settings{Separators: tw.Separators{BetweenColumns: tw.Off}},
		})),
		tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAlignment(tw.AlignLeft),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithTrimSpace(tw.Off),
		tablewriter.WithPadding(tw.Padding{Right: strings.Repeat(" ", columnGap), Overwrite: true}),
	)
	// Neither can fail: the cells are strings, and the writer is memory.
	table.Header(part[0])
	_ = table.Bulk(part[1:])
	_ = table.Render()
	for i, line := range strings.Split(strings.TrimSuffix(drawn.String(), "\n"), "\n") {
		if i == 1 { // the rule under the header, which runs on under the last column's padding
			line = p.paint(Dim, strings.TrimSuffix(line, strings.Repeat("─", columnGap)))
		}
		p.line(line)
	}
}
