package edit

import (
	"fmt"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
)

// limitReport finds the limits that a write lifts or keeps, by comparing the team before and after it.
type limitReport struct {
	edit          Edit
	before, after *rbac.Stored
	Outcome
}

const toBringItBack = "To bring that limit back:"

// dates tells of each start and end that the write lifts, and of those that a change of role keeps.
func (l limitReport) dates() (remarks []Remark) {
	for _, s := range l.Dates {
		was, is := s.Before, s.After
		add := func(kind RemarkKind, advice string, command fault.Command, format string, args ...any) {
			remarks = append(remarks, Remark{kind, string(s.Email), fmt.Sprintf(format, args...), advice, command})
		}
		if was.Role == 0 || is.Role == rbac.Suspended {
			continue
		}
		restoreEnd := cmdline.SetDate(s.Email, "--until", was.End)
		switch {
		case was.End.IsZero():
		case was.HasEnded():
			add(LiftsLimit, toBringItBack, fault.Command{"member", "set", string(s.Email), "--until", "now"},
				"they are back, though their end was on %s.", when.UTC(was.End))
		case is.End.IsZero():
			add(LiftsLimit, toBringItBack, restoreEnd,
				"they no longer leave on %s, and stay for good.", when.UTC(was.End))
		case is.End.After(was.End):
			add(LiftsLimit, toBringItBack, restoreEnd, "they stay %s past their end on %s.",
				when.Length(is.End.Sub(was.End)), when.UTC(was.End))
		case is.End.Equal(was.End) && is.Role != was.Role:
			add(Keeps, "", nil, "they still leave on %s.", when.UTC(is.End))
		}
		switch {
		case was.Start.IsZero():
		case is.Start.IsZero():
			add(LiftsLimit, toBringItBack, l.undo(), // no command gives a start to someone who has started
				"they come in now, and no longer wait for their start on %s.", when.UTC(was.Start))
		case is.Start.Before(was.Start):
			add(LiftsLimit, toBringItBack, cmdline.SetDate(s.Email, "--starting", was.Start),
				"they come in %s before their start on %s.", when.Length(was.Start.Sub(is.Start)), when.UTC(was.Start))
		case is.Start.Equal(was.Start) && is.Role != was.Role:
			add(Keeps, "", nil, "they still start on %s.", when.UTC(is.Start))
		}
	}
	return remarks
}

// overstays tells of each temporary role that the write lays outside a member's dates.
func (l limitReport) overstays() (remarks []Remark) {
	now := l.after.Time
	for _, c := range l.Changes {
		if !c.IsToOwnRole() || !c.Fate(now).Gives() {
			continue
		}
		m, t := l.after.MemberByID(c.Subject), *c.After.Temporary
		dates := m.Dates(now)
		var how []string
		if t.Start(now).Before(dates.Start) {
			how = append(how, "comes in "+when.Length(dates.Start.Sub(t.Start(now)))+" before their start")
		}
		if !dates.End.IsZero() && t.Until.After(dates.End) {
			how = append(how, "stays "+when.Length(t.Until.Sub(dates.End))+" past their end")
		}
		if len(how) > 0 && t.Role != rbac.Suspended && !m.IsDate(t, now) {
			text := fmt.Sprintf("%s, as %s.", english.And(how), c.After.Text)
			remarks = append(remarks, Remark{LiftsLimit, string(m.Email), text, toBringItBack, l.undo()})
		}
	}
	return remarks
}

func (l limitReport) undo() fault.Command {
	return fault.Command{"undo", (l.before.Revision + 1).String()}
}

// liftedValue is a suspension or some levels that a write no longer takes away from a member, for some of a span.
type liftedValue struct {
	memberAt
	value rbac.Temporary // which would bring the limit back
}

// liftedValues tells of the temporary suspensions, and the levels taken by temporary overrides, that the write lifts.
func (l limitReport) liftedValues() (remarks []Remark) {
	var lifted []liftedValue
	for _, c := range l.Changes {
		if t, ok := l.liftedBy(c); ok {
			lifted = append(lifted, liftedValue{memberAt{rbac.Email(c.Name), c.Where}, t})
		}
	}
	alike := lists.GroupBy(lifted, func(v liftedValue) rbac.Temporary {
		if !v.value.IsRole {
			v.value.Place = rbac.PlaceID{}
		}
		return v.value
	})
	for _, same := range alike {
		t := same[0].value
		for _, g := range groupByPlaces(lists.Map(same, func(v liftedValue) memberAt { return v.memberAt })) {
			r := Remark{Kind: LiftsLimit, Who: english.And(g.members), Advice: toBringItBack}
			if t.IsRole {
				r.Text = fmt.Sprintf("this lifts their suspension%s, which was to last %s.", in(g.places[0]), t.Words())
				r.Command = cmdline.Temporary(&l.after.Team, t, g.members)
			} else {
				r.Text = fmt.Sprintf("this lifts %s in %s, which was to last %s.",
					t.Setting(), g.placeNames(), t.Words())
				r.Command = cmdline.Overrides(g.members, g.places, t.Span, t.Setting())
			}
			remarks = append(remarks, r)
		}
	}
	return remarks
}

// withOneWayBack gives some remarks one undo in place of their own commands, where those would not do. Only an undo
// brings back a start or the rule of a freeze, an undo cannot follow another command, and two suspensions of one member
// would move each other.
func (l limitReport) withOneWayBack(remarks []Remark) []Remark {
	var lifts []*Remark
	_, needsUndo := l.edit.(Undo)
	suspensions := 0
	for i, r := range remarks {
		if r.Advice == toBringItBack {
			lifts, needsUndo = append(lifts, &remarks[i]), needsUndo || r.Command[0] == "undo"
			if r.Command[0] == "assign" {
				suspensions++
			}
		}
	}
	if len(lifts) > 0 && (needsUndo || l.ChangesFreeze || suspensions > 1 || len(lifts) > fewNames) {
		for _, r := range lifts {
			r.Advice, r.Command = "", nil
		}
		last := lifts[len(lifts)-1]
		last.Advice, last.Command = english.Plural(len(lifts), toBringItBack, "To bring those limits back:"), l.undo()
	}
	return remarks
}

// liftedBy returns the value that would bring back what a change lifts, if it lifts anything.
func (l limitReport) liftedBy(c rbac.Change) (_ rbac.Temporary, liftsSome bool) {
	now, m := l.after.Time, l.after.MemberByID(c.Subject)
	if c.Before.Temporary == nil || m == nil {
		return rbac.Temporary{}, false
	}
	old, was := l.before.MemberByID(c.Subject), *c.Before.Temporary
	if !was.Unfinished(now) || !l.after.Has(was) || old.IsDate(was, now) || m.RegularRole(now) == rbac.Suspended {
		return rbac.Temporary{}, false
	}
	span, taken := rbac.Span{Until: was.Until}, l.before.Takes(old, was)
	if was.From.After(now) {
		span.From = was.From
	}
	staysAsLong := func(t rbac.Temporary) bool {
		return !t.Until.Before(was.Until) && !t.Start(now).After(was.Start(now))
	}
	if t := c.After.Temporary; t != nil && t.Unfinished(now) && staysAsLong(*t) {
		if was.IsRole || t.Setting() == was.Setting() {
			return rbac.Temporary{}, false
		}
		taken &^= l.after.Takes(m, *t)
	}
	if was.IsRole {
		return rbac.Temporary{Cell: was.Cell, Value: was.Value, Span: span}, was.Role == rbac.Suspended
	}
	if lasting := m.Value(was.Cell); lasting.Overridden && len(m.UnfinishedOn(was.Cell, now)) == 0 {
		taken &= lasting.Levels // the lasting value keeps the other levels away
	}
	return rbac.NewTemporary(was.Place, rbac.Taking(was.Permission, taken), span), taken != rbac.None
}
