package review

import (
	"fmt"
	"slices"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Likeness is the access that some people share, in a manager's terms.
type Likeness struct {
	Roles  string     // see Review.Roles
	Role   *rbac.Role // their regular role or, if that is Suspended, any other role that they are to have
	Can    []Can
	Cannot []Ability // anywhere, by any way that is known
	Unlike []string  // how their lasting exceptions differ from what that role gives

	hasMore     bool             // they have some grant that the role does not give
	canDoMore   bool             // they have some ability, or enter some workspace, beyond the role
	extraUntil  time.Time        // the end of the last temporary override or tenant role that gives them something
	exceptional map[rbac.ID]bool // the workspaces in which they differ from their role
	atAnyStage  profile
	profiler    *profiler
}

// likeness returns the same value for people whose roles and effective access are the same at every stage.
func (r *Review) likeness(p *Person, f *profiler, known map[string]*Likeness) *Likeness {
	stages, usual := p.Stages, len(p.Stages)-1
	if u := usualStage(p); u.Role != p.Stages[usual].Role {
		stages, usual = append(slices.Clone(stages), u), usual+1
	}
	profiles, exceptions := f.ofStages(stages), lists.Map(stages, r.exceptions)
	key := fmt.Append(nil, r.Roles(p), stages[usual].Role)
	for i, stage := range stages {
		key = append(stage.From.AppendFormat(key, time.RFC3339), profiles[i].Key()...)
		for _, d := range exceptions[i] {
			key = fmt.Append(key, d.Place.ID(), int(d.Permission), d.Via, int(d.Right))
		}
	}
	if l := known[string(key)]; l != nil {
		return l
	}
	role, ofStages := r.State.RoleByID(stages[usual].Role), profiles[:len(p.Stages)]
	l := &Likeness{
		Roles: r.Roles(p), Role: role, Can: f.cans(p.Stages, ofStages),
		Unlike: f.differencesFromRole(profiles[usual], f.ofRole(role.ID), exceptions[usual]),

		hasMore:    slices.ContainsFunc(exceptions[usual], isGain),
		canDoMore:  !profiles[usual].Without(f.ofRole(role.ID)).IsEmpty(),
		extraUntil: r.extraUntil(p.Stages), exceptional: map[rbac.ID]bool{}, profiler: f,
	}
	_, l.atAnyStage = onlyNew(ofStages)
	l.Cannot = slices.DeleteFunc(Abilities(), func(a Ability) bool {
		return !f.placesOf(l.atAnyStage, a.atAll()).IsEmpty()
	})
	for _, d := range exceptions[usual] {
		l.exceptional[d.Place.Workspace.ID] = true
	}
	for _, d := range slices.Concat(exceptions...) { // a freeze on everyone is no exception, but a temporary grant is
		if isGain(d) {
			l.exceptional[d.Place.Workspace.ID] = true
		}
	}
	known[string(key)] = l
	return l
}

func isGain(d rbac.Difference) bool { return d.Right&^d.Left != rbac.None }

// usualStage is the member with their lasting exceptions and their regular role. Someone who stays on past their end
// has no regular role, so their last role other than Suspended stands in for it.
func usualStage(p *Person) Stage {
	usual := *p.Stages[len(p.Stages)-1].Member
	usual.Role = p.Dates.Role
	for _, stage := range p.Stages {
		if p.Dates.Role == rbac.Suspended && stage.Role != rbac.Suspended {
			usual.Role = stage.Role
		}
	}
	return Stage{Member: &usual}
}

// extraUntil returns the end of the last stage in which temporary values at places give something, or the zero time.
func (r *Review) extraUntil(stages []Stage) time.Time {
	without := *stages[len(stages)-1].Member
	for _, stage := range slices.Backward(stages[:len(stages)-1]) {
		without.Role = stage.Role
		if slices.ContainsFunc(r.State.Differences(&without, stage.Member, r.placesWithLayers(stage.Member)), isGain) {
			return stage.Until
		}
	}
	return time.Time{}
}

// exceptions lists how a member's effective access differs from that of their role alone, in the reviewed places.
func (r *Review) exceptions(stage Stage) []rbac.Difference {
	return r.State.Differences(&rbac.Member{Role: stage.Role}, stage.Member, r.placesWithLayers(stage.Member))
}

// placesWithLayers lists the reviewed places in the workspaces where a member has layers or temporary values.
func (r *Review) placesWithLayers(m *rbac.Member) (places []rbac.Place) {
	for _, workspace := range rbac.WorkspacesOf(m) {
		for _, i := range r.places.InWorkspace[workspace] {
			places = append(places, r.places.All[i])
		}
	}
	return places
}

// Cell is what someone can do in a workspace or any of its tenants, at any stage.
type Cell struct {
	Enters          bool
	Directly, AtAll [numAbilities]bool
	IsException     bool // they differ from their role there, perhaps only in other permissions
}

// In returns what the people can do in one of the reviewed workspaces.
func (l *Likeness) In(w *rbac.Workspace) Cell {
	f, cell := l.profiler, Cell{IsException: l.exceptional[w.ID]}
	for _, place := range f.places.InWorkspace[w.ID] {
		cell.Enters = cell.Enters || f.placesOf(l.atAnyStage, canEnter).Has(place)
		for a := range numAbilities {
			cell.Directly[a] = cell.Directly[a] || f.placesOf(l.atAnyStage, a.directly()).Has(place)
			cell.AtAll[a] = cell.AtAll[a] || f.placesOf(l.atAnyStage, a.atAll()).Has(place)
		}
	}
	return cell
}

// IsException reports whether the people differ from their role anywhere.
func (l *Likeness) IsException() bool { return len(l.exceptional) > 0 }
