package search

import "slices"

// hit is a phrase found in a text.
type hit struct {
	*phrase
	start, end, clause int
	strength           float64
	isRespelled        bool // one of its words is a corrected typo
}

// hits are in the order of the text.
type hits []hit

const (
	partWeight     = 0.35 // "job" within "cron job"
	placeWeight    = 0.75 // "in the orders table" says where, not what
	broadWeight    = 0.7  // nearly everything is in a workspace or a tenant
	maxWordsToNoun = 3    // words from a preposition or a verb to its noun
)

// scan finds every phrase in the tokens.
func (lex *lexicon) scan(tokens []token) hits {
	var found hits
	for i, t := range tokens {
		phrases := lex.phrases[t.stem]
		fits := func(u token, s string) bool { return u.stem == s && u.clause == t.clause }
		for j := range phrases {
			p := &phrases[j]
			end := min(i+len(p.stems), len(tokens))
			if slices.EqualFunc(tokens[i:end], p.stems, fits) {
				isRespelled := slices.ContainsFunc(tokens[i:end], func(u token) bool { return u.weight < 1 })
				found = append(found, hit{p, i, end, t.clause, p.weight * tokens[end-1].weight, isRespelled})
			}
		}
	}
	place, broad := lex.list(kindSign, "place"), lex.list(kindSign, "broad")
	for i, h := range found {
		near := found.around(i)
		if h.kind != kindSign && slices.ContainsFunc(near, h.isPartOf) {
			found[i].strength *= partWeight
		}
		marksAsPlace := func(o hit) bool { return o.list == place && o.leadsTo(h) }
		if h.kind == kindThing && slices.ContainsFunc(near, marksAsPlace) {
			found[i].strength *= placeWeight
		}
		marksAsBroad := func(o hit) bool { return o.list == broad && o.start == h.start && o.end == h.end }
		if h.kind == kindThing && slices.ContainsFunc(near, marksAsBroad) {
			found[i].strength *= broadWeight
		}
	}
	lex.weighRowWords(found)
	return found
}

// weighRowWords makes a word such as "customer" a record, and no other thing, where it is the whole object of a verb:
// in "delete a customer", but not in "delete the customer table".
func (lex *lexicon) weighRowWords(found hits) {
	row, place, record := lex.list(kindSign, "row"), lex.list(kindSign, "place"), lex.list(kindThing, "record")
	for i, h := range found {
		near := found.around(i)
		isRowWord := func(o hit) bool { return o.list == row && o.start == h.start && o.end == h.end }
		if h.kind != kindThing || !slices.ContainsFunc(near, isRowWord) {
			continue
		}
		isItsVerb := func(o hit) bool {
			intervenes := func(b hit) bool {
				return (b.kind == kindThing || b.list == place) && o.end <= b.start && b.end <= h.start
			}
			// One word may come between, as in "delete an old customer".
			isNear := o.leadsTo(h) && h.start-o.end <= 1 && !slices.ContainsFunc(near, intervenes)
			return o.kind == kindVerb && o.weight > hintWeight && isNear
		}
		continuesName := func(o hit) bool {
			return o.kind == kindThing && o.clause == h.clause && o.start <= h.end && o.end > h.end
		}
		isObject := slices.ContainsFunc(near, isItsVerb) && !slices.ContainsFunc(near, continuesName)
		switch {
		case isObject && h.list == record:
			found[i].strength /= hintWeight
		case isObject:
			found[i].strength *= partWeight
		}
	}
}

// around returns the hits that start within a few words of hit i.
func (found hits) around(i int) hits {
	const span = maxWordsToNoun + 2
	from, to := i, i
	for from > 0 && found[i].start-found[from-1].start <= span {
		from--
	}
	for to < len(found) && found[to].start-found[i].start <= span {
		to++
	}
	return found[from:to]
}

// isPartOf reports whether the hit is inside a longer phrase with another meaning, as "job" is in "cron job".
func (h hit) isPartOf(o hit) bool {
	competes := o.kind == h.kind || o.kind == kindThing && h.kind == kindVerb
	return competes && o.weight > hintWeight && o.start <= h.start && h.end <= o.end && len(o.stems) > len(h.stems)
}

func (h hit) leadsTo(o hit) bool {
	return h.clause == o.clause && h.end <= o.start && o.start-h.end < maxWordsToNoun
}

// weighByPassage weighs each hit by its passage. A StandIn passage counts mainly for what the other passages lack: a
// thing, a verb or both.
func (found hits) weighByPassage(passages []Passage) {
	const lacking, spareThing = 0.7, 0.35
	isStandIn := func(h hit) bool { return passages[h.clause].Weight == StandIn }
	var thing, verb float64
	for i, h := range found {
		if isStandIn(h) {
			continue
		}
		found[i].strength *= passages[h.clause].Weight
		switch h.kind {
		case kindThing:
			thing = max(thing, found[i].strength)
		case kindVerb:
			verb = max(verb, found[i].strength)
		default:
		}
	}
	for i, h := range found {
		switch {
		case !isStandIn(h):
		case h.kind == kindVerb && verb <= hintWeight, h.kind != kindVerb && thing <= hintWeight:
			found[i].strength *= lacking
		case h.kind == kindVerb:
			found[i].strength = 0
		default:
			found[i].strength *= spareThing
		}
	}
}
