package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// foldedChanges are the changes that share a table row. They are grouped by member or entity, and then by place.
type foldedChanges [][]changeRun

// foldChanges groups changes into rows. It first joins the places where a member's overrides change in the same way,
// and then joins the members or entities that have the same changes at the same places.
func (r *report) foldChanges() []foldedChanges {
	type likeness struct {
		kind    rbac.Kind
		subject rbac.ID
		text    string
	}
	bySubject := lists.GroupBy(r.otherChanges, func(run changeRun) likeness {
		return likeness{run[0].Kind, run[0].Subject, strings.Join(r.changeLines(run, false), "\n")}
	})
	groups := lists.GroupBy(bySubject, func(runs []changeRun) likeness {
		key := likeness{kind: runs[0][0].Kind, text: strings.Join(r.changeLines(runs[0], false), "\n")}
		if runs[0][0].InLayer() {
			key.text += fmt.Sprint(lists.Map(runs, func(run changeRun) rbac.PlaceID { return run[0].Place }))
		}
		return key
	})
	return lists.Map(groups, func(group [][]changeRun) foldedChanges { return group })
}

func (r *report) changeRow(group foldedChanges) []ui.Cell {
	run, sign := group[0][0], ui.Cell{Text: "~", Tone: ui.Warn}
	switch {
	case run[0].Creates():
		sign = ui.Cell{Text: "+", Tone: ui.Good}
	case r.isDroppedWithRemoval(run[0]):
		sign = ui.Cell{Text: "-", Tone: ui.Bad}
	}
	return []ui.Cell{sign, {Text: r.rowSubject(group)}, linesCell(r.changeLines(run, len(group) == 1))}
}

// rowSubject names the members or entities of a row, and their places.
func (r *report) rowSubject(group foldedChanges) string {
	first := group[0][0][0]
	names := lists.Map(group, func(runs []changeRun) string {
		if c := runs[0][0]; c.Kind == rbac.KindTenant {
			return c.Where.String()
		}
		return string(runs[0][0].Name)
	})
	switch {
	case first.InLayer() && first.Where == rbac.PlaceName{}:
		return r.truncateNames(names, fewNames)
	case first.InLayer():
		places := lists.Map(group[0], func(run changeRun) string { return run[0].Where.String() })
		return r.truncateNames(names, fewNames) + " in " + r.truncateNames(places, fewNames+1)
	case len(group) == 1:
		return first.Target()
	}
	return english.Count(len(group), string(first.Kind)) + ": " + r.truncateNames(names, fewNames)
}

// changeLines gives a line for each change in a run. A new member's display name is shown only if the member is alone
// in the row, because different names would stop members from sharing a row.
func (r *report) changeLines(run changeRun, alone bool) []string {
	if r.isDroppedWithRemoval(run[0]) {
		return lists.Map(run, func(c rbac.Change) string {
			if t := c.Before.Temporary; t != nil && !t.IsRole {
				return t.AppendTo(t.Setting().String()) + " is dropped"
			}
			return fmt.Sprintf("%s=%s is dropped", c.Field, describeValue(c.Before))
		})
	}
	if !run[0].Creates() {
		return lists.Map(run, r.describeChange)
	}
	var values []string
	for _, c := range run[1:] { // after the name
		_, isPermission := rbac.FindPermission(string(c.Field))
		grantsNothing := isPermission && c.Kind == rbac.KindRole && (c.After.Text == "none" || c.After.Text == "off")
		isNothing := c.After.Text == "" || grantsNothing
		if !isNothing && (alone || c.Field != rbac.FieldName) {
			values = append(values, string(c.Field)+"="+c.After.Text)
		}
	}
	lines := []string{r.describeEntrants(run[0], "can"), cmp.Or(strings.Join(values, ", "), "no permissions")}
	return slices.DeleteFunc(lines, func(line string) bool { return line == "" })
}

func (r *report) describeChange(c rbac.Change) string {
	var text string
	switch c.Fate(r.time) {
	case rbac.Began:
		text = describeValue(c.After)
	case rbac.Moved:
		text = describeMovedValue(c.Before, c.After)
	case rbac.Ended:
		text = "no longer " + describeValue(c.Before)
	case rbac.Cancelled:
		text = describeValue(c.Before) + " is cancelled"
	case rbac.Untouched, rbac.Replaced:
		text = describeValue(c.Before) + " → " + describeValue(c.After)
	}
	if c.Kind == rbac.KindTemporary && c.Fate(r.time) == rbac.Untouched {
		text = "drops a temporary value that had ended"
	}
	return string(c.Field) + ": " + text
}

// describeMovedValue describes a temporary value whose dates or role a write has changed.
func describeMovedValue(before, after rbac.Recorded) string {
	old, t := before.Temporary, after.Temporary
	var how []string
	if t.From.Before(old.From) {
		how = append(how, "starts earlier")
	}
	if t.From.After(old.From) {
		how = append(how, "starts later")
	}
	switch {
	case t.Until.Before(old.Until):
		how = append(how, "shorter")
	case t.Until.After(old.Until), t.From.Before(old.From):
		how = append(how, "longer")
	case t.From.After(old.From):
		how = append(how, "shorter")
	default:
		return before.Written() + " → " + describeValue(after)
	}
	return fmt.Sprintf("%s (%s; was %s)", describeValue(after), strings.Join(how, ", "), old.Words())
}

// describeValue describes the value before or after a change.
func describeValue(recorded rbac.Recorded) string {
	if !recorded.Set {
		return rbac.InheritWord
	}
	if t := recorded.Temporary; t != nil {
		return t.AppendTo(recorded.Written())
	}
	return cmp.Or(recorded.Text, `""`)
}
