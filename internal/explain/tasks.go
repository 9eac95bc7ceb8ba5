package explain

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// blockedTask is a task that a yes seems to allow, but that the member still cannot do.
type blockedTask struct {
	phrase string
	tenant rbac.Name // set only if the question named no tenant
	needs  string
}

// taskNotes names the tasks that an allowed question seems to promise, but that something else stops.
// Without these notes, the answer would be yes for a person who sees no such button in Xano.
func (w *wording) taskNotes() []string {
	if !w.d.Allowed {
		return nil
	}
	var stopped []blockedTask
	for _, q := range w.relatedTasks() {
		if !w.State.Allows(q) {
			other := w.wording(w.State.Decide(q), w.placeLabel)
			task := blockedTask{phrase: q.Topic.Action.Phrase, needs: english.And(other.missingNeeds())}
			if q.Place.Tenant != w.d.Place.Tenant {
				task.tenant = q.Place.Name().Tenant
			}
			stopped = append(stopped, task)
		}
	}
	byNeeds := lists.GroupBy(stopped, func(task blockedTask) string { return task.needs })
	return lists.Map(byNeeds, func(alike []blockedTask) string {
		var phrases []string
		var tenants []rbac.Name
		for _, task := range alike {
			phrases, tenants = appendIfMissing(phrases, task.phrase), appendIfMissing(tenants, task.tenant)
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

// missingNeeds says, for each failed check, what the member would need to pass it.
func (w *wording) missingNeeds() (needs []string) {
	for _, c := range w.d.Checks {
		switch {
		case c.OK:
		case !w.d.Overridable(c):
			needs = appendIfMissing(needs, w.neededToPass(c))
		case c.Grant.Permission == rbac.PermTenantCenter && w.d.Standing.Place.Tenant == nil:
			needs = appendIfMissing(needs, GrantName(c.Grant)+" for the whole workspace")
		default:
			needs = appendIfMissing(needs, GrantName(c.Grant))
		}
	}
	return needs
}

func appendIfMissing[T comparable](items []T, item T) []T {
	if slices.Contains(items, item) {
		return items
	}
	return append(items, item)
}
