package edit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/english"
	"permctl/internal/rbac"
)

// summarize words a revision in a line: in full where it is about one thing, else by counts.
func summarize(changes []rbac.Change) string {
	type tally struct {
		verb string
		kind rbac.Kind
	}
	var order []tally
	runs := map[tally][][]rbac.Change{}
	for run := range rbac.Records(changes) {
		t := tally{verb(run[0]), run[0].Kind}
		if runs[t] == nil {
			order = append(order, t)
		}
		runs[t] = append(runs[t], run)
	}
	return strings.Join(rbac.Collect(order, func(t tally) string {
		first, n := runs[t][0], len(runs[t])
		if n == 1 && len(order) <= 2 {
			return t.verb + " " + describe(first)
		}
		if t.kind == rbac.KindInstance {
			return t.verb + " the instance"
		}
		if t.kind == rbac.KindOverride {
			n = len(slices.Concat(runs[t]...))
		}
		return t.verb + " " + english.Count(n, strings.ReplaceAll(string(t.kind), "_", " "))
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
	values := english.Some(rbac.Collect(run, func(c rbac.Change) string {
		if !c.After.Set {
			return fmt.Sprintf("%s=%s", c.Field, rbac.InheritWord)
		}
		return fmt.Sprintf("%s=%s", c.Field, cmp.Or(c.After.Text, `""`))
	}), maxFields)
	if c.Creates() || c.Removes() {
		return c.Thing()
	}
	return c.Thing() + ": " + values
}
