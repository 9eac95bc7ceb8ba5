package review

import (
	"fmt"
	"slices"
	"time"

	"permctl/internal/model/rbac"
)

// Likeness is the access that some people share, in a manager's terms.
type Likeness struct {
	Roles  string     // see Review.Roles
	Role   *rbac.Role // their regular role or, if that is Suspended, any other role that they are to have
	Can    []Can
	Cannot []Ability // anywhere, by any way that is known
	Unlike []string  // how their lasting access differs from what is usual for that role

	IsOnlyHolder bool // nobody else has the role, so what is usual is what the role gives
	HasTemporary bool // their access is still to change by itself, besides the limits that everyone shares

	hasMore     bool             // they have some grant that is not usual for the role
	canDoMore   bool             // they have some ability, or enter some workspace, that is not usual for the role
	isExempt    bool             // from a limit that the others share
	extraUntil  time.Time        // the end of the last temporary override or tenant role that gives them something
	exceptional map[rbac.ID]bool // the workspaces in which they differ from what is usual
	atAnyStage  profile
	profiler    *profiler
}

// likenesses works out each person's Likeness. People whose roles and effective access are the same at every stage get
// the same value.
type likenesses struct {
	*Review
	profiler *profiler
	peers    map[rbac.ID]*peers
	limits   SharedLimits
	known    map[string]*Likeness
}

func (r *Review) newLikenesses() likenesses {
	f := newAbilityProfiler(r.State, r.places)
	return likenesses{r, f, peersByRole(r.State), r.SharedLimits(), map[string]*Likeness{}}
}

func (k likenesses) of(p *Person) *Likeness {
	stages, regular := k.limits.stagesToShow(p), regularMember(p)
	profiles := k.profiler.ofStages(stages)
	key := fmt.Append(nil, k.Roles(p), k.limits.exemptions(p))
	for i, stage := range stages {
		key = k.appendExceptions(append(stage.From.AppendFormat(key, time.RFC3339), profiles[i].Key()...), stage.Member)
	}
	if key = fmt.Append(key, regular.Role); regular.Role != stages[len(stages)-1].Role {
		key = k.appendExceptions(append(key, k.profiler.of(regular).Key()...), regular)
	}
	if k.known[string(key)] == nil {
		k.known[string(key)] = k.describe(p, stages, profiles)
	}
	return k.known[string(key)]
}

// appendExceptions adds to a key how a member's effective access differs from that of their role alone.
func (k likenesses) appendExceptions(key []byte, m *rbac.Member) []byte {
	for _, d := range k.differences(&rbac.Member{Role: m.Role}, m) {
		key = fmt.Append(key, d.Place.ID(), int(d.Permission), d.Via, int(d.Right))
	}
	return key
}

func (k likenesses) describe(p *Person, stages []Stage, profiles []profile) *Likeness {
	f, regular := k.profiler, regularMember(p)
	l := &Likeness{
		Roles: k.Roles(p), Role: k.State.RoleByID(regular.Role), Can: f.cans(stages, profiles),
		IsOnlyHolder: true, HasTemporary: len(stages) > 1, isExempt: len(k.limits.exemptions(p)) > 0,
		extraUntil: k.extraUntil(stages), exceptional: map[rbac.ID]bool{}, profiler: f,
	}
	_, l.atAnyStage = onlyNew(profiles)
	l.Cannot = slices.DeleteFunc(Abilities(), func(a Ability) bool {
		return !f.placesOf(l.atAnyStage, a.atAll()).IsEmpty()
	})

	usual := &rbac.Member{Role: regular.Role}
	if others := k.peers[regular.Role]; others != nil && others.count > 1 {
		usual, l.IsOnlyHolder = others.usualFor(regular), false
	}
	own, ofUsual, unusual := f.of(regular), f.of(usual), k.usableDifferences(usual, regular)
	l.Unlike = f.differencesFromUsual(own, ofUsual, unusual)
	l.hasMore, l.canDoMore = slices.ContainsFunc(unusual, isUsableGain), !own.Without(ofUsual).IsEmpty()
	for _, d := range unusual {
		l.exceptional[d.Place.Workspace.ID] = true
	}
	for _, stage := range stages { // a temporary limit is no exception, but a temporary grant is
		usualThen := *usual
		usualThen.Role = stage.Role
		for _, d := range k.usableDifferences(&usualThen, stage.Member) {
			if isUsableGain(d) {
				l.exceptional[d.Place.Workspace.ID] = true
			}
		}
	}
	return l
}

func isGain(d rbac.Difference) bool { return d.Right&^d.Left != rbac.None }

// regularMember is the member with their lasting exceptions and their regular role. Someone who stays on past their
// end has no regular role, so their last role other than Suspended stands in for it.
func regularMember(p *Person) *rbac.Member {
	regular := *p.Stages[len(p.Stages)-1].Member
	regular.Role = p.Dates.Role
	for _, stage := range p.Stages {
		if p.Dates.Role == rbac.Suspended && stage.Role != rbac.Suspended {
			regular.Role = stage.Role
		}
	}
	return &regular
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

// differences compares two members' effective access, in the reviewed places where either has exceptions.
func (r *Review) differences(left, right *rbac.Member) []rbac.Difference {
	return r.State.Differences(left, right, r.placesWithLayers(left, right))
}

// placesWithLayers lists the reviewed places in the workspaces where some members have layers or temporary values.
func (r *Review) placesWithLayers(members ...*rbac.Member) (places []rbac.Place) {
	for _, workspace := range rbac.WorkspacesOf(members...) {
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
	IsException     bool // they are unusual for their role there, perhaps only in other permissions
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

// Usable narrows a person's sensitive access to what they can use. Live Datasource changes no record without the same
// level of Database Content.
func (l *Likeness) Usable(sensitive []Access) (usable []Access) {
	for _, a := range sensitive {
		if a.Permission == rbac.PermLiveDatasource {
			a.Places.set = a.Places.set.And(l.profiler.placesOf(l.atAnyStage, ChangeData.directly()))
		}
		if a.Places.Count() > 0 {
			usable = append(usable, a)
		}
	}
	return usable
}

// IsException reports whether the people are unusual for their role anywhere.
func (l *Likeness) IsException() bool { return len(l.exceptional) > 0 }
