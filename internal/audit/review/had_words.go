package review

import (
	"slices"
	"strings"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
)

// FormerPlaces are the places where someone had access. Some of them may have been deleted since.
type FormerPlaces struct {
	present Places
	deleted []rbac.PlaceName
}

// Names lists the places by their latest names.
func (p FormerPlaces) Names() []rbac.PlaceName { return append(p.present.Names(), p.deleted...) }

// String gives "in shop", or "in shop, and in trial (since deleted)".
func (p FormerPlaces) String() string {
	var parts []string
	if present := p.present; present.Count() > 0 {
		present.possible = present.possible.With(present.set) // a workspace may have lost its tenants since
		parts = append(parts, present.String())
	}
	if len(p.deleted) > 0 {
		parts = append(parts, "in "+english.And(lists.Map(p.deleted, rbac.PlaceName.String))+" (since deleted)")
	}
	return strings.Join(parts, ", and ")
}

// Spell is all that a member had for one unbroken time, in a manager's words.
type Spell struct {
	When   string // "from 2027-01-04 08:00 UTC until 2027-01-04 12:00 UTC"
	Powers []Power
	Reason string
}

// Spells groups what a member had by when they had it.
func Spells(had []Had) []Spell {
	type times struct {
		from, until time.Time
		reason      string
	}
	together := lists.GroupBy(had, func(h Had) times { return times{h.From, h.Until, h.Reason} })
	return lists.Map(together, func(same []Had) Spell {
		spell := Spell{When: "until " + when.UTC(same[0].Until), Reason: same[0].Reason}
		if !same[0].From.IsZero() {
			spell.When = "from " + when.UTC(same[0].From) + " " + spell.When
		}
		for _, alike := range lists.GroupBy(same, func(h Had) string { return h.Places.String() }) {
			tasks := lists.Map(alike, func(h Had) string {
				return Task(h.Permission) + Access{Permission: h.Permission, Levels: h.Levels}.Limit()
			})
			spell.Powers = append(spell.Powers, Power{strings.Join(tasks, ", "), alike[0].Places.String()})
		}
		return spell
	})
}

// String gives "From … until …, could change live data in shop. Reason: “ticket 4411”".
func (s Spell) String() string {
	powers := lists.Map(s.Powers, func(p Power) string { return p.What + " " + p.Where })
	text := english.Capital(s.When) + ", could " + strings.Join(powers, "; ")
	if s.Reason != "" {
		text += ". Reason: “" + s.Reason + "”"
	}
	return text
}

// HadWords says what a member had, with a sentence for each unbroken time.
func HadWords(had []Had) []string { return lists.Map(Spells(had), Spell.String) }

// CameAndWent keeps the access that also began in the period. If workspaces only are wanted, it leaves out the
// instance.
func CameAndWent(had []Had, onlyWorkspaces bool) []Had {
	return slices.DeleteFunc(slices.Clone(had), func(h Had) bool {
		return h.From.IsZero() || onlyWorkspaces && h.Permission.Scope() == rbac.InstanceScope
	})
}
