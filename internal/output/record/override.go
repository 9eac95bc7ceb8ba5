package record

import (
	"cmp"
	"slices"
	"time"

	"permctl/internal/model/rbac"
)

// Override is an override. If Permission is null, it is a tenant role, and if the workspace is null too, it is a
// temporary role.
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
}

// appliesIn reports whether a temporary value applies in a workspace or, for nil, anywhere. A member's own role applies
// in every workspace.
func appliesIn(t rbac.Temporary, only *rbac.Workspace) bool {
	return only == nil || t.Cell == rbac.OwnRole() || t.Place.Workspace == only.ID
}

// TemporaryValue is a temporary value, with who set it and why.
type TemporaryValue struct {
	CellValue
	Ended    bool          `json:"ended"`
	Revision rbac.Revision `json:"revision"`
	Actor    rbac.Actor    `json:"actor"`
	Reason   string        `json:"reason"`
	From     *time.Time    `json:"from"`
}

// Overrides lists the members' lasting overrides and tenant roles, and then their
// temporary values in force or to come, in one workspace or, for nil, in all.
// It also returns the temporary value behind each record, which is zero for a lasting record.
func Overrides(
	s *rbac.State, members []*rbac.Member, only *rbac.Workspace,
) (records []Override, temporaries []rbac.Temporary) {
	records = []Override{}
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
					Member: m.Email, PlaceName: place, Permission: &p, Value: ValueOf(p, levels),
				}})
			}
		}
	}
	temporaries = make([]rbac.Temporary, len(records))
	for _, m := range members {
		for _, t := range m.Unfinished(s.Time) {
			if appliesIn(t, only) {
				t = withStartingValue(s, m, t)
				records, temporaries = append(records, temporaryOverride(s, m, t)), append(temporaries, t)
			}
		}
	}
	return records, temporaries
}

// withStartingValue gives a temporary value that has not started the value that it will have at its start.
func withStartingValue(s *rbac.State, m *rbac.Member, t rbac.Temporary) rbac.Temporary {
	if t.From.After(s.Time) { // what lies beneath it may have changed since it was written
		t.Value = s.ValueAtStart(s.AsStored(m), t)
	}
	return t
}

func temporaryOverride(s *rbac.State, m *rbac.Member, t rbac.Temporary) Override {
	value := CellValue{
		Member: m.Email, PlaceName: s.PlaceByID(t.Place).Name(), Value: Value(s.Spell(t.Cell, t.Value)),
		Until: &t.Until,
	}
	if !t.IsRole {
		value.Permission = &t.Permission
	}
	return Override{value, timeOrNull(t.From)}
}

// TemporaryValues lists the temporary values to come, those in force, and those that ended lately.
// The history is that of temporary values. It also returns the life behind each record.
func TemporaryValues(
	s *rbac.State, members []*rbac.Member, only *rbac.Workspace, history []rbac.Entry,
) (records []TemporaryValue, sources []rbac.Life) {
	all := rbac.Lives(history)
	givers, ended := rbac.LatestLives(all), map[rbac.ID][]rbac.Life{}
	for _, l := range all {
		if l.EndedLately(s.Time) && s.HasPlace(l.Place) {
			ended[l.Member] = append(ended[l.Member], l)
		}
	}
	for _, m := range members {
		lives := ended[m.ID]
		for _, t := range m.Unfinished(s.Time) {
			l := givers[t.Address(m.ID)]
			l.Member, l.Temporary = m.ID, t
			lives = append(lives, l)
		}
		slices.SortStableFunc(lives, func(a, b rbac.Life) int { return a.Cell.Compare(b.Cell) })
		for _, l := range lives {
			if appliesIn(l.Temporary, only) {
				l.Until = l.Until.Truncate(time.Second)
				l.Temporary = withStartingValue(s, m, l.Temporary)
				records, sources = append(records, temporaryValueOf(s, m, l)), append(sources, l)
			}
		}
	}
	return records, sources
}

func temporaryValueOf(s *rbac.State, m *rbac.Member, l rbac.Life) TemporaryValue {
	o := temporaryOverride(s, m, l.Temporary)
	o.Value = cmp.Or(o.Value, Value(l.Text))
	set, began := cmp.Or(l.Set, &rbac.Entry{}), cmp.Or(l.Began, &rbac.Entry{})
	return TemporaryValue{
		CellValue: o.CellValue, Ended: !l.Unfinished(s.Time), From: o.From,
		Revision: set.Revision, Actor: set.Actor, Reason: cmp.Or(set.Reason, began.Reason),
	}
}
