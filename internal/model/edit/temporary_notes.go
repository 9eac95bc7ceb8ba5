package edit

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

// temporaryNotes gathers what an edit must say about temporary values, beyond its changes.
type temporaryNotes struct {
	unstoredValue []unstoredValue
	hidden        []impact.Hiding // found by the edit itself, where it may change nothing
}

// unstoredValue is a temporary value that is not stored, because the member would have it for the whole period anyway.
type unstoredValue struct {
	member rbac.Email
	value  string
}

func (n *temporaryNotes) noEffect(m *rbac.Member, value string) {
	n.unstoredValue = append(n.unstoredValue, unstoredValue{m.Email, value})
}

func (n *temporaryNotes) hiddenBy(m *rbac.Member, values []rbac.Temporary) {
	if len(values) > 0 {
		n.hidden = append(n.hidden, impact.Hiding{Member: m, By: values})
	}
}

// noteKept notes the temporary values that stay on some cells which a file names.
func (w *work) noteKept(m *rbac.Member, named cells) {
	w.temporaryNotes.hiddenBy(m, slices.DeleteFunc(m.Unfinished(w.Time), func(t rbac.Temporary) bool {
		return !named(t.Cell) || m.IsDate(t, w.Time)
	}))
}

// noteOverruled notes the temporary values that undo a lasting += or -=. Such a setting starts from the lasting
// value, and so may store nothing, even though a temporary role gives or takes the levels that it names.
func (w *work) noteOverruled(m *rbac.Member, place rbac.Place, settings []rbac.Setting) {
	if len(m.Temporary) == 0 {
		return
	}
	narrow := m.In(place.Workspace.ID)
	narrow.Role = m.RegularRole(w.Time)
	granted := func(values []rbac.Temporary, p rbac.Permission) rbac.Levels {
		standing := w.regular().Standing(w.With(narrow, values), place)
		return standing.Stored(p).Levels
	}
	for _, t := range narrow.Unfinished(w.Time) {
		for _, s := range settings {
			if !s.IsRelative() {
				continue
			}
			differing := granted(nil, s.Permission) ^ granted([]rbac.Temporary{t}, s.Permission)
			if differing&s.Levels != rbac.None {
				w.temporaryNotes.hiddenBy(m, []rbac.Temporary{t})
			}
		}
	}
}

func (n *temporaryNotes) warnings(before, after *rbac.Stored) (lines []string) {
	unstored := lists.Distinct(n.unstoredValue)
	for _, alike := range lists.GroupBy(unstored, func(u unstoredValue) string { return u.value }) {
		members := lists.Map(alike, func(u unstoredValue) rbac.Email { return u.member })
		lines = append(lines, fmt.Sprintf("%s %s %s for all of that time anyway, so it is not stored, and will not end",
			english.Some(members, maxWarnings), english.Plural(len(members), "has", "have"), alike[0].value))
	}
	hidden := hiddenWarnings(after, append(impact.Hidden(before, after), n.hidden...))
	return append(firstFew(lines), firstFew(hidden)...)
}

// hiddenWarnings gives a line for each set of temporary values that hides some of a write, with all who have it.
func hiddenWarnings(s *rbac.Stored, hidings []impact.Hiding) []string {
	type cause struct {
		member rbac.Email
		values string
	}
	byMember := lists.GroupBy(hidings, func(h impact.Hiding) rbac.Email { return h.Member.Email })
	causes := lists.Map(byMember, func(same []impact.Hiding) cause {
		var values []string
		for _, h := range same {
			for _, t := range h.By {
				values = append(values, describeTemporary(s, h.Member, t))
			}
		}
		return cause{same[0].Member.Email, english.Some(lists.Distinct(values), 3)}
	})
	return lists.Map(lists.GroupBy(causes, func(c cause) string { return c.values }), func(alike []cause) string {
		members := english.Some(lists.Map(alike, func(c cause) rbac.Email { return c.member }), maxWarnings)
		return fmt.Sprintf("for %s, some or all of this is hidden by %s", members, alike[0].values)
	})
}

// describeTemporary words one of a member's temporary values, with its place and its dates.
func describeTemporary(s *rbac.Stored, m *rbac.Member, t rbac.Temporary) string {
	switch {
	case !m.IsDate(t, s.Time):
		return t.AppendTo(s.Describe(t) + in(s.PlaceByID(t.Place).Name()))
	case t.Role == rbac.Suspended:
		return "the wait for their start on " + when.UTC(t.Until)
	}
	return "an end on " + when.UTC(t.Until)
}

// in gives " in shop", or nothing for the instance.
func in(place rbac.PlaceName) string {
	if place == (rbac.PlaceName{}) {
		return ""
	}
	return " in " + place.String()
}
