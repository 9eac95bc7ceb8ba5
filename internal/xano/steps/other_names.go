package steps

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// otherNames is the names that a thing had in between, and under which Xano may have it.
type otherNames struct {
	*thing
	then, now rbac.Name // either is "" if it is new or is to go
	others    []rbac.Name
}

func (d *doubts) otherNames() (all []otherNames) {
	for _, t := range slices.Backward(d.order) {
		id := d.today(t.id)
		if nameIn(d.now, t.id) != "" && t.kind == rbac.KindMember {
			id = t.id // their old email may be another's now
		}
		n := otherNames{thing: t, now: nameIn(d.now, id), then: nameIn(d.then, cmp.Or(d.was[id], t.id))}
		n.others = slices.DeleteFunc(lists.Distinct(slices.Clone(t.names)), func(name rbac.Name) bool {
			return rbac.KeyOf(name) == rbac.KeyOf(n.now) || rbac.KeyOf(name) == rbac.KeyOf(n.then)
		})
		if isGhost := nameIn(d.now, t.id)+nameIn(d.then, t.id) == ""; len(n.others) > 0 && !isGhost {
			all = append(all, n)
		}
	}
	return all
}

// noteNames adds to each step what a person needs to know about the names in it: which other names a thing had,
// or, where several things have had one name, which is which.
func (d *doubts) noteNames(steps []Step) {
	byName, shared := map[string][]otherNames{}, d.sharedNames()
	for _, n := range d.otherNames() {
		name := string(cmp.Or(n.now, n.then))
		byName[name] = append(byName[name], n)
	}
	for i := range steps {
		s := &steps[i]
		var notes []string
		for _, argument := range s.Command[1:] {
			if note := shared[rbac.KeyOf(argument)]; note != "" && s.does != changes && s.does != assigns {
				notes = append(notes, note)
				continue
			}
			for _, n := range byName[argument] {
				notes = append(notes, n.note(*s))
			}
		}
		s.Caution = strings.TrimSpace(strings.Join(slices.Insert(lists.Distinct(notes), 0, s.Caution), " "))
	}
}

func (n otherNames) note(s Step) string {
	note := fmt.Sprintf("In between, the %s %s was called %s.", n.kind, cmp.Or(n.now, n.then), english.Or(n.others))
	if s.does == creates && n.then == "" {
		note += " If Xano has it under that name, rename it instead of adding it."
	}
	return note
}

// sharedNames finds the names that have passed from one thing to another, and gives a warning for each.
// A name alone then does not say which thing Xano has under it, and a step could hit the wrong one.
func (d *doubts) sharedNames() map[rbac.Key]string {
	type label struct {
		kind      rbac.Kind
		workspace rbac.ID
		name      rbac.Key
	}
	type holder struct {
		label
		*thing
		name rbac.Name
	}
	var holders []holder
	for _, t := range slices.Backward(d.order) {
		l := label{kind: t.kind}
		if t.kind == rbac.KindTenant {
			l.workspace = t.workspace
		}
		for _, name := range lists.Distinct(d.namesOf(t)) {
			l.name = rbac.KeyOf(name)
			holders = append(holders, holder{l, t, name})
		}
	}
	warnings := map[rbac.Key]string{}
	for _, same := range lists.GroupBy(holders, func(h holder) label { return h.label }) {
		// Something that was only removed and made again counts as the same thing.
		wasRenamed := func(h holder) bool { return len(lists.Distinct(d.namesOf(h.thing))) > 1 }
		if len(same) > 1 && slices.ContainsFunc(same, wasRenamed) {
			stories := lists.Map(same, func(h holder) string { return d.story(h.thing) })
			warnings[same[0].label.name] = fmt.Sprintf(
				"Take care: more than one %s has been called %s. %s Make sure which one Xano has under that name, "+
					"and skip what is done already.",
				same[0].label.kind, same[0].name, strings.Join(stories, " "))
		}
	}
	return warnings
}

// namesOf lists a thing's names in order, from the mark on.
func (d *doubts) namesOf(t *thing) []rbac.Name {
	names := append(slices.Clone(t.names), nameIn(d.then, t.id))
	slices.Reverse(names)
	return slices.Compact(slices.DeleteFunc(names, func(name rbac.Name) bool { return name == "" }))
}

// story gives "One was payroll, then sandbox." It names the Xano id of a workspace that has one.
func (d *doubts) story(t *thing) string {
	text := "One was " + strings.Join(lists.Strings(d.namesOf(t)), ", then ")
	if nameIn(d.then, t.id) == "" {
		text = "One is new since the mark, as " + strings.Join(lists.Strings(d.namesOf(t)), ", then ")
	}
	place := rbac.PlaceID{Workspace: t.id}
	w := cmp.Or(d.now.PlaceByID(place).Workspace, d.then.PlaceByID(place).Workspace, &rbac.Workspace{})
	if w.XanoID != 0 {
		text += " (#" + w.XanoID.String() + " in Xano)"
	}
	if nameIn(d.now, t.id) == "" {
		text += ", and is to go"
	}
	return text + "."
}

// renamesBack gives a check for each name that a thing had in between, if the thing has its old name again.
// No step renames such a thing.
func (d *doubts) renamesBack() (checks []Step) {
	for _, n := range d.otherNames() {
		if n.now == "" || rbac.KeyOf(n.now) != rbac.KeyOf(n.then) {
			continue
		}
		for _, other := range n.others {
			s := Step{
				does:    renames,
				Text:    fmt.Sprintf("If you renamed the %s %s to %s, rename it back.", n.kind, n.now, other),
				Command: fault.Command{string(n.kind), "rename", string(other), string(n.now)},
			}
			switch n.kind {
			case rbac.KindWorkspace:
				s.Screen = workspacesScreen
			case rbac.KindTenant:
				s.Screen = editTenantScreen
				s.Command = append(s.Command, "-w", string(nameIn(d.now, d.today(n.workspace))))
			case rbac.KindRole:
				s.Screen = rolesScreen
			default:
				s.Screen = teamScreen
				s.Command = fault.Command{"member", "set", string(other), "--email", string(n.now)}
				s.Text = fmt.Sprintf("If %s changed their email to %s, have them change it back.", n.now, other)
			}
			checks = append(checks, s)
		}
	}
	shared := d.sharedNames()
	for i, s := range checks {
		notes := lists.Map(s.Command, func(argument string) string { return shared[rbac.KeyOf(argument)] })
		checks[i].Caution = strings.Join(strings.Fields(strings.Join(lists.Distinct(notes), " ")), " ")
	}
	return checks
}
