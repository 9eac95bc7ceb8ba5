package edit

import (
	"fmt"
	"slices"
	"time"

	"permctl/internal/cmdline"
	"permctl/internal/english"
	"permctl/internal/fault"
	"permctl/internal/lists"
	"permctl/internal/rbac"
)

// Remark is something that a report says of a temporary value which a write ends, or lies over.
type Remark struct {
	Kind    RemarkKind
	Who     string // the members, and the place if there is one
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
)

func (r Remark) String() string { return r.Who + ": " + r.Text }

// topic is what several members' remarks have in common.
type topic struct {
	kind         RemarkKind
	place        rbac.PlaceName
	text, advice string
	keep         rbac.Temporary // the value to write in order to keep a date, if any
}

type remark struct {
	topic
	member rbac.Email
}

// Remarks tells what follows each temporary value that an edit gives, and which ones it ends.
func Remarks(e Edit, after *rbac.Stored, o Outcome) []Remark {
	_, isUndo := e.(Undo) // which is meant to end them
	starts := laterGains(o.Gained)
	var found []remark
	for _, c := range o.Changes {
		m, fate := after.MemberByID(c.Subject), c.Fate(after.Time)
		switch {
		case m == nil:
		case fate.Gives():
			if t, ok := whatReturns(after, m, *c.After.Temporary); ok {
				found = append(found, remark{t, m.Email})
			}
		case fate.Stops() && !isUndo && after.Has(*c.Before.Temporary):
			old := *c.Before.Temporary
			found = append(found, remark{whatEnds(after, m, old, starts.goOn(m.Email, old)), m.Email})
		}
	}
	return lists.Map(lists.GroupBy(found, func(r remark) topic { return r.topic }), func(alike []remark) Remark {
		t, members := alike[0].topic, lists.Distinct(lists.Map(alike, func(r remark) rbac.Email { return r.member }))
		r := Remark{Kind: t.kind, Who: english.Some(members, maxWarnings) + in(t.place), Text: t.text, Advice: t.advice}
		if t.kind == Ends {
			r.Command = cmdline.Temporary(&after.Team, t.keep, members)
		}
		return r
	})
}

// whatReturns finds the temporary value that is on top of a cell when another ends, and was there beneath it.
func whatReturns(s *rbac.Stored, m *rbac.Member, t rbac.Temporary) (topic, bool) {
	next, found := m.TemporaryAt(t.Cell, t.Until)
	if !found || next.From.Equal(t.Until) || next.Number > t.Number {
		return topic{}, false
	}
	kind, value := Returns, s.Spell(next.Cell, next.Value)
	if next.Role == rbac.Admin {
		kind = ReturnsAdmin
	}
	if !next.IsRole {
		value = next.Setting().String()
	}
	text := fmt.Sprintf("then %s again, until %s", value, english.Time(next.Until))
	return topic{kind: kind, place: s.PlaceByID(t.Place).Name(), text: text}, true
}

// whatEnds words the end of a value. If what it gave now lasts, writing it again would do nothing,
// so the command is that for the new value with the old dates.
func whatEnds(s *rbac.Stored, m *rbac.Member, old rbac.Temporary, forGood bool) topic {
	verb, keep := "ends", rbac.Temporary{Cell: old.Cell, Relative: old.Relative, Span: old.Span}
	if old.From.After(s.Time) {
		verb = "cancels"
	} else {
		keep.From = time.Time{}
	}
	text := fmt.Sprintf("this %s %s, which was to last %s.", verb, s.Describe(old), keep.Words())
	advice := "To keep the date, run after this:"
	switch {
	case forGood:
		keep.Relative, keep.Value = rbac.Setting{}, m.Value(old.Cell)
		text, advice = text+" What it gave is now for good.", "To keep the date, undo this and run:"
	case !old.IsRelative():
		keep.Value = old.Value
	}
	return topic{Ends, s.PlaceByID(old.Place).Name(), text, advice, keep}
}

// gainStarts has the permissions that members gain from later times on.
type gainStarts map[gainStart][]rbac.Permission

type gainStart struct {
	member rbac.Email
	at     time.Time
}

func laterGains(gained []rbac.Shift) gainStarts {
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

// goOn reports whether a member keeps, past the end that a value had, something that was to stop then.
func (g gainStarts) goOn(member rbac.Email, t rbac.Temporary) bool {
	permissions := g[gainStart{member, t.Until}]
	return t.IsRole && len(permissions) > 0 || !t.IsRole && slices.Contains(permissions, t.Permission)
}
