package review

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"permctl/internal/lists"
	"permctl/internal/rbac"
)

// Card is the people who have the same access and the same reasons for a look. A manager decides on them together.
type Card struct {
	People  []*Person
	Reasons []string // why they need a look, the gravest first
	*Likeness

	weight int
}

// Likeness is the access that some people share, in a manager's terms.
type Likeness struct {
	Roles  string     // see Review.Roles
	Role   *rbac.Role // the first that is not Suspended, if there is one
	Can    []Can
	Cannot []Ability // anywhere, by any way that is known
	Unlike []string  // how their access differs from what that role gives

	hasMore     bool             // they have some grant that the role does not give
	canDoMore   bool             // they have some ability, or enter some workspace, beyond the role
	exceptional map[rbac.ID]bool // the workspaces in which they differ from their role
	ever        profile
	profiler    *profiler
}

// Cards sorts the people onto cards: first those who need a look, the gravest first, and then the largest groups.
// The requests are what earlier reviews left for each member.
func (r *Review) Cards(requests map[rbac.ID]Earlier) []*Card {
	type cardKey struct {
		likeness *Likeness
		reasons  string
	}
	f := newAbilityProfiler(r.State, r.places)
	likenesses, byKey := map[string]*Likeness{}, map[cardKey]*Card{}
	var cards []*Card
	for _, p := range r.People {
		likeness := r.likeness(p, f, likenesses)
		reasons, weight := r.reasons(p, likeness, requests)
		key := cardKey{likeness, strings.Join(reasons, "\n")}
		if byKey[key] == nil {
			byKey[key] = &Card{Reasons: reasons, Likeness: likeness, weight: weight}
			cards = append(cards, byKey[key])
		}
		byKey[key].People = append(byKey[key].People, p)
	}
	slices.SortStableFunc(cards, func(a, b *Card) int {
		return cmp.Or(b.weight-a.weight, len(b.People)-len(a.People), cmp.Compare(a.Roles, b.Roles))
	})
	return cards
}

// likeness returns the same value for people whose roles and effective access are the same at every stage.
func (r *Review) likeness(p *Person, f *profiler, known map[string]*Likeness) *Likeness {
	profiles := f.ofStages(p.Stages)
	exceptions := lists.Map(p.Stages, r.exceptions)
	key := []byte(r.Roles(p))
	for i, stage := range p.Stages {
		key = append(stage.From.AppendFormat(key, time.RFC3339), profiles[i].key()...)
		for _, d := range exceptions[i] {
			key = fmt.Append(key, d.Place.ID(), int(d.Permission), d.Via, int(d.Right))
		}
	}
	if l := known[string(key)]; l != nil {
		return l
	}
	main := max(0, slices.IndexFunc(p.Stages, func(stage Stage) bool { return stage.Role != rbac.Suspended }))
	l := &Likeness{
		Roles: r.Roles(p), Role: r.State.RoleByID(p.Stages[main].Role), Can: f.cans(p.Stages, profiles),
		exceptional: map[rbac.ID]bool{}, profiler: f,
	}
	_, l.ever = onlyNew(profiles)
	l.Cannot = slices.DeleteFunc(Abilities(), func(a Ability) bool { return !f.set(l.ever, a.atAll()).isEmpty() })
	for _, d := range slices.Concat(exceptions...) {
		l.exceptional[d.Place.Workspace.ID] = true
		l.hasMore = l.hasMore || d.Right&^d.Left != rbac.None
	}
	l.canDoMore = !profiles[main].without(f.ofRole(l.Role.ID)).isEmpty()
	l.Unlike = f.unlike(profiles[main], f.ofRole(l.Role.ID), exceptions[main])
	known[string(key)] = l
	return l
}

// exceptions lists how a member's effective access differs from that of their role alone, in the reviewed places.
func (r *Review) exceptions(stage Stage) []rbac.Difference {
	var places []rbac.Place
	for _, workspace := range rbac.WorkspacesOf(stage.Member) {
		for _, i := range r.places.inWorkspace[workspace] {
			places = append(places, r.places.all[i])
		}
	}
	return r.State.Differences(&rbac.Member{Role: stage.Role}, stage.Member, places)
}

// Cell is what someone can do in a workspace or any of its tenants, at any stage.
type Cell struct {
	Enters          bool
	Directly, AtAll [numAbilities]bool
	IsException     bool // they differ from their role there, perhaps in smaller things
}

// In returns what the people can do in one of the reviewed workspaces.
func (l *Likeness) In(w *rbac.Workspace) Cell {
	f, cell := l.profiler, Cell{IsException: l.exceptional[w.ID]}
	for _, place := range f.places.inWorkspace[w.ID] {
		cell.Enters = cell.Enters || f.set(l.ever, canEnter).has(place)
		for a := range numAbilities {
			cell.Directly[a] = cell.Directly[a] || f.set(l.ever, a.directly()).has(place)
			cell.AtAll[a] = cell.AtAll[a] || f.set(l.ever, a.atAll()).has(place)
		}
	}
	return cell
}

// IsException reports whether the people differ from their role anywhere.
func (l *Likeness) IsException() bool { return len(l.exceptional) > 0 }
