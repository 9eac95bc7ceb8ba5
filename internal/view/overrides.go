package view

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"permctl/internal/english"
	"permctl/internal/explain"
	"permctl/internal/rbac"
	"permctl/internal/ui"
)

// Override is an override or, with no permission, a tenant role. With no workspace either, it is a temporary role.
type Override struct {
	Member rbac.Email `json:"member"`
	rbac.PlaceName
	Permission *rbac.Permission `json:"permission"`
	Value      Value            `json:"value"`
	Until      *time.Time       `json:"until"`
}

// OverrideRecords lists the members' lasting overrides and tenant roles, and then their
// temporary values in force, in one workspace or, for nil, in all.
func OverrideRecords(s *rbac.State, members []*rbac.Member, only *rbac.Workspace) []Override {
	records := []Override{}
	for _, m := range members {
		for _, layer := range s.LayersOf(s.AsStored(m)) {
			if only != nil && layer.Place.Workspace != only.ID {
				continue
			}
			place := s.PlaceByID(layer.Place).Name()
			if layer.Role != 0 {
				records = append(records, Override{Member: m.Email, PlaceName: place, Value: Value(s.RoleByID(layer.Role).Name)})
			}
			for p, levels := range layer.Overrides.All() {
				records = append(records, Override{Member: m.Email, PlaceName: place, Permission: &p, Value: valueOf(p, levels)})
			}
		}
	}
	for _, m := range members {
		for _, t := range m.TemporaryInForce(s.Time) {
			if bearsOn(t, only) {
				records = append(records, temporaryOverride(s, m, t))
			}
		}
	}
	return records
}

// bearsOn is true of a temporary role in every workspace.
func bearsOn(t rbac.Temporary, only *rbac.Workspace) bool {
	return only == nil || t.Cell == rbac.OwnRole() || t.Place.Workspace == only.ID
}

func temporaryOverride(s *rbac.State, m *rbac.Member, t rbac.Temporary) Override {
	record := Override{Member: m.Email, PlaceName: s.PlaceByID(t.Place).Name(), Value: Value(s.Spell(t)), Until: &t.Until}
	if !t.IsRole {
		record.Permission = &t.Permission
	}
	return record
}

func (o Override) what() string {
	switch {
	case o.Permission != nil:
		return o.Permission.String()
	case o.Tenant != "":
		return "(tenant role)"
	}
	return "(role)"
}

func overrideList(records []Override) ui.List {
	list := ui.List{Header: []string{"Member", "Where", "Permission", "Value"}, Empty: "No overrides or tenant roles."}
	for _, o := range records {
		list.Add(string(o.Member), o.PlaceName.String(), o.what(), withUntil(o.Value, o.Until))
	}
	return list
}

// Overrides prints overrides and tenant roles.
func Overrides(p *ui.Printer, records []Override) error {
	return ui.Many(p, records, func(page *ui.Page) { page.List(overrideList(records)) })
}

// TemporaryValue is a temporary value, with who set it and why.
type TemporaryValue struct {
	Override
	Ended    bool          `json:"ended"`
	Revision rbac.Revision `json:"revision"`
	Actor    rbac.Actor    `json:"actor"`
	Reason   string        `json:"reason"`
}

// TemporaryRecords lists the temporary values in force, and those that ended lately. The history is that of temporary values.
func TemporaryRecords(s *rbac.State, members []*rbac.Member, only *rbac.Workspace, history []rbac.Entry) (records []TemporaryValue) {
	givers := explain.Givers(history)
	for _, m := range members {
		for _, t := range m.Temporary {
			if bearsOn(t, only) && s.Time.Sub(t.Until) <= explain.Remembered {
				e := cmp.Or(givers[t.Address(m.ID)], &rbac.Entry{})
				records = append(records, TemporaryValue{temporaryOverride(s, m, t), !t.InForceAt(s.Time), e.Revision, e.Actor, e.Reason})
			}
		}
	}
	return records
}

// TemporaryValues prints temporary values.
func TemporaryValues(p *ui.Printer, records []TemporaryValue) error {
	return ui.Many(p, records, func(page *ui.Page) {
		list := ui.List{Header: []string{"Member", "What", "When", "Set by"}, Empty: "No temporary values, now or in the past 30 days.", Stack: true}
		for _, t := range records {
			when, by := ui.Cell{Text: "until " + english.Time(*t.Until), Tone: ui.Warn, Whole: true}, ui.Cell{Text: string(t.Actor)}
			if t.Ended {
				when.Text, when.Tone = "ended "+english.Time(*t.Until), ui.Dim
			}
			if t.Reason != "" {
				by.Below = []string{`"` + t.Reason + `"`}
			}
			what := fmt.Sprintf("%s=%s in %s", strings.Trim(t.what(), "()"), t.Value, t.PlaceName)
			list.Rows = append(list.Rows, []ui.Cell{{Text: string(t.Member)}, {Text: what}, when, by})
		}
		page.List(list)
	})
}
