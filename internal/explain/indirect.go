package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
)

// Reach is an explanation whose answer counts indirect ways too. Its checks are the checks of the direct way. If Ways
// is nil, indirect ways were not asked about.
type Reach struct {
	Explanation
	Ways  []indirect.Way  `json:"ways,omitzero"`
	Close []fault.Command `json:"close,omitzero"`

	Closings []*rbac.Fix `json:"-"` // one for each place that the explanation stands for
	Cost     []string    `json:"-"` // what else the member could not do after the closings
}

// Reach answers a question with indirect ways counted, and says how to close the open ways.
func (x *Explainer) Reach(q rbac.Question) Reach { return x.reach(q, placeLabelOf(q.Place.Name())) }

// Reaches is like Reach for one topic at several places. Explanations that would read the same are merged.
func (x *Explainer) Reaches(questions []rbac.Question) []Reach {
	signature := func(q rbac.Question) string {
		r := x.reach(q, placeLabel{workspace: "there", tenant: "there"})
		notes := slices.DeleteFunc(r.Notes, func(note string) bool { return note == indirect.TenantsCaveat })
		return fmt.Sprint(r.Lines, notes, r.Cost)
	}
	return lists.Map(lists.GroupBy(questions, signature), func(alike []rbac.Question) Reach {
		at := x.labelOf(lists.Map(alike, func(q rbac.Question) rbac.PlaceName { return q.Place.Name() }))
		leavesOutTenants := func(q rbac.Question) bool { return indirect.LeavesOutTenants(x.State, q) }
		withTenants := slices.IndexFunc(alike, leavesOutTenants)
		r := x.reach(alike[max(0, withTenants)], at)
		if len(r.Closings) > 0 {
			r.Closings = lists.Map(alike, func(q rbac.Question) *rbac.Fix { return indirect.Close(x.State, q).Fix })
		}
		return r
	})
}

func (x *Explainer) reach(q rbac.Question, at placeLabel) Reach {
	x.countsIndirectWays = true
	defer func() { x.countsIndirectWays = false }()

	w := x.wording(x.State.Decide(q), at)
	r := Reach{Explanation: w.explanation(), Ways: indirect.Ways(x.State, q), Close: []fault.Command{}}
	r.Allowed, r.Headline = len(r.Ways) > 0, w.reachHeadline(r.Ways)
	r.Lines = slices.DeleteFunc(r.Lines, func(l Line) bool { return l.Result == Passed })
	for _, way := range r.Ways {
		r.Lines = append(r.Lines, w.wayLine(way))
	}
	var closing indirect.Closing
	var howToClose string
	if x.Present == nil {
		closing = indirect.Close(x.State, q)
		howToClose = w.closingNote(closing)
	} else if r.Allowed {
		howToClose = "To see how to close the ways that are open now, ask without --at."
	}
	if closing.Fix != nil {
		r.Closings, r.Close, r.Cost = []*rbac.Fix{closing.Fix}, cmdline.Fix(closing.Fix), otherTasksLost(q, closing.Fix)
	}
	x.addXanoAndTimeNotes(&r.Explanation)
	r.Notes = nonEmpty(slices.Concat(
		[]string{r.XanoNote, w.nextIndirectChangeNote(r.Allowed), w.ignoredPlaceNote()},
		indirect.Caveats(x.State, q, r.Allowed),
		[]string{howToClose, r.TimeNote, x.ReentryNote(q)},
	)...)
	return r
}

func (w *wording) reachHeadline(ways []indirect.Way) string {
	claim, others := w.claim(false), len(ways)
	switch {
	case others == 0:
		return "No: " + claim + ", and has no other way."
	case ways[0] == indirect.Direct && others == 1:
		return "Yes: " + claim + "."
	case ways[0] == indirect.Direct:
		return fmt.Sprintf("Yes: %s, and has %s too.", claim, english.Count(others-1, "other way"))
	case w.d.Topic.Action != nil:
		claim += " directly"
	}
	return fmt.Sprintf("Yes, indirectly: %s, but has %s.", claim, english.Count(others, "other way"))
}

// wayLine says which grants an open way needs, and where the member gets them from.
func (w *wording) wayLine(way indirect.Way) Line {
	const maxGrantsListed = 3
	line := Line{Result: Passed, Label: way.Words()}
	rows := indirect.OpenRows(w.State, w.d.Question, way)
	var grants, sources []string
	for _, row := range rows {
		for _, need := range row.Grants(w.d.Question) {
			grant := label(need.Grant)
			if len(rows) > 1 { // any one of them will do
				grant = need.Grant.Permission.Title()
			}
			grants, sources = appendIfMissing(grants, grant), appendIfMissing(sources, w.sourceOf(need))
		}
	}
	why := english.Some(grants, maxGrantsListed) + ", from " + english.And(sources)
	switch {
	case way == indirect.Admin:
		why = "their role is Admin"
	case way == indirect.OtherWayIn && w.d.Via == rbac.API:
		line.Label = "Do it in the UI"
	case way == indirect.OtherWayIn:
		line.Label = "Do it by the Metadata API"
	case !slices.ContainsFunc(rows, func(row *indirect.Row) bool { return !row.Inferred }):
		why += " (inferred)"
	}
	line.Why = []string{why}
	return line
}

func (w *wording) sourceOf(need indirect.Need) string {
	there := *w
	there.d.Standing = w.State.Standing(w.d.Member, need.Place)
	return there.source(there.d.Standing.Granted(need.Grant.Permission).Source)
}

func (w *wording) nextIndirectChangeNote(allowed bool) string {
	if at := indirect.AnswerChanges(w.State, w.d.Question); at != nil {
		return cmp.Or(w.dateChangeNote(w.d.Member, *at, allowed),
			fmt.Sprintf("This is temporary: on %s the answer turns to %s.", when.UTC(*at), english.YesNo(!allowed)))
	}
	return ""
}

// closingNote says why the ways cannot be closed, or warns of the side effects of closing them.
func (w *wording) closingNote(c indirect.Closing) string {
	lead := fmt.Sprintf("No override of single grants closes the way %s: it takes ", c.Way)
	switch c.Obstacle {
	case indirect.ShutWorkspace:
		return lead + "shutting the workspace to them, with workspace=none."
	case indirect.ShutTenant:
		return lead + "shutting the tenant to them, with tenant-center=none."
	case indirect.ChangeRole:
		return lead + "another role."
	case indirect.EndTemporary:
		return w.temporaryObstacle(c)
	default:
	}
	var notes []string
	if c.Fix != nil && c.Fix.Steps[0].Place.Tenant == nil && w.d.Standing.Place.Tenant != nil {
		why := "Some of the grants cannot be set for one tenant"
		if !w.d.Standing.Place.Tenant.RBAC {
			why = "The tenant's RBAC is off"
		}
		notes = append(notes, why+", so closing applies to the whole workspace, its other tenants included.")
	}
	if c.Reopens != nil {
		notes = append(notes, "After closing, a temporary value opens a way again on "+when.UTC(*c.Reopens)+".")
	}
	return strings.Join(notes, " ")
}

// temporaryObstacle describes the temporary value that keeps a way from being closed. It never advises the undo of a
// limit, since that would lift a freeze.
func (w *wording) temporaryObstacle(c indirect.Closing) string {
	t, m := c.InTheWay, w.State.AsStored(w.d.Member)
	text := fmt.Sprintf("No lasting override closes the way %s while %s lasts, which is until %s%s.",
		c.Way, w.State.Describe(t), when.UTC(t.Until), w.givenBy(w.d.Member, t))
	switch {
	case w.State.Stored().IsLimit(m, t):
		return text + " An override would let them past that limit, so close the way once the limit has ended."
	case t.Cell == rbac.OwnRole() && m.RegularRole(w.State.Time) == rbac.Suspended:
		return text + " They are Suspended after that. To shut them out sooner, assign Suspended now."
	}
	return text + " End that first, with undo."
}

// otherTasksLost lists the tasks that a closing takes away besides the task that was asked about.
func otherTasksLost(q rbac.Question, closing *rbac.Fix) (tasks []string) {
	asked := q.Topic.MainGrant()
	if q.Topic.Action != nil && asked.Permission == rbac.PermContent {
		asked.Permission = rbac.PermLiveDatasource
	}
	for _, d := range closing.Opens() {
		for level := range (d.Left &^ d.Right).Each() {
			grant := rbac.Grant{Permission: d.Permission, Level: level}
			task := cmp.Or(grant.Controls(), "use "+GrantName(grant))
			// A grant that controls several things is a cost even if the action that was asked about is one of them.
			if grant != asked || q.Topic.Action != nil && strings.Contains(task, " and ") {
				tasks = appendIfMissing(tasks, task)
			}
		}
	}
	return tasks
}
