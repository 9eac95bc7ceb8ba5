// Package indirect finds the indirect ways to do a task. For example, a member who cannot edit records may still
// publish logic that edits them.
//
// The ways are listed in ways.tsv. Each need of a way is an ordinary question, which package rbac decides. A no means
// only that none of the listed ways is open.
package indirect

import (
	"slices"
	"time"

	"permctl/internal/model/rbac"
)

// Answer is a yes or no that counts every way, as scripts get it.
type Answer struct {
	rbac.Answer
	Ways []Way `json:"ways"`
}

// Ask answers a question for scripts.
func Ask(s *rbac.State, q rbac.Question) Answer {
	ways := Ways(s, q)
	answer := rbac.Answer{Member: q.Member.Email, Question: q.Topic, PlaceName: q.Place.Name(), Allowed: len(ways) > 0}
	return Answer{answer, ways}
}

// Allows reports whether any way is open.
func Allows(s *rbac.State, q rbac.Question) bool {
	isOpen := func(row *Row) bool { return row.isOpen(s, q) }
	if allowedByUIOrAPI(s, q, q.Topic) || slices.ContainsFunc(table().rows[DataOutcomeOf(q.Topic)], isOpen) {
		return true
	}
	return len(openWays{}.helpfulChanges(s, q)) > 0
}

// AllowsFunc returns the function that answers questions: Allows if indirect ways count, and otherwise State.Allows.
func AllowsFunc(everyWay bool) func(*rbac.State, rbac.Question) bool {
	if everyWay {
		return Allows
	}
	return (*rbac.State).Allows
}

// Ways lists the open ways: first Direct or OtherWayIn, then the ways of ways.tsv in order, and then the changes that
// the member can make to their own access.
func Ways(s *rbac.State, q rbac.Question) []Way {
	ways := []Way{}
	switch other := otherWayIn(q); {
	case s.Allows(q):
		ways = append(ways, Direct)
	case s.Allows(other):
		ways = append(ways, OtherWayIn)
	}
	now := openWays{allowed: len(ways) > 0}
	for _, row := range table().rows[DataOutcomeOf(q.Topic)] {
		if now.ways&row.bit == 0 && row.isOpen(s, q) {
			now.ways |= row.bit
			ways = append(ways, row.Way)
		}
	}
	return append(ways, now.helpfulChanges(s, q)...)
}

// OpenRows lists the rows that make a way open. For a way that is not in the table, it makes up a row.
func OpenRows(s *rbac.State, q rbac.Question, way Way) (rows []*Row) {
	switch way {
	case Direct, OtherWayIn:
		return []*Row{{Way: way, Needs: []rbac.Topic{q.Topic}}}
	case Admin:
		return []*Row{{Way: way}}
	case RBACOff:
		return []*Row{{Way: way, Needs: []rbac.Topic{table().editTenant}}}
	case TenantRBAC:
		return []*Row{{Way: way, Needs: []rbac.Topic{table().manageRBAC}}}
	}
	for _, row := range table().rows[DataOutcomeOf(q.Topic)] {
		if row.Way == way && row.isOpen(s, q) {
			rows = append(rows, row)
		}
	}
	return rows
}

// AnswerChanges returns when the start or end of a temporary value next changes the answer, or nil if it never does.
func AnswerChanges(s *rbac.State, q rbac.Question) *time.Time {
	if len(q.Member.Temporary) == 0 {
		return nil
	}
	return answerChangesFor(s, q, s.AsStored(q.Member))
}

// answerChangesFor is like AnswerChanges, but for a given stored member, who may have changes that are not yet saved.
func answerChangesFor(s *rbac.State, q rbac.Question, stored *rbac.Member) *time.Time {
	return s.NextChange(stored, func(m *rbac.Member) bool {
		q.Member = m
		return Allows(s, q)
	})
}

func (r *Row) isOpen(s *rbac.State, q rbac.Question) bool {
	isUnmet := func(need rbac.Topic) bool { return !isIrrelevant(q, need) && !allowedByUIOrAPI(s, q, need) }
	return r.appliesTo(q) && !slices.ContainsFunc(r.Needs, isUnmet)
}

// isIrrelevant reports whether a need is for the live datasource although the question names another datasource.
func isIrrelevant(q rbac.Question, need rbac.Topic) bool {
	return need.Action == nil && need.Grant.Permission == rbac.PermLiveDatasource && q.Datasource != "" && !q.OnLive()
}

// Need is a grant that a way requires, and the place where the grant is decided.
type Need struct {
	Place rbac.Place
	Grant rbac.Grant
}

// Grants lists what the row needs for a question, without the gates.
func (r *Row) Grants(q rbac.Question) (needs []Need) {
	for _, topic := range r.Needs {
		grants := []rbac.Grant{topic.Grant}
		if topic.Action != nil {
			grants = topic.Action.Needs
		} else if topic != q.Topic && isIrrelevant(q, topic) {
			continue
		}
		for _, grant := range grants {
			needs = append(needs, Need{topic.Narrow(q.Place), grant.AnsweredAs()})
		}
	}
	return needs
}

// allowedByUIOrAPI reports whether the question's member is allowed a topic at its place, in the UI or by the API.
func allowedByUIOrAPI(s *rbac.State, q rbac.Question, topic rbac.Topic) bool {
	q.Topic = topic
	return s.Allows(q) || s.Allows(otherWayIn(q))
}

func otherWayIn(q rbac.Question) rbac.Question {
	if q.Via == rbac.API {
		q.Via = rbac.UI
	} else {
		q.Via = rbac.API
	}
	return q
}

// openWays records which ways are open before the member changes their own access.
type openWays struct {
	allowed bool // in the UI or by the API
	ways    waySet
}

// helpfulChanges lists the changes that the member can make to their own access, and that would open another way.
func (r openWays) helpfulChanges(s *rbac.State, q rbac.Question) (ways []Way) {
	for _, change := range selfChanges {
		if changed, ok := change.make(s, q); ok && r.gainsWayAfter(s, changed) {
			ways = append(ways, change.way)
		}
	}
	return ways
}

// gainsWayAfter reports whether the changed question has an open way that was not open before the change.
func (r openWays) gainsWayAfter(s *rbac.State, changed rbac.Question) bool {
	isNew := func(row *Row) bool { return r.ways&row.bit == 0 && row.isOpen(s, changed) }
	if !r.allowed && allowedByUIOrAPI(s, changed, changed.Topic) {
		return true
	}
	return slices.ContainsFunc(table().rows[DataOutcomeOf(changed.Topic)], isNew)
}

// selfChanges are the changes that members can make to their own access. Each function returns the question about a
// changed copy of the member or the tenant, or false if the member cannot make the change.
var selfChanges = []struct {
	way  Way
	make func(*rbac.State, rbac.Question) (rbac.Question, bool)
}{{Admin, dropOwnLayers}, {RBACOff, turnRBACOff}, {TenantRBAC, takeEveryOverride}}

func dropOwnLayers(_ *rbac.State, q rbac.Question) (_ rbac.Question, ok bool) {
	if q.Member.Role != rbac.Admin || len(q.Member.Layers) == 0 {
		return q, false
	}
	q.Member = q.Member.In(0)
	return q, true
}

func turnRBACOff(s *rbac.State, q rbac.Question) (_ rbac.Question, ok bool) {
	if q.Place.Tenant == nil || !q.Place.Tenant.RBAC || !allowedByUIOrAPI(s, q, table().editTenant) {
		return q, false
	}
	tenant := *q.Place.Tenant
	tenant.RBAC, q.Place.Tenant = false, &tenant
	return q, true
}

func takeEveryOverride(s *rbac.State, q rbac.Question) (_ rbac.Question, ok bool) {
	if q.Place.Tenant == nil || !allowedByUIOrAPI(s, q, table().manageRBAC) {
		return q, false
	}
	layer := q.Member.Layer(q.Place.ID())
	for p := range rbac.Permissions() {
		if p.SettableAt(layer.Place) {
			layer.Overrides.Set(p, p.Full())
		}
	}
	q.Member = q.Member.In(layer.Place.Workspace)
	q.Member.SetLayer(layer)
	return q, true
}
