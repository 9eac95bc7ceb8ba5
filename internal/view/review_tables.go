package view

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"permctl/internal/english"
	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/review"
)

// heatMap is members against as many workspaces as fit across a sheet of paper.
type heatMap struct {
	Workspaces []rbac.Name
	Upright    bool // the headers are turned, to make room
	Groups     []heatGroup
}

type heatGroup struct {
	Role rbac.Name
	Rows []heatRow
}

type heatRow struct {
	*memberCard
	Cells template.HTML
}

// heatCell writes a cell itself, since a page has thousands and none holds a user's text.
func heatCell(anchor string, heat review.Heat) string {
	sign := [...]string{"–", "○", "●", "▲"}[heat]
	title := [...]string{"Closed", "Read only", "Can change", "Sensitive"}[heat]
	return fmt.Sprintf(`<td class="h%d"><a href="#%s" tabindex="-1" title="%s">%s</a></td>`, heat, anchor, title, sign)
}

func (p ReviewPage) heatMaps(cards []*memberCard) (maps []heatMap) {
	const across, roomy = 22, 6
	byRole := lists.GroupBy(cards, func(m *memberCard) rbac.ID { return m.person.Role.ID })
	roles := p.State.Roles()
	slices.SortFunc(byRole, func(a, b []*memberCard) int {
		return slices.Index(roles, a[0].person.Role) - slices.Index(roles, b[0].person.Role)
	})
	for workspaces := range slices.Chunk(p.Workspaces, across) {
		row := func(m *memberCard) heatRow {
			cells := lists.Map(workspaces, func(w *rbac.Workspace) string { return heatCell(m.Anchor, p.Heat(m.person, w)) })
			return heatRow{m, template.HTML(strings.Join(cells, ""))}
		}
		maps = append(maps, heatMap{
			Workspaces: lists.Map(workspaces, func(w *rbac.Workspace) rbac.Name { return w.Name }), Upright: len(workspaces) > roomy,
			Groups: lists.Map(byRole, func(holders []*memberCard) heatGroup {
				return heatGroup{holders[0].person.Role.Name, lists.Map(holders, row)}
			}),
		})
	}
	return maps
}

// sensitiveTask is who can do one sensitive thing.
type sensitiveTask struct {
	What, Permission string
	Count            int
	Groups           []holderGroup
}

type holderGroup struct {
	Where   string
	Members []*memberCard
}

func sensitiveTasks(cards []*memberCard) (tasks []sensitiveTask) {
	for permission := range rbac.Permissions() {
		if permission.Sensitive() == rbac.None {
			continue
		}
		task, groups := sensitiveTask{What: english.Capital(review.Task(permission)), Permission: permission.Title()}, map[string]int{}
		for _, m := range cards {
			var where []string
			for _, a := range m.person.Sensitive {
				if a.Permission == permission {
					where = append(where, a.Places.String()+a.Limit())
				}
			}
			if where == nil {
				continue
			}
			text := english.Capital(strings.Join(where, "; "))
			if task.Count++; groups[text] == 0 {
				task.Groups = append(task.Groups, holderGroup{Where: text})
				groups[text] = len(task.Groups)
			}
			task.Groups[groups[text]-1].Members = append(task.Groups[groups[text]-1].Members, m)
		}
		slices.SortStableFunc(task.Groups, func(a, b holderGroup) int { return len(b.Members) - len(a.Members) })
		tasks = append(tasks, task)
	}
	return tasks
}

// roleTable is permissions against as many roles as fit across a sheet of paper.
type roleTable struct {
	Roles  []rbac.Name
	Groups []roleGroup
}

type roleGroup struct {
	Title rbac.Group
	Rows  []roleRow
}

type roleRow struct {
	Title string
	Cells []roleCell
}

type roleCell struct {
	Text string
	Heat review.Heat
}

func roleTables(all []*rbac.Role) (tables []roleTable) {
	const across = 8
	groups := lists.GroupBy(slices.Collect(rbac.Permissions()), rbac.Permission.Group)
	for roles := range slices.Chunk(all, across) {
		row := func(p rbac.Permission) roleRow {
			return roleRow{p.Title(), lists.Map(roles, func(r *rbac.Role) roleCell {
				var alone rbac.Values
				alone[p] = r.Values[p]
				return roleCell{cmp.Or(alone[p].Letters(), "–"), review.HeatOf(alone)}
			})}
		}
		tables = append(tables, roleTable{
			Roles: lists.Map(roles, func(r *rbac.Role) rbac.Name { return r.Name }),
			Groups: lists.Map(groups, func(permissions []rbac.Permission) roleGroup {
				return roleGroup{permissions[0].Group(), lists.Map(permissions, row)}
			}),
		})
	}
	return tables
}
