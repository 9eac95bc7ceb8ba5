package view

import (
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// Member is a member with their role.
type Member struct {
	Email rbac.Email `json:"email"`
	Name  string     `json:"name"`
	Role  rbac.Name  `json:"role"`  // in force
	Until *time.Time `json:"until"` // if that is temporary
}

func memberRecord(s *rbac.State, m *rbac.Member) Member {
	return Member{Email: m.Email, Name: m.Name, Role: s.RoleByID(m.Role).Name, Until: s.RoleEnds(m)}
}

// roleFrom names the role that a member will have at a time.
func roleFrom(s *rbac.State, m *rbac.Member, at time.Time) string {
	return string(s.RoleByID(s.AsStored(m).RoleAt(rbac.OwnRole(), at)).Name)
}

// withUntil gives "Admin until 2027-01-04 08:00 UTC", or just the value if it lasts.
func withUntil[S ~string](value S, until *time.Time) string {
	if until == nil {
		return string(value)
	}
	return string(value) + " until " + when.UTC(*until)
}

// MemberRecords describes members.
func MemberRecords(s *rbac.State, members []*rbac.Member) []Member {
	return lists.Map(members, func(m *rbac.Member) Member { return memberRecord(s, m) })
}

// Members prints members.
func Members(p *ui.Printer, records []Member) error {
	return ui.Many(p, records, func(page *ui.Page) {
		list := ui.List{Header: []string{"Email", "Name", "Role"}, Empty: "No members."}
		for _, m := range records {
			list.Add(string(m.Email), m.Name, withUntil(m.Role, m.Until))
		}
		page.List(list)
	})
}

// MemberDetail is a member with all that is stored for them.
type MemberDetail struct {
	Member
	Overrides []Override `json:"overrides"`
}

// ShowMember prints one member.
func ShowMember(p *ui.Printer, s *rbac.State, m *rbac.Member) error {
	record := MemberDetail{memberRecord(s, m), OverrideRecords(s, []*rbac.Member{m}, nil)}
	return ui.One(p, record, func(page *ui.Page) {
		title := string(m.Email)
		if m.Name != "" {
			title += " (" + m.Name + ")"
		}
		page.Heading(title)
		role := withUntil(record.Role, record.Until)
		if record.Until != nil {
			role += ", then " + roleFrom(s, m, *record.Until)
		}
		page.Say(ui.Plain, "Role: "+role)
		page.Gap()
		list := overrideList(record.Overrides)
		list.Header = list.Header[1:]
		for i := range list.Rows {
			list.Rows[i] = list.Rows[i][1:]
		}
		page.List(list)
	})
}
