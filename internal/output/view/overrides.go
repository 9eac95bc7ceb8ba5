package view

import (
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// cellName names the permission that a value is for, or else says which kind of role the value is.
func cellName(v record.CellValue) string {
	switch {
	case v.Permission != nil:
		return v.Permission.String()
	case v.Tenant != "":
		return "(tenant role)"
	}
	return "(role)"
}

// overrideList takes what record.Overrides returns. It shows a relative value as it was written, such as "+=U".
func overrideList(records []record.Override, temporaries []rbac.Temporary) ui.List {
	list := ui.List{Header: []string{"Member", "Where", "Permission", "Value"}, Empty: "No overrides or tenant roles."}
	for i, o := range records {
		written := rbac.Recorded{Text: string(o.Value), Temporary: &temporaries[i]}.Written()
		list.Add(string(o.Member), o.PlaceName.String(), cellName(o.CellValue), temporaries[i].AppendTo(written))
	}
	return list
}

// Overrides prints the members' overrides and tenant roles, in one workspace or, for nil, in all.
func Overrides(p *ui.Printer, s *rbac.State, members []*rbac.Member, only *rbac.Workspace) error {
	records, temporaries := record.Overrides(s, members, only)
	return ui.Many(p, records, func(page *ui.Page) { page.List(overrideList(records, temporaries)) })
}
