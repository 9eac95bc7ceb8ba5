package explain

import (
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// PlaceReasons is all of a member's values at one place, grouped by their causes.
type PlaceReasons struct {
	Values rbac.Values
	In     string // " in shop", or " in tenant acme of shop"

	// Closed says why the member has nothing at the place, who set that and why. Reasons is then empty.
	Closed  string
	Reasons []Reason // the exceptions first, and the member's own role last
}

// Reason is a cause, with the permissions whose values it decides.
type Reason struct {
	Why         string
	IsException bool
	Groups      []ValueGroup
}

// ValueGroup is some permissions with the same value.
type ValueGroup struct {
	Permissions []rbac.Permission
	Beneath     string // what the member would have without an override
	IsInherited bool   // the override has the value that the member would inherit anyway
}

// Reasons explains every permission at a question's place.
func (x *Explainer) Reasons(q rbac.Question) PlaceReasons {
	at := placeLabelOf(q.Place.Name())
	r := PlaceReasons{Values: x.allowedValues(q), In: at.in(q.Place)}
	if w, gate, isClosed := x.closedGate(q, rbac.PermWorkspace, at); isClosed {
		r.Closed = w.closure(gate)
		return r
	}
	type cause struct {
		why, beneath             string
		isException, isInherited bool
	}
	var causes [len(r.Values)]cause
	for p := range rbac.Permissions() {
		w, gate, isClosed := x.closedGate(q, p, at)
		switch granted := w.d.Standing.Granted(p); {
		case isClosed && (granted.Levels != rbac.None || granted.Source == rbac.FromSuspension):
			causes[p] = cause{why: "Closed, because " + w.whyClosed(gate), isException: true}
		case p == rbac.PermContent && r.Values[p] != granted.Levels:
			causes[p] = cause{why: "Limited on the live datasource to the levels of live-datasource", isException: true}
		case granted.Source == rbac.FromRole:
			causes[p] = cause{why: "From " + w.source(granted.Source)}
		case granted.Source == rbac.FromTenantRole:
			causes[p] = cause{why: "From " + w.source(granted.Source) + untilWords(&w.d.Standing, p), isException: true}
		default:
			beneath := w.d.Standing.Beneath(p, granted.Source)
			why := append([]string{"From " + w.source(granted.Source)}, w.origins(p, granted.Source)...)
			otherwise := w.source(beneath.Source) + " " + describeLevels(p, beneath.Levels)
			causes[p] = cause{strings.Join(why, ", "), otherwise, true, beneath.Levels == granted.Levels}
		}
	}
	all := slices.Collect(rbac.Permissions())
	for _, alike := range lists.GroupBy(all, func(p rbac.Permission) string { return causes[p].why }) {
		reason := Reason{Why: causes[alike[0]].why, IsException: causes[alike[0]].isException}
		slices.SortStableFunc(alike, func(a, b rbac.Permission) int { return rank(r.Values[b]) - rank(r.Values[a]) })
		for _, same := range lists.GroupBy(alike, func(p rbac.Permission) string {
			return r.Values[p].Letters() + " " + causes[p].beneath
		}) {
			first := causes[same[0]]
			reason.Groups = append(reason.Groups, ValueGroup{same, first.beneath, first.isInherited})
		}
		r.Reasons = append(r.Reasons, reason)
	}
	isUsual := func(r Reason) bool { return !r.IsException }
	if i := slices.IndexFunc(r.Reasons, isUsual); i >= 0 {
		usual := r.Reasons[i]
		r.Reasons = append(slices.Delete(r.Reasons, i, i+1), usual)
	}
	return r
}

// rank orders values from the fewest levels to the most, with a toggle that is on above nothing.
func rank(levels rbac.Levels) int {
	if levels == rbac.On {
		return 1
	}
	return 2 * len(levels.Letters())
}

// Suspension says why a Suspended member has no access, who set that and why.
func (x *Explainer) Suspension(m *rbac.Member) string {
	w, gate, _ := x.closedGate(rbac.Question{Member: m}, rbac.PermClusters, placeLabel{})
	return w.closure(gate)
}

// closure puts a closed gate into whole sentences, with who set the values behind it.
func (w *wording) closure(gate rbac.Check) string {
	line := w.line(gate)
	why := line.Why[0]
	if gate.OnGrant() {
		why = w.source(gate.Granted.Source) + " gives no " + GrantName(gate.Grant)
	}
	return strings.Join(lists.Map(append([]string{why}, line.Origins...), english.Sentence), " ")
}

// PlannedNote lists a member's temporary values that are still to come, in one workspace or, for 0, anywhere.
func (x *Explainer) PlannedNote(m *rbac.Member, workspace rbac.ID) string {
	const mostValues = 2
	stored, now := x.State.AsStored(m), x.State.Time
	planned := slices.DeleteFunc(stored.Unfinished(now), func(t rbac.Temporary) bool {
		isElsewhere := workspace != 0 && t.Place.Workspace != 0 && t.Place.Workspace != workspace
		return !t.From.After(now) || stored.IsDate(t, now) || isElsewhere
	})
	if len(planned) == 0 {
		return ""
	}
	slices.SortStableFunc(planned, func(a, b rbac.Temporary) int { return a.From.Compare(b.From) })
	alike := lists.GroupBy(planned, func(t rbac.Temporary) string { return t.AppendTo(x.State.Describe(t)) })
	return "Planned: " + english.Some(lists.Map(alike, func(same []rbac.Temporary) string {
		text := x.State.Describe(same[0])
		if same[0].Cell != rbac.OwnRole() {
			places := lists.Map(same, func(t rbac.Temporary) string {
				return x.State.PlaceByID(t.Place).Name().String()
			})
			text = fmt.Sprintf("%s in %s", text, english.Some(places, mostValues))
		}
		return same[0].AppendTo(text)
	}), mostValues) + "."
}
