package review

import (
	"slices"
	"strings"

	"permctl/internal/base/bitset"
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
)

// Ability is an action that a manager asks about, such as seeing live data.
type Ability int

// The abilities.
const (
	SeeData Ability = iota
	ChangeData
	ReadSecrets
	ChangeLogic

	numAbilities
)

// Abilities lists all the abilities.
func Abilities() []Ability { return []Ability{SeeData, ChangeData, ReadSecrets, ChangeLogic} }

func (a Ability) String() string {
	return [...]string{"see live data", "change live data", "read secrets", "change logic"}[a]
}

// Words gives "see and change live data, and read secrets".
func Words(abilities []Ability) string {
	words := lists.Map(abilities, Ability.String)
	if len(abilities) > 1 && abilities[0] == SeeData && abilities[1] == ChangeData {
		words = append([]string{"see and change live data"}, words[2:]...)
		if len(words) == 2 {
			return strings.Join(words, ", and ")
		}
	}
	return english.And(words)
}

// Each ability has two traits in a profile: the member can do it directly, and the member can do it in any way at all.
func (a Ability) directly() int { return 2 * int(a) }
func (a Ability) atAll() int    { return 2*int(a) + 1 }

// canEnter is the last trait in a profile of abilities.
const canEnter = 2 * int(numAbilities)

func newAbilityProfiler(s *rbac.State, places *placeIndex) *profiler {
	findTraits := func(m *rbac.Member, place rbac.Place, holds func(int)) {
		if place.Workspace == nil {
			return
		}
		q := rbac.Question{Member: m, Place: place, Topic: rbac.Topic{Grant: enterGrant()}}
		if place.Tenant == nil && s.Allows(q) {
			holds(canEnter)
		}
		values := s.Access(m, place).EitherWay()
		for _, a := range Abilities() {
			isDirect := a.isDirect(s, q, &values)
			if isDirect {
				holds(a.directly())
			}
			if isDirect || a.isIndirect(s, q) {
				holds(a.atAll())
			}
		}
	}
	return &profiler{places: places, numTraits: canEnter + 1, findTraits: findTraits}
}

// topics lists the questions behind an ability: a yes to any question gives the ability. Do not call it for
// ChangeLogic.
func (a Ability) topics(place rbac.Place) []rbac.Topic {
	switch a {
	case SeeData:
		return indirect.View.Topics(place)
	case ChangeData:
		return []rbac.Topic{indirect.Add.Topic(), indirect.Edit.Topic(), indirect.Delete.Topic()}
	default:
		return indirect.Secrets.Topics(place)
	}
}

// logicPermissions are the permissions that control the code that a workspace runs.
var logicPermissions = []rbac.Permission{
	rbac.PermAPI, rbac.PermFunctions, rbac.PermTasks, rbac.PermMiddleware, rbac.PermServices, rbac.PermAddons,
	rbac.PermAITools,
}

// isDirect reports whether the member has the ability directly, through the UI or the API. The values are the member's
// effective values at the question's place.
func (a Ability) isDirect(s *rbac.State, q rbac.Question, values *rbac.Values) bool {
	if a == ChangeLogic {
		addsTriggers := values[rbac.PermSettings].Has(rbac.Create)
		writes := func(p rbac.Permission) bool { return values[p]&rbac.Write != rbac.None }
		return addsTriggers || slices.ContainsFunc(logicPermissions, writes)
	}
	for _, q.Topic = range a.topics(q.Place) {
		for _, q.Via = range [...]rbac.Via{rbac.UI, rbac.API} {
			if s.Allows(q) {
				return true
			}
		}
	}
	return false
}

// replaceLogic lists the indirect ways to change records that work by replacing a workspace's logic.
var replaceLogic = []indirect.Way{"import", "release", "deploy", "push"}

func (a Ability) isIndirect(s *rbac.State, q rbac.Question) bool {
	if a != ChangeLogic {
		return slices.ContainsFunc(a.topics(q.Place), func(topic rbac.Topic) bool {
			q.Topic = topic
			return indirect.Allows(s, q)
		})
	}
	q.Topic = indirect.Edit.Topic()
	if slices.ContainsFunc(replaceLogic, func(way indirect.Way) bool { return len(indirect.OpenRows(s, q, way)) > 0 }) {
		return true
	}
	changesOwnAccess := q.Member.Role == rbac.Admin || q.Place.Tenant != nil
	return changesOwnAccess && slices.ContainsFunc(logicPermissions, func(p rbac.Permission) bool {
		q.Topic = rbac.Topic{Grant: rbac.Grant{Permission: p, Level: rbac.Update}}
		return indirect.Allows(s, q)
	})
}

// Can is a group of abilities that someone has at the same places, for the same period.
type Can struct {
	Abilities []Ability
	Places    Places
	rbac.Span
	OnlyIndirectly bool // they cannot do it directly there
}

// cans lists what someone can do over their stages. Direct abilities come before indirect abilities, and within each
// group, what is in force comes before what starts later.
func (f *profiler) cans(stages []Stage, profiles []profile) (all []Can) {
	profiles = lists.Map(profiles, func(p profile) profile { // keep in "at all" only what is not direct
		p = slices.Clone(p)
		for _, a := range Abilities() {
			f.placesOf(p, a.atAll()).KeepWhere(f.placesOf(p, a.directly()), false)
		}
		return p
	})
	starting, _ := onlyNew(profiles)
	backwards := slices.Clone(profiles)
	slices.Reverse(backwards)
	ending, _ := onlyNew(backwards)
	slices.Reverse(ending)
	for _, onlyIndirectly := range []bool{false, true} {
		for first := range stages {
			if starting[first].IsEmpty() {
				continue
			}
			for last := len(stages) - 1; last >= first; last-- {
				span := rbac.Span{From: stages[first].From, Until: stages[last].Until}
				during := starting[first].And(ending[last])
				pattern := Can{Span: span, OnlyIndirectly: onlyIndirectly}
				all = append(all, f.byPlaces(pattern, func(a Ability) bitset.Set {
					if onlyIndirectly {
						return f.placesOf(during, a.atAll())
					}
					return f.placesOf(during, a.directly())
				})...)
			}
		}
	}
	return all
}

// byPlaces groups the abilities that hold at the same places. Each group is a copy of the pattern, filled in.
func (f *profiler) byPlaces(pattern Can, where func(Ability) bitset.Set) (cans []Can) {
	for _, a := range Abilities() {
		set := where(a)
		if set.IsEmpty() {
			continue
		}
		at := slices.IndexFunc(cans, func(c Can) bool { return slices.Equal(c.Places.set, set) })
		if at < 0 {
			pattern.Places = f.places.places(set, rbac.PermContent)
			at, cans = len(cans), append(cans, pattern)
		}
		cans[at].Abilities = append(cans[at].Abilities, a)
	}
	return cans
}
