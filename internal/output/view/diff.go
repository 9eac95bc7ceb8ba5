package view

import (
	"fmt"
	"strings"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// Diff prints the differences between two members or two roles.
func Diff(p *ui.Printer, left, right string, differences []rbac.Difference) error {
	return ui.Many(p, lists.Map(differences, record.DifferenceOf), func(page *ui.Page) {
		if len(differences) == 0 {
			page.Say(ui.Plain, "No difference between "+left+" and "+right+".")
			return
		}
		page.Say(ui.Bold, "Left is "+left+", right is "+right+".")
		page.Gap()
		list := ui.List{Header: []string{"Permissions", "Left", "Right", "Where"}}
		alike := func(d sharedDifference) string { return fmt.Sprint(d.Left, d.Right, d.placesKey) }
		for _, row := range lists.GroupBy(groupAcrossPlaces(differences), alike) {
			d, names := row[0], lists.Map(row, func(d sharedDifference) string { return d.Permission.String() })
			list.Rows = append(list.Rows, []ui.Cell{
				{Text: strings.Join(names, ", ")}, levelsCell(d.Permission, d.Left), levelsCell(d.Permission, d.Right),
				{Text: somePlaces(d.places) + viaSuffix(d.Via)},
			})
		}
		page.List(list)
	})
}

// RoleDiff prints the permissions in which two roles differ.
func RoleDiff(p *ui.Printer, left, right *rbac.Role, differences []rbac.Difference) error {
	if p.ForScripts() || len(differences) == 0 {
		return Diff(p, string(left.Name), string(right.Name), differences)
	}
	return p.Draw(func(page *ui.Page) {
		page.Grid(ui.Grid{
			Header: []string{"Permission", string(left.Name), string(right.Name)},
			Rows: lists.Map(differences, func(d rbac.Difference) []ui.Cell {
				return []ui.Cell{
					{Text: d.Permission.String()}, levelsCell(d.Permission, d.Left), levelsCell(d.Permission, d.Right),
				}
			}),
		})
	})
}

// sharedDifference is one difference, and all the places that have it.
type sharedDifference struct {
	rbac.Difference
	places    []rbac.PlaceName
	placesKey string // equal for differences that have the same places and the same Via
}

func groupAcrossPlaces(differences []rbac.Difference) []sharedDifference {
	groups := lists.GroupBy(differences, func(d rbac.Difference) rbac.Difference {
		d.Place = rbac.Place{}
		return d
	})
	return lists.Map(groups, func(group []rbac.Difference) sharedDifference {
		places := lists.Map(group, func(d rbac.Difference) rbac.PlaceName { return d.Place.Name() })
		return sharedDifference{group[0], places, fmt.Sprint(places, group[0].Via)}
	})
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
