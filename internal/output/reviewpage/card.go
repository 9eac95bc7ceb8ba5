package reviewpage

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"permctl/internal/audit/lint"
	"permctl/internal/audit/review"
	"permctl/internal/base/csvcell"
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
)

// card is a review.Card in words.
type card struct {
	Anchor, Title, Roles string
	Reasons, Unlike      []string
	Can                  []abilityLine
	Enters, Cannot       string
	Powers               []review.Power
	People               []*cardPerson
	Choices              choices
	Words                string // the search box matches these words, and the people's names

	*review.Likeness
	sensitive []review.Access // what the people can use of it
}

// IsGroup reports whether the card is for several people.
func (c *card) IsGroup() bool { return len(c.People) > 1 }

// abilityLine is one line of what a person can do, such as "See live data" and "in shop".
type abilityLine struct {
	What, Where    string
	OnlyIndirectly bool
}

// cardPerson is one of the people on a card.
type cardPerson struct {
	Anchor, Label  string // the label is their name, their email, or both if the name is shared
	Name           string
	Email          rbac.Email
	ShowsEmail     bool // beside the label, which lacks it
	IsLastingAdmin bool
	Choices        choices // for them alone
	IsInside       bool    // their email is at the commonest domain, so it need not be shown in full
	RoleOrigin     string
	Exceptions     []exception
	Changes        []string
	Findings       []string

	// Their row of the CSV, in the parts that stand before the decision, between the note and the reviewer, and
	// after the scope.
	Before, Between, After string
}

func (p Page) cards() []*card {
	names := map[rbac.Key]int{}
	for _, person := range p.People {
		names[rbac.VisibleKey(person.Name)]++
	}
	usualDomain := commonestDomain(p.People)
	return lists.Map(p.Cards(p.Requests), func(from *review.Card) *card {
		first := from.People[0]
		sensitive := from.Usable(first.Sensitive)
		c := &card{
			Anchor: fmt.Sprint("c", first.ID), Roles: from.Roles, Reasons: from.Reasons, Unlike: from.Unlike,
			Can: lists.Map(from.Can, abilityLineOf), Enters: first.Workspaces(), Powers: review.PowersOf(sensitive),
			Words: p.searchWords(from), Likeness: from.Likeness, sensitive: sensitive,
		}
		if len(from.Can) > 0 && len(from.Cannot) > 0 {
			c.Cannot = english.Or(lists.Map(from.Cannot, review.Ability.String))
		}
		for _, person := range from.People {
			shown := p.cardPerson(person, names[rbac.VisibleKey(person.Name)] == 1)
			shown.IsInside = domainOf(person) == usualDomain
			c.People = append(c.People, shown)
		}
		slices.SortStableFunc(c.People, func(a, b *cardPerson) int {
			return cmp.Compare(sortKey(a.Label), sortKey(b.Label))
		})
		c.Choices = p.choicesForCard(c)
		c.Title = c.People[0].Label
		if c.IsGroup() {
			c.Title = english.Number(len(c.People)) + " people"
		}
		return c
	})
}

func domainOf(p *review.Person) rbac.Key { return rbac.KeyOf(p.Email[len(p.Email.Local()):]) }

func commonestDomain(people []*review.Person) rbac.Key {
	if len(people) == 0 {
		return ""
	}
	longer := func(a, b []*review.Person) int { return len(a) - len(b) }
	return domainOf(slices.MaxFunc(lists.GroupBy(people, domainOf), longer)[0])
}

func abilityLineOf(can review.Can) abilityLine {
	return abilityLine{review.Words(can.Abilities), can.Span.AppendTo(can.Places.String()), can.OnlyIndirectly}
}

// searchWords names the workspaces that the people can enter, and the tenants in which they can do something,
// because the card itself may only say "all".
func (p Page) searchWords(c *review.Card) string {
	first := c.People[0]
	places := first.Enters.Names()
	for _, can := range c.Can {
		places = append(places, can.Places.Names()...)
	}
	for _, access := range first.Sensitive {
		places = append(places, access.Places.Names()...)
	}
	names := lists.Map(places, func(place rbac.PlaceName) rbac.Name { return cmp.Or(place.Tenant, place.Workspace) })
	return strings.Join(lists.Strings(lists.Distinct(names)), " ") + " " + c.Roles
}

// plainLetters replaces the letters that have no accent which Unicode could take off.
var plainLetters = strings.NewReplacer(
	"ł", "l", "ø", "o", "đ", "d", "ð", "d", "ı", "i", "æ", "ae", "œ", "oe", "þ", "th",
)

// sortKey puts Émile among the names that start with E.
func sortKey(label string) string {
	return plainLetters.Replace(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(string(rbac.KeyOf(label)))))
}

func (p Page) cardPerson(person *review.Person, hasOwnName bool) *cardPerson {
	row := record.ReviewedInWordsOf(p.Review, person)
	c := &cardPerson{
		Anchor: fmt.Sprint("m", person.ID), Label: string(person.Email), Name: person.Name, Email: person.Email,
		IsLastingAdmin: person.LastingRole.ID == rbac.Admin,
		Exceptions:     p.exceptions(person), Changes: p.changes(person),
		Findings: lists.Map(person.Findings, func(f lint.Finding) string { return f.Text }),
		Before: csvCells(string(row.Member), row.Name, string(row.Role), row.Workspaces, row.Sensitive, row.Flags,
			row.Revision.String()),
		Between: csvCells(row.AsOf.Format(time.RFC3339), string(row.LastingRole)),
		After:   csvCells(row.Had),
	}
	// A name that is shared, or that looks like an email, could pass for someone else.
	switch {
	case rbac.VisibleKey(person.Name) == "" || strings.Contains(person.Name, "@"):
	case hasOwnName:
		c.Label, c.ShowsEmail = person.Name, true
	default:
		c.Label = fmt.Sprintf("%s (%s)", person.Name, person.Email)
	}
	c.Choices = p.choicesForOneOfGroup(c)
	c.RoleOrigin = describeOrigin("given", p.setters[p.regularRoleAddress(person)])
	return c
}

// regularRoleAddress returns where the history has a person's regular role. It returns the zero address while a
// temporary role hides that role, since the card would otherwise seem to say who gave the temporary role.
func (p Page) regularRoleAddress(person *review.Person) rbac.Address {
	stored := p.State.AsStored(person.Member)
	if person.Role.ID != person.Dates.Role && person.Dates.Start.IsZero() {
		return rbac.Address{}
	}
	for _, t := range person.Temporary {
		if t.Role != rbac.Suspended && stored.IsDate(t, p.State.Time) {
			return t.Address(person.ID)
		}
	}
	return rbac.Address{Kind: rbac.KindMember, Subject: person.ID, Field: rbac.FieldRole}
}

func csvCells(texts ...string) string {
	return strings.Join(lists.Map(texts, func(text string) string { return csvcell.Quote(csvcell.Encode(text)) }), ",")
}
