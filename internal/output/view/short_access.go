package view

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// sensitiveFacts names each sensitive permission that is gained. Members who gain the same share a row.
func (r *shortReport) sensitiveFacts() (rows [][]ui.Cell) {
	type gain struct {
		members []rbac.Email
		lines   []string
	}
	sensitive := slices.DeleteFunc(slices.Clone(r.Gained), func(s impact.Shift) bool { return !s.IsSensitive() })
	var gains []gain
	for members, shifts := range byMembers(sensitive) {
		gains = append(gains, gain{members, r.sensitiveLines(shifts)})
	}
	groups := lists.GroupBy(gains, func(g gain) string { return strings.Join(g.lines, "\n") })
	for _, alike := range groups {
		lines := alike[0].lines
		if len(r.members) > 1 {
			const roomForAll = 5 * oneLine
			members := slices.Concat(lists.Map(alike, func(g gain) []rbac.Email { return g.members })...)
			slices.Sort(members)
			who := namesWithin(members, max(oneLine, roomForAll/len(groups)))
			lines = []string{who + ": " + strings.Join(lines, "; ")}
		}
		rows = append(rows, fact("Sensitive", ui.Warn, lines...))
	}
	return rows
}

// byMembers yields the members who are in just the same shifts, with those shifts.
func byMembers(shifts []impact.Shift) iter.Seq2[[]rbac.Email, []impact.Shift] {
	var members []rbac.Email
	indexes := map[rbac.Email][]int{}
	for i, s := range shifts {
		for _, m := range s.Members {
			if indexes[m] = append(indexes[m], i); len(indexes[m]) == 1 {
				members = append(members, m)
			}
		}
	}
	return func(yield func([]rbac.Email, []impact.Shift) bool) {
		for _, alike := range lists.GroupBy(members, func(m rbac.Email) string { return fmt.Sprint(indexes[m]) }) {
			if !yield(alike, lists.Map(indexes[alike[0]], func(i int) impact.Shift { return shifts[i] })) {
				return
			}
		}
	}
}

// sensitiveLines words one member's sensitive gains, with a line for each set of places and span. If that would take
// too many lines, one line has all the permissions and all the places.
func (r *shortReport) sensitiveLines(shifts []impact.Shift) (lines []string) {
	const mostLines = 2
	if newcomer := shifts[0]; newcomer.Permission == nil {
		names := english.And(lists.Map(newcomer.Sensitive, rbac.Permission.String))
		lines, shifts = []string{names + ", wherever they are let in"}, shifts[1:]
	}
	type permissionSpan struct {
		permission rbac.Permission
		span       rbac.Span
	}
	each := lists.GroupBy(shifts, func(s impact.Shift) permissionSpan { return permissionSpan{*s.Permission, s.Span} })
	alike := lists.GroupBy(each, func(one []impact.Shift) string {
		return fmt.Sprint(placesOfShifts(one), one[0].Span)
	})
	if len(alike) > mostLines {
		return append(lines, english.And(spellShifts(shifts, ""))+", across "+whereShifts(shifts)+r.whenShifts(shifts))
	}
	for _, group := range alike {
		together := slices.Concat(group...)
		lines = append(lines, english.And(spellShifts(together, ""))+inPlacesOf(together)+r.whenShifts(together))
	}
	return lines
}

// spellShifts names the permissions of some shifts. If there are few, it adds the levels that are the same throughout,
// and puts a prefix before a permission whose levels vary.
func spellShifts(shifts []impact.Shift, prefix string) []string {
	each := lists.GroupBy(shifts, func(s impact.Shift) rbac.Permission { return *s.Permission })
	return lists.Map(each, func(same []impact.Shift) string {
		differs := func(s impact.Shift) bool { return s.Levels != same[0].Levels }
		switch {
		case len(each) > fewNames:
			return same[0].Permission.String()
		case slices.ContainsFunc(same, differs):
			return prefix + same[0].Permission.String()
		}
		return same[0].Permission.String() + "=" + same[0].Levels.Letters()
	})
}

func placesOfShifts(shifts []impact.Shift) []rbac.PlaceName {
	places := withoutFollowers(impact.PlacesOf(shifts))
	slices.SortFunc(places, func(a, b rbac.PlaceName) int { return strings.Compare(a.String(), b.String()) })
	return places
}

func whereShifts(shifts []impact.Shift) string {
	where := placesInBrief(placesOfShifts(shifts))
	if slices.ContainsFunc(shifts, func(s impact.Shift) bool { return s.Via != shifts[0].Via }) {
		return where
	}
	return where + viaSuffix(shifts[0].Via)
}

// inPlacesOf gives " in sandbox and shop", or " on the instance".
func inPlacesOf(shifts []impact.Shift) string {
	if slices.Equal(placesOfShifts(shifts), []rbac.PlaceName{{}}) {
		return " on " + whereShifts(shifts)
	}
	return " in " + whereShifts(shifts)
}

// whenShifts gives the time from the first start of some shifts to their last end.
func (r *shortReport) whenShifts(shifts []impact.Shift) string {
	return r.spanSuffix(spanOfShifts(shifts))
}

func spanOfShifts(shifts []impact.Shift) rbac.Span {
	all := shifts[0].Span
	for _, s := range shifts {
		if s.From.Before(all.From) {
			all.From = s.From
		}
		if s.Until.IsZero() || !all.Until.IsZero() && s.Until.After(all.Until) {
			all.Until = s.Until
		}
	}
	return all
}

// accessFacts counts the gains that are not sensitive, and the losses.
func (r *shortReport) accessFacts() (rows [][]ui.Cell) {
	if len(r.gained) > 0 {
		label := "Gains"
		if r.sensitiveGainers > 0 {
			label = "Also gains"
		}
		rows = append(rows, fact(label, ui.Good, r.countShifts(r.gained)+r.whenShifts(r.gained)))
	}
	if len(r.lost) > 0 {
		// A loss also stops at the member's end, and to give that time would suggest that the access comes back.
		span := spanOfShifts(r.lost)
		if !r.saidSpans[span] {
			span.Until = time.Time{}
		}
		rows = append(rows, fact("Loses", ui.Bad, r.countLosses()+r.spanSuffix(span)))
	}
	_, createsRole := r.Edit.(edit.CreateRole)
	if len(r.Gained)+len(r.Lost) == 0 && !createsRole {
		rows = append(rows, fact("Access", ui.Plain, "nobody gains or loses a grant"))
	}
	return rows
}

// countLosses is countShifts for the losses, unless all who lose something do so because they are suspended.
func (r *shortReport) countLosses() string {
	suspended := map[rbac.Email]bool{}
	for _, s := range r.Roles {
		if s.After.Role == rbac.Suspended && s.Place == (rbac.PlaceName{}) {
			suspended[s.Email] = true
		}
	}
	_, assigns := r.Edit.(edit.Assign)
	if assigns && len(suspended) == len(r.members) {
		return "all access"
	}
	return r.countShifts(r.lost)
}

// countShifts gives "entry to payroll; levels of 12 permissions in shop".
func (r *shortReport) countShifts(shifts []impact.Shift) string {
	parts := lists.Map(lists.GroupBy(shifts, impact.Shift.IsEntry), func(alike []impact.Shift) string {
		if alike[0].IsEntry() {
			return "entry to " + whereShifts(alike) + r.whoShifts(alike)
		}
		names := spellShifts(alike, "levels of ")
		if len(names) > fewNames {
			names = []string{"levels of " + english.Count(len(names), "permission")}
		}
		return english.And(names) + inPlacesOf(alike) + r.whoShifts(alike)
	})
	return strings.Join(parts, "; ")
}

// whoShifts gives ", for 5 members" or, if they do not all get the same, ", among 5 members". It gives nothing if the
// write is about one member.
func (r *shortReport) whoShifts(shifts []impact.Shift) string {
	if len(r.members) <= 1 {
		return ""
	}
	var groups [][]rbac.Email
	for members := range byMembers(shifts) {
		groups = append(groups, members)
	}
	return english.Plural(len(groups), ", for ", ", among ") + membersInBrief(slices.Concat(groups...))
}
