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
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// temporaryValue is the record of a temporary value, with what only the table shows.
type temporaryValue struct {
	record.TemporaryValue
	temporary rbac.Temporary
	began     *rbac.Entry // its revision differs from Revision if a later write moved the value
	nextRole  string      // the role that follows a temporary role of the member's own
}

func temporaryValues(s *rbac.State, records []record.TemporaryValue, lives []rbac.Life) []temporaryValue {
	values := make([]temporaryValue, len(records))
	for i, l := range lives {
		values[i] = temporaryValue{records[i], l.Temporary, cmp.Or(l.Began, &rbac.Entry{}), ""}
		if l.Cell == rbac.OwnRole() && !records[i].Ended {
			values[i].nextRole = roleNameAt(s, s.MemberByID(l.Member), l.Until)
		}
	}
	return values
}

// TemporaryValues prints the members' temporary values. The table has one entry for all the values that a write began.
func TemporaryValues(
	p *ui.Printer, s *rbac.State, members []*rbac.Member, only *rbac.Workspace, history []rbac.Entry,
) error {
	type write struct {
		began, revision rbac.Revision
		span            rbac.Span
	}
	records, lives := record.TemporaryValues(s, members, only, history)
	return ui.Many(p, records, func(page *ui.Page) {
		if len(records) == 0 {
			page.Say(ui.Plain, "No temporary values, now or in the past 30 days.")
		}
		writes := lists.GroupBy(temporaryValues(s, records, lives), func(t temporaryValue) write {
			return write{t.began.Revision, t.Revision, t.temporary.Span}
		})
		slices.SortStableFunc(writes, func(a, b []temporaryValue) int {
			return cmp.Compare(a[0].began.Revision, b[0].began.Revision)
		})
		for _, heading := range []string{inForce, toCome, endedLately} {
			list := ui.List{Stack: true}
			for _, values := range writes {
				if headingFor(values[0], s.Time) == heading {
					list.Rows = append(list.Rows, temporaryWriteRow(values))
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

func headingFor(t temporaryValue, now time.Time) string {
	switch {
	case t.Ended:
		return endedLately
	case t.temporary.From.After(now):
		return toCome
	}
	return inForce
}

// temporaryWriteRow describes the values that one write began: what they are, when they apply, and who set them.
func temporaryWriteRow(values []temporaryValue) []ui.Cell {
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
func foldValues(values []temporaryValue) []string {
	type part struct {
		member          rbac.Email
		place, settings string
	}
	const mostNames = 4
	atPlaces := lists.GroupBy(values, func(t temporaryValue) part { return part{t.Member, t.PlaceName.String(), ""} })
	parts := lists.Map(atPlaces, func(here []temporaryValue) part {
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

func settingWords(t temporaryValue) string {
	if t.Permission != nil {
		return t.temporary.Setting().String()
	}
	text := strings.Trim(cellName(t.CellValue), "()") + " " + string(t.Value)
	if t.nextRole != "" {
		text += " (then " + t.nextRole + ")"
	}
	return text
}
