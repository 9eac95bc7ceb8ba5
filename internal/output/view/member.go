package view

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// withUntil gives "Admin until 2027-01-04 08:00 UTC", or just the value if it lasts.
func withUntil[S ~string](value S, until *time.Time) string {
	if until == nil {
		return string(value)
	}
	return string(value) + " until " + when.UTC(*until)
}

// roleNameAt names the role that a member will have at a time.
func roleNameAt(s *rbac.State, m *rbac.Member, at time.Time) string {
	return string(s.RoleByID(s.AsStored(m).RoleAt(rbac.OwnRole(), at)).Name)
}

// describeTenure gives "Developer, last day 30 March 2027", or just the role for a member with no dates.
func describeTenure(role rbac.Name, dates rbac.Dates) string {
	if dates.HasEnded() {
		return "Suspended since their end on " + when.WithLocal(dates.End)
	}
	return strings.TrimSuffix(string(role)+", "+when.Stay(dates.Start, dates.End), ", ")
}

// describeRole words a member's regular role and dates, after any other role that they have for now:
// "Admin until 2027-01-04 08:00 UTC, then Developer, last day 30 March 2027".
func describeRole(s *rbac.State, m *rbac.Member) string {
	stored := s.AsStored(m)
	dates := stored.Dates(s.Time)
	regular := describeTenure(s.RoleByID(dates.Role).Name, dates)
	top, isTemporary := stored.TemporaryAt(rbac.OwnRole(), s.Time)
	if !isTemporary || stored.IsDate(top, s.Time) {
		return regular
	}
	until := s.RoleEnds(m)
	forNow, next := withUntil(s.RoleByID(m.Role).Name, until), roleNameAt(s, m, *until)
	if next == string(s.RoleByID(dates.Role).Name) {
		return forNow + ", then " + regular
	}
	return fmt.Sprintf("%s, then %s (regular role: %s)", forNow, next, regular)
}

// Members prints members.
func Members(p *ui.Printer, s *rbac.State, members []*rbac.Member) error {
	return ui.Many(p, record.Members(s, members), func(page *ui.Page) {
		list := ui.List{Header: []string{"Email", "Name", "Role"}, Empty: "No members.", Stack: true}
		nameBelow := ui.List{Header: []string{"Email and name", "Role"}}
		hasDates := slices.ContainsFunc(members, func(m *rbac.Member) bool {
			return describeRole(s, m) != string(s.RoleByID(m.Role).Name)
		})
		for _, m := range members {
			email := ui.Cell{Text: string(m.Email), Whole: true}
			role := ui.Cell{Text: describeRole(s, m), Whole: !hasDates}
			list.Rows = append(list.Rows, []ui.Cell{email, {Text: m.Name, Whole: true}, role})
			if m.Name != "" {
				email.Below = []string{"(" + m.Name + ")"}
			}
			nameBelow.Rows = append(nameBelow.Rows, []ui.Cell{email, role})
		}
		if len(members) > 0 && !page.Fits(list) && page.Fits(nameBelow) {
			list = nameBelow
		}
		page.List(list)
	})
}

// ShowMember prints one member.
func ShowMember(p *ui.Printer, s *rbac.State, m *rbac.Member) error {
	overrides, temporaries := record.Overrides(s, []*rbac.Member{m}, nil)
	member := record.MemberOf(s, m)
	detail := record.MemberDetail{
		MemberInForce: member.MemberInForce, Overrides: overrides, MemberDates: member.MemberDates,
	}
	return ui.One(p, detail, func(page *ui.Page) {
		title := string(m.Email)
		if m.Name != "" {
			title += " (" + m.Name + ")"
		}
		page.Heading(title)
		page.Say(ui.Plain, "Role: "+describeRole(s, m))
		page.Gap()
		all := overrideList(overrides, temporaries)
		list := ui.List{Header: all.Header[1:], Empty: all.Empty}
		for i, row := range all.Rows {
			if !s.AsStored(m).IsDate(temporaries[i], s.Time) {
				list.Rows = append(list.Rows, row[1:])
			}
		}
		page.List(list)
	})
}
