package reviewpage

import (
	"fmt"
	"slices"

	"permctl/internal/audit/review"
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

// changes says what a member has gained and lost in the period. What is sensitive comes first, so that it is never cut.
func (p Page) changes(person *review.Person) (lines []string) {
	if p.Then == nil || p.StartsEmpty() {
		return nil
	}
	old := p.Then.MemberByID(person.ID)
	if old == nil {
		return []string{"Joined the team"}
	}
	if old.Email != person.Email {
		lines = append(lines, "Had the email "+string(old.Email))
	}
	if old.Role != person.Role.ID {
		lines = append(lines, fmt.Sprintf("Went from %s to %s", p.Then.RoleByID(old.Role).Name, person.Role.Name))
	}
	differences := slices.DeleteFunc(impact.OfMember(p.Then, p.State, person.ID, 0), func(d rbac.Difference) bool {
		isThere := func(w *rbac.Workspace) bool { return w.ID == d.Place.Workspace.ID }
		return p.IsPartial() && d.Place.Workspace != nil && !slices.ContainsFunc(p.Only, isThere)
	})
	gained := gainOrLossLines("Gained", differences, func(d rbac.Difference) rbac.Levels { return d.Right &^ d.Left })
	lost := gainOrLossLines("Lost", differences, func(d rbac.Difference) rbac.Levels {
		return d.Left &^ d.Right &^ p.heldBackByLimits(person, d)
	})
	return slices.Concat(lines, gained, lost)
}

func gainOrLossLines(verb string, differences []rbac.Difference, moved func(rbac.Difference) rbac.Levels) []string {
	const plainShown = 3
	type move struct {
		place  rbac.PlaceName
		values rbac.Values
	}
	var moves []move
	for _, atOnePlace := range lists.GroupBy(differences, func(d rbac.Difference) rbac.Place { return d.Place }) {
		m := move{place: atOnePlace[0].Place.Name()}
		for _, d := range atOnePlace {
			m.values[d.Permission] |= moved(d)
		}
		if m.values != (rbac.Values{}) {
			moves = append(moves, m)
		}
	}
	return lists.Map(lists.GroupBy(moves, func(m move) rbac.Values { return m.values }), func(alike []move) string {
		var sensitive, plain []string
		for p, levels := range alike[0].values.Held() {
			if levels&p.Sensitive() != rbac.None {
				sensitive = append(sensitive, levelWords(p, levels))
			} else {
				plain = append(plain, levelWords(p, levels))
			}
		}
		// Workspaces come first, so that a list that is cut loses its tenants.
		var workspaces, tenants []string
		for _, m := range alike {
			if m.place.Tenant == "" {
				workspaces = append(workspaces, m.place.String())
			} else {
				tenants = append(tenants, m.place.String())
			}
		}
		what := english.Some(append(sensitive, plain...), len(sensitive)+plainShown)
		return fmt.Sprintf("%s in %s: %s", verb, english.Some(append(workspaces, tenants...), 6), what)
	})
}
