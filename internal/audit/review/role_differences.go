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

// differencesFromRole says how someone's abilities differ from their role's, and where they differ only in other
// permissions.
func (f *profiler) differencesFromRole(own, ofRole profile, exceptions []rbac.Difference) (lines []string) {
	more, less := own.Without(ofRole), ofRole.Without(own)
	mentioned := map[*rbac.Workspace]bool{}
	say := func(line string, where bitset.Set) {
		for i := range where.Each {
			mentioned[f.places.All[i].Workspace] = true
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
	shut := f.places.withTheirTenants(f.placesOf(less, canEnter))
	sayEntry("can also enter", f.placesOf(more, canEnter))
	sayEntry("cannot enter", f.placesOf(less, canEnter))
	sayAbilities("can also ", " and ", func(a Ability) bitset.Set { return f.placesOf(more, a.directly()) })
	sayAbilities("has a way round to ", " and ", func(a Ability) bitset.Set {
		return f.placesOf(more, a.atAll()).Without(f.placesOf(more, a.directly()))
	})
	sayAbilities("cannot ", " or ", func(a Ability) bitset.Set { return f.placesOf(less, a.atAll()).Without(shut) })
	sayAbilities("cannot directly ", " or ", func(a Ability) bitset.Set {
		return f.placesOf(less, a.directly()).Without(f.placesOf(less, a.atAll()))
	})
	rest := slices.DeleteFunc(slices.Clone(exceptions), func(d rbac.Difference) bool {
		return mentioned[d.Place.Workspace]
	})
	gained := otherDifferences("can also", "more", rest, func(d rbac.Difference) rbac.Levels {
		return d.Right &^ d.Left
	})
	lost := otherDifferences("cannot", "less", rest, func(d rbac.Difference) rbac.Levels {
		return d.Left &^ d.Right
	})
	return slices.Concat(lines, gained, lost)
}

// otherDifferences gives one example, in the catalog's words, of what someone has more or less of in some workspaces.
func otherDifferences(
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
