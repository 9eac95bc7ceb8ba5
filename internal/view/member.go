package view

import (
	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/ui"
)

// Member is a member with their role.
type Member struct {
	Email rbac.Email `json:"email"`
	Name  string     `json:"name"`
	Role  rbac.Name  `json:"role"`
}

func memberRecord(s *rbac.State, m *rbac.Member) Member {
	return Member{m.Email, m.Name, s.RoleByID(m.Role).Name}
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
			list.Add(string(m.Email), m.Name, string(m.Role))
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
		page.Say(ui.Plain, "Role: "+string(record.Role))
		page.Gap()
		list := overrideList(record.Overrides)
		list.Header = list.Header[1:]
		for i := range list.Rows {
			list.Rows[i] = list.Rows[i][1:]
		}
		page.List(list)
	})
}

// Override is a stored override or, with no permission, a tenant role.
type Override struct {
	Member rbac.Email `json:"member"`
	rbac.PlaceName
	Permission *rbac.Permission `json:"permission"`
	Value      Value            `json:"value"`
}

// OverrideRecords lists the members' overrides and tenant roles, in one workspace or, for nil, in all.
func OverrideRecords(s *rbac.State, members []*rbac.Member, only *rbac.Workspace) []Override {
	records := []Override{}
	for _, m := range members {
		for _, layer := range s.LayersOf(m) {
			if only != nil && layer.Place.Workspace != only.ID {
				continue
			}
			place := s.PlaceByID(layer.Place).Name()
			if layer.Role != 0 {
				records = append(records, Override{m.Email, place, nil, Value(s.RoleByID(layer.Role).Name)})
			}
			for p, levels := range layer.Overrides.All() {
				records = append(records, Override{m.Email, place, &p, valueOf(p, levels)})
			}
		}
	}
	return records
}

func overrideList(records []Override) ui.List {
	list := ui.List{Header: []string{"Member", "Where", "Permission", "Value"}, Empty: "No overrides or tenant roles."}
	for _, o := range records {
		what := "(tenant role)"
		if o.Permission != nil {
			what = o.Permission.String()
		}
		list.Add(string(o.Member), o.PlaceName.String(), what, string(o.Value))
	}
	return list
}

// Overrides prints overrides and tenant roles.
func Overrides(p *ui.Printer, records []Override) error {
	return ui.Many(p, records, func(page *ui.Page) { page.List(overrideList(records)) })
}
