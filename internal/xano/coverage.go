package xano

import (
	"fmt"
	"strings"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
)

// Log is how much was read of one workspace's audit log.
type Log struct {
	Workspace rbac.Name
	Entries   int       // in the period
	Oldest    time.Time // of all the entries that were seen; zero if none has a time
}

// extent says how far back a log went, in a period that starts at since.
func (l Log) extent(since time.Time) string {
	switch {
	case l.Oldest.IsZero() && l.Entries == 0:
		return "empty"
	case l.Oldest.IsZero():
		return "with no time that can be read"
	case l.Oldest.After(since):
		return "only back to " + when.UTC(l.Oldest)
	}
	return "the whole period"
}

// Coverage says which logs were read, how far back they went, and how much of them was judged.
func (a *Activity) Coverage() []string {
	extent := func(l Log) string { return l.extent(a.Since) }
	extents := lists.Map(lists.GroupBy(a.Logs, extent), func(alike []Log) string {
		return english.And(lists.Map(alike, func(l Log) rbac.Name { return l.Workspace })) + ", " + extent(alike[0])
	})
	read := fmt.Sprintf("Audit logs since %s: %s.", when.UTC(a.Since), strings.Join(extents, "; "))
	if len(a.Unread) > 0 {
		read += " Not read: " + english.And(a.Unread) + "."
	}
	judged := fmt.Sprintf("Entries: %s judged by what their type is inferred to need, and %s only by who can enter; "+
		"%s with no user and %s in workspaces that the store lacks not judged.",
		english.Number(a.ByType), english.Number(a.ByEntering),
		english.Number(a.WithoutUser), english.Number(a.InUnknownWorkspace))
	if len(a.Unclear) > 0 {
		types := lists.Map(lists.Distinct(a.Unclear), func(t EntryType) string { return fault.Clip(string(t)) })
		judged += fmt.Sprintf(" Not known to be allowed, since what the type needs is not known: %s (%s).",
			english.Number(len(a.Unclear)), english.Some(types, 5))
	}
	return []string{read, judged, "Most reads, record edits and changes to the team are not in the logs."}
}
