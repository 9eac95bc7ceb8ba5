package edit

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

// Remark is a note in a write's report, perhaps with a command to run.
type Remark struct {
	Kind    RemarkKind
	Who     string // the members, and the place if there is one; empty for a remark about the whole write
	Text    string
	Advice  string // leads to the command, if there is one
	Command fault.Command
}

// RemarkKind says what a remark is about. The names are part of the server's API.
type RemarkKind string

// The kinds of remark.
const (
	Returns      RemarkKind = "returns"       // a longer value shows again after the write's own
	ReturnsAdmin RemarkKind = "returns_admin" // and that is the role Admin
	Ends         RemarkKind = "ends"          // a lasting write ends or cancels a value
	ComesBack    RemarkKind = "comes_back"    // a file brings back someone who was removed or suspended
	LiftsLimit   RemarkKind = "lifts"         // the write lifts a limit, or lets someone past it
	CheckFirst   RemarkKind = "check"         // someone has more access than was probably meant
	Keeps        RemarkKind = "keeps"         // a limit stays, or reaches someone new
	Secrets      RemarkKind = "secrets"       // someone who leaves could read secrets
	Note         RemarkKind = "note"          // anything else
)

// fewNames is how many members a remark names when who they are matters less than what it says.
const fewNames = 3

func (r Remark) String() string {
	if r.Who == "" {
		return r.Text
	}
	return r.Who + ": " + r.Text
}

const nowForGood = "Access that was to end then is now for good."

// MakesAccessLast reports whether the remark says that some temporary access has lost its end.
func (r Remark) MakesAccessLast() bool { return strings.HasSuffix(r.Text, nowForGood) }

// sharedRemark is what several members' remarks have in common.
type sharedRemark struct {
	kind         RemarkKind
	place        rbac.PlaceName
	text, advice string
	keep         rbac.Temporary // the value to write in order to keep a date, if any
}

type remark struct {
	sharedRemark
	member rbac.Email
}

// Remarks tells what an edit does to limits, what follows each temporary value that it gives, and which grants it ends.
// It starts with the secrets that a leaver could read, so that a report which is cut short still has them.
func Remarks(e Edit, before, after *rbac.Stored, o Outcome) []Remark {
	l := limitReport{e, before.AsOf(after.Time), after, o}
	grants := groupRemarks(after, slices.Concat(returns(after, o), l.endings()))
	limits := l.withOneWayBack(slices.Concat(l.dates(), l.overstays(), l.liftedValues()))
	return slices.Concat(secretsToRotate(l.before, after), limits, l.tenants(), grants)
}

func groupRemarks(after *rbac.Stored, found []remark) []Remark {
	groups := lists.GroupBy(found, func(r remark) sharedRemark { return r.sharedRemark })
	return lists.Map(groups, func(alike []remark) Remark {
		members := lists.Distinct(lists.Map(alike, func(r remark) rbac.Email { return r.member }))
		t := alike[0].sharedRemark
		r := Remark{Kind: t.kind, Who: english.And(members) + in(t.place), Text: t.text, Advice: t.advice}
		if t.keep != (rbac.Temporary{}) {
			r.Command = cmdline.Temporary(&after.Team, t.keep, members)
		}
		return r
	})
}

func returns(after *rbac.Stored, o Outcome) (found []remark) {
	for _, c := range o.Changes {
		if !c.Fate(after.Time).Gives() {
			continue
		}
		m := after.MemberByID(c.Subject)
		if t, ok := valueBeneath(after, m, *c.After.Temporary); ok && !m.IsDate(*c.After.Temporary, after.Time) {
			found = append(found, remark{t, m.Email})
		}
	}
	return found
}

// endings gives each temporary value that a write ends without lifting a limit. Its advice on how to keep the end date
// is to write the value again or, if the write has made some access last for good, to undo the write and repeat it.
func (l limitReport) endings() (found []remark) {
	e, before, after, o := l.edit, l.before, l.after, l.Outcome
	if _, isUndo := e.(Undo); isUndo { // an undo is meant to end values
		return nil
	}
	var ended []rbac.Change
	starts, needsUndo := laterGains(o.Gained), false
	for _, c := range o.Changes {
		if !c.Fate(after.Time).Stops() || after.MemberByID(c.Subject) == nil || !after.Has(*c.Before.Temporary) {
			continue
		}
		old, t := before.MemberByID(c.Subject), *c.Before.Temporary
		if _, lifts := l.liftedBy(c); !lifts && !old.IsDate(t, after.Time) && t.Role != rbac.Suspended {
			ended = append(ended, c)
			needsUndo = needsUndo || starts.becomesPermanent(rbac.Email(c.Name), *c.Before.Temporary)
		}
	}
	for _, c := range ended {
		m, old := after.MemberByID(c.Subject), *c.Before.Temporary
		t := endedValue(after, old)
		switch {
		case m.RegularRole(after.Time) == rbac.Suspended: // the command would give a leaver their access back
			t.advice, t.keep = "", rbac.Temporary{}
		case starts.becomesPermanent(m.Email, old):
			t.text += " " + nowForGood
			t.advice, t.keep = "To keep the date, undo this and run:", asTemporary(e, m, old.Cell, t.keep.Span)
		case needsUndo:
			t.advice = "An undo brings it back. Otherwise, to keep the date:"
		}
		found = append(found, remark{t, m.Email})
	}
	return found
}

// asTemporary returns what a lasting edit wrote to a cell, as a temporary value.
func asTemporary(e Edit, m *rbac.Member, cell rbac.Cell, span rbac.Span) rbac.Temporary {
	if set, ok := e.(SetOverrides); ok && !cell.IsRole {
		if settings := rbac.Fold(cell.Permission, set.Settings); len(settings) == 1 {
			return rbac.NewTemporary(cell.Place, settings[0], span)
		}
	}
	return rbac.Temporary{Cell: cell, Value: m.Value(cell), Span: span}
}

// valueBeneath finds the temporary value that lies beneath t, and is on top of the cell again when t ends.
func valueBeneath(s *rbac.Stored, m *rbac.Member, t rbac.Temporary) (sharedRemark, bool) {
	next, found := m.TemporaryAt(t.Cell, t.Until)
	if !found || next.From.Equal(t.Until) || next.Number > t.Number {
		return sharedRemark{}, false
	}
	kind, value := Returns, s.Spell(next.Cell, next.Value)
	if next.Role == rbac.Admin {
		kind = ReturnsAdmin
	}
	if !next.IsRole {
		value = next.Setting().String()
	}
	text := fmt.Sprintf("then %s again, until %s", value, when.UTC(next.Until))
	return sharedRemark{kind: kind, place: s.PlaceByID(t.Place).Name(), text: text}, true
}

func endedValue(s *rbac.Stored, old rbac.Temporary) sharedRemark {
	verb, keep := "cancels", rbac.Temporary{Cell: old.Cell, Relative: old.Relative, Span: old.Span}
	if !old.From.After(s.Time) {
		verb, keep.From = "ends", time.Time{}
	}
	if !old.IsRelative() {
		keep.Value = old.Value
	}
	return sharedRemark{
		kind: Ends, place: s.PlaceByID(old.Place).Name(), keep: keep,
		text:   fmt.Sprintf("this %s %s, which was to last %s.", verb, s.Describe(old), keep.Words()),
		advice: "To keep the date, write it again:",
	}
}

// gainStarts has the permissions that members gain from later times on.
type gainStarts map[gainStart][]rbac.Permission

type gainStart struct {
	member rbac.Email
	at     time.Time
}

func laterGains(gained []impact.Shift) gainStarts {
	starts := gainStarts{}
	for _, s := range gained {
		if s.From.IsZero() || s.Permission == nil {
			continue
		}
		for _, member := range s.Members {
			start := gainStart{member, s.From}
			starts[start] = append(starts[start], *s.Permission)
		}
	}
	return starts
}

// becomesPermanent reports whether a member now keeps some access that was to stop when a temporary value ended.
func (g gainStarts) becomesPermanent(member rbac.Email, t rbac.Temporary) bool {
	permissions := g[gainStart{member, t.Until}]
	return t.IsRole && len(permissions) > 0 || !t.IsRole && slices.Contains(permissions, t.Permission)
}
