package explain

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// stoppedTask is something that a yes seems to promise, and what stands in its way.
type stoppedTask struct {
	phrase string
	tenant rbac.Name // if the question named none
	needs  string
}

// taskNotes names the tasks that an allowed question seems to promise, but that something else stops.
// Without these notes, the answer would be yes for a person who sees no such button in Xano.
func (w *wording) taskNotes() []string {
	if !w.d.Allowed {
		return nil
	}
	var stopped []stoppedTask
	for _, q := range w.relatedTasks() {
		if !w.State.Allows(q) {
			other := w.wording(w.State.Decide(q), w.where)
			task := stoppedTask{phrase: q.Topic.Action.Phrase, needs: english.And(other.needs())}
			if q.Place.Tenant != w.d.Place.Tenant {
				task.tenant = q.Place.Name().Tenant
			}
			stopped = append(stopped, task)
		}
	}
	byNeeds := lists.GroupBy(stopped, func(task stoppedTask) string { return task.needs })
	return lists.Map(byNeeds, func(alike []stoppedTask) string {
		var phrases []string
		var tenants []rbac.Name
		for _, task := range alike {
			phrases, tenants = appendNew(phrases, task.phrase), appendNew(tenants, task.tenant)
		}
		where := ""
		if !slices.Contains(tenants, "") {
			where = " in " + english.Some(tenants, 4)
		}
		return fmt.Sprintf("They still cannot %s%s: that takes %s.", english.Or(phrases), where, alike[0].needs)
	})
}

// relatedTasks lists the actions whose first need is the grant asked about.
// For a question about a tenant in the UI, it adds opening the Tenant Center, which leads to the tenant.
func (w *wording) relatedTasks() (tasks []rbac.Question) {
	for action := range rbac.Actions() {
		q := w.d.Question
		q.Topic = rbac.Topic{Action: action}
		if q.Datasource == "" && action.Needs[0].Permission == rbac.PermContent {
			q.Datasource = "other" // the live datasource has a note of its own
		}
		standsFor := w.d.Topic.Action == nil && action.Needs[0] == w.d.Topic.Grant.AnsweredAs()
		inTenantByUI := w.d.Standing.Place.Tenant != nil && w.d.Via != rbac.API && !w.d.Topic.IsRoute()
		leadsThere := action.Name == "tenant-center.open" && inTenantByUI
		switch {
		case !standsFor && !leadsThere:
		case q.Topic.AskableAt(q.Place):
			tasks = append(tasks, q)
		case q.Place.Workspace != nil:
			for _, q.Place = range w.State.PlacesIn(q.Place.Workspace)[1:] {
				tasks = append(tasks, q)
			}
		}
	}
	return tasks
}

// needs words each check that failed as what it would take.
func (w *wording) needs() (needs []string) {
	for _, c := range w.d.Checks {
		switch {
		case c.OK:
		case !w.d.Overridable(c):
			needs = appendNew(needs, w.need(c))
		case c.Grant.Permission == rbac.PermTenantCenter && w.d.Standing.Place.Tenant == nil:
			needs = appendNew(needs, GrantName(c.Grant)+" for the whole workspace")
		default:
			needs = appendNew(needs, GrantName(c.Grant))
		}
	}
	return needs
}

func appendNew[T comparable](items []T, item T) []T {
	if slices.Contains(items, item) {
		return items
	}
	return append(items, item)
}
