package explain

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"permctl/internal/english"
	"permctl/internal/rbac"
)

// Remembered is for how long after its end a temporary value is still told of.
const Remembered = 30 * 24 * time.Hour

// Givers finds the revision that gave each temporary value, in a history that is newest first.
func Givers(history []rbac.Entry) map[rbac.Address]*rbac.Entry {
	givers := map[rbac.Address]*rbac.Entry{}
	for i := range history {
		for _, c := range history[i].Changes {
			if _, gives := c.End(); gives && givers[c.Address] == nil {
				givers[c.Address] = &history[i]
			}
		}
	}
	return givers
}

// givenBy says who gave a member a temporary value and why, after a comma, or is "" if the history does not say.
func (x *Explainer) givenBy(m *rbac.Member, t rbac.Temporary) string {
	if x.givers == nil {
		x.givers = Givers(x.History)
	}
	if e := x.givers[t.Address(m.ID)]; e != nil {
		return ", set " + byline(e, ", revision "+e.Revision.String())
	}
	return ""
}

// Temporary words a temporary value: "the temporary role Admin", or "the temporary live-datasource=RU".
func Temporary(s *rbac.State, t rbac.Temporary) string {
	switch {
	case t.Cell == rbac.OwnRole():
		return "the temporary role " + s.Spell(t)
	case t.IsRole:
		return "the temporary tenant role " + s.Spell(t)
	}
	return fmt.Sprintf("the temporary %s=%s", t.Permission, s.Spell(t))
}

// TemporaryNote says when the answer to a question changes by itself, or that a denial was a yes until lately.
func (x *Explainer) TemporaryNote(q rbac.Question) string {
	if len(q.Member.Temporary) == 0 {
		return ""
	}
	d := x.State.Decide(q)
	return strings.Join(sentences(x.endedNote(d), x.endingNote(d)), " ")
}

func (x *Explainer) endingNote(d rbac.Decision) string {
	if at := x.State.Turns(d.Question); at != nil {
		return fmt.Sprintf("This is temporary: on %s the answer turns to %s.", english.Time(*at), english.YesNo(!d.Allowed))
	}
	for _, c := range d.Checks {
		if behind := d.Standing.TemporaryBehind(c.Grant.Permission); c.OnGrant() && len(behind) > 0 {
			return fmt.Sprintf("When %s ends on %s, the answer stays %s.", Temporary(x.State, behind[0]), english.Time(behind[0].Until), english.YesNo(d.Allowed))
		}
	}
	return ""
}

func (x *Explainer) endedNote(d rbac.Decision) string {
	if d.Allowed {
		return ""
	}
	s, m, q := x.State, d.Member, d.Question
	ended := slices.DeleteFunc(slices.Clone(m.Temporary), func(t rbac.Temporary) bool { return t.InForceAt(s.Time) || s.Time.Sub(t.Until) > Remembered })
	slices.SortStableFunc(ended, func(a, b rbac.Temporary) int { return b.Until.Compare(a.Until) })
	// Bring them back one by one, the last to end first, until the answer is yes.
	for _, t := range ended {
		if q.Member = q.Member.With(t); s.Allows(q) {
			return fmt.Sprintf("They had it until %s, from %s%s.", english.Time(t.Until), Temporary(s, t), x.givenBy(m, t))
		}
	}
	return ""
}
