package ticket

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/english"
	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/search"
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
		if n.words = lists.Map(wordsOf(string(n.name)), word.bare); len(n.words) > 0 {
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

	// notPlaces follow a name that is meant as an ordinary word.
	notPlaces = "team department dept office manager specialist lead clerk officer admin administrator analyst assistant coordinator " +
		"staff people folks ticket deadline run day week questions floor owner app period"
)

// findPlace notes a workspace or a tenant whose name starts at a word.
func (t *text) findPlace(c *clause, at int, names map[string][]placeName, s *rbac.State) {
	before := func(n int) word { return c.wordAt(at - n) }
	if before(1).is("workspace w") && before(0).after == space {
		id, _ := rbac.ParseXanoID(c.words[at].text)
		t.noteXanoID(c, id, s)
	}
	if c.words[at].after == hyphen || c.wording[at] == "" {
		return
	}
	candidates, isTypo := names[c.words[at].bare()], false
	if candidates == nil && before(1).is("in on") {
		candidates, isTypo = nearName(c.words[at].text, names), true
	}
	for _, n := range candidates {
		end := at + len(n.words)
		fits := end <= len(c.words) && slices.EqualFunc(c.words[at+1:end], n.words[1:], func(w word, text string) bool { return w.bare() == text })
		if !fits || end < len(c.words) && c.words[end].after == hyphen {
			continue
		}
		next := c.wordAt(end)
		if next.is(notPlaces) && !c.words[end-1].possessive || before(1).is("free") {
			return
		}
		isCalled := next.is("workspace tenant") || before(1).is("workspace tenant") || c.words[end-1].possessive || len(c.words) == len(n.words)
		isListed := before(1).is("and or nor") && next.text == "" || next.is("and or") && at == 0
		isSubject := next.is("is isnt wont doesnt says gives")
		isSure := isCalled || isListed || isSubject || before(1).is(prepositions) || before(1).is("the") && before(2).is(prepositions) && next.text == ""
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

// isOrdinary reports whether a word is one that tickets use anyway, and so is a name only where it is plainly used as one.
func isOrdinary(w word) bool {
	return w.is("main default support team app admin dev demo staging internal old the it my all") || search.Knows(w.text)
}

// findUnknownPlace notes a name such as that in "in the marketing workspace" or "in tenant initech", if the team has no such place.
func (t *text) findUnknownPlace(c *clause, at int, names map[string][]placeName) {
	const leadIn = "in on for of into inside the"
	noun, name := c.words[at], c.wordAt(at-1)
	switch {
	case !noun.is("workspace tenant"):
		return
	case name.is(leadIn) && !name.is("the"):
		name = c.wordAt(at + 1)
	case !c.wordAt(at-2).is(leadIn) || name.after == hyphen:
		return
	}
	const notNames = "a an our their his her this that any every each one same other own whole entire current biggest first second wrong right " +
		"center centre is and or but for with to at as i it"
	isName := name.text != "" && !name.is(notNames) && !name.possessive && !isOrdinary(name) && !strings.ContainsAny(name.text, "0123456789")
	if isName && names[name.text] == nil && c.wording[at] != "" && c.stance != ruledOut {
		t.unknownPlaces = append(t.unknownPlaces, fmt.Sprintf("the %s %s (which is not recorded)", noun.text, name.text))
	}
}

// nearName returns the names of one word that a word is a typo of.
func nearName(text string, names map[string][]placeName) (near []placeName) {
	const shortest = 6 // in a shorter word, only swapped letters are taken for a typo
	for first, alike := range names {
		if english.OneSlip(text, first) && (min(len(text), len(first)) >= shortest || len(text) > 3 && sameLetters(text, first)) {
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

// reword puts "workspace" or "tenant" for a name, so that "I can't open payroll" has a thing to rank.
// Where the name only says where, as in "in shop", it goes.
func (c *clause) reword(start, end int, isTenant bool) {
	wording, noun := c.wording, "workspace"
	if isTenant {
		noun = "tenant"
	}
	next := c.wordAt(end)
	standsAlone := next.text == "" || next.is(noun+" is isnt has was wont doesnt any anymore at to from in with since today as and or because")
	if next.text == noun {
		end++
	}
	before := c.wordAt(start - 1)
	if before.is("the our my workspace tenant") {
		before = c.wordAt(start - 2)
	}
	clear(wording[start:end])
	saysWhere := before.is("in on for of from inside under within and or") || c.words[end-1].possessive || end-start == len(c.words)
	switch {
	case isTenant && saysWhere && next.text != noun:
		wording[start] = "client" // which only hints at a tenant, enough to tell its variables from the workspace's
	case isTenant || standsAlone && !saysWhere:
		wording[start] = noun
	}
}
