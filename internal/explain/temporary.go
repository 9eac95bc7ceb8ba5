package explain

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
)

// temporaryLives returns the temporary values in the history. It caches the result.
func (x *Explainer) temporaryLives() []rbac.Life {
	if x.givers == nil {
		x.allLives = rbac.Lives(x.History)
		x.givers = rbac.LatestLives(x.allLives)
	}
	return x.allLives
}

// givenBy says, after a comma, who gave a member an unfinished temporary value and why.
// It returns "" if the history does not say.
func (x *Explainer) givenBy(m *rbac.Member, t rbac.Temporary) string {
	x.temporaryLives()
	return setBy(x.givers[t.Address(m.ID)])
}

// setBy says who first gave a temporary value, and who last changed its dates.
func setBy(l rbac.Life) string {
	if l.Began == nil {
		return ""
	}
	return ", " + setAndChangedBy(l, "moved")
}

func setAndChangedBy(l rbac.Life, changed string) string {
	text := "set " + byline(l.Began, ", revision "+l.Began.Revision.String())
	if l.Set != l.Began {
		text += ", and " + changed + " " + byline(l.Set, ", revision "+l.Set.Revision.String())
	}
	return text
}

// TemporaryNote says when a temporary value will change the answer to a question, or that a no was recently a yes.
func (x *Explainer) TemporaryNote(q rbac.Question) string {
	if len(q.Member.Temporary)+len(x.temporaryLives()) == 0 {
		return ""
	}
	d := x.State.Decide(q)
	return strings.Join(nonEmpty(x.endedNote(d), x.nextChangeNote(d)), " ")
}

func (x *Explainer) nextChangeNote(d rbac.Decision) string {
	s := x.State
	if at := s.AnswerChanges(d.Question); at != nil {
		if note := x.dateChangeNote(d.Member, *at, d.Allowed); note != "" {
			return note
		}
		turns := fmt.Sprintf("%s the answer turns to %s", when.UTC(*at), english.YesNo(!d.Allowed))
		if t, ok := x.startThatChangesAnswer(d, *at); ok {
			return fmt.Sprintf("On %s, when %s starts. That lasts until %s%s.",
				turns, s.Describe(t), when.UTC(t.Until), x.givenBy(d.Member, t))
		}
		return "This is temporary: on " + turns + "."
	}
	for _, c := range d.Checks {
		behind := slices.DeleteFunc(d.Standing.TemporaryBehind(c.Grant.Permission), func(t rbac.Temporary) bool {
			return x.isDate(d.Member, t)
		})
		if c.OnGrant() && len(behind) > 0 {
			return fmt.Sprintf("When %s ends on %s, the answer stays %s.",
				s.Describe(behind[0]), when.UTC(behind[0].Until), english.YesNo(d.Allowed))
		}
	}
	return x.stillNoNote(d)
}

// startThatChangesAnswer finds the temporary value whose start at the given time changes the answer.
func (x *Explainer) startThatChangesAnswer(d rbac.Decision, at time.Time) (rbac.Temporary, bool) {
	values := d.Member.TemporaryInForce(at)
	for i, t := range values {
		if t.From.Equal(at) && x.allowsWith(d.Question, slices.Concat(values[:i], values[i+1:])) == d.Allowed {
			return t, true
		}
	}
	return rbac.Temporary{}, false
}

// allowsWith answers a question as if the given temporary values were the only ones in force.
func (x *Explainer) allowsWith(q rbac.Question, values []rbac.Temporary) bool {
	q.Member = x.State.With(x.State.AsStored(q.Member), values)
	return x.State.Allows(q)
}

// endedNote names the most recently ended temporary value whose end changed the answer to no.
func (x *Explainer) endedNote(d rbac.Decision) string {
	if d.Allowed {
		return ""
	}
	s := x.State
	lives := slices.DeleteFunc(slices.Clone(x.temporaryLives()), func(l rbac.Life) bool {
		isOld := !l.Unfinished(s.Time) && !l.EndedLately(s.Time)
		return l.Member != d.Member.ID || !s.Has(l.Temporary) || isOld
	})
	ended := slices.DeleteFunc(slices.Clone(lives), func(l rbac.Life) bool { return l.Unfinished(s.Time) })
	slices.Reverse(ended)
	slices.SortStableFunc(ended, func(a, b rbac.Life) int { return b.Until.Compare(a.Until) })
	for _, together := range lists.GroupBy(ended, func(l rbac.Life) time.Time { return l.Until }) {
		switch l, ok := x.endThatChangedAnswer(d.Question, together, lives); {
		case !ok:
		case x.isPassedEnd(d.Member, l):
			return "They had it until " + when.UTC(l.Until) + ", when their access ended."
		case !beganAsRegularRole(l):
			return fmt.Sprintf("They had it until %s, from %s%s.",
				when.UTC(l.Until), s.Describe(l.Temporary), setBy(l))
		}
	}
	return ""
}

// endThatChangedAnswer finds, among values that ended together, the value that made the answer yes until then.
func (x *Explainer) endThatChangedAnswer(q rbac.Question, ended, all []rbac.Life) (rbac.Life, bool) {
	justBefore := ended[0].Until.Add(-time.Microsecond)
	others := slices.DeleteFunc(slices.Clone(all), func(l rbac.Life) bool {
		return !l.WasInForce(justBefore) || slices.Contains(ended, l)
	})
	allows := func(with ...rbac.Life) bool {
		values := lists.Map(slices.Concat(others, with), func(l rbac.Life) rbac.Temporary { return l.Temporary })
		slices.SortStableFunc(values, rbac.Temporary.Compare)
		return x.allowsWith(q, values)
	}
	if allows() || !allows(ended...) {
		return rbac.Life{}, false
	}
	for i, l := range ended {
		if !allows(slices.Concat(ended[:i], ended[i+1:])...) {
			return l, true
		}
	}
	return ended[0], true
}
