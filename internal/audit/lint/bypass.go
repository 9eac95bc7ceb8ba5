package lint

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
)

// bypass lists what a member's layers forbid at a place, but the member can still do in an indirect way.
type bypass struct {
	place    rbac.Place
	outcomes []indirect.DataOutcome
}

func (l *linter) restrictionBypassed() {
	const fewEnough = 4
	ofRoles := roleOutcomes{l.State, map[roleAt][]rbac.Question{}}
	for _, m := range l.members {
		found, ways := l.bypasses(m, ofRoles)
		if len(found) == 0 {
			continue
		}
		alike := lists.GroupBy(found, func(b bypass) string { return indirect.Words(b.outcomes) })
		parts := lists.Map(alike, func(same []bypass) string {
			places := lists.Map(same, func(b bypass) string { return b.place.Name().String() })
			return indirect.Words(same[0].outcomes) + " in " + english.Some(places, fewEnough)
		})
		l.add(Finding{
			Subject: string(m.Email),
			Text: fmt.Sprintf("Despite their overrides or tenant roles they can still %s. %s: %s.",
				strings.Join(parts, "; and "), english.Plural(len(ways), "The way", "The ways"), english.And(ways)),
			See: l.explainBypass(m, found[0]),
		})
	}
}

// explainBypass returns the command that shows a bypass. If the member has not started, or a freeze closes the ways for
// now, the command asks about the time at which a way opens.
func (l *linter) explainBypass(m *rbac.Member, b bypass) fault.Command {
	topic, stored := b.outcomes[0].Topic(), l.stored.MemberByID(m.ID)
	command := append(cmdline.Explain(m.Email, rbac.Ask{Topic: topic, PlaceName: b.place.Name()}), "--indirect")
	if len(stored.Temporary) == 0 {
		return command
	}
	for period, then := range l.Stages(stored, l.Time) {
		if !indirect.Allows(l.State, rbac.Question{Member: then, Topic: topic, Place: b.place}) {
			continue
		}
		if !period.From.IsZero() {
			command = append(command, "--at", period.From.Format(time.RFC3339))
		}
		break
	}
	return command
}

func (l *linter) bypasses(m *rbac.Member, ofRoles roleOutcomes) (found []bypass, ways []indirect.Way) {
	for _, workspace := range rbac.WorkspacesOf(m) {
		for _, place := range l.PlacesIn(l.PlaceByID(rbac.PlaceID{Workspace: workspace}).Workspace) {
			b := bypass{place: place}
			for _, q := range ofRoles.at(m.Role, place) {
				q.Member = m
				if l.Allows(q) {
					continue
				}
				if open := indirect.Ways(l.State, q); len(open) > 0 {
					b.outcomes, ways = append(b.outcomes, indirect.DataOutcomeOf(q.Topic)), append(ways, open...)
				}
			}
			b.outcomes = lists.Distinct(b.outcomes)
			if len(b.outcomes) > 0 {
				found = append(found, b)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b bypass) int {
		return strings.Compare(a.place.Name().String(), b.place.Name().String())
	})
	return found, lists.Distinct(ways)
}

type roleAt struct {
	role  rbac.ID
	place rbac.Place
}

// roleOutcomes remembers which outcomes each role gives by itself.
type roleOutcomes struct {
	*rbac.State
	known map[roleAt][]rbac.Question
}

// at returns a question for each outcome that a role gives at a place: by the UI or, failing that, by the API.
func (r roleOutcomes) at(role rbac.ID, place rbac.Place) []rbac.Question {
	questions, known := r.known[roleAt{role, place}]
	if known {
		return questions
	}
	for _, outcome := range indirect.DataOutcomes() {
		for _, topic := range outcome.Topics(place) {
			for _, via := range []rbac.Via{rbac.UI, rbac.API} {
				q := rbac.Question{Member: &rbac.Member{Role: role}, Topic: topic, Place: place, Via: via}
				if r.Allows(q) {
					questions = append(questions, q)
					break
				}
			}
		}
	}
	r.known[roleAt{role, place}] = questions
	return questions
}
