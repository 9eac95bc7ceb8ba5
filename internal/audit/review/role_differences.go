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

// usableDifference is a difference in what two members can do with a permission.
type usableDifference struct {
	rbac.Difference
	gained, lost rbac.Levels
	offLive      rbac.Levels // the gained levels of Database Content that do not reach live records
}

func isUsableGain(d usableDifference) bool { return d.gained != rbac.None }

// usableDifferences compares a member with the usual holder of their role. A live record takes the same level of both
// Database Content and Live Datasource, so a level of Live Datasource that writes counts only along with the other.
func (r *Review) usableDifferences(usual, own *rbac.Member) (differences []usableDifference) {
	for _, d := range r.differences(usual, own) {
		of := func(m *rbac.Member, p rbac.Permission) rbac.Levels { return r.State.Access(m, d.Place).EitherWay()[p] }
		u := usableDifference{Difference: d, gained: d.Right &^ d.Left, lost: d.Left &^ d.Right}
		switch d.Permission {
		case rbac.PermLiveDatasource:
			u.gained &= of(own, rbac.PermContent) | rbac.Read
			u.lost &= of(usual, rbac.PermContent) | rbac.Read
		case rbac.PermContent:
			u.offLive = u.gained &^ of(own, rbac.PermLiveDatasource)
		default:
		}
		if u.gained|u.lost != rbac.None {
			differences = append(differences, u)
		}
	}
	return differences
}

// task says in the catalog's words what one level of the permission does, or is "" if those words could mislead.
func (d usableDifference) task(level rbac.Levels) string {
	task := rbac.Grant{Permission: d.Permission, Level: level}.Controls()
	switch {
	case d.Permission == rbac.PermLiveDatasource: // what it does to live data is said as an ability
		return ""
	case d.offLive.Has(level):
		return task + " that are not live"
	}
	return task
}

// inDifference words the places of a line that starts with a lead. After "cannot" it avoids "all workspaces but shop",
// which would suggest that they can in shop, where nobody with the role may be able to.
func (p Places) inDifference(lead string) string {
	const mostNamed = 8
	words := p.String()
	switch {
	case !strings.HasPrefix(lead, "cannot") || !strings.HasPrefix(words, "in all "):
		return words
	case strings.Contains(words, " but "):
		return "in " + english.Some(p.words(p.set, false), mostNamed)
	}
	anyOne := strings.NewReplacer("in all tenants", "in any tenant", "in all ", "in any ", "workspaces", "workspace")
	return anyOne.Replace(words)
}

// differencesFromUsual says how someone's abilities differ from those that are usual for their role, and where they
// differ only in other permissions.
func (f *profiler) differencesFromUsual(own, usual profile, exceptions []usableDifference) (lines []string) {
	more, less := own.Without(usual), usual.Without(own)
	mentioned := map[*rbac.Workspace]bool{}
	say := func(line string, where bitset.Set) {
		for i := range where.Each {
			mentioned[f.places.All[i].Workspace] = true
		}
		lines = append(lines, line)
	}
	sayEntry := func(lead string, where bitset.Set) {
		if !where.IsEmpty() {
			say(lead+strings.TrimPrefix(f.places.places(where, rbac.PermWorkspace).inDifference(lead), "in"), where)
		}
	}
	sayAbilities := func(lead, joiner string, where func(Ability) bitset.Set) {
		for _, c := range f.byPlaces(Can{}, where) {
			what := strings.ReplaceAll(Words(c.Abilities), " and ", joiner)
			say(lead+what+" "+c.Places.inDifference(lead), c.Places.set)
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
	rest := slices.DeleteFunc(slices.Clone(exceptions), func(d usableDifference) bool {
		return mentioned[d.Place.Workspace]
	})
	gained := otherDifferences("can also", "more", rest, func(d usableDifference) rbac.Levels { return d.gained })
	lost := otherDifferences("cannot", "less", rest, func(d usableDifference) rbac.Levels { return d.lost })
	return slices.Concat(lines, gained, lost)
}

// otherDifferences gives one example, in the catalog's words, of what someone has more or less of in some workspaces.
func otherDifferences(
	lead, moreOrLess string, differences []usableDifference, levels func(usableDifference) rbac.Levels,
) []string {
	var workspaces []rbac.Name
	var tasks []string
	for _, d := range differences {
		for level := range levels(d).Each() {
			workspaces = append(workspaces, d.Place.Workspace.Name)
			tasks = append(tasks, d.task(level))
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
