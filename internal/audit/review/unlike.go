package review

import (
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/bitset"
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// unlike says how someone's abilities differ from their role's, and where they differ only in other things.
func (f *profiler) unlike(own, ofRole profile, exceptions []rbac.Difference) (lines []string) {
	more, less := own.Without(ofRole), ofRole.Without(own)
	told := map[*rbac.Workspace]bool{}
	say := func(line string, where bitset.Set) {
		for i := range where.Each {
			told[f.places.All[i].Workspace] = true
		}
		lines = append(lines, line)
	}
	sayEntry := func(lead string, where bitset.Set) {
		if !where.IsEmpty() {
			say(lead+strings.TrimPrefix(f.places.places(where, rbac.PermWorkspace).String(), "in"), where)
		}
	}
	sayAbilities := func(lead, joiner string, where func(Ability) bitset.Set) {
		for _, c := range f.byPlaces(Can{}, where) {
			say(lead+strings.ReplaceAll(Words(c.Abilities), " and ", joiner)+" "+c.Places.String(), c.Places.set)
		}
	}
	shut := f.places.withTheirTenants(f.set(less, canEnter))
	sayEntry("can also enter", f.set(more, canEnter))
	sayEntry("cannot enter", f.set(less, canEnter))
	sayAbilities("can also ", " and ", func(a Ability) bitset.Set { return f.set(more, a.directly()) })
	sayAbilities("has a way round to ", " and ", func(a Ability) bitset.Set {
		return f.set(more, a.atAll()).Without(f.set(more, a.directly()))
	})
	sayAbilities("cannot ", " or ", func(a Ability) bitset.Set { return f.set(less, a.atAll()).Without(shut) })
	sayAbilities("cannot directly ", " or ", func(a Ability) bitset.Set {
		return f.set(less, a.directly()).Without(f.set(less, a.atAll()))
	})
	rest := slices.DeleteFunc(slices.Clone(exceptions), func(d rbac.Difference) bool { return told[d.Place.Workspace] })
	gained := otherThings("can also", "more", rest, func(d rbac.Difference) rbac.Levels { return d.Right &^ d.Left })
	lost := otherThings("cannot", "less", rest, func(d rbac.Difference) rbac.Levels { return d.Left &^ d.Right })
	return slices.Concat(lines, gained, lost)
}

// otherThings gives one example, in the catalog's words, of what someone has more or less of in some workspaces.
func otherThings(
	lead, moreOrLess string, differences []rbac.Difference, levels func(rbac.Difference) rbac.Levels,
) []string {
	var workspaces []rbac.Name
	var tasks []string
	for _, d := range differences {
		for level := range levels(d).Each() {
			workspaces = append(workspaces, d.Place.Workspace.Name)
			tasks = append(tasks, rbac.Grant{Permission: d.Permission, Level: level}.Controls())
		}
	}
	workspaces = lists.Distinct(workspaces)
	tasks = slices.DeleteFunc(lists.Distinct(tasks), func(task string) bool { return task == "" })
	slices.SortStableFunc(tasks, func(a, b string) int { return len(a) - len(b) }) // the shortest reads best
	switch {
	case len(workspaces) == 0:
		return nil
	case len(workspaces) > 1 || len(tasks) == 0:
		return []string{"can do " + moreOrLess + " of other things in " + english.And(workspaces)}
	case len(tasks) > 1:
		return []string{fmt.Sprintf("in %s, %s %s (and %s)",
			workspaces[0], lead, tasks[0], english.Count(len(tasks)-1, "other thing"))}
	}
	return []string{fmt.Sprintf("in %s, %s %s", workspaces[0], lead, tasks[0])}
}
