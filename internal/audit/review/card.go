package review

import (
	"cmp"
	"slices"
	"strings"
)

// Card groups the people who have the same access, and the same reasons to be looked at. A manager decides on them
// together.
type Card struct {
	People  []*Person
	Reasons []string // why they need a look, the gravest first
	*Likeness

	weight int
}

// Cards sorts the people onto cards: first those who need a look, the gravest first, and then the largest groups.
// The requests are what earlier reviews left for each member.
func (r *Review) Cards(requests Requests) []*Card {
	type cardKey struct {
		likeness *Likeness
		reasons  string
	}
	likenesses, byKey := r.newLikenesses(), map[cardKey]*Card{}
	var cards []*Card
	for _, p := range r.People {
		likeness := likenesses.of(p)
		reasons, weight := r.reasons(p, likeness, requests)
		key := cardKey{likeness, strings.Join(reasons, "\n")}
		if byKey[key] == nil {
			byKey[key] = &Card{Reasons: reasons, Likeness: likeness, weight: weight}
			cards = append(cards, byKey[key])
		}
		byKey[key].People = append(byKey[key].People, p)
	}
	slices.SortStableFunc(cards, func(a, b *Card) int {
		return cmp.Or(b.weight-a.weight, len(b.People)-len(a.People), cmp.Compare(a.Roles, b.Roles))
	})
	return cards
}
