package indirect

import (
	"slices"
	"time"

	"permctl/internal/model/rbac"
)

// Closing says how to take away every way in which a member can do a task.
type Closing struct {
	// Fix has the overrides that close the ways. It is nil if no way is open, or if there is an obstacle.
	Fix      *rbac.Fix
	Obstacle Obstacle
	Way      Way            // the way that the obstacle keeps open
	InTheWay rbac.Temporary // the temporary value that is in the way, if the obstacle is EndTemporary

	// Reopens is when a temporary value opens a way again after the fix, or nil.
	Reopens *time.Time
}

// Obstacle is the larger step that is needed when overrides of single grants cannot close a way.
type Obstacle uint8

// The obstacles.
const (
	NoObstacle Obstacle = iota
	ShutWorkspace
	ShutTenant
	ChangeRole
	EndTemporary // a temporary value must end first; if it is a limit, that means to wait for it
)

// removal is one level to take away, at the narrowest place where that has an effect.
type removal struct {
	place rbac.Place
	grant rbac.Grant
}

// closer tries out removals on copies of the member that a question is about.
type closer struct {
	s *rbac.State
	q rbac.Question
}

// Close works out which grants to take away so that no way is open. It removes one grant that an open way needs, and
// asks again, until the answer is no. Then it puts back each grant that did not need to be removed.
func Close(s *rbac.State, q rbac.Question) Closing {
	c := closer{s, q}
	var taken []removal
	for after := q; Allows(s, after); after = c.without(taken) {
		next, stopped := c.next(after, taken)
		if stopped.Obstacle != NoObstacle {
			return stopped
		}
		taken = append(taken, next)
	}
	taken = c.onlyNeeded(taken)
	if len(taken) == 0 {
		return Closing{}
	}
	fix := c.fix(taken)
	return Closing{Fix: fix, Reopens: answerChangesFor(s, q, fix.Stored())}
}

// next picks a grant to take away from the first open way, or else returns the obstacle to closing that way.
func (c closer) next(q rbac.Question, taken []removal) (removal, Closing) {
	ways := Ways(c.s, q)
	if slices.Contains(ways, Admin) {
		return removal{}, Closing{Obstacle: ChangeRole, Way: Admin}
	}
	candidates := c.candidates(q, ways[0])
	for _, r := range candidates {
		if c.obstacleTo(r, taken) == NoObstacle {
			return r, Closing{}
		}
	}
	best := candidates[0]
	stopped := Closing{Obstacle: c.obstacleTo(best, taken), Way: ways[0]}
	if stopped.Obstacle == EndTemporary {
		stopped.InTheWay = c.temporaryInTheWay(best)
	}
	return removal{}, stopped
}

// temporaryInTheWay returns the temporary value that is the likeliest reason why a removal cannot be made.
func (c closer) temporaryInTheWay(r removal) rbac.Temporary {
	m, p := c.s.AsStored(c.q.Member), r.grant.Permission
	values := c.grantsOn(r)
	if limit, ok := c.s.Stored().LimitInTheWay(m, r.place, rbac.Taking(p, r.grant.Level)); ok {
		values = append(values, limit)
	}
	standing := c.s.Standing(c.q.Member, r.place)
	values = slices.Concat(values, standing.TemporaryBehind(p), m.In(r.place.Workspace.ID).Unfinished(c.s.Time))
	for _, t := range values {
		if !m.IsDate(t, c.s.Time) {
			return t
		}
	}
	return rbac.Temporary{}
}

// grantsOn lists the temporary values on a removal's own cell that the removal would end. It would keep the limits.
func (c closer) grantsOn(r removal) []rbac.Temporary {
	m, cell := c.s.AsStored(c.q.Member), rbac.Cell{Place: r.place.ID(), Permission: r.grant.Permission}
	isLimit := func(t rbac.Temporary) bool { return c.s.Stored().IsLimit(m, t) }
	return slices.DeleteFunc(m.UnfinishedOn(cell, c.s.Time), isLimit)
}

// candidates lists the grants that a way needs, the best to take away first. The list is never empty.
func (c closer) candidates(q rbac.Question, way Way) (found []removal) {
	needs := OpenRows(c.s, q, way)[0].Grants(q)
	main := q.Topic.MainGrant()
	if isPlain := way == Direct || way == OtherWayIn; isPlain && main.Permission == rbac.PermContent && q.OnLive() {
		// Removing only the level on the live datasource lets the member keep working with test data.
		live := rbac.Grant{Permission: rbac.PermLiveDatasource, Level: main.Level}
		needs = slices.Insert(needs, 0, Need{needs[0].Place, live})
	}
	for _, need := range needs {
		place := need.Place
		if place.Tenant != nil && (!place.Tenant.RBAC || !need.Grant.Permission.SettableAt(place.ID())) {
			place.Tenant = nil
		}
		found = append(found, removal{place, need.Grant})
	}
	return found
}

// obstacleTo says why an override cannot take one more grant away.
func (c closer) obstacleTo(r removal, taken []removal) Obstacle {
	p := r.grant.Permission
	switch {
	case r.place.Workspace == nil || !p.SettableAt(r.place.ID()):
		return ChangeRole
	case r.grant == rbac.Grant{Permission: rbac.PermWorkspace, Level: rbac.Read}:
		return ShutWorkspace
	case r.grant == rbac.Grant{Permission: rbac.PermTenantCenter, Level: rbac.Read}:
		return ShutTenant
	}
	// A lasting override would end a temporary grant on its own cell, and would ignore a temporary value beneath it.
	standing := c.s.Standing(c.q.Member, r.place)
	if len(c.grantsOn(r)) > 0 || slices.Contains(taken, r) {
		return EndTemporary
	}
	takesMore := len(standing.TemporaryBehind(p)) > 0 && !c.takesOnly(r)
	if takesMore || c.wouldGiveAccess(r) {
		return EndTemporary
	}
	return NoObstacle
}

// takesOnly reports whether a removal takes its one level from what is in force, and no other.
func (c closer) takesOnly(r removal) bool {
	before, after := c.s.Standing(c.q.Member, r.place), c.s.Standing(c.without([]removal{r}).Member, r.place)
	return after.Granted(r.grant.Permission).Levels == before.Granted(r.grant.Permission).Levels&^r.grant.Level
}

// wouldGiveAccess reports whether a removal would give access at any time, by hiding a temporary value beneath it.
func (c closer) wouldGiveAccess(r removal) bool {
	before, after := c.s.AsStored(c.q.Member), c.fix([]removal{r}).Stored()
	isGain := func(d rbac.Difference) bool { return d.Right&^d.Left != rbac.None }
	return slices.ContainsFunc(rbac.Periods(c.s.Time, before), func(period rbac.Span) bool {
		at := period.Start(c.s.Time)
		places := c.s.PlacesIn(r.place.Workspace)
		differences := c.s.Differences(c.s.MemberAt(before, at), c.s.MemberAt(after, at), places)
		return slices.ContainsFunc(differences, isGain)
	})
}

// onlyNeeded drops each removal that is not needed to keep the ways closed, starting with the earliest.
func (c closer) onlyNeeded(taken []removal) []removal {
	for i := 0; i < len(taken); i++ {
		if fewer := slices.Delete(slices.Clone(taken), i, i+1); !Allows(c.s, c.without(fewer)) {
			taken, i = fewer, -1
		}
	}
	return taken
}

// without returns the question about the member as they would be with some grants taken away.
func (c closer) without(taken []removal) rbac.Question {
	q := c.q
	q.Member = c.s.MemberAt(c.fix(taken).Stored(), c.s.Time)
	return q
}

// fix turns removals into settings, the workspace's before the tenant's.
func (c closer) fix(taken []removal) *rbac.Fix {
	steps := []rbac.FixStep{{Place: rbac.Place{Workspace: c.q.Place.Workspace}}, {Place: c.q.Place}}
	for _, r := range taken {
		step := &steps[0]
		if r.place.Tenant != nil {
			step = &steps[1]
		}
		step.Remove(r.grant)
	}
	return c.s.Restriction(c.q.Member, steps)
}
