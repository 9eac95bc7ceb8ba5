package ui

import (
	"slices"
	"strings"
)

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
