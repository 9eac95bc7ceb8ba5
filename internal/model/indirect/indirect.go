// Package indirect finds the ways round a no: what a member can reach, though not by the task that was asked about.
//
// The ways are data, in ways.tsv. Each need of a way is an ordinary question, put to the
// one decision function in rbac. A no means that none of these ways is open, and no more.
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
	if byEitherWayIn(s, q, q.Topic) || slices.ContainsFunc(table().rows[OutcomeOf(q.Topic)], isOpen) {
		return true
	}
	return len(reach{}.helpfulChanges(s, q)) > 0
}

// Judge returns the function that answers questions: Allows if every way counts, and otherwise the plain one.
func Judge(everyWay bool) func(*rbac.State, rbac.Question) bool {
	if everyWay {
		return Allows
	}
	return (*rbac.State).Allows
}

// Ways lists the ways that are open: the plain ones, those of the table in its order, and then the changes that help.
func Ways(s *rbac.State, q rbac.Question) []Way {
	ways := []Way{}
	switch other := otherWayIn(q); {
	case s.Allows(q):
		ways = append(ways, Direct)
	case s.Allows(other):
		ways = append(ways, OtherWayIn)
	}
	now := reach{allowed: len(ways) > 0}
	for _, row := range table().rows[OutcomeOf(q.Topic)] {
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
	for _, row := range table().rows[OutcomeOf(q.Topic)] {
		if row.Way == way && row.isOpen(s, q) {
			rows = append(rows, row)
		}
	}
	return rows
}

// AnswerChanges returns when the answer next changes by itself, or nil.
func AnswerChanges(s *rbac.State, q rbac.Question) *time.Time {
	if len(q.Member.Temporary) == 0 {
		return nil
	}
	return answerChangesFor(s, q, s.AsStored(q.Member))
}

// answerChangesFor is AnswerChanges for a member as they are, or would be, stored.
func answerChangesFor(s *rbac.State, q rbac.Question, stored *rbac.Member) *time.Time {
	return s.NextChange(stored, func(m *rbac.Member) bool {
		q.Member = m
		return Allows(s, q)
	})
}

func (r *Row) isOpen(s *rbac.State, q rbac.Question) bool {
	isUnmet := func(need rbac.Topic) bool { return !isMoot(q, need) && !byEitherWayIn(s, q, need) }
	return r.fits(q) && !slices.ContainsFunc(r.Needs, isUnmet)
}

// isMoot reports whether a need is on the live datasource, where the question names another.
func isMoot(q rbac.Question, need rbac.Topic) bool {
	return need.Action == nil && need.Grant.Permission == rbac.PermLiveDatasource && q.Datasource != "" && !q.OnLive()
}

// Need is a grant that a way rests on, and the place where it is decided.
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
		} else if topic != q.Topic && isMoot(q, topic) {
			continue
		}
		for _, grant := range grants {
			needs = append(needs, Need{topic.Narrow(q.Place), grant.AnsweredAs()})
		}
	}
	return needs
}

// byEitherWayIn asks about a topic for the question's member, at its place.
func byEitherWayIn(s *rbac.State, q rbac.Question, topic rbac.Topic) bool {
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

// reach is what is open before any change.
type reach struct {
	allowed bool // by either way in
	ways    waySet
}

// helpfulChanges lists the changes that the member can make, and that open something more.
func (r reach) helpfulChanges(s *rbac.State, q rbac.Question) (ways []Way) {
	for _, change := range changes {
		if changed, ok := change.make(s, q); ok && r.isExceededBy(s, changed) {
			ways = append(ways, change.way)
		}
	}
	return ways
}

// isExceededBy reports whether a change helps: the question, as changed, has something open that was not.
func (r reach) isExceededBy(s *rbac.State, changed rbac.Question) bool {
	isNew := func(row *Row) bool { return r.ways&row.bit == 0 && row.isOpen(s, changed) }
	if !r.allowed && byEitherWayIn(s, changed, changed.Topic) {
		return true
	}
	return slices.ContainsFunc(table().rows[OutcomeOf(changed.Topic)], isNew)
}

// changes are what members can do to their own access. Each returns the question about a copy of the member or
// the tenant that has the change, or false if they cannot make it.
var changes = []struct {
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
	if q.Place.Tenant == nil || !q.Place.Tenant.RBAC || !byEitherWayIn(s, q, table().editTenant) {
		return q, false
	}
	tenant := *q.Place.Tenant
	tenant.RBAC, q.Place.Tenant = false, &tenant
	return q, true
}

func takeEveryOverride(s *rbac.State, q rbac.Question) (_ rbac.Question, ok bool) {
	if q.Place.Tenant == nil || !byEitherWayIn(s, q, table().manageRBAC) {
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
