package edit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

// summarize words a revision in a line. It speaks of members' dates, and not of how those are stored.
func summarize(o Outcome) string {
	if len(o.Changes) == 0 {
		return "change a freeze, which reaches nobody at present"
	}
	dated := impact.WithDates(o.Dates)
	parts := []string{summarizeChanges(slices.DeleteFunc(slices.Clone(o.Changes), dated.Stores))}
	for _, s := range o.Dates {
		words := rbac.Span{From: s.After.Start, Until: s.After.End}.AppendTo(string(s.After.RoleName))
		if s.After.HasEnded() {
			words = "end their access"
		}
		switch {
		case !s.HasDates() || len(dated) > 1:
		case s.Before.Role == 0 && len(o.Dates) == 1 && !s.After.HasEnded():
			isInvitation := func(c rbac.Change) bool { return dated.Stores(c) || c.Creates() && c.Subject == s.Member }
			rest := summarizeChanges(slices.DeleteFunc(slices.Clone(o.Changes), isInvitation))
			return strings.TrimSuffix(fmt.Sprintf("add member %s, as %s, %s", s.Email, words, rest), ", ")
		case s.Before.Role != 0:
			parts = append(parts, fmt.Sprintf("change member %s: %s", s.Email, words))
		}
	}
	if len(dated) > 1 {
		parts = append(parts, "set the role and dates of "+english.Count(len(dated), "member"))
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

// summarizeChanges words changes by names where they are about few things, and otherwise by counts.
func summarizeChanges(changes []rbac.Change) string {
	runs := slices.Collect(rbac.Records(changes))
	removed := map[rbac.ID]bool{}
	for _, run := range runs {
		removed[run[0].Subject] = removed[run[0].Subject] || run[0].Removes()
	}
	runs = slices.DeleteFunc(runs, func(run []rbac.Change) bool { // leave out the overrides that went with a removal
		c := run[0]
		return c.InLayer() && (removed[c.Subject] || removed[c.Place.Workspace] || removed[c.Place.Tenant])
	})
	groups := lists.GroupBy(runs, func(run []rbac.Change) string { return verb(run[0]) + string(run[0].Kind) })
	return strings.Join(lists.Map(groups, func(group [][]rbac.Change) string {
		c, n := group[0][0], len(group)
		switch {
		case len(runs) <= 2:
			return verb(c) + " " + english.And(lists.Map(group, describe))
		case c.Kind == rbac.KindInstance:
			return verb(c) + " " + c.Target()
		case c.InLayer():
			n = 0
			for _, run := range group {
				n += len(run)
			}
		}
		noun := strings.NewReplacer("_", " ", "temporary", "temporary value").Replace(string(c.Kind))
		return verb(c) + " " + english.Count(n, noun)
	}), ", ")
}

func verb(c rbac.Change) string {
	switch {
	case c.Creates():
		return "add"
	case c.Removes():
		return "remove"
	}
	return "change"
}

func describe(run []rbac.Change) string {
	const maxFields = 3
	c := run[0]
	values := english.Some(lists.Map(run, func(c rbac.Change) string {
		if c.Kind == rbac.KindTemporary && !c.After.Set {
			return fmt.Sprintf("%s no longer %s", c.Field, c.Before.Written())
		}
		if !c.After.Set {
			return fmt.Sprintf("%s=%s", c.Field, rbac.InheritWord)
		}
		if t := c.After.Temporary; t != nil && t.IsRelative() {
			return t.Relative.String() + c.After.Times()
		}
		return fmt.Sprintf("%s=%s", c.Field, cmp.Or(c.After.String(), `""`))
	}), maxFields)
	if c.Creates() || c.Removes() {
		return c.Target()
	}
	return c.Target() + ": " + values
}
