package view

import (
	"cmp"
	"fmt"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
	"permctl/internal/xano"
)

// XanoVerdict prints where the store and Xano differ, and says what was and was not checked.
func XanoVerdict(p *ui.Printer, v xano.Verdict) error {
	coverage := []string{v.Compared, v.NotCompared}
	if v.Activity != nil {
		coverage = append(coverage, v.Activity.Coverage()...)
	}
	if p.ForScripts() {
		p.Notef("%s", strings.Join(coverage, " "))
	}
	return ui.Many(p, record.Drifts(v), func(page *ui.Page) {
		page.List(driftList(v))
		page.Gap()
		for _, line := range coverage {
			page.Say(ui.Dim, line)
		}
	})
}

func driftList(v xano.Verdict) ui.List {
	list := ui.List{Header: []string{"What", "In the store", "In Xano"}, Empty: noDifferenceText(v), Stack: true}
	for _, c := range record.DriftChanges(v) {
		switch {
		case c.Creates():
			list.Add(c.Target(), "missing", "listed")
		case c.Removes():
			list.Add(c.Target(), "listed", "not listed for this token")
		default:
			list.Add(c.Target()+": "+string(c.Field), cmp.Or(c.Before.Text, `""`), cmp.Or(c.After.Text, `""`))
		}
	}
	if v.Activity != nil {
		for _, f := range v.Activity.Findings {
			drift := record.ActivityDrift(f)
			inStore := *cmp.Or(drift.Store, new("not a member"))
			list.Add(fmt.Sprintf("%s in %s", f.Email, f.Workspace), inStore, *drift.Xano)
		}
	}
	return list
}

// noDifferenceText says that nothing was found. It claims nothing about activity that was not read or not judged.
func noDifferenceText(v xano.Verdict) string {
	switch a := v.Activity; {
	case a != nil && len(a.Unread) > 0:
		return "No difference in what was read, but the activity in " + english.Some(a.Unread, 5) + " was not checked."
	case a != nil && len(a.Unclear) > 0:
		return "No difference was found, but the audit logs may hold changes that permctl cannot judge."
	case a != nil && a.ByType+a.ByEntering == 0:
		return "No difference in what was read, but the audit logs have no entry to judge."
	}
	return "The store agrees with Xano on all that was compared."
}
