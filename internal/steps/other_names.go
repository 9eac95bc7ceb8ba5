package steps

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/english"
	"permctl/internal/fault"
	"permctl/internal/lists"
	"permctl/internal/rbac"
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

// noteOtherNames adds to each step the other names of the things that it is about.
func (d *doubts) noteOtherNames(steps []Step) {
	byName := map[string][]otherNames{}
	for _, n := range d.otherNames() {
		name := string(cmp.Or(n.now, n.then))
		byName[name] = append(byName[name], n)
	}
	for i := range steps {
		s := &steps[i]
		for _, argument := range s.Command[1:] {
			for _, n := range byName[argument] {
				note := fmt.Sprintf("In between, the %s %s was called %s.", n.kind, argument, english.Or(n.others))
				if s.does == creates && n.then == "" {
					note += " If Xano has it under that name, rename it instead of adding it."
				}
				s.Caution = strings.TrimSpace(s.Caution + " " + note)
			}
		}
	}
}

// renamesBack gives a check for each other name of a thing that has its old name again, and so has no step to rename it.
func (d *doubts) renamesBack() (checks []Step) {
	for _, n := range d.otherNames() {
		if n.now == "" || rbac.KeyOf(n.now) != rbac.KeyOf(n.then) {
			continue
		}
		for _, other := range n.others {
			s := Step{
				Text:    fmt.Sprintf("If you renamed the %s %s to %s, rename it back.", n.kind, n.now, other),
				Command: fault.Command{string(n.kind), "rename", string(other), string(n.now)},
			}
			switch n.kind {
			case rbac.KindWorkspace:
				s.Screen = workspacesScreen
			case rbac.KindTenant:
				s.Screen, s.Command = editTenantScreen, append(s.Command, "-w", string(nameIn(d.now, d.today(n.workspace))))
			case rbac.KindRole:
				s.Screen = rolesScreen
			default:
				s.Screen, s.Command = teamScreen, fault.Command{"member", "set", string(other), "--email", string(n.now)}
				s.Text = fmt.Sprintf("If %s changed their email to %s, have them change it back.", n.now, other)
			}
			checks = append(checks, s)
		}
	}
	return checks
}
