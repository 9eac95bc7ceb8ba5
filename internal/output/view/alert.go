package view

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// alertKind is a sort of change that a reviewer must not miss. Reports list them in this order.
type alertKind int

const (
	newAdmin   alertKind = iota
	adminAgain           // the member is an Admin again once the write's temporary value ends
	backAgain            // the member was removed or suspended before
	suspensionLifted
	newEmail // whoever reads that mailbox has the member's access
	removal
	suspension
)

func (k alertKind) cell() ui.Cell {
	return ui.Cell{Whole: true, Tone: ui.Bad, Text: [...]string{
		newAdmin: "New Admin", adminAgain: "Admin again", suspensionLifted: "Suspension lifted",
		backAgain: "Back again", newEmail: "New email", removal: "Removed", suspension: "Suspended",
	}[k]}
}

type alert struct {
	kind         alertKind
	name, detail string
	span         rbac.Span // of a change of role
}

func (r *report) addAlert(kind alertKind, name, detail string) {
	r.alerts = append(r.alerts, alert{kind: kind, name: name, detail: detail})
}

// givenRole is a role that a member is given at a place, for a span.
type givenRole struct {
	member, role rbac.ID
	place        rbac.PlaceName
	span         rbac.Span
}

// addRoleAlerts adds the alerts about changes of role, whether they take effect now or later.
func (r *report) addRoleAlerts(shifts []impact.RoleShift) {
	outForGood := map[rbac.ID]bool{} // one alert covers every role that such a member had, or was to have
	for _, s := range shifts {
		name, isOwn, span := string(s.Email), s.Place == rbac.PlaceName{}, s.Span
		if s.After.Role == rbac.Suspended {
			span = withoutPassedEnd(r.shiftOf[s.Email], span)
		}
		if isOwn && r.shiftOf[s.Email].After.Role == rbac.Suspended && s.Before.Set {
			r.rolesInAlerts[givenRole{member: s.Member, role: rbac.Suspended}] = true
			if outForGood[s.Member] {
				continue
			}
			outForGood[s.Member] = true
		}
		detail := span.AppendTo(fmt.Sprintf("role: %s → %s", describeValue(s.Before), describeValue(s.After)))
		isNew := isOwn && !s.Before.Set
		if isNew {
			detail = s.Span.AppendTo("new member")
		}
		if !isOwn {
			name += " in " + s.Place.String()
		}
		add := func(kind alertKind, holds bool) {
			if holds {
				r.alerts = append(r.alerts, alert{kind, name, detail, span})
				r.rolesInAlerts[givenRole{s.Member, s.After.Role, s.Place, s.Span}] = true
			}
		}
		add(newAdmin, s.After.Role == rbac.Admin)
		add(suspensionLifted, s.Before.Role == rbac.Suspended && !r.isOnlyADate(s))
		add(suspension, s.After.Role == rbac.Suspended && !isNew)

		if isOwn && s.After.Role == rbac.Admin {
			r.newAdmins[s.Email] = true
		}
		if isNew && s.After.Role != rbac.Suspended && r.joinerRoles[s.Email] == "" {
			r.joinerRoles[s.Email] = s.Span.AppendTo(s.After.Text)
		}
	}
}

// extractAlerts adds an alert for each removal or new email in a run, and returns the changes that no alert covers.
func (r *report) extractAlerts(run changeRun) changeRun {
	first := run[0]
	name := string(first.Name)
	switch {
	case first.Removes() && first.Kind == rbac.KindMember:
		r.addAlert(removal, name, "loses all access; was "+r.formerRole(run))
		return nil
	case first.Removes():
		r.addAlert(removal, first.Target(), r.describeEntrants(first, "could"))
		return nil
	case first.Creates() && r.isCoveredByAlert(run[len(run)-1]):
		return nil
	case first.Creates() && r.datesOf[first.Subject].HasDates() && run[len(run)-1].After.Text == "":
		return nil // the new member has no name, and their role is shown with their dates
	case first.Creates():
		return run
	}
	return slices.DeleteFunc(slices.Clone(run), func(c rbac.Change) bool {
		if c.Field == rbac.FieldEmail {
			r.addAlert(newEmail, name, r.describeChange(c))
			return true
		}
		return r.isCoveredByAlert(c)
	})
}

// isCoveredByAlert reports whether a change gives a role that an alert already reports.
func (r *report) isCoveredByAlert(c rbac.Change) bool {
	given := givenRole{member: c.Subject, role: c.After.Role, place: c.Where}
	if c.Kind == rbac.KindTemporary {
		if c.Fate(r.time) != rbac.Began {
			return false
		}
		given.span = c.After.Temporary.Span
	}
	return c.Field == rbac.FieldRole && r.rolesInAlerts[given]
}

// describeEntrants says how many members can enter a place that is created or removed. It returns "" for other changes.
func (r *report) describeEntrants(c rbac.Change, can string) string {
	n, known := r.entrantCounts[c.Where]
	switch {
	case !known:
		return ""
	case c.Kind == rbac.KindTenant:
		return english.Count(n, "member") + " " + can + " see it"
	}
	return english.Count(n, "member") + " " + can + " enter it"
}

// alertRows makes one row of the alerts with the same kind and detail, and names every member in the row.
func alertRows(alerts []alert) [][]ui.Cell {
	groups := lists.GroupBy(alerts, func(a alert) alert { return alert{kind: a.kind, detail: a.detail} })
	return lists.Map(groups, func(alike []alert) []ui.Cell {
		names := english.And(lists.Map(alike, func(a alert) string { return a.name }))
		if len(alike) > fewNames {
			names = english.Number(len(alike)) + " in all: " + names
		}
		return []ui.Cell{alike[0].kind.cell(), {Text: names}, {Text: alike[0].detail}}
	})
}
