package view

import (
	"fmt"
	"strings"

	"permctl/internal/explain"
	"permctl/internal/lists"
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

func differenceRecord(d rbac.Difference) Difference {
	return Difference{d.Place.Name(), d.Permission, d.Via, valueOf(d.Permission, d.Left), valueOf(d.Permission, d.Right)}
}

// DiffSince prints what one member has lost and gained, and the revisions that did it.
func DiffSince(p *ui.Printer, since explain.Since) error {
	return ui.Many(p, lists.Map(since.Differences, differenceRecord), func(page *ui.Page) { drawSince(page, since) })
}

func drawSince(page *ui.Page, since explain.Since) {
	if len(since.Differences) == 0 {
		page.Say(ui.Plain, fmt.Sprintf("%s has the same access as at %s.", since.Member.Email, since.From))
		return
	}
	page.Say(ui.Bold, fmt.Sprintf("%s, since %s:", since.Member.Email, since.From))
	drawMoved(page, "Lost", ui.Bad, since.Differences, func(d rbac.Difference) rbac.Levels { return d.Left &^ d.Right })
	drawMoved(page, "Gained", ui.Good, since.Differences, func(d rbac.Difference) rbac.Levels { return d.Right &^ d.Left })
	page.Heading("Because of")
	page.List(ui.List{Rows: lists.Map(since.Ended, func(text string) []ui.Cell { return ui.Row(text) })})
	page.List(ui.List{Stack: true, Rows: lists.Map(since.Revisions, func(e rbac.Entry) []ui.Cell {
		return []ui.Cell{{Text: "revision " + e.Revision.String(), Whole: true}, {Text: e.Summary, Below: []string{explain.Byline(e)}}}
	})})
}

func drawMoved(page *ui.Page, title string, tone ui.Tone, differences []rbac.Difference, moved func(rbac.Difference) rbac.Levels) {
	var moves []rbac.Difference
	for _, d := range differences {
		if d.Left, d.Right = rbac.None, moved(d); d.Right != rbac.None {
			moves = append(moves, d)
		}
	}
	if len(moves) == 0 {
		return
	}
	page.Heading(title)
	page.List(ui.List{Stack: true, Rows: lists.Map(lists.GroupBy(spreads(moves), func(d spread) string { return d.where }), func(row []spread) []ui.Cell {
		values := lists.Map(row, func(d spread) string { return d.Permission.String() + "=" + d.Right.Letters() })
		return []ui.Cell{{Text: "in " + somePlaces(row[0].places) + viaSuffix(row[0].Via)}, {Text: strings.Join(values, ", "), Tone: tone}}
	})})
}

// Diff prints the differences between two members or two roles.
func Diff(p *ui.Printer, left, right string, differences []rbac.Difference) error {
	return ui.Many(p, lists.Map(differences, differenceRecord), func(page *ui.Page) {
		if len(differences) == 0 {
			page.Say(ui.Plain, "No difference between "+left+" and "+right+".")
			return
		}
		page.Say(ui.Bold, "Left is "+left+", right is "+right+".")
		page.Gap()
		list := ui.List{Header: []string{"Permissions", "Left", "Right", "Where"}}
		alike := func(d spread) string { return fmt.Sprint(d.Left, d.Right, d.where) }
		for _, row := range lists.GroupBy(spreads(differences), alike) {
			d, names := row[0], lists.Map(row, func(d spread) string { return d.Permission.String() })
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
				return []ui.Cell{{Text: d.Permission.String()}, levelsCell(d.Permission, d.Left), levelsCell(d.Permission, d.Right)}
			}),
		})
	})
}

// spread is one difference, and all the places that have it.
type spread struct {
	rbac.Difference
	places []rbac.PlaceName
	where  string // the same for spreads over the same places by the same way in
}

func spreads(differences []rbac.Difference) []spread {
	groups := lists.GroupBy(differences, func(d rbac.Difference) rbac.Difference {
		d.Place = rbac.Place{}
		return d
	})
	return lists.Map(groups, func(group []rbac.Difference) spread {
		places := lists.Map(group, func(d rbac.Difference) rbac.PlaceName { return d.Place.Name() })
		return spread{group[0], places, fmt.Sprint(places, group[0].Via)}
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
