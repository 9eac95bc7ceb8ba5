package view

import (
	"slices"

	"permctl/internal/english"
	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/ui"
)

// alertKind is a sort of change that a reviewer must not miss. Reports list them in this order.
type alertKind int

const (
	newAdmin alertKind = iota
	suspensionLifted
	newEmail // whoever reads that mailbox has the member's access
	removal
	suspension
)

func (k alertKind) cell() ui.Cell {
	return ui.Cell{Whole: true, Tone: ui.Bad, Text: [...]string{
		newAdmin: "New Admin", suspensionLifted: "Suspension lifted", newEmail: "New email", removal: "Removed", suspension: "Suspended",
	}[k]}
}

type alert struct {
	kind         alertKind
	name, detail string
}

// takeAlerts notes the alerts among a run of changes, and returns the changes that they do not tell of.
func (r *report) takeAlerts(run changeRun) changeRun {
	first := run[0]
	name := string(first.Name)
	if first.InLayer() {
		name = first.Thing()
	}
	switch {
	case first.Removes() && first.Kind == rbac.KindMember:
		r.alerts = append(r.alerts, alert{removal, name, "member, was " + run[len(run)-1].Before.Text})
		return nil
	case first.Removes():
		r.alerts = append(r.alerts, alert{removal, first.Thing(), r.whoEnters(first, "could")})
		return nil
	case first.Creates() && first.Kind == rbac.KindMember && r.admins[rbac.Email(name)]:
		r.alerts = append(r.alerts, alert{newAdmin, name, "new member"})
		return nil
	case first.Creates():
		return run
	}
	return slices.DeleteFunc(slices.Clone(run), func(c rbac.Change) bool {
		kind, alarming := alertFor(c)
		if alarming {
			r.alerts = append(r.alerts, alert{kind, name, transition(c)})
		}
		return alarming
	})
}

func alertFor(c rbac.Change) (_ alertKind, alarming bool) {
	switch _, gives := c.End(); {
	case c.Kind == rbac.KindTemporary && !gives:
		return suspensionLifted, c.Before.Role == rbac.Suspended && c.After.Set
	case c.After.Role == rbac.Admin:
		return newAdmin, true
	case c.Before.Role == rbac.Suspended && c.Kind != rbac.KindTemporary:
		return suspensionLifted, true
	case c.After.Role == rbac.Suspended:
		return suspension, true
	}
	return newEmail, c.Field == rbac.FieldEmail
}

// whoEnters says how many members can enter a place that comes or goes, and is "" for anything else.
func (r *report) whoEnters(c rbac.Change, can string) string {
	n, known := r.entrants[c.Where]
	switch {
	case !known:
		return ""
	case c.Kind == rbac.KindTenant:
		return english.Count(n, "member") + " " + can + " see it"
	}
	return english.Count(n, "member") + " " + can + " enter it"
}

// alertRows folds the alerts that are alike, and names everyone in them.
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
