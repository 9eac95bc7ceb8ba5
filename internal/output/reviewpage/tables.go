package reviewpage

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/audit/review"
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// sensitiveTask lists the people who can do one sensitive task.
type sensitiveTask struct {
	What   string
	Count  int
	Groups []holderGroup
}

type holderGroup struct {
	Where string
	Cards []*card
	count int
}

// Mention names the card's people in a few words.
func (c *card) Mention() string {
	if c.IsGroup() {
		return fmt.Sprintf("%d × %s", len(c.People), c.Role.Name)
	}
	return c.Title
}

func sensitiveTasks(cards []*card) (tasks []sensitiveTask) {
	for permission := range rbac.Permissions() {
		if permission.Sensitive() == rbac.None {
			continue
		}
		task, groups := sensitiveTask{What: english.Capital(review.Task(permission))}, map[string]int{}
		for _, c := range cards {
			where := whereHeld(c.sensitive, permission)
			if where == "" {
				continue
			}
			at, known := groups[where]
			if !known {
				at, groups[where] = len(task.Groups), len(task.Groups)
				task.Groups = append(task.Groups, holderGroup{Where: where})
			}
			task.Groups[at].Cards = append(task.Groups[at].Cards, c)
			task.Groups[at].count += len(c.People)
			task.Count += len(c.People)
		}
		slices.SortStableFunc(task.Groups, func(a, b holderGroup) int { return b.count - a.count })
		tasks = append(tasks, task)
	}
	return tasks
}

// whereHeld says where someone has the sensitive levels of a permission, or is "" for nowhere.
func whereHeld(sensitive []review.Access, permission rbac.Permission) string {
	var where []string
	for _, a := range sensitive {
		if a.Permission == permission {
			where = append(where, a.Where()+a.Limit())
		}
	}
	return strings.Join(where, "; ")
}

// roleTable is a table with permissions as rows, and as many roles as columns as fit across a sheet of paper.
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
	Text        string
	IsSensitive bool
}

func roleTables(all []*rbac.Role) (tables []roleTable) {
	const across = 10
	groups := lists.GroupBy(slices.Collect(rbac.Permissions()), rbac.Permission.Group)
	for roles := range slices.Chunk(all, across) {
		row := func(p rbac.Permission) roleRow {
			return roleRow{p.Title(), lists.Map(roles, func(r *rbac.Role) roleCell {
				return roleCell{cmp.Or(r.Values[p].Letters(), "–"), r.Values[p]&p.Sensitive() != rbac.None}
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
