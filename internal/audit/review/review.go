// Package review works out what a manager needs in order to confirm who has access, and what comes of their
// decisions. A [Source] reads what that takes from a store, and the rest of the package is pure.
//
//	r, err := review.New(review.Input{State: now, Then: then})
//	for _, person := range r.People { … }
//
// Access that returns or starts by itself counts as if it were in force, with its date.
// Access is decided once for each role and place, and again for a person only where they have overrides.
package review

import (
	"slices"

	"permctl/internal/audit/lint"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// Input is what a review is made from.
type Input struct {
	State *rbac.State       // the whole team
	Then  *rbac.State       // the whole team at the start of the period; nil for a store with no history
	Only  []*rbac.Workspace // the workspaces to review; empty for all

	// These are newest first: the changes to members in the period, and all the changes to temporary values.
	MemberHistory, TemporaryHistory []rbac.Entry

	Had HadByMember // the sensitive access that members held in the period, and hold no longer

	// Mark is the last mark, and InXano has at least each member's role as of it. Both are nil if there is no mark.
	Mark   *backend.Mark
	InXano *rbac.State
}

// Review is the access of some or all of a team.
type Review struct {
	Input
	Workspaces []*rbac.Workspace
	People     []*Person // with Only, those who can enter one of the workspaces, and every Admin
	Leavers    []Leaver

	places *placeIndex
}

// Person is one member under review.
type Person struct {
	*rbac.Member
	Role, LastingRole *rbac.Role
	Dates             rbac.Dates
	Stages            []Stage

	Enters    Places // at any stage
	Sensitive []Access
	Had       []Had

	IsNew, WasAdmin, Gained, GainedSensitive bool // in the period
	Temporary                                []rbac.Temporary
	Findings                                 []lint.Finding

	entries []Access // the places of Enters, split by when the access starts
}

// New makes a review.
func New(in Input) (*Review, error) {
	now := in.State
	r := &Review{Input: in, Workspaces: in.Only}
	if !r.IsPartial() {
		r.Workspaces = now.Workspaces()
	}
	r.places = newPlaceIndex(now, r.Workspaces)
	admins := r.adminsOfThePeriod()
	r.Leavers = r.leavers(admins)
	findings, err := lint.RunIn(now.Stored(), in.Only, nil) // a client's manager must not read of other clients
	if err != nil {
		return nil, err
	}
	bySubject := map[string][]lint.Finding{}
	for _, f := range findings {
		bySubject[f.Subject] = append(bySubject[f.Subject], f)
	}
	var gains Gains
	if in.Then != nil {
		gains = GainsSince(in.Then, now, in.Only)
	}
	grants := newGrantProfiler(now, r.places)
	for _, m := range now.Members() {
		p := &Person{
			Member: m, Role: now.RoleByID(m.Role), LastingRole: now.RoleByID(now.AsStored(m).Role),
			Dates: now.AsStored(m).Dates(now.Time), Findings: bySubject[string(m.Email)],
		}
		stored := r.withinScope(now.AsStored(m))
		p.Stages, p.Temporary = stagesOfStored(now, stored), stored.Unfinished(now.Time)
		p.Had = in.Had[m.ID]
		grants.describe(p)
		if r.IsPartial() && p.Enters.Count() == 0 && !p.IsAdmin() { // an Admin can remove what shuts them out
			r.noteShutOut(p)
			continue
		}
		p.IsNew = in.Then != nil && in.Then.MemberByID(m.ID) == nil
		p.WasAdmin = admins[m.ID] && !p.IsAdmin()
		p.GainedSensitive, p.Gained = gains[m.Email]
		r.People = append(r.People, p)
	}
	return r, nil
}

// withinScope returns a stored member without the temporary values in workspaces that are not under review.
func (r *Review) withinScope(m *rbac.Member) *rbac.Member {
	if !r.IsPartial() || len(m.Temporary) == 0 {
		return m
	}
	m = m.Clone()
	m.Temporary = slices.DeleteFunc(m.Temporary, func(t rbac.Temporary) bool {
		return t.Cell != rbac.OwnRole() && r.places.InWorkspace[t.Place.Workspace] == nil
	})
	return m
}

// IsPartial reports whether the review is limited to some workspaces.
func (r *Review) IsPartial() bool { return len(r.Only) > 0 }

// StartsEmpty reports whether the period starts before the store had members, so that everyone is new.
func (r *Review) StartsEmpty() bool { return r.Then != nil && len(r.Then.Members()) == 0 }

// adminsOfThePeriod finds whoever had the role Admin at some time in the period, lastingly or not.
func (r *Review) adminsOfThePeriod() map[rbac.ID]bool {
	admins := map[rbac.ID]bool{}
	if r.Then == nil {
		return admins
	}
	for _, e := range r.MemberHistory {
		for _, c := range e.Changes {
			if c.Before.Role == rbac.Admin {
				admins[c.Subject] = true
			}
		}
	}
	// A life has only the last role of a value, and a member with an end gets another role in the same value.
	for _, e := range r.TemporaryHistory {
		for _, c := range e.Changes {
			wasAdmin := c.IsToOwnRole() && c.Before.Role == rbac.Admin && c.Before.Temporary.InForceAt(e.Time)
			if wasAdmin && e.Revision > r.Then.Revision {
				admins[c.Subject] = true
			}
		}
	}
	for _, l := range rbac.Lives(r.TemporaryHistory) {
		if l.Cell == rbac.OwnRole() && l.Role == rbac.Admin && l.Until.After(r.Then.Time) {
			admins[l.Member] = true
		}
	}
	return admins
}

// IsAdmin reports whether the person is an Admin, or is to be one.
func (p *Person) IsAdmin() bool { return p.firstAdminStage() >= 0 }

func (p *Person) firstAdminStage() int {
	return slices.IndexFunc(p.Stages, func(stage Stage) bool { return stage.Role == rbac.Admin })
}

// Flag is a reason to look at someone: one of the constants, or the name of a rule of lint.
type Flag string

// The flags that are not rules of lint.
const (
	Admin     Flag = "admin"
	WasAdmin  Flag = "was-admin"
	Newcomer  Flag = "new"
	Gained    Flag = "gained-access"
	Temporary Flag = "temporary-access"
	HadAccess Flag = "had-access"
)

// Flags lists the reasons to look at the person.
func (p *Person) Flags() []Flag {
	flags := []Flag{}
	for i, holds := range []bool{p.IsAdmin(), p.WasAdmin, p.IsNew, p.Gained, len(p.Temporary) > 0, len(p.Had) > 0} {
		if holds {
			flags = append(flags, []Flag{Admin, WasAdmin, Newcomer, Gained, Temporary, HadAccess}[i])
		}
	}
	return append(flags, lists.Distinct(lists.Map(p.Findings, func(f lint.Finding) Flag { return Flag(f.Rule) }))...)
}
