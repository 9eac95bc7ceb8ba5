package view

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"permctl/internal/english"
	"permctl/internal/lint"
	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/review"
	"permctl/internal/ui"
)

// memberCard is one member on the review's page, in plain words.
type memberCard struct {
	Anchor, Label string // the label is their name, or else their email
	Email         rbac.Email
	Role, Enters  string
	RoleOrigin    string
	Tags          []string
	Why           string // they need a look
	Powers        []review.Power
	Exceptions    []exception
	Changes       []string
	Findings      []string
	CSV           string // their row, up to the decision

	person *review.Person
	weight int // of what is in Why
}

// exception is some values in which a member differs from their role, and who set them.
type exception struct{ What, Origin string }

func (p ReviewPage) cards() []*memberCard {
	setters := map[rbac.Address]*rbac.Entry{}
	for address, l := range rbac.Givers(rbac.Lives(p.History)) {
		setters[address] = l.Set
	}
	for i := range p.History {
		for _, c := range p.History[i].Changes {
			if c.Kind != rbac.KindTemporary && setters[c.Address] == nil {
				setters[c.Address] = &p.History[i]
			}
		}
	}
	names := map[rbac.Key]int{}
	for _, person := range p.People {
		names[rbac.Look(person.Name)]++
	}
	return lists.Map(p.People, func(person *review.Person) *memberCard {
		record := memberRecord(p.State, person.Member)
		card := &memberCard{
			person: person, Anchor: fmt.Sprint("m", person.ID), Label: string(person.Email), Email: person.Email,
			Role: withUntil(record.Role, record.Until), Enters: "Can enter " + workspacesOf(person, "no workspace"),
			Powers: person.Powers(), Exceptions: p.exceptions(person, setters), Changes: p.changes(person),
			Findings: lists.Map(person.Findings, func(f lint.Finding) string { return f.Text }),
			CSV:      strings.TrimSuffix(ui.CSVRow(reviewedInWords(p.Review, person)), ",,"),
		}
		if name := rbac.Look(person.Name); name != "" && names[name] == 1 && !strings.Contains(person.Name, "@") { // else it could pass for someone else
			card.Label = person.Name
		}
		if record.Until == nil {
			card.RoleOrigin = origin("given", setters[rbac.Address{Kind: rbac.KindMember, Subject: person.ID, Field: rbac.FieldRole}])
		}
		card.weigh(p.startsEmpty())
		return card
	})
}

func origin(verb string, e *rbac.Entry) string {
	if e == nil {
		return ""
	}
	text := fmt.Sprintf("%s by %s on %s", verb, e.Actor, e.Time.UTC().Format(time.DateOnly))
	if e.Reason != "" {
		text += ": “" + e.Reason + "”"
	}
	return text
}

// weigh says why the member needs a look, and how much.
func (c *memberCard) weigh(everyoneIsNew bool) {
	var why []string
	add := func(holds bool, weight int, tag, reason string) {
		if holds {
			c.Tags, c.weight = append(c.Tags, tag), c.weight+weight
		}
		if holds && weight > 0 {
			why = append(why, reason)
		}
	}
	p := c.person
	isNew := p.IsNew && !everyoneIsNew
	add(p.Role.ID == rbac.Admin, 4, "Admin", "is an Admin")
	add(isNew && len(p.Sensitive) > 0, 5, "New", "is new, with sensitive access")
	add(isNew && len(p.Sensitive) == 0, 1, "New", "is new")
	add(p.GainedSensitive, 6, "Gained sensitive access", "gained sensitive access")
	add(p.Gained && !p.GainedSensitive, 1, "Gained access", "gained access")
	add(len(p.Temporary) > 0, 3, "Temporary access", "has temporary access")
	add(slices.ContainsFunc(p.Findings, func(f lint.Finding) bool { return f.Fails(lint.Warning) }), 2, "Worth checking", "has a mix of permissions that is worth checking")
	if len(why) > 0 {
		c.Why = english.Capital(english.And(why))
	}
}

// exceptions gives a line for each place and revision: first the temporary values, and then the lasting ones.
func (p ReviewPage) exceptions(person *review.Person, setters map[rbac.Address]*rbac.Entry) []exception {
	type value struct {
		text, where string
		setter      *rbac.Entry
	}
	var values []value
	add := func(address rbac.Address, cell rbac.Cell, text string, span rbac.Span) {
		place := p.State.PlaceByID(cell.Place)
		if place.Workspace != nil && !slices.Contains(p.Workspaces, place.Workspace) {
			return
		}
		where := "In " + place.Name().String()
		if place.Tenant != nil && !place.Tenant.RBAC {
			where += " (not in effect: its RBAC is off)"
		}
		values = append(values, value{text, span.After(where), setters[address]})
	}
	for _, t := range person.Temporary {
		add(t.Address(person.ID), t.Cell, p.temporaryWords(t), t.Span)
	}
	for _, layer := range p.State.LayersOf(p.State.AsStored(person.Member)) {
		if layer.Role != 0 {
			address := rbac.Address{Kind: rbac.KindTenantRole, Subject: person.ID, Place: layer.Place, Field: rbac.FieldRole}
			cell := rbac.Cell{Place: layer.Place, IsRole: true}
			add(address, cell, p.valueWords(cell, rbac.Value{Role: layer.Role}), rbac.Span{})
		}
		for permission, levels := range layer.Overrides.All() {
			address := rbac.Address{Kind: rbac.KindOverride, Subject: person.ID, Place: layer.Place, Field: permission.Field()}
			cell := rbac.Cell{Place: layer.Place, Permission: permission}
			add(address, cell, p.valueWords(cell, rbac.Value{Overridden: true, Levels: levels}), rbac.Span{})
		}
	}
	lines := lists.Map(lists.GroupBy(values, func(v value) value { return value{where: v.where, setter: v.setter} }), func(alike []value) exception {
		return exception{alike[0].where + ": " + strings.Join(lists.Map(alike, func(v value) string { return v.text }), "; "), origin("set", alike[0].setter)}
	})
	for i := range lines { // who set several in a row is said once, after the last
		if i+1 < len(lines) && lines[i].Origin == lines[i+1].Origin {
			lines[i].Origin = ""
		}
	}
	return lines
}

func (p ReviewPage) temporaryWords(t rbac.Temporary) string {
	switch t.Relative.Op {
	case rbac.Add:
		return "also " + levelWords(t.Permission, t.Relative.Levels)
	case rbac.Remove:
		return "without " + levelWords(t.Permission, t.Relative.Levels)
	default:
		return p.valueWords(t.Cell, t.Value)
	}
}

func (p ReviewPage) valueWords(cell rbac.Cell, content rbac.Value) string {
	switch {
	case content.Role != 0:
		return "the role " + string(p.State.RoleByID(content.Role).Name)
	case cell.IsRole:
		return "no tenant role"
	case !content.Overridden:
		return cell.Permission.Title() + " as their role has it"
	case cell.Permission == rbac.PermWorkspace && !content.Levels.Has(rbac.Read):
		return "cannot enter"
	case content.Levels == rbac.None:
		return "no " + cell.Permission.Title()
	}
	return levelWords(cell.Permission, content.Levels)
}

// levelWords gives "Files (Read, Update)", or the title alone for a toggle.
func levelWords(p rbac.Permission, levels rbac.Levels) string {
	switch {
	case p.IsToggle():
		return p.Title()
	case levels == rbac.CRUD:
		return p.Title() + " (full)"
	}
	return p.Title() + " (" + strings.ToLower(levels.Words()) + ")"
}
