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
	groups := rbac.GroupBy(slices.Collect(rbac.Records(changes)), func(run []rbac.Change) string {
		return verb(run[0]) + string(run[0].Kind)
	})
	return strings.Join(rbac.Collect(groups, func(runs [][]rbac.Change) string {
		c, n := runs[0][0], len(runs)
		switch {
		case n == 1 && len(groups) <= 2:
			return verb(c) + " " + describe(runs[0])
		case c.Kind == rbac.KindInstance:
			return verb(c) + " " + c.Thing()
		case c.Kind == rbac.KindOverride:
			n = 0
			for _, run := range runs {
				n += len(run)
			}
		}
		return verb(c) + " " + english.Count(n, strings.ReplaceAll(string(c.Kind), "_", " "))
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
