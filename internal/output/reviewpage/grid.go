package reviewpage

import (
	"fmt"
	"html/template"
	"slices"
	"strings"

	"permctl/internal/audit/review"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// grid is a table with people as rows, and as many workspaces as columns as fit across a sheet of paper.
type grid struct {
	Workspaces []rbac.Name
	Upright    bool // the headers are turned, to make room
	Groups     []gridGroup
}

// gridGroup is the holders of one role: first the people who have only the role, and then the people with exceptions.
type gridGroup struct {
	Role rbac.Name
	Rows []gridRow
}

// gridRow is all the people with the same access.
type gridRow struct {
	Label, Anchor string
	Cards         string // the anchors of the people's cards
	Cells         template.HTML
}

func (p Page) grids(cards []*card) (grids []grid) {
	const across, roomy = 20, 6
	isSuspended := func(role *rbac.Role) bool { return role.ID == rbac.Suspended }
	roles := append(slices.DeleteFunc(p.State.Roles(), isSuspended), p.State.RoleByID(rbac.Suspended))
	alike := lists.GroupBy(cards, func(c *card) *review.Likeness { return c.Likeness })
	rank := func(same []*card) int {
		if same[0].IsException() || same[0].Roles != string(same[0].Role.Name) {
			return 2*slices.Index(roles, same[0].Role) + 1
		}
		return 2 * slices.Index(roles, same[0].Role)
	}
	slices.SortStableFunc(alike, func(a, b []*card) int { return rank(a) - rank(b) })
	byRole := lists.GroupBy(alike, func(same []*card) *rbac.Role { return same[0].Role })
	for workspaces := range slices.Chunk(p.Workspaces, across) {
		g := grid{Upright: len(workspaces) > roomy}
		g.Workspaces = lists.Map(workspaces, func(w *rbac.Workspace) rbac.Name { return w.Name })
		for _, holders := range byRole {
			rows := lists.Map(holders, func(same []*card) gridRow { return newGridRow(same, workspaces) })
			g.Groups = append(g.Groups, gridGroup{holders[0][0].Role.Name, rows})
		}
		grids = append(grids, g)
	}
	return grids
}

func newGridRow(same []*card, workspaces []*rbac.Workspace) gridRow {
	var cells strings.Builder
	for _, w := range workspaces {
		cells.WriteString(gridCell(same[0].In(w)))
	}
	largest, count := same[0], 0
	for _, c := range same {
		count += len(c.People)
		if len(c.People) > len(largest.People) {
			largest = c
		}
	}
	label := largest.People[0].Label
	if count > 1 {
		label = fmt.Sprintf("%d people: %s, …", count, label)
	}
	anchors := lists.Map(same, func(c *card) string { return c.Anchor })
	return gridRow{label, largest.Anchor, strings.Join(anchors, " "), template.HTML(cells.String())}
}

// gridCell writes a cell's HTML without the template, since a page has thousands and none holds a user's text.
// Each ability has a letter at a fixed position, which is small and underlined if there is only a way round.
// The cell takes the colour of the last ability that it shows.
func gridCell(c review.Cell) string {
	direct, round := [...]string{"S", "C", "K", "L"}, [...]string{"<u>s</u>", "<u>c</u>", "<u>k</u>", "<u>l</u>"}
	letters, shade := "", 1
	for _, a := range review.Abilities() {
		switch {
		case c.Directly[a]:
			letters, shade = letters+direct[a], 2+int(a)
		case c.AtAll[a]:
			letters, shade = letters+round[a], 2+int(a)
		default:
			letters += "·"
		}
	}
	if !c.Enters && shade == 1 {
		letters, shade = "–", 0
	}
	if c.IsException {
		return fmt.Sprintf(`<td class="g%d odd"><strong>%s</strong></td>`, shade, letters)
	}
	return fmt.Sprintf(`<td class="g%d">%s</td>`, shade, letters)
}
