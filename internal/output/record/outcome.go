package record

import (
	"time"

	"permctl/internal/audit/review"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
)

// Outcome is what a write did, or would do.
type Outcome struct {
	Revision rbac.Revision `json:"revision"`
	Changes  []Change      `json:"changes"`
	Gained   []Shift       `json:"gained"`
	Lost     []Shift       `json:"lost"`
}

// OutcomeOf describes what a write did, or would do.
func OutcomeOf(o edit.Outcome) Outcome {
	return Outcome{
		o.Revision, lists.Map(o.Changes, changeOf),
		lists.Map(o.Gained, shiftOf), lists.Map(o.Lost, shiftOf),
	}
}

// Change is one stored value before and after. Null is a value that does not exist.
type Change struct {
	Kind rbac.Kind `json:"kind"`
	Name rbac.Name `json:"name"`
	rbac.PlaceName
	Field  rbac.Field `json:"field"`
	Before *string    `json:"before"`
	After  *string    `json:"after"`
}

func changeOf(c rbac.Change) Change {
	text := func(recorded rbac.Recorded) *string {
		if !recorded.Set {
			return nil
		}
		return new(recorded.String())
	}
	return Change{c.Kind, c.Name, c.Where, c.Field, text(c.Before), text(c.After)}
}

// Shift is a gain or a loss of access. If Permission is null, a member or a place was added or removed.
type Shift struct {
	Members    []rbac.Email     `json:"members"`
	Places     impact.Places    `json:"places"`
	Permission *rbac.Permission `json:"permission"`
	Levels     *Value           `json:"levels"`
	Via        rbac.Via         `json:"via"`
	Until      *time.Time       `json:"until"`
	From       *time.Time       `json:"from"`
}

func shiftOf(s impact.Shift) Shift {
	record := Shift{Members: s.Members, Places: s.Places, Permission: s.Permission, Via: s.Via}
	record.From, record.Until = timeOrNull(s.From), timeOrNull(s.Until)
	if s.Permission != nil {
		record.Levels = new(ValueOf(*s.Permission, s.Levels))
	}
	return record
}

// PlanOutcome is what applying a file would do, and how its expectations would fare.
type PlanOutcome struct {
	Outcome
	Expectations []Expectation `json:"expectations"`
}

// ReviewOutcome is what acting on a review did, and what it leaves to do.
type ReviewOutcome struct {
	Outcome
	review.FollowUp `json:"review"`
}

// RoleDesign says why a role that is made from its tasks has each grant, and what else the role can reach.
type RoleDesign struct {
	Grants []indirect.GrantReason `json:"grants"`
	Beyond []indirect.ExtraAccess `json:"beyond"`
}

// DesignOutcome is what making a role from its tasks did, and why.
type DesignOutcome struct {
	Outcome
	RoleDesign
}
