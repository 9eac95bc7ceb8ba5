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

// otherNames holds the names that an entity had between the mark and now. Xano may know the entity by any of them.
type otherNames struct {
	*entity
	then, now rbac.Name // then is "" for a new entity, and now is "" for a deleted entity
	others    []rbac.Name
}

func (d *possibleDrift) otherNames() (all []otherNames) {
	for _, t := range slices.Backward(d.entityOrder) {
		id := d.currentID(t.id)
		if nameIn(d.now, t.id) != "" && t.kind == rbac.KindMember {
			id = t.id // their old email may be another member's now
		}
		n := otherNames{entity: t, now: nameIn(d.now, id), then: nameIn(d.then, cmp.Or(d.oldID[id], t.id))}
		n.others = slices.DeleteFunc(lists.Distinct(slices.Clone(t.names)), func(name rbac.Name) bool {
			return rbac.KeyOf(name) == rbac.KeyOf(n.now) || rbac.KeyOf(name) == rbac.KeyOf(n.then)
		})
		if cameAndWent := nameIn(d.now, t.id)+nameIn(d.then, t.id) == ""; len(n.others) > 0 && !cameAndWent {
			all = append(all, n)
		}
	}
	return all
}

// noteNames adds cautions about the names in each step. A caution lists the other names that an entity has had or, if
// several entities have had the same name, tells the entities apart.
func (d *possibleDrift) noteNames(steps []Step) {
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

// sharedNames returns a warning for each name that has passed from one entity to another. Such a name does not say
// which entity Xano has under it, so a step could change the wrong entity.
func (d *possibleDrift) sharedNames() map[rbac.Key]string {
	type label struct {
		kind      rbac.Kind
		workspace rbac.ID
		name      rbac.Key
	}
	type holder struct {
		label
		*entity
		name rbac.Name
	}
	var holders []holder
	for _, t := range slices.Backward(d.entityOrder) {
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
		// An entity that was only removed and created again counts as the same entity.
		wasRenamed := func(h holder) bool { return len(lists.Distinct(d.namesOf(h.entity))) > 1 }
		if len(same) > 1 && slices.ContainsFunc(same, wasRenamed) {
			descriptions := lists.Map(same, func(h holder) string { return d.describeNames(h.entity) })
			warnings[same[0].label.name] = fmt.Sprintf(
				"Take care: more than one %s has been called %s. %s Make sure which one Xano has under that name, "+
					"and skip what is done already.",
				same[0].label.kind, same[0].name, strings.Join(descriptions, " "))
		}
	}
	return warnings
}

// namesOf lists an entity's names in order, from the mark on.
func (d *possibleDrift) namesOf(t *entity) []rbac.Name {
	names := append(slices.Clone(t.names), nameIn(d.then, t.id))
	slices.Reverse(names)
	return slices.Compact(slices.DeleteFunc(names, func(name rbac.Name) bool { return name == "" }))
}

// describeNames returns a sentence such as "One was payroll, then sandbox." It adds a workspace's Xano id, if known.
func (d *possibleDrift) describeNames(t *entity) string {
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

// renamesBack returns checks for the entities that were renamed and then renamed back, since no step covers those
// entities. There is a check for each name that an entity had in between.
func (d *possibleDrift) renamesBack() (checks []Step) {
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
				s.Command = append(s.Command, "-w", string(nameIn(d.now, d.currentID(n.workspace))))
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
