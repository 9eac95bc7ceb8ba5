package teamtest

import (
	"sync/atomic"
	"time"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// Clock is a time that a test sets.
type Clock struct{ micros atomic.Int64 }

// NewClock returns a clock that stands at the start of 2027.
func NewClock() *Clock {
	c := &Clock{}
	c.Set(time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC))
	return c
}

// Now returns the time that was set last.
func (c *Clock) Now() time.Time { return time.UnixMicro(c.micros.Load()).UTC() }

// Set sets the time.
func (c *Clock) Set(now time.Time) { c.micros.Store(now.UnixMicro()) }

// Term returns a term that ends within a few hours, and one time in three starts later than now.
func (g Generator) Term(now time.Time) edit.Term {
	term := For(time.Duration(1+g.IntN(12)) * 20 * time.Minute)
	if g.Chance(3) {
		term.Starting = g.start(now)
	}
	return term
}

// start is on a round time, so that starts and ends sometimes meet.
func (g Generator) start(now time.Time) *time.Time {
	return new(now.Truncate(20 * time.Minute).Add(time.Duration(1+g.IntN(6)) * 20 * time.Minute))
}

// Temporary returns a temporary edit, which may well be refused. Its few settings make stacks and repeats common.
func (g Generator) Temporary(now time.Time) edit.Edit {
	term, who := g.Term(now), edit.Selection{Members: g.members()}
	overrides, usual := g.Overrides(), g.Overrides()
	overrides.Term, usual.Term = term, term
	setting := Pick(g, "content-=CUD", "content+=U", "content=R", "content=inherit", "workspace-=R")
	usual.Settings = Set("", setting, "", term).Settings
	return Pick[edit.Edit](g, overrides, usual, usual,
		edit.Assign{Selection: who, Role: g.role(), Term: term},
		edit.AssignInTenant{
			Selection: who, Role: Pick(g, g.role(), g.role(), "inherit"), PlaceName: g.tenant(), Term: term,
		},
		edit.Invite{Emails: []rbac.Email{g.Email()}, Role: g.role(), Term: term})
}

// Timed is Temporary, or now and then a joiner or a leaver.
func (g Generator) Timed(now time.Time) edit.Edit {
	if !g.Chance(8) {
		return g.Temporary(now)
	}
	term := edit.Term{Starting: g.start(now)}
	return Pick[edit.Edit](g,
		Assign("Suspended", g.Member(), term),
		edit.Invite{Emails: []rbac.Email{g.Email()}, Role: g.role(), Term: term})
}
