package rbac

import "time"

// FreezeRule says what a freeze takes away, from whom and where. A freeze is a temporary bulk edit that can only take
// away, and that also reaches the members and the workspaces that come later. The rule decides no question: each write
// turns it into ordinary temporary values.
//
// Its JSON is part of the store's format, and of the API.
type FreezeRule struct {
	// One of these three picks the members.
	AllMembers bool `json:"all_members,omitempty"`
	HoldersOf  ID   `json:"holders_of,omitempty"`
	Members    []ID `json:"members,omitempty"`

	// One of these three picks the places.
	AllWorkspaces bool `json:"all_workspaces,omitempty"`
	Workspaces    []ID `json:"workspaces,omitempty"`
	Tenants       []ID `json:"tenants,omitempty"`

	Settings []Setting `json:"settings"`
}

// FreezeStep is what one revision did to a freeze: it began the freeze, gave it new dates, or extended it to more
// members or workspaces. A step is never changed, and is outside the revision's changes so that an earlier release
// can ignore it. An undo by any release still ends a freeze, because the store looks up which steps were undone.
//
// Its JSON is part of the store's format, and of the API.
type FreezeStep struct {
	Revision Revision `json:"revision"`
	Freeze   Revision `json:"freeze"` // the revision that began the freeze
	Undone   bool     `json:"undone,omitempty"`

	Rule  *FreezeRule `json:"rule,omitempty"` // in the first step only
	From  time.Time   `json:"from,omitzero"`
	Until time.Time   `json:"until,omitzero"` // zero if the step leaves the dates alone

	// The members and the workspaces that the step reached.
	Members    []ID `json:"members,omitempty"`
	Workspaces []ID `json:"workspaces,omitempty"`
}

// FreezeSteps lists in order the steps of the freezes that may not have ended yet.
func (s *Stored) FreezeSteps() []FreezeStep { return s.freezeSteps }

// WithFreezeSteps returns the team with other steps.
func (s *Stored) WithFreezeSteps(steps []FreezeStep) *Stored {
	next := *s
	next.freezeSteps = steps
	return &next
}
