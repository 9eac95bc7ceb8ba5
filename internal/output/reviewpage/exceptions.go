package reviewpage

import (
	"fmt"
	"slices"
	"strings"

	"permctl/internal/audit/review"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
)

// exception is some values in which a member differs from their role, and who set them.
type exception struct{ What, Origin string }

// lastSetBy returns the revision that last set each value of the page's members.
func (p Page) lastSetBy() map[rbac.Address]*rbac.Entry {
	setters := map[rbac.Address]*rbac.Entry{}
	for address, l := range rbac.LatestLives(rbac.Lives(p.History)) {
		setters[address] = l.Set
	}
	for i := range p.History {
		for _, c := range p.History[i].Changes {
			if c.Kind != rbac.KindTemporary && setters[c.Address] == nil {
				setters[c.Address] = &p.History[i]
			}
		}
	}
	return setters
}

func describeOrigin(verb string, e *rbac.Entry) string {
	if e == nil {
		return ""
	}
	text := fmt.Sprintf("%s by %s on %s", verb, e.Actor, when.Day(e.Time))
	if e.Reason != "" {
		text += ": “" + e.Reason + "”"
	}
	return text
}

// exceptions gives a line for each place and revision: first the temporary values, and then the lasting ones.
// It leaves out the limits that everyone shares.
func (p Page) exceptions(person *review.Person) []exception {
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
		values = append(values, value{text, span.AppendTo(where), p.setters[address]})
	}
	addressOf := func(kind rbac.Kind, cell rbac.Cell) rbac.Address {
		return rbac.Address{Kind: kind, Subject: person.ID, Place: cell.Place, Field: cell.Field()}
	}
	for _, t := range p.State.AsStored(person.Member).BesidesDates(p.State.Time) {
		if !p.limits.Has(t) {
			add(t.Address(person.ID), t.Cell, p.temporaryWords(t), t.Span)
		}
	}
	for _, layer := range p.State.LayersOf(p.State.AsStored(person.Member)) {
		if layer.Role != 0 {
			cell := rbac.Cell{Place: layer.Place, IsRole: true}
			words := p.valueWords(cell, rbac.Value{Role: layer.Role})
			add(addressOf(rbac.KindTenantRole, cell), cell, words, rbac.Span{})
		}
		for permission, levels := range layer.Overrides.All() {
			cell := rbac.Cell{Place: layer.Place, Permission: permission}
			words := p.valueWords(cell, rbac.Value{Overridden: true, Levels: levels})
			add(addressOf(rbac.KindOverride, cell), cell, words, rbac.Span{})
		}
	}
	together := lists.GroupBy(values, func(v value) value { return value{where: v.where, setter: v.setter} })
	lines := lists.Map(together, func(alike []value) exception {
		texts := lists.Map(alike, func(v value) string { return v.text })
		return exception{alike[0].where + ": " + strings.Join(texts, "; "), describeOrigin("set", alike[0].setter)}
	})
	for i := range lines { // lines in a row with the same origin give it once, after the last
		if i+1 < len(lines) && lines[i].Origin == lines[i+1].Origin {
			lines[i].Origin = ""
		}
	}
	return lines
}

func (p Page) temporaryWords(t rbac.Temporary) string {
	switch t.Relative.Op {
	case rbac.Add:
		return "also " + levelWords(t.Permission, t.Relative.Levels)
	case rbac.Remove:
		return "without " + levelWords(t.Permission, t.Relative.Levels)
	default:
		return p.valueWords(t.Cell, t.Value)
	}
}

func (p Page) valueWords(cell rbac.Cell, content rbac.Value) string {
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

// levelWords gives "Files (read, update)", or the title alone for a toggle.
func levelWords(p rbac.Permission, levels rbac.Levels) string {
	switch {
	case p.IsToggle():
		return p.Title()
	case levels == rbac.CRUD:
		return p.Title() + " (full)"
	}
	return p.Title() + " (" + strings.ToLower(levels.Words()) + ")"
}
