package teamtest

import (
	"sync/atomic"
	"time"

	"permctl/internal/edit"
	"permctl/internal/rbac"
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

// Temporary returns an edit that ends within a few hours, and may well be refused.
func (g Generator) Temporary() edit.Edit {
	term, who := edit.Term{Seconds: new(int64(1+g.IntN(12)) * 1200)}, edit.Selection{Members: g.members()}
	overrides := g.Overrides()
	overrides.Term = term
	return Pick[edit.Edit](g, overrides, overrides,
		edit.Assign{Selection: who, Role: g.role(), Term: term},
		edit.AssignInTenant{Selection: who, Role: Pick(g, g.role(), g.role(), "inherit"), PlaceName: g.tenant(), Term: term},
		edit.Invite{Emails: []rbac.Email{g.Email()}, Role: g.role(), Term: term})
}
