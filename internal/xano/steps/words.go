package steps

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// fewMembers is the most members that are listed in the middle of a sentence.
const fewMembers = 3

// gridName names a member for Xano's grid, which goes by display names.
func gridName(m *rbac.Member) string {
	if m.Name == "" {
		return string(m.Email)
	}
	return fmt.Sprintf("%s (%s)", m.Email, m.Name)
}

// describeMembers names some of today's members in as few words as it can.
func (p *pairing) describeMembers(members []*rbac.Member) string {
	names := lists.Map(members, gridName)
	slices.Sort(names)
	if !isMost(len(members), len(p.team)) {
		return english.And(names)
	}
	return allBut(lists.Map(p.team, gridName), names, "everyone", "all members")
}

// describeWorkspaces names some of today's workspaces in as few words as it can.
func (p *pairing) describeWorkspaces(workspaces []rbac.Name) string {
	if !isMost(len(workspaces), len(p.workspaceNames)) {
		return english.And(workspaces)
	}
	return allBut(p.workspaceNames, workspaces, "every workspace", "all workspaces")
}

// isMost reports whether a selection is the whole list, or so much of the list that naming the rest is clearly shorter.
func isMost(some, all int) bool {
	const fewEnough = 5
	return some == all && all > 1 || some > fewEnough && all-some <= some/2
}

func allBut[S ~string](all, some []S, every, most string) string {
	picked := make(map[S]bool, len(some))
	for _, name := range some {
		picked[name] = true
	}
	others := slices.DeleteFunc(slices.Clone(all), func(name S) bool { return picked[name] })
	if len(others) == 0 {
		return every
	}
	return most + " but " + english.And(others)
}
