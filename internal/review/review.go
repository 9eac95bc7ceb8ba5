// Package review works out what a manager needs in order to confirm who has access. It is pure.
//
//	r, err := review.New(now, then, workspaces)
//	for _, person := range r.People { … }
//
// The work for one person grows with their own overrides, and not with the number of workspaces.
package review

import (
	"slices"

	"permctl/internal/lint"
	"permctl/internal/lists"
	"permctl/internal/rbac"
)

// Review is the access of some or all of a team.
type Review struct {
	State *rbac.State
	Then  *rbac.State // at the start of the period; nil for a store with no history

	Workspaces []*rbac.Workspace
	IsPartial  bool // it covers some workspaces, and those who can enter them
	People     []*Person

	places *placeIndex
}

// Person is one member under review.
type Person struct {
	*rbac.Member
	Role *rbac.Role

	Enters    Places
	Sensitive []Access

	IsNew, Gained, GainedSensitive bool // in the period
	Temporary                      []rbac.Temporary
	Findings                       []lint.Finding
}

// Access is some sensitive levels of a permission, and where someone has exactly those.
type Access struct {
	Permission rbac.Permission
	Levels     rbac.Levels
	Places     Places
}

// New reviews a whole team in some workspaces or, if none is given, in all. Then may be nil.
func New(now, then *rbac.State, workspaces []*rbac.Workspace) (*Review, error) {
	r := &Review{State: now, Then: then, Workspaces: workspaces, IsPartial: len(workspaces) > 0}
	if !r.IsPartial {
		r.Workspaces = now.Workspaces()
	}
	r.places = newPlaceIndex(now, r.Workspaces)
	findings, err := lint.Run(now.Stored(), nil)
	if err != nil {
		return nil, err
	}
	bySubject := map[string][]lint.Finding{}
	for _, f := range findings {
		bySubject[f.Subject] = append(bySubject[f.Subject], f)
	}
	var gains Gains
	if then != nil {
		gains = GainsSince(then, now, workspaces)
	}
	byRole := map[rbac.ID]profile{}
	for _, m := range now.Members() {
		if _, known := byRole[m.Role]; !known {
			byRole[m.Role] = r.roleProfile(m.Role)
		}
		p := &Person{Member: m, Role: now.RoleByID(m.Role), Temporary: m.Unfinished(now.Time), Findings: bySubject[string(m.Email)]}
		if p.Enters, p.Sensitive = r.memberProfile(m, byRole[m.Role]).split(r.places); r.IsPartial && p.Enters.Count() == 0 {
			continue
		}
		p.IsNew = then != nil && then.MemberByID(m.ID) == nil
		p.GainedSensitive, p.Gained = gains[m.Email]
		r.People = append(r.People, p)
	}
	return r, nil
}

// Flag is a reason to look at someone: one of the constants, or the name of a rule of lint.
type Flag string

// The flags that are not rules of lint.
const (
	Admin     Flag = "admin"
	Newcomer  Flag = "new"
	Gained    Flag = "gained-access"
	Temporary Flag = "temporary-access"
)

// Flags lists the reasons to look at the person.
func (p *Person) Flags() []Flag {
	flags := []Flag{}
	for i, holds := range []bool{p.Role.ID == rbac.Admin, p.IsNew, p.Gained, len(p.Temporary) > 0} {
		if holds {
			flags = append(flags, []Flag{Admin, Newcomer, Gained, Temporary}[i])
		}
	}
	return append(flags, lists.Distinct(lists.Map(p.Findings, func(f lint.Finding) Flag { return Flag(f.Rule) }))...)
}

// Gains has the members who have gained access, and for each whether any of it is sensitive.
type Gains map[rbac.Email]bool

// GainsSince finds those of an earlier team who have more now, in some workspaces or, if none is given, anywhere.
// Access to a new workspace or tenant counts.
func GainsSince(then, now *rbac.State, workspaces []*rbac.Workspace) Gains {
	gains := Gains{}
	if len(then.Members()) == 0 {
		return gains
	}
	counts := func(place rbac.PlaceName) bool {
		return len(workspaces) == 0 || place.Workspace == "" || slices.Contains(workspaces, now.FindWorkspace(place.Workspace))
	}
	for _, shift := range rbac.Compare(then, now).Gained {
		if shift.Permission == nil || len(workspaces) > 0 && !slices.ContainsFunc(shift.Places.Names(), counts) {
			continue
		}
		for _, email := range shift.Members {
			gains[email] = gains[email] || shift.IsSensitive()
		}
	}
	newPlaces := slices.DeleteFunc(now.Places(), func(place rbac.Place) bool {
		return then.HasPlace(place.ID()) || !counts(place.Name())
	})
	for _, m := range now.Members() {
		for _, place := range newPlaces {
			if gains[m.Email] || then.MemberByID(m.ID) == nil {
				break
			}
			if values := now.Reach(m, place); values != (rbac.Values{}) {
				gains[m.Email] = HeatOf(values) == Sensitive
			}
		}
	}
	return gains
}
