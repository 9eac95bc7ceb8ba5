package view

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

// roleSentences says who joins, whose regular role or dates change, and which other roles begin or end.
func (r *shortReport) roleSentences() []string {
	type tenureChange struct {
		isNew, keepsRole bool
		role             rbac.ID
		dates            rbac.Span // if they are new or have moved
	}
	tenures := lists.GroupBy(r.Dates, func(s impact.DateShift) tenureChange {
		change := tenureChange{isNew: s.Before.Role == 0, keepsRole: s.Before.Role == s.After.Role, role: s.After.Role}
		if s.Before.Span() != s.After.Span() && !s.After.HasEnded() {
			change.dates = s.After.Span()
		}
		return change
	})
	return append(lists.Map(tenures, r.tenureSentence), r.otherRoleSentences()...)
}

// tenureSentence gives "support@example.com is now an Admin, in place of Support."
func (r *shortReport) tenureSentence(alike []impact.DateShift) string {
	members := lists.Map(alike, func(s impact.DateShift) rbac.Email { return s.Email })
	was, is := alike[0].Before, alike[0].After
	dates := ""
	if stay := when.Stay(is.Start, is.End); stay != "" && !is.HasEnded() && was.Span() != is.Span() {
		dates, r.saidSpans[is.Span()] = ", "+stay, true
	}
	if was.Role == 0 {
		return r.joinSentence(members, is, dates)
	}
	if was.Role == is.Role {
		if dates == "" {
			dates = ", with no start to wait for and no end"
		}
		text := r.subject(members) + " " + r.holds(members, is.Role, is.RoleName, "still") + dates
		if stay := when.Stay(was.Start, was.End); stay != "" && len(alike) == 1 {
			text += " (before: " + stay + ")"
		}
		return text + "."
	}
	former := lists.Distinct(lists.Map(alike, func(s impact.DateShift) rbac.Name { return s.Before.RoleName }))
	return r.subject(members) + " " + r.holds(members, is.Role, is.RoleName, "now") + inPlaceOf(former) + dates + "."
}

func (r *shortReport) joinSentence(members []rbac.Email, t impact.Tenure, dates string) string {
	verb, like := r.did("Added", "add"), ""
	if invite, ok := r.Edit.(edit.Invite); ok {
		verb = r.did("Invited", "invite")
		if invite.Like != "" {
			like = ", with the access of " + string(invite.Like)
		}
	}
	return fmt.Sprintf("%s %s as %s%s%s.", verb, membersInBrief(members), t.RoleName, dates, like)
}

// otherRoleSentences words the temporary roles and the tenant roles.
func (r *shortReport) otherRoleSentences() []string {
	type likeness struct {
		place rbac.PlaceName
		stops bool
		role  rbac.ID
		span  rbac.Span
	}
	likenessOf := func(c rbac.Change) likeness {
		l := likeness{place: c.Where, role: c.After.Role}
		if !c.After.Set || c.Kind == rbac.KindTemporary && !c.Fate(r.time).Gives() {
			l.stops, l.role = true, c.Before.Role
		} else if t := c.After.Temporary; t != nil {
			l.span = t.Span
		}
		return l
	}
	changes := slices.DeleteFunc(slices.Clone(r.Changes), func(c rbac.Change) bool {
		isFinished := c.Kind == rbac.KindTemporary && c.Fate(r.time) == rbac.Untouched
		return !c.InLayer() || c.Field != rbac.FieldRole || isFinished ||
			r.datesOf.Stores(c) || r.isDroppedWithRemoval(c) || r.countsAsOverride(c)
	})
	return lists.Map(lists.GroupBy(changes, likenessOf), func(alike []rbac.Change) string {
		c, l, members := alike[0], likenessOf(alike[0]), membersChangedBy(alike)
		where := ""
		if l.place.Tenant != "" {
			where = " in " + l.place.String()
		}
		switch {
		case l.stops && c.Kind == rbac.KindTemporary:
			return fmt.Sprintf("%s the temporary role %s of %s%s.",
				r.did("Ended", "end"), c.Before.Text, membersInBrief(members), where)
		case l.stops:
			return fmt.Sprintf("%s the tenant role %s from %s%s.",
				r.did("Took", "take"), c.Before.Text, membersInBrief(members), where)
		}
		adverb := "now"
		if l.span.From.After(r.time) {
			adverb = ""
		}
		role := r.holds(members, l.role, rbac.Name(c.After.Text), adverb)
		return r.subject(members) + " " + role + where + inPlaceOf(r.replacedRoles(c)) + r.during(l.span) + "."
	})
}

// replacedRoles lists the roles in force that give way to the role of a change, at its place.
func (r *shortReport) replacedRoles(c rbac.Change) (names []rbac.Name) {
	for _, s := range r.Roles {
		if s.Place == c.Where && s.After.Role == c.After.Role && s.Before.Set {
			names = append(names, rbac.Name(s.Before.Text))
		}
	}
	return lists.Distinct(names)
}

func inPlaceOf(roles []rbac.Name) string {
	switch {
	case len(roles) == 0:
		return ""
	case len(roles) > fewNames:
		return ", in place of " + english.Count(len(roles), "other role")
	}
	return ", in place of " + english.Or(roles)
}

// subject names the members whom a sentence is about, unless the sentence on a copy has just named them.
func (r *shortReport) subject(members []rbac.Email) string {
	if r.areJustNamed(members) {
		return "They"
	}
	return membersInBrief(members)
}

func (r *shortReport) areJustNamed(members []rbac.Email) bool {
	_, isCopy := r.Edit.(edit.Copy)
	return isCopy && len(members) == len(r.members)
}

// holds gives "is now an Admin", "would be Suspended" or "now have the role Support".
// The adverb is "now", "still", or "" for a role that starts later.
func (r *shortReport) holds(members []rbac.Email, role rbac.ID, name rbac.Name, adverb string) string {
	be, have := "is", "has"
	if len(members) > 1 || r.areJustNamed(members) {
		be, have = "are", "have"
	}
	switch {
	case !r.IsSaved && adverb == "still":
		be, have = "would still be", "would still have"
	case !r.IsSaved:
		be, have = "would be", "would have"
	case adverb == "":
		be, have = "will be", "will have"
	default:
		be, have = be+" "+adverb, adverb+" "+have
	}
	switch role {
	case rbac.Admin:
		return be + english.Plural(len(members), " an Admin", " Admins")
	case rbac.Developer:
		return be + english.Plural(len(members), " a Developer", " Developers")
	case rbac.Suspended:
		return be + " Suspended"
	default:
		return have + " the role " + string(name)
	}
}
