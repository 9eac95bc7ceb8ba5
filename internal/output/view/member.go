package view

import (
	"time"

	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// roleNameAt names the role that a member will have at a time.
func roleNameAt(s *rbac.State, m *rbac.Member, at time.Time) string {
	return string(s.RoleByID(s.AsStored(m).RoleAt(rbac.OwnRole(), at)).Name)
}

// withUntil gives "Admin until 2027-01-04 08:00 UTC", or just the value if it lasts.
func withUntil[S ~string](value S, until *time.Time) string {
	if until == nil {
		return string(value)
	}
	return string(value) + " until " + when.UTC(*until)
}

// Members prints members.
func Members(p *ui.Printer, records []record.Member) error {
	return ui.Many(p, records, func(page *ui.Page) {
		list := ui.List{Header: []string{"Email", "Name", "Role"}, Empty: "No members."}
		for _, m := range records {
			list.Add(string(m.Email), m.Name, withUntil(m.Role, m.Until))
		}
		page.List(list)
	})
}

// ShowMember prints one member.
func ShowMember(p *ui.Printer, s *rbac.State, m *rbac.Member) error {
	overrides, temporaries := record.Overrides(s, []*rbac.Member{m}, nil)
	detail := record.MemberDetail{Member: record.MemberOf(s, m), Overrides: overrides}
	return ui.One(p, detail, func(page *ui.Page) {
		title := string(m.Email)
		if m.Name != "" {
			title += " (" + m.Name + ")"
		}
		page.Heading(title)
		role := withUntil(detail.Role, detail.Until)
		if detail.Until != nil {
			role += ", then " + roleNameAt(s, m, *detail.Until)
		}
		page.Say(ui.Plain, "Role: "+role)
		page.Gap()
		list := overrideList(overrides, temporaries)
		list.Header = list.Header[1:]
		for i := range list.Rows {
			list.Rows[i] = list.Rows[i][1:]
		}
		page.List(list)
	})
}
