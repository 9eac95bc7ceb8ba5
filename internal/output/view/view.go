// Package view prints each command's result. It draws the tables and sentences that people get or, for a script,
// prints the result's shape from package record.
package view

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// maxRows is the largest number of rows that a table of changes shows.
const maxRows = 50

// levelsCell keeps each letter in its own column, as in -RU-, so that a matrix can be scanned.
func levelsCell(p rbac.Permission, levels rbac.Levels) ui.Cell {
	cell := ui.Cell{Text: p.Format(levels)}
	if !p.IsToggle() {
		cell.Text = ""
		for level := range rbac.CRUD.Each() {
			if levels.Has(level) {
				cell.Text += level.Letters()
			} else {
				cell.Text += "-"
			}
		}
	}
	switch levels {
	case rbac.None:
		cell.Tone = ui.Dim
	case p.Full():
		cell.Tone = ui.Good
	default:
		cell.Tone = ui.Warn
	}
	return cell
}

// permissionRows makes a row for each permission, under the catalog's headings.
func permissionRows(cells func(rbac.Permission) []ui.Cell) [][]ui.Cell {
	return rowsFor(slices.Collect(rbac.Permissions()), cells)
}

// drawTruncated writes the first rows of a list that may be long, and counts the rest.
func drawTruncated[T any](page *ui.Page, header []string, items []T, row func(T) []ui.Cell) {
	page.List(ui.List{Header: header, Rows: lists.Map(items[:min(len(items), maxRows)], row), Stack: true})
	drawOmittedCount(page, len(items))
}

func drawOmittedCount(page *ui.Page, total int) {
	if rest := total - maxRows; rest > 0 {
		page.Say(ui.Dim, fmt.Sprintf("… and %s; -o json lists them all.", english.Count(rest, "more row")))
	}
}

func somePlaces(places []rbac.PlaceName) string { return english.Some(workspacesFirst(places), 4) }

// workspacesFirst names places, so that a list that is cut loses tenants before it loses workspaces.
func workspacesFirst(places []rbac.PlaceName) []string {
	var workspaces, tenants []string
	for _, place := range places {
		if place.Tenant == "" {
			workspaces = append(workspaces, place.String())
		} else {
			tenants = append(tenants, place.String())
		}
	}
	return append(workspaces, tenants...)
}
