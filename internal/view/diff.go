package view

import (
	"cmp"
	"slices"

	"permctl/internal/rbac"
	"permctl/internal/ui"
)

// Difference is a permission whose value differs between two members at a place, or between two roles.
type Difference struct {
	rbac.PlaceName
	Permission rbac.Permission `json:"permission"`
	Via        rbac.Via        `json:"via"`
	Left       Value           `json:"left"`
	Right      Value           `json:"right"`
}

// Diff prints the differences between two members or two roles.
func Diff(p *ui.Printer, left, right string, differences []rbac.Difference) error {
	records := rbac.Collect(differences, func(d rbac.Difference) Difference {
		return Difference{d.Place.Name(), d.Permission, d.Via, valueOf(d.Permission, d.Left), valueOf(d.Permission, d.Right)}
	})
	return ui.Many(p, records, func(page *ui.Page) {
		if len(differences) == 0 {
			page.Say(ui.Plain, "No difference between "+left+" and "+right+".")
			return
		}
		page.Say(ui.Bold, "Left is "+left+", right is "+right+".")
		page.Gap()
		list := ui.List{Header: []string{"Permission", "Left", "Right", "Where"}}
		for _, row := range groupDifferences(differences) {
			list.Rows = append(list.Rows, []ui.Cell{
				{Text: row.Permission.String()}, levelsCell(row.Permission, row.Left), levelsCell(row.Permission, row.Right),
				{Text: somePlaces(row.places) + viaSuffix(row.Via)},
			})
		}
		page.List(list)
	})
}

// RoleDiff prints the permissions in which two roles differ.
func RoleDiff(p *ui.Printer, left, right *rbac.Role, differences []rbac.Difference) error {
	if p.Format == ui.JSON || p.Format == ui.CSV || len(differences) == 0 {
		return Diff(p, string(left.Name), string(right.Name), differences)
	}
	return p.Draw(func(page *ui.Page) {
		page.Grid(ui.Grid{
			Header: []string{"Permission", string(left.Name), string(right.Name)},
			Rows: rbac.Collect(differences, func(d rbac.Difference) []ui.Cell {
				return []ui.Cell{{Text: d.Permission.String()}, levelsCell(d.Permission, d.Left), levelsCell(d.Permission, d.Right)}
			}),
		})
	})
}

// differenceRow is one difference, and all the places that have it.
type differenceRow struct {
	rbac.Difference
	places []rbac.PlaceName
}

func groupDifferences(differences []rbac.Difference) []*differenceRow {
	var rows []*differenceRow
	index := map[rbac.Difference]*differenceRow{}
	for _, d := range differences {
		place := d.Place.Name()
		if d.Place = (rbac.Place{}); index[d] == nil {
			index[d] = &differenceRow{Difference: d}
			rows = append(rows, index[d])
		}
		index[d].places = append(index[d].places, place)
	}
	slices.SortStableFunc(rows, func(a, b *differenceRow) int { return cmp.Compare(a.Permission, b.Permission) })
	return rows
}

func viaSuffix(via rbac.Via) string {
	switch via {
	case rbac.UI:
		return " (UI only)"
	case rbac.API:
		return " (API only)"
	default:
		return ""
	}
}
