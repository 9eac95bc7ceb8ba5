package view

import (
	"time"

	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// Override is an override or, with no permission, a tenant role. With no workspace either, it is a temporary role.
type Override struct {
	CellValue
	From *time.Time `json:"from"`
}

// CellValue is a value of one of a member's cells. For a temporary += or -=, that is the value at its start.
type CellValue struct {
	Member rbac.Email `json:"member"`
	rbac.PlaceName
	Permission *rbac.Permission `json:"permission"`
	Value      Value            `json:"value"`
	Until      *time.Time       `json:"until"`

	temporary rbac.Temporary // zero for a lasting value
}

// OverrideRecords lists the members' lasting overrides and tenant roles, and then their
// temporary values in force or to come, in one workspace or, for nil, in all.
func OverrideRecords(s *rbac.State, members []*rbac.Member, only *rbac.Workspace) []Override {
	records := []Override{}
	for _, m := range members {
		for _, layer := range s.LayersOf(s.AsStored(m)) {
			if only != nil && layer.Place.Workspace != only.ID {
				continue
			}
			place := s.PlaceByID(layer.Place).Name()
			if layer.Role != 0 {
				records = append(records, Override{CellValue: CellValue{
					Member: m.Email, PlaceName: place, Value: Value(s.RoleByID(layer.Role).Name),
				}})
			}
			for p, levels := range layer.Overrides.All() {
				records = append(records, Override{CellValue: CellValue{
					Member: m.Email, PlaceName: place, Permission: &p, Value: valueOf(p, levels),
				}})
			}
		}
	}
	for _, m := range members {
		for _, t := range m.Unfinished(s.Time) {
			if bearsOn(t, only) {
				records = append(records, temporaryOverride(s, m, t))
			}
		}
	}
	return records
}

// bearsOn reports whether a temporary value counts in a workspace, or in any for nil. A member's own role always does.
func bearsOn(t rbac.Temporary, only *rbac.Workspace) bool {
	return only == nil || t.Cell == rbac.OwnRole() || t.Place.Workspace == only.ID
}

func temporaryOverride(s *rbac.State, m *rbac.Member, t rbac.Temporary) Override {
	if t.From.After(s.Time) { // what lies beneath it may have changed since it was written
		t.Value = s.ValueAtStart(s.AsStored(m), t)
	}
	value := CellValue{
		Member: m.Email, PlaceName: s.PlaceByID(t.Place).Name(), Value: Value(s.Spell(t.Cell, t.Value)),
		Until: &t.Until, temporary: t,
	}
	if !t.IsRole {
		value.Permission = &t.Permission
	}
	return Override{value, timeOrNull(t.From)}
}

// written returns the value as it was written, which for a relative one is "+=U".
func (v CellValue) written() string {
	return rbac.Recorded{Text: string(v.Value), Temporary: &v.temporary}.Written()
}

func (v CellValue) what() string {
	switch {
	case v.Permission != nil:
		return v.Permission.String()
	case v.Tenant != "":
		return "(tenant role)"
	}
	return "(role)"
}

func overrideList(records []Override) ui.List {
	list := ui.List{Header: []string{"Member", "Where", "Permission", "Value"}, Empty: "No overrides or tenant roles."}
	for _, o := range records {
		list.Add(string(o.Member), o.PlaceName.String(), o.what(), o.temporary.After(o.written()))
	}
	return list
}

// Overrides prints overrides and tenant roles.
func Overrides(p *ui.Printer, records []Override) error {
	return ui.Many(p, records, func(page *ui.Page) { page.List(overrideList(records)) })
}
