package explain

import (
	"fmt"
	"slices"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// recentPeriod is how long after a change a member may still be inside the instance with their old access.
const recentPeriod = 7 * 24 * time.Hour

// TimeNote says which revision an answer about the past is from. For the present, it says whether the answer to any of
// the questions changed recently, since a member keeps their old access until they leave the instance. The questions
// are all about the same member.
func (x *Explainer) TimeNote(questions ...rbac.Question) string {
	if x.isFuture() {
		return fmt.Sprintf("This is the team as it will be on %s, if nothing more is written.",
			when.UTC(x.State.Time))
	}
	if x.Present != nil {
		return fmt.Sprintf("This is the team as it was at revision %d; the store is at revision %d.",
			x.State.Revision, x.Present.Revision)
	}
	if at, ok := x.lastTimedChange(questions); ok {
		return fmt.Sprintf("This access changed by itself on %s. If they were inside the instance then, "+
			"they keep what they had until they leave and enter again.", when.UTC(at))
	}
	for _, earlier := range x.recentStates(questions[0].Member) {
		differs := func(q rbac.Question) bool { return x.differsIn(earlier.state, q) }
		if earlier.state == nil || slices.ContainsFunc(questions, differs) {
			e := earlier.before
			return fmt.Sprintf("This access changed on %s (revision %d). If they were inside the instance then, "+
				"they keep what they had until they leave and enter again; --at %d shows what that is.",
				when.UTC(e.Time), e.Revision, e.Revision-1)
		}
	}
	return ""
}

// lastTimedChange finds when a temporary value last started or ended and so changed the answer to any of the questions.
// It looks back only as far as the last write to the member.
func (x *Explainer) lastTimedChange(questions []rbac.Question) (time.Time, bool) {
	since := x.State.Time.Add(-recentPeriod)
	if len(x.History) > 0 && x.History[0].Time.After(since) {
		since = x.History[0].Time
	}
	for _, period := range slices.Backward(rbac.Periods(since, questions[0].Member)[1:]) {
		differed := func(q rbac.Question) bool {
			before := q
			before.Member = x.State.MemberAt(x.State.AsStored(q.Member), period.From.Add(-time.Second))
			return x.allows(x.State, before) != x.allows(x.State, q)
		}
		if !period.From.After(x.State.Time) && slices.ContainsFunc(questions, differed) {
			return period.From, true
		}
	}
	return time.Time{}, false
}

func (x *Explainer) isFuture() bool { return x.Present != nil && x.State.Time.After(x.Present.Time) }

func (x *Explainer) differsIn(other *rbac.State, q rbac.Question) bool {
	there, exists := other.Transfer(q)
	return exists && x.allows(other, there) != x.allows(x.State, q)
}

// earlierState is a state with today's places, and with a member's access as it was before a revision.
type earlierState struct {
	before rbac.Entry
	state  *rbac.State // nil where it cannot be worked out
}

// recentEntries lists the history of the past few days, back to when the member joined.
func (x *Explainer) recentEntries(m *rbac.Member) []rbac.Entry {
	for i, e := range x.History {
		joined := slices.ContainsFunc(e.Changes, func(c rbac.Change) bool { return c.Subject == m.ID && c.Creates() })
		if joined || x.Now.Sub(e.Time) > recentPeriod {
			return x.History[:i]
		}
	}
	return x.History
}

// RecentPeriodStart returns the start of the recent period, or the revision in which the member joined if that is
// later.
func (x *Explainer) RecentPeriodStart(m *rbac.Member) backend.Moment {
	if older := x.History[len(x.recentEntries(m)):]; len(older) > 0 && x.Now.Sub(older[0].Time) <= recentPeriod {
		return backend.Moment{Revision: &older[0].Revision}
	}
	return backend.Moment{Time: new(x.Now.Add(-recentPeriod))}
}

// recentStates reverts the recent changes to a member's access, one revision at a time. It caches the result.
func (x *Explainer) recentStates(m *rbac.Member) []earlierState {
	if x.earlier != nil {
		return x.earlier
	}
	x.earlier = []earlierState{}
	state := x.State.Stored()
	for _, e := range x.recentEntries(m) {
		changes := slices.DeleteFunc(slices.Clone(e.Changes), func(c rbac.Change) bool {
			return !x.takesEffectOnEntry(c)
		})
		if len(changes) == 0 {
			continue
		}
		draft := state.Draft()
		err := draft.Revert(changes)
		if err == nil {
			state, err = draft.Finish()
		}
		if err != nil {
			x.earlier = append(x.earlier, earlierState{before: e})
			break
		}
		x.earlier = append(x.earlier, earlierState{e, state.InForce()})
	}
	return x.earlier
}

// takesEffectOnEntry reports whether a change reaches a member only when they next enter the instance. That is true of
// a change to a role, to the deployment, or to the member's roles or overrides at a place that still exists.
func (x *Explainer) takesEffectOnEntry(c rbac.Change) bool {
	switch c.Kind {
	case rbac.KindRole:
		return true
	case rbac.KindInstance:
		return c.Address == deploymentAddress()
	default:
		return (c.InLayer() || c.Field == rbac.FieldRole) && x.State.HasPlace(c.Place)
	}
}

// ReentryNote says whether entering again would change the answers to questions
// about the past, of one member at one place. It follows any renames.
func (x *Explainer) ReentryNote(questions ...rbac.Question) string {
	if x.Present == nil || x.isFuture() {
		return ""
	}
	var changed []string
	for _, then := range questions {
		now, exists := x.Present.Transfer(then)
		if !exists {
			return "That member or place has been removed since. " +
				"Any that has the name now is a new one: ask without --at."
		}
		switch allowed := x.allows(x.Present, now); {
		case allowed == x.allows(x.State, then):
		case len(questions) > 1:
			changed = append(changed, then.Topic.MainGrant().Permission.String())
		case allowed:
			return "Entering again would change the answer: it is now yes."
		default:
			return "Entering again would change the answer: it is now no."
		}
	}
	if len(changed) > 0 {
		return "Entering again would change the answer for " + english.Some(slices.Compact(changed), 8) + "."
	}
	return "Entering again would not change the answer."
}
