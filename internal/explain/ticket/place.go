package ticket

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
)

// placeName is the name of a workspace or a tenant, in words.
type placeName struct {
	name     rbac.Name
	words    []string
	isTenant bool
}

// namesOf lists the team's places by the first word of their names, the longest name first.
func namesOf(s *rbac.State) map[string][]placeName {
	names := map[string][]placeName{}
	for _, place := range s.Places()[1:] {
		n := placeName{name: cmp.Or(place.Name().Tenant, place.Name().Workspace), isTenant: place.Tenant != nil}
		n.words = lists.Map(wordsOf(string(n.name)), word.withoutPossessive)
		if len(n.words) > 0 {
			names[n.words[0]] = append(names[n.words[0]], n)
		}
	}
	for _, alike := range names {
		slices.SortStableFunc(alike, func(a, b placeName) int { return len(b.words) - len(a.words) })
	}
	return names
}

const (
	prepositions = "in on for of from inside under within at to into against onto"

	// notPlaces are words that show that the name before them is not a place, as in "the payroll team".
	notPlaces = "team department dept office manager specialist lead clerk officer admin administrator analyst " +
		"assistant coordinator staff people folks ticket deadline run day week questions floor owner app period"
)

// findPlace notes a workspace or a tenant whose name starts at a word.
func (t *text) findPlace(c *clause, at int, names map[string][]placeName, s *rbac.State) {
	before := func(n int) word { return c.wordAt(at - n) }
	if before(1).is("workspace w") && before(0).pauseBefore == space {
		id, _ := rbac.ParseXanoID(c.words[at].text)
		t.noteXanoID(c, id, s)
	}
	if c.words[at].pauseBefore == hyphen || c.wording[at] == "" {
		return
	}
	candidates, isTypo := names[c.words[at].withoutPossessive()], false
	if candidates == nil && before(1).is("in on") {
		candidates, isTypo = nearName(c.words[at].text, names), true
	}
	spells := func(w word, text string) bool { return w.withoutPossessive() == text }
	for _, n := range candidates {
		end := at + len(n.words)
		fits := end <= len(c.words) && slices.EqualFunc(c.words[at+1:end], n.words[1:], spells)
		if !fits || end < len(c.words) && c.words[end].pauseBefore == hyphen {
			continue
		}
		next, isPossessive := c.wordAt(end), c.words[end-1].possessive
		if next.is(notPlaces) && !isPossessive || before(1).is("free") {
			return
		}
		isWholeClause := len(c.words) == len(n.words)
		isCalled := next.is("workspace tenant") || before(1).is("workspace tenant") || isPossessive || isWholeClause
		isListed := before(1).is("and or nor") && next.text == "" || next.is("and or") && at == 0
		isSubject := next.is("is isnt wont doesnt says gives")
		saysWhere := before(1).is(prepositions) || before(1).is("the") && before(2).is(prepositions) && next.text == ""
		isSure := isCalled || isListed || isSubject || saysWhere
		if len(n.words) == 1 && isOrdinary(c.words[at]) && !isCalled && (!isSure || !before(1).is("in and or")) {
			return
		}
		found := mention[rbac.Name]{n.name, c, isTypo || !isSure}
		c.reword(at, end, n.isTenant)
		if n.isTenant {
			t.tenants = append(t.tenants, found)
		} else {
			t.workspaces = append(t.workspaces, found)
		}
		return
	}
}

// isOrdinary reports whether a word is common in tickets, as "support" is. Such a word counts as the name of a place
// only where it is plainly used as a name.
func isOrdinary(w word) bool {
	const common = "main default support team app admin dev demo staging internal old the it my all"
	return w.is(common) || search.Knows(w.text)
}

// findUnknownPlace notes the name in a phrase such as "in the marketing workspace" or "in tenant initech",
// if the team has no such place.
func (t *text) findUnknownPlace(c *clause, at int, names map[string][]placeName) {
	const leadIn = "in on for of into inside the"
	noun, name := c.words[at], c.wordAt(at-1)
	switch {
	case !noun.is("workspace tenant"):
		return
	case name.is(leadIn) && !name.is("the"):
		name = c.wordAt(at + 1)
	case !c.wordAt(at-2).is(leadIn) || name.pauseBefore == hyphen:
		return
	}
	if couldBeName(name) && names[name.text] == nil && c.wording[at] != "" && c.stance != ruledOut {
		place := fmt.Sprintf("the %s %s (which is not recorded)", noun.text, name.text)
		t.unknownPlaces = append(t.unknownPlaces, place)
	}
}

// couldBeName reports whether a word beside "workspace" or "tenant" could be the name of the place.
func couldBeName(w word) bool {
	const notNames = "a an our their his her this that any every each one same other own whole entire current " +
		"biggest first second wrong right center centre is and or but for with to at as i it"
	hasDigit := strings.ContainsAny(w.text, "0123456789")
	return w.text != "" && !w.is(notNames) && !w.possessive && !hasDigit && !isOrdinary(w)
}

// nearName returns the name whose first word the text is a typo of, or nil unless there is exactly one such name.
func nearName(text string, names map[string][]placeName) (near []placeName) {
	const shortest = 6 // in a shorter word, only swapped letters are taken for a typo
	for first, alike := range names {
		isLong := min(len(text), len(first)) >= shortest
		if english.WithinOneTypo(text, first) && (isLong || len(text) > 3 && sameLetters(text, first)) {
			near = append(near, alike...)
		}
	}
	if len(near) != 1 {
		return nil
	}
	return near
}

func sameLetters(a, b string) bool {
	return slices.Equal(slices.Sorted(slices.Values([]byte(a))), slices.Sorted(slices.Values([]byte(b))))
}

// reword replaces a name with "workspace" or "tenant", so that "I can't open payroll" has an object to rank. A name
// that only says where, as in "in shop", is dropped.
func (c *clause) reword(start, end int, isTenant bool) {
	wording, noun := c.wording, "workspace"
	if isTenant {
		noun = "tenant"
	}
	next := c.wordAt(end)
	const endsName = "is isnt has was wont doesnt any anymore at to from in with since today as and or because"
	standsAlone := next.text == "" || next.text == noun || next.is(endsName)
	if next.text == noun {
		end++
	}
	before := c.wordAt(start - 1)
	if before.is("the our my workspace tenant") {
		before = c.wordAt(start - 2)
	}
	clear(wording[start:end])
	followsPreposition := before.is("in on for of from inside under within and or")
	saysWhere := followsPreposition || c.words[end-1].possessive || end-start == len(c.words)
	switch {
	case isTenant && saysWhere && next.text != noun:
		// The word "client" only hints at a tenant, which is enough to tell its variables from the workspace's.
		wording[start] = "client"
	case isTenant || standsAlone && !saysWhere:
		wording[start] = noun
	}
}
