package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// TemporaryValue is a temporary value, with who set it and why.
type TemporaryValue struct {
	CellValue
	Ended    bool          `json:"ended"`
	Revision rbac.Revision `json:"revision"`
	Actor    rbac.Actor    `json:"actor"`
	Reason   string        `json:"reason"`
	From     *time.Time    `json:"from"`

	began *rbac.Entry // whose revision differs from Revision if that moved the value
	then  string      // the role that follows a member's own
}

// TemporaryRecords lists the temporary values to come, those in force, and those that ended lately.
// The history is that of temporary values.
func TemporaryRecords(
	s *rbac.State, members []*rbac.Member, only *rbac.Workspace, history []rbac.Entry,
) (records []TemporaryValue) {
	all := rbac.Lives(history)
	givers, ended := rbac.Givers(all), map[rbac.ID][]rbac.Life{}
	for _, l := range all {
		if l.EndedLately(s.Time) && s.HasPlace(l.Place) {
			ended[l.Member] = append(ended[l.Member], l)
		}
	}
	for _, m := range members {
		lives := ended[m.ID]
		for _, t := range m.Unfinished(s.Time) {
			l := givers[t.Address(m.ID)]
			l.Temporary = t
			lives = append(lives, l)
		}
		slices.SortStableFunc(lives, func(a, b rbac.Life) int { return a.Cell.Compare(b.Cell) })
		for _, l := range lives {
			if bearsOn(l.Temporary, only) {
				records = append(records, temporaryRecord(s, m, l))
			}
		}
	}
	return records
}

func temporaryRecord(s *rbac.State, m *rbac.Member, l rbac.Life) TemporaryValue {
	l.Until = l.Until.Truncate(time.Second)
	o := temporaryOverride(s, m, l.Temporary)
	o.Value = cmp.Or(o.Value, Value(l.Text))
	set, began := cmp.Or(l.Set, &rbac.Entry{}), cmp.Or(l.Began, &rbac.Entry{})
	record := TemporaryValue{
		CellValue: o.CellValue, Ended: !l.Unfinished(s.Time), From: o.From,
		Revision: set.Revision, Actor: set.Actor, Reason: cmp.Or(set.Reason, began.Reason), began: began,
	}
	if l.Cell == rbac.OwnRole() && !record.Ended {
		record.then = roleFrom(s, m, l.Until)
	}
	return record
}

// TemporaryValues prints temporary values. For people, what one write began is one entry.
func TemporaryValues(p *ui.Printer, records []TemporaryValue, now time.Time) error {
	type write struct {
		began, revision rbac.Revision
		span            rbac.Span
	}
	return ui.Many(p, records, func(page *ui.Page) {
		if len(records) == 0 {
			page.Say(ui.Plain, "No temporary values, now or in the past 30 days.")
		}
		writes := lists.GroupBy(records, func(t TemporaryValue) write {
			return write{t.began.Revision, t.Revision, t.temporary.Span}
		})
		slices.SortStableFunc(writes, func(a, b []TemporaryValue) int {
			return cmp.Compare(a[0].began.Revision, b[0].began.Revision)
		})
		for _, heading := range []string{inForce, toCome, endedLately} {
			list := ui.List{Stack: true}
			for _, values := range writes {
				if stage(values[0], now) == heading {
					list.Rows = append(list.Rows, writeRow(values))
				}
			}
			if len(list.Rows) > 0 {
				page.Heading(heading)
				page.List(list)
			}
		}
	})
}

// The headings of the list.
const (
	inForce     = "In force"
	toCome      = "To come"
	endedLately = "Ended in the past 30 days"
)

func stage(t TemporaryValue, now time.Time) string {
	switch {
	case t.Ended:
		return endedLately
	case t.temporary.From.After(now):
		return toCome
	}
	return inForce
}

// writeRow tells of the values that one write began: what, when, and who set them.
func writeRow(values []TemporaryValue) []ui.Cell {
	first := values[0]
	lines := foldValues(values)
	if first.Ended {
		lines = append(lines, "ended "+when.WithLocal(*first.Until))
	} else {
		lines = append(lines, first.temporary.Spell(when.WithLocal))
	}
	lines = append(lines, withReason("set by "+string(first.began.Actor), first.began.Reason))
	if first.Revision != first.began.Revision {
		mover := fmt.Sprintf("moved in revision %d by %s", first.Revision, first.Actor)
		lines = append(lines, withReason(mover, first.Reason))
	}
	return []ui.Cell{{Text: "revision " + first.began.Revision.String(), Whole: true}, linesCell(lines)}
}

func withReason(text, reason string) string {
	if reason == "" {
		return text
	}
	return text + `: "` + reason + `"`
}

// foldValues gives a line for the members who have the same values at the same places.
func foldValues(values []TemporaryValue) []string {
	type part struct {
		member          rbac.Email
		place, settings string
	}
	const mostNames = 4
	atPlaces := lists.GroupBy(values, func(t TemporaryValue) part { return part{t.Member, t.PlaceName.String(), ""} })
	parts := lists.Map(atPlaces, func(here []TemporaryValue) part {
		return part{here[0].Member, here[0].PlaceName.String(), english.Some(lists.Map(here, settingWords), mostNames)}
	})
	acrossPlaces := lists.GroupBy(parts, func(p part) part { return part{p.member, "", p.settings} })
	parts = lists.Map(acrossPlaces, func(alike []part) part {
		places := lists.Map(alike, func(p part) string { return p.place })
		return part{alike[0].member, strings.Join(places, "\n"), alike[0].settings}
	})
	acrossMembers := lists.GroupBy(parts, func(p part) part { return part{"", p.place, p.settings} })
	return lists.Map(acrossMembers, func(alike []part) string {
		members := english.Some(lists.Map(alike, func(p part) rbac.Email { return p.member }), mostNames)
		if alike[0].place == (rbac.PlaceName{}).String() {
			return alike[0].settings + " for " + members
		}
		places := english.Some(strings.Split(alike[0].place, "\n"), mostNames)
		return fmt.Sprintf("%s in %s, for %s", alike[0].settings, places, members)
	})
}

func settingWords(t TemporaryValue) string {
	if t.Permission != nil {
		return t.temporary.Setting().String()
	}
	text := strings.Trim(t.what(), "()") + " " + string(t.Value)
	if t.then != "" {
		text += " (then " + t.then + ")"
	}
	return text
}
